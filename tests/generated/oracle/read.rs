//! The product's instances as the oracle's traces.

use std::collections::HashMap;
use std::rc::Rc;

use alloy_star::Instance;

use super::sets::{Atom, Set};
use super::states::{State, order_name};
use super::{Oracle, Trace, atoms};
use crate::tree::Place;

/// Gives a name the same atom in each instance that it reads.
pub(crate) struct Reader<'o> {
    oracle: &'o Oracle<'o>,
    /// By top-level sig, the names met so far that are not the data's.
    unnamed: Vec<Vec<String>>,
}

impl<'o> Reader<'o> {
    pub(crate) fn new(oracle: &'o Oracle<'o>) -> Self {
        Reader { oracle, unnamed: vec![Vec::new(); oracle.model.sigs.len()] }
    }

    /// Fails with an atom that is in no top-level sig.
    pub(crate) fn read(&mut self, instance: &Instance) -> Result<Trace, String> {
        let states = instance.states().iter().map(|state| self.state(state)).collect::<Result<_, _>>()?;
        Ok(Trace { states, loop_start: instance.loop_start() })
    }

    fn state(&mut self, printed: &alloy_star::State) -> Result<State, String> {
        let model = self.oracle.model;
        let mut members = HashMap::new();
        for (top, sig) in model.sigs.iter().enumerate().filter(|(_, sig)| sig.place == Place::Top) {
            members.extend(printed.sig(&sig.name).unwrap().iter().map(|atom| (atom, self.atom(top, atom.name()))));
        }
        let atom = |atom: &alloy_star::Atom| {
            let built_in = || atom.as_int().map(|number| number as Atom).or_else(|| atoms::string(atom.name()));
            members.get(atom).copied().or_else(built_in).ok_or_else(|| atom.to_string())
        };
        let set = |tuples: Vec<&[alloy_star::Atom]>| {
            tuples.into_iter().map(|tuple| tuple.iter().map(atom).collect()).collect::<Result<Set, _>>().map(Rc::new)
        };
        let mut state = State::new();
        for sig in &model.sigs {
            state.insert(sig.name.as_str().into(), set(printed.sig(&sig.name).unwrap().chunks(1).collect())?);
            if sig.is_ordered {
                let links = printed.field(&format!("ord{}/Ord.Next", sig.name)).unwrap();
                state.insert(order_name(&sig.name).into(), set(links.iter().map(|link| &link[1..]).collect())?);
            }
        }
        for field in &model.fields {
            let tuples = printed.field(&model.full_name(field)).unwrap();
            state.insert(field.name.as_str().into(), set(tuples.iter().collect())?);
        }
        Ok(state)
    }

    fn atom(&mut self, top: usize, name: &str) -> Atom {
        self.oracle.atoms.named(top, name).unwrap_or_else(|| {
            let known = &mut self.unnamed[top];
            let place = known.iter().position(|known| known == name).unwrap_or(known.len());
            if place == known.len() {
                known.push(name.to_owned());
            }
            atoms::unnamed(top, place)
        })
    }
}
