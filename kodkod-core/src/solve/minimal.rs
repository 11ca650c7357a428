//! Instances from which no tuple can be removed, after Aluminum.
//!
//! A second solver shrinks each instance within its own tuples. That one breaks no symmetry, as the predicate could
//! hide a smaller instance. The first then excludes all that contain the result, which spares every other minimal one.
//! Shrinking heeds no [`Change`](super::Change), so it is the result that must differ from the last instance as asked.

use kodkod_circuit::improve;

use super::constants::{Compared, Constants, loops_like};
use super::incremental::{Assumed, IncrementalSolver};
use super::setup::Setup;
use crate::error::Error;
use crate::logic::Formula;
use crate::model::{Instance, Problem, Steps, TupleSet};

/// A minimal instance of `problem` within `start`, with the same length and loop.
pub(super) fn minimise(problem: &Problem, setup: &Setup, start: &Instance) -> Result<Instance, Error> {
    let mut setup = setup.without_symmetry_breaking();
    setup.options.on_progress = None;
    let mut solver = IncrementalSolver::new(confined_to(problem, start)?, setup)?;
    solver.catch_up()?;
    let mut smallest = start.clone();
    improve(&mut smallest, |smallest| smaller_than(&mut solver, smallest, start))?;
    Ok(smallest)
}

/// The traces of `problem` that loop like `instance`, and whose relations have only tuples that it has.
fn confined_to(problem: &Problem, instance: &Instance) -> Result<Problem, Error> {
    let relations = problem.undecided_relations(instance);
    let mut confined = problem.clone();
    confined.steps = Steps::between(instance.states, instance.states);
    for relation in &relations {
        let in_some_state = instance.values[relation].iter().flat_map(|value| value.atoms());
        let upper = TupleSet::from_flat(relation.arity(), in_some_state.copied().collect());
        let lower = problem.bounds.lower(relation).cloned().unwrap_or(TupleSet::empty(relation.arity()));
        confined.bounds.bound(relation, lower, upper)?;
    }
    confined.constraints.push(loops_like(instance, &relations));
    Ok(confined)
}

fn smaller_than(solver: &mut IncrementalSolver, known: &Instance, start: &Instance) -> Result<Option<Instance>, Error> {
    let mut constants = Constants::new(solver.problem());
    let compared = constants.compare(solver, known, start.states)?;
    let is_within = Formula::all_of(compared.iter().map(Compared::gains_no_tuple));
    let lacks_a_tuple = Formula::any_of(compared.iter().map(Compared::lacks_a_tuple));
    solver.add(&constants.bounds, &is_within.and(&lacks_a_tuple))?;
    Ok(match solver.solve_assuming(&[])? {
        // If another loop spells the same trace, it need not be minimal with that one.
        Assumed::Instance(instance) => Some(Instance { loop_start: start.loop_start, ..instance }),
        Assumed::Conflict(_) => None,
    })
}
