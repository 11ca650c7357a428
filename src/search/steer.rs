//! Steering a search that is under way: by the relations that are to differ, or by a further constraint.

use super::Search;
use super::staged::Request;
use crate::{Diagnostic, Error, FieldId, Instance, Model, Severity, SigId};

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
        std::iter::from_fn(|| self.next_for(Request::Differ(sigs.clone(), fields.clone())))
            .find(|found| !found.as_ref().is_ok_and(|found| Some(values(found, relations)) == last))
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
    let (mut sigs, mut fields) = (Vec::new(), Vec::new());
    for &name in names {
        match (model.sigs().iter().find(|sig| sig.name == name), model.field_named(name)) {
            (Some(sig), _) => sigs.push(sig.id),
            (None, Some(field)) => fields.push(field.id),
            (None, None) => {
                Err(Diagnostic::new(Severity::Error, format!("`{name}` names no sig and no single field")))?
            }
        }
    }
    Ok((sigs, fields))
}

fn values(instance: &Instance, names: &[&str]) -> (usize, Vec<Option<Vec<crate::Atom>>>) {
    let of_states = instance.states().iter().flat_map(|state| {
        names.iter().map(|name| state.sig(name).or_else(|| Some(state.field(name)?.atoms())).map(<[_]>::to_vec))
    });
    (instance.loop_start(), of_states.collect())
}
