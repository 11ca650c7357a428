//! Every state that the declarations, the scope and the static data promise, built up one relation at a time.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::evaluate::Context;
use super::sets::{self, Set};
use super::{Oracle, TooLarge, Trace, atoms};
use crate::tree::{Field, Place};

/// The value of each sig and field, and the successors in each order.
pub(super) type State = BTreeMap<Rc<str>, Rc<Set>>;

const MOST_STATES: usize = 1500;
/// A longer order of named atoms has too many permutations.
const LONGEST_NAMED_ORDER: usize = 4;

/// The name under which a state holds the order of a sig.
pub(super) fn order_name(sig: &str) -> String {
    format!("ord{sig}/next")
}

impl Oracle<'_> {
    pub(super) fn states(&self) -> Result<Vec<State>, TooLarge> {
        let mut states = vec![State::new()];
        for (index, sig) in self.model.sigs.iter().enumerate() {
            states = extend(&states, &sig.name, |state| self.values_of_sig(index, state))?;
        }
        states.retain(|state| self.abstract_sigs_are_covered(state));
        for (index, sig) in self.model.sigs.iter().enumerate().filter(|(_, sig)| sig.is_ordered) {
            states = extend(&states, &order_name(&sig.name), |state| self.orders(index, state))?;
        }
        for field in &self.model.fields {
            states = extend(&states, &field.name, |state| self.values_of_field(field, state))?;
        }
        let mut allowed = Vec::new();
        for state in states {
            if self.beyond_doubt(|| self.sig_facts_hold(&state))? == Some(true) {
                allowed.push(state);
            }
        }
        Ok(allowed)
    }

    pub(super) fn sig<'s>(&self, sig: usize, state: &'s State) -> &'s Set {
        &state[self.model.sigs[sig].name.as_str()]
    }

    fn values_of_sig(&self, index: usize, state: &State) -> Result<Vec<Set>, TooLarge> {
        let sig = &self.model.sigs[index];
        let mut values = match sig.place {
            Place::Top => self.values_at_top(index)?,
            Place::In(_) | Place::Extends(_) => sets::subsets(&self.atoms_open_to(index, state))?,
        };
        // An ordering needs a first atom, unless its sig has several parts and no room.
        let needs_atom = sig.is_ordered && (self.has_one_part(index) || !self.model.data.tables.is_empty());
        values.retain(|value| !needs_atom || !value.is_empty());
        values.retain(|value| self.meets_declaration_and_data(index, value));
        if let Some(room) = self.rooms[index] {
            // An ordered sig also takes the atoms that a child's list merely allows, up to its exact scope.
            let may_take_more = self.atoms.all_named(self.model.top(index)) != self.given.known[index];
            if room.is_closed && sig.is_ordered && may_take_more {
                return Err(TooLarge);
            }
            values.retain(|value| value.len() <= room.promised);
            values.retain(|value| !room.is_closed || *value == self.given.known[index]);
        }
        Ok(values)
    }

    /// A static sig takes its unnamed atoms in order, as they are all alike.
    fn values_at_top(&self, top: usize) -> Result<Vec<Set>, TooLarge> {
        let named = self.atoms.all_named(top);
        let spare = self.rooms[top].expect("top-level sigs have a size").promised.saturating_sub(named.len());
        let unnamed = |count: usize| sets::atoms((0..count).map(|place| atoms::unnamed(top, place)));
        if self.model.sigs[top].is_var {
            return sets::subsets(&(&named | &unnamed(spare)));
        }
        let choices = sets::subsets(&named)?;
        Ok((0..=spare).flat_map(|count| choices.iter().map(move |chosen| chosen | &unnamed(count))).collect())
    }

    /// What its parent holds, and no elder sibling.
    pub(super) fn atoms_open_to(&self, sig: usize, state: &State) -> Set {
        match self.model.sigs[sig].place {
            Place::Top => self.sig(sig, state).clone(),
            Place::In(parent) => self.sig(parent, state).clone(),
            Place::Extends(parent) => {
                let elders = self.model.children(parent).take_while(|&child| child < sig);
                elders.fold(self.sig(parent, state).clone(), |rest, elder| &rest - self.sig(elder, state))
            }
        }
    }

    pub(super) fn meets_declaration_and_data(&self, index: usize, value: &Set) -> bool {
        let sig = &self.model.sigs[index];
        sets::allows(sig.multiplicity, value.len())
            && self.rooms[index].is_none_or(|room| value.len() >= room.least)
            && (sig.is_var || self.given.known[index].is_subset(value))
            && self.given.allows(&sig.name, value)
    }

    pub(super) fn has_one_part(&self, sig: usize) -> bool {
        match self.model.children(sig).collect::<Vec<_>>()[..] {
            [] => true,
            [only] => self.model.sigs[sig].is_abstract && self.has_one_part(only),
            _ => false,
        }
    }

    pub(super) fn abstract_sigs_are_covered(&self, state: &State) -> bool {
        (0..self.model.sigs.len()).filter(|&sig| self.model.sigs[sig].is_abstract).all(|sig| {
            let in_children = self.model.children(sig).map(|child| self.sig(child, state).len()).reduce(|a, b| a + b);
            in_children.is_none_or(|count| count == self.sig(sig, state).len())
        })
    }

    /// Unnamed atoms are all alike, so one order of them is as good as any.
    fn orders(&self, sig: usize, state: &State) -> Result<Vec<Set>, TooLarge> {
        let members: Vec<_> = self.sig(sig, state).iter().map(|tuple| tuple[0]).collect();
        let lines = if members.iter().all(|&atom| atoms::is_unnamed(atom)) {
            vec![members]
        } else if members.len() <= LONGEST_NAMED_ORDER {
            sets::injections(&members, &members)
        } else {
            return Err(TooLarge);
        };
        Ok(lines.iter().map(|line| line.windows(2).map(<[_]>::to_vec).collect()).collect())
    }

    fn values_of_field(&self, field: &Field, state: &State) -> Result<Vec<Set>, TooLarge> {
        let trace = Trace::of(state);
        let owners = self.sig(field.owner, state);
        let allowed = self.given.allowed(&field.name);
        let mut values = vec![Set::new()];
        for owner in sets::singletons(owners) {
            let context = Context::new(self, &trace).with_value("this", owner.clone());
            let mut upper = context.upper(&field.bound)?;
            if let Some(allowed) = &allowed {
                upper = &upper & &sets::join(&owner, allowed);
            }
            let mut images = context.values_within(&field.bound, &upper)?;
            images.retain(|image| self.given.allows_image(&field.name, &owner, image));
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
        values.retain(|value| self.given.allows(&field.name, value));
        Ok(values)
    }

    pub(super) fn sig_facts_hold(&self, state: &State) -> Result<bool, TooLarge> {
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
    let name = Rc::<str>::from(name);
    let mut extended = Vec::new();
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
