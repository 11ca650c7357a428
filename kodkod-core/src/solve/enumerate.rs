//! Listing the lassos of a problem, shortest first.

use kodkod_circuit::Enumerator;

use super::incremental::{AtLength, IncrementalSolver};
use super::setup::Setup;
use crate::error::Error;
use crate::model::{Instance, Problem};

pub(super) struct Enumeration {
    pub(super) solver: IncrementalSolver,
    /// The trace length being listed.
    length: usize,
    /// Blocks the lassos of that length which have been found.
    enumerator: Enumerator,
}

impl Enumeration {
    pub(super) fn new(problem: Problem, setup: Setup) -> Result<Enumeration, Error> {
        let length = problem.steps.min();
        let solver = IncrementalSolver::new(problem, setup)?;
        Ok(Enumeration { solver, length, enumerator: Enumerator::default() })
    }

    /// The next lasso that differs from all that have been found.
    pub(super) fn next_unseen(&mut self) -> Result<Option<Instance>, Error> {
        self.solver.catch_up()?;
        let max_length = self.solver.problem().steps.max();
        while self.length <= max_length {
            let (circuit, decider) = self.solver.circuit_and_decider();
            let Some(region) = self.enumerator.assumptions(circuit, decider) else {
                self.turn_to(self.length + 1);
                continue;
            };
            match self.solver.solve_at(self.length, &[], &region)? {
                AtLength::Found(mut values) => {
                    let instance = self.solver.checked(&mut values, &[])?;
                    self.solver.block(&mut self.enumerator, &mut values);
                    return Ok(Some(instance));
                }
                AtLength::Conflict(conflict) if conflict.is_final => {
                    self.turn_to(max_length.saturating_add(1));
                    break;
                }
                AtLength::Conflict(_) => {
                    let (_, decider) = self.solver.circuit_and_decider();
                    self.enumerator.leave_region(decider);
                }
            }
        }
        Ok(None)
    }

    /// Lets the lassos that have been found come again.
    pub(super) fn restart(&mut self) {
        let (_, decider) = self.solver.circuit_and_decider();
        std::mem::take(&mut self.enumerator).close(decider);
        self.length = self.solver.problem().steps.min();
    }

    /// No further lasso has this many states or fewer.
    pub(super) fn states_exhausted(&self) -> usize {
        self.length - 1
    }

    fn turn_to(&mut self, length: usize) {
        self.length = length;
        self.enumerator = Enumerator::default();
    }
}
