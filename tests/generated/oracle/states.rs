//! Every state that the declarations allow, built up one relation at a time.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::evaluate::Context;
use super::sets::{self, Atom, FIRST_SIG_ATOM, Set};
use super::{Oracle, TooLarge, Trace};
use crate::tree::{Field, Place, Size};

/// The value of each sig and field.
pub(super) type State = BTreeMap<Rc<str>, Rc<Set>>;

const MOST_STATES: usize = 1500;

impl Oracle<'_> {
    pub(super) fn states(&self) -> Result<Vec<State>, TooLarge> {
        let mut states = vec![State::new()];
        for (index, sig) in self.model.sigs.iter().enumerate() {
            states = extend(&states, &sig.name, |state| self.values_of_sig(index, state))?;
        }
        states.retain(|state| self.abstract_sigs_are_covered(state));
        for field in &self.model.fields {
            states = extend(&states, &field.name, |state| self.values_of_field(field, state))?;
        }
        let mut allowed = Vec::new();
        for state in states {
            if self.sig_facts_hold(&state)? {
                allowed.push(state);
            }
        }
        Ok(allowed)
    }

    pub(super) fn sig<'s>(&self, sig: usize, state: &'s State) -> &'s Set {
        &state[self.model.sigs[sig].name.as_str()]
    }

    fn values_of_sig(&self, index: usize, state: &State) -> Result<Vec<Set>, TooLarge> {
        let (sig, size) = (&self.model.sigs[index], self.sizes[index]);
        let mut values = match sig.place {
            Place::Top => {
                let first = FIRST_SIG_ATOM * (index as Atom + 1);
                let prefix = |count: usize| sets::atoms((first..).take(count));
                let most = size.expect("top-level sigs have a size").atoms;
                if sig.is_var { sets::subsets(&prefix(most))? } else { (0..=most).map(prefix).collect() }
            }
            Place::In(parent) => sets::subsets(self.sig(parent, state))?,
            Place::Extends(parent) => {
                let elders = self.model.children(parent).take_while(|&child| child < index);
                sets::subsets(
                    &elders.fold(self.sig(parent, state).clone(), |rest, elder| &rest - self.sig(elder, state)),
                )?
            }
        };
        let fits = |count, size: Size| count == size.atoms || count < size.atoms && !size.exact;
        // An ordering needs a first atom, unless its sig has several parts.
        let needs_atom = sig.is_ordered && self.has_one_part(index);
        values.retain(|value| !needs_atom || !value.is_empty());
        values.retain(|value| {
            sets::allows(sig.multiplicity, value.len()) && size.is_none_or(|size| fits(value.len(), size))
        });
        Ok(values)
    }

    fn has_one_part(&self, sig: usize) -> bool {
        match self.model.children(sig).collect::<Vec<_>>()[..] {
            [] => true,
            [only] => self.model.sigs[sig].is_abstract && self.has_one_part(only),
            _ => false,
        }
    }

    fn abstract_sigs_are_covered(&self, state: &State) -> bool {
        (0..self.model.sigs.len()).filter(|&sig| self.model.sigs[sig].is_abstract).all(|sig| {
            let in_children = self.model.children(sig).map(|child| self.sig(child, state).len()).reduce(|a, b| a + b);
            in_children.is_none_or(|count| count == self.sig(sig, state).len())
        })
    }

    fn values_of_field(&self, field: &Field, state: &State) -> Result<Vec<Set>, TooLarge> {
        let (trace, mut values) = (Trace::of(state), vec![Set::new()]);
        let owners = self.sig(field.owner, state);
        for owner in sets::singletons(owners) {
            let images = Context::new(self, &trace).with_value("this", owner.clone()).values_within(&field.bound)?;
            if values.len() * images.len() > MOST_STATES {
                return Err(TooLarge);
            }
            let mut wider = Vec::new();
            for value in &values {
                let free =
                    images.iter().filter(|image| !field.disjoint || image.is_disjoint(&sets::join(owners, value)));
                wider.extend(free.map(|image| value | &sets::product(&owner, image)));
            }
            values = wider;
        }
        Ok(values)
    }

    fn sig_facts_hold(&self, state: &State) -> Result<bool, TooLarge> {
        let trace = Trace::of(state);
        let facts = self.model.sigs.iter().enumerate().filter_map(|(index, sig)| Some((index, sig.fact.as_ref()?)));
        for (sig, fact) in facts {
            for this in sets::singletons(self.sig(sig, state)) {
                let mut context = Context::new(self, &trace).with_value("this", this.clone());
                for field in self.model.fields_within(sig) {
                    context = context.with_value(&field.name, sets::join(&this, &state[field.name.as_str()]));
                }
                if !context.holds(fact)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

fn extend(
    states: &[State],
    name: &str,
    values: impl Fn(&State) -> Result<Vec<Set>, TooLarge>,
) -> Result<Vec<State>, TooLarge> {
    let (name, mut extended) = (Rc::<str>::from(name), Vec::new());
    for state in states {
        for value in values(state)? {
            extended.push(state.clone().into_iter().chain([(name.clone(), Rc::new(value))]).collect());
        }
        if extended.len() > MOST_STATES {
            return Err(TooLarge);
        }
    }
    Ok(extended)
}
