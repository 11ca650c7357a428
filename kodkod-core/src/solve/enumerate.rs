//! Listing instances, shortest traces first.

use kodkod_circuit::{Assignment, Enumerator};

use super::{Attempt, Solver};
use crate::{Error, Instance};

pub(super) struct Enumeration {
    /// The trace length being listed.
    pub(super) length: usize,
    enumerator: Enumerator,
}

impl Enumeration {
    pub(super) fn new(length: usize) -> Enumeration {
        Enumeration { length, enumerator: Enumerator::default() }
    }
}

impl Solver {
    /// The next lasso that differs from all that this solver has found.
    pub(super) fn next_unseen(&mut self) -> Result<Option<Instance>, Error> {
        self.catch_up()?;
        while self.enumeration.length <= self.problem.steps.max() {
            let Some(assumptions) =
                self.enumeration.enumerator.assumptions(self.translator.circuit(), &mut *self.decider)
            else {
                self.enumeration = Enumeration::new(self.enumeration.length + 1);
                continue;
            };
            match self.solve_at(self.enumeration.length, &[], &assumptions)? {
                Attempt::Found(mut assignment) => {
                    let instance = self.checked(&mut assignment, &[])?;
                    self.block(&mut assignment);
                    return Ok(Some(instance));
                }
                Attempt::Conflict { is_final: true, .. } => {
                    self.enumeration = Enumeration::new(self.problem.steps.max().saturating_add(1));
                    break;
                }
                Attempt::Conflict { .. } => self.enumeration.enumerator.leave_region(&mut *self.decider),
            }
        }
        Ok(None)
    }

    pub(super) fn restart_enumeration(&mut self) {
        let ended = std::mem::replace(&mut self.enumeration, Enumeration::new(self.problem.steps.min()));
        ended.enumerator.close(&mut *self.decider);
    }

    fn block(&mut self, assignment: &mut Assignment) {
        let telling = || self.translator.distinguishing_bits(self.problem.bounds.relations(), &self.problem.parameters);
        self.enumeration.enumerator.block(self.translator.gates(), &mut *self.decider, assignment, telling);
    }
}
