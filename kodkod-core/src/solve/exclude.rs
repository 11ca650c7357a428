//! Ruling out instances by constraints of the solver's own.
//!
//! Exclusions are kept as values, apart from the problem as it was stated. So another solver can take them over, and
//! one can be taken back by starting afresh with the others.

use super::constants::{Compared, Constants, loops_like};
use super::incremental::IncrementalSolver;
use crate::error::Error;
use crate::logic::{Formula, Relation};
use crate::model::{Instance, Problem};

/// Traces are compared as if none had more states than this.
const LONGEST_COMPARED: usize = 100;

#[derive(Clone)]
pub(super) enum Exclusion {
    /// The traces that agree with this one on these relations, at the positions before `end`.
    Agreeing { instance: Instance, relations: Vec<Relation>, end: usize },
    /// The traces that contain this one.
    Containing(Instance),
    /// The traces that contain this one, and loop like it.
    ContainingWithLoop(Instance),
}

impl Exclusion {
    /// The traces of `problem` in which `relations` are for ever as in `instance`.
    pub(super) fn agreeing_for_ever(problem: &Problem, instance: &Instance, relations: &[Relation]) -> Exclusion {
        // Two lassos that agree for as many states as they have together agree for ever (Fine and Wilf).
        let end = instance.states + longest_compared(problem);
        Exclusion::Agreeing { instance: instance.clone(), relations: relations.to_vec(), end }
    }

    pub(super) fn impose_on(&self, solver: &mut IncrementalSolver) -> Result<(), Error> {
        // The stated bounds alone are to decide the symmetries, and the witnesses must exist.
        solver.catch_up()?;
        let mut constants = Constants::new(solver.problem());
        let allowed = match self {
            Exclusion::Agreeing { instance, relations, end } => constants.agreement(instance, relations, *end)?.not(),
            Exclusion::Containing(instance) => does_not_contain(solver, &mut constants, instance)?,
            Exclusion::ContainingWithLoop(instance) => {
                let same_loop = loops_like(instance, &solver.problem().undecided_relations(instance));
                same_loop.implies(&does_not_contain(solver, &mut constants, instance)?)
            }
        };
        solver.add(&constants.bounds, &allowed)
    }
}

fn does_not_contain(
    solver: &IncrementalSolver,
    constants: &mut Constants,
    instance: &Instance,
) -> Result<Formula, Error> {
    // By then each state of its loop has met each state of the other's that it ever will.
    let period = instance.states - instance.loop_start;
    let end = instance.loop_start + period * longest_compared(solver.problem());
    let compared = constants.compare(solver, instance, end)?;
    Ok(Formula::any_of(compared.iter().map(Compared::lacks_a_tuple)))
}

fn longest_compared(problem: &Problem) -> usize {
    problem.steps.max().min(LONGEST_COMPARED)
}
