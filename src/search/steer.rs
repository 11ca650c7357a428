//! Steering a search that is under way: by the relations that are to differ, or by a further constraint.

use alloy_front::{Diagnostic, FieldId, Severity, SigId};

use super::Search;
use super::staged::Request;
use crate::error::Error;
use crate::instance::{Atom, Instance, Tuples};
use crate::model::Model;

impl Search {
    /// The next instance that differs from the last in one of `relations`, which are sigs and fields.
    ///
    /// All instances that agree with the last in these are skipped for good, if one is found that does not. A name
    /// that the model lacks is an error that does not end the search.
    pub fn next_differing_in(&mut self, relations: &[&str]) -> Option<Result<Instance, Error>> {
        let (sigs, fields) = match resolve(self.command.model(), relations) {
            Ok(ids) => ids,
            Err(error) => return Some(Err(error)),
        };
        let last = self.last.as_ref().map(|last| values(last, relations));
        // An abstract sig is its children to the engine, and a named atom may move between those.
        loop {
            match self.next_for(Request::Differ(sigs.clone(), fields.clone()))? {
                Ok(found) if Some(values(&found, relations)) == last => {}
                answer => return Some(answer),
            }
        }
    }

    /// Makes all later instances meet a formula, in Alloy. It may name given atoms. The solver keeps what it has learnt.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault. The search then goes on as before.
    pub fn require(&mut self, formula: &str) -> Result<(), Error> {
        if self.thread.is_none() || self.failed {
            self.command = self.command.with_constraint(formula)?;
            return Ok(());
        }
        self.ask(Request::Require(formula.to_owned())).map(drop)
    }
}

fn resolve(model: &Model, names: &[&str]) -> Result<(Vec<SigId>, Vec<FieldId>), Error> {
    let mut sigs = Vec::new();
    let mut fields = Vec::new();
    for &name in names {
        match (model.sigs().iter().find(|sig| sig.name == name), model.field_named(name)) {
            (Some(sig), _) => sigs.push(sig.id),
            (None, Some(field)) => fields.push(field.id),
            (None, None) => {
                let message = format!("`{name}` names no sig and no single field");
                return Err(Diagnostic::new(Severity::Error, message).into());
            }
        }
    }
    Ok((sigs, fields))
}

/// Where the trace loops back to, and the atoms of each named relation in each state.
fn values(instance: &Instance, names: &[&str]) -> (usize, Vec<Option<Vec<Atom>>>) {
    let mut values = Vec::new();
    for state in instance.states() {
        for name in names {
            let atoms = state.sig(name).or_else(|| state.field(name).map(Tuples::atoms));
            values.push(atoms.map(<[Atom]>::to_vec));
        }
    }
    (instance.loop_start(), values)
}
