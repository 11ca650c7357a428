//! Optimising as [`Formula::improving`] asks.

use kodkod_circuit::{Covered, improve, with_stack};

use super::constants::Constants;
use super::incremental::{Assumed, IncrementalSolver};
use crate::error::Error;
use crate::logic::{Expr, Formula, Op, Relation, Term, rewrite};
use crate::model::Instance;

/// An instance that no other beats, on one objective after another; nothing if there is no instance.
pub(super) fn optimise(solver: &mut IncrementalSolver) -> Result<Option<Instance>, Error> {
    let Assumed::Instance(mut best) = solver.solve_assuming(&[])? else { return Ok(None) };
    let objectives = solver.objectives().to_vec();
    for (rank, objective) in objectives.iter().enumerate() {
        let settled = &objectives[..rank];
        improve(&mut best, |best| better_than(solver, best, objective, settled))?;
    }
    best.certificate = solver.certifier().conflict(Covered::LastVerification)?;
    solver.best_so_far = None;
    Ok(Some(best))
}

/// An instance that beats `best`. All later ones must beat it too.
fn better_than(
    solver: &mut IncrementalSolver,
    best: &Instance,
    objective: &Term,
    settled: &[Term],
) -> Result<Option<Instance>, Error> {
    solver.best_so_far = Some(best.clone());
    let step = with_stack(solver.depth(), || step_beyond(solver, best, objective, settled))?;
    let Assumed::Instance(better) = solver.solve_assuming(std::slice::from_ref(&step))? else { return Ok(None) };
    let no_constants = Constants::new(solver.problem());
    solver.add(&no_constants.bounds, &step)?;
    Ok(Some(better))
}

/// Says that an instance is another than `best`, beats it on `objective`, and loses to it on none of `settled`.
/// The constants that it takes to say so are added to the problem.
fn step_beyond(
    solver: &mut IncrementalSolver,
    best: &Instance,
    objective: &Term,
    settled: &[Term],
) -> Result<Formula, Error> {
    let mut constants = Constants::new(solver.problem());
    let mut relations = solver.problem().undecided_relations(best);
    relations.extend(best.witnesses.iter().map(|(_, witness)| witness.clone()));
    let is_same = constants.agreement(best, &relations, best.states)?;
    let is_better = with_incumbent(objective, best, &mut constants)?;
    let mut parts = vec![is_same.not(), is_better];
    for earlier in settled {
        let is_worse = with_incumbent(&reversed(earlier), best, &mut constants)?;
        parts.push(is_worse.not());
    }
    solver.add(&constants.bounds, &Formula::constant(true))?;
    Ok(Formula::all_of(parts))
}

/// Puts the values in `best` for the relations that `objective` reads from the incumbent.
fn with_incumbent(objective: &Term, best: &Instance, constants: &mut Constants) -> Result<Formula, Error> {
    let mut failure = None;
    let filled = rewrite_incumbents(objective, |relation| match constants.value_in(best, relation, 0) {
        Ok(constant) => Some(constant.0),
        Err(error) => {
            failure = Some(error);
            None
        }
    });
    match failure {
        Some(error) => Err(error),
        None => Ok(Formula(filled)),
    }
}

/// "The incumbent is better", from "the instance is better": each relation read in both changes sides.
fn reversed(objective: &Term) -> Term {
    let mut compared = Vec::new();
    rewrite_incumbents(objective, |relation| {
        compared.push(relation.clone());
        None
    });
    rewrite(objective, &mut |node| match node.op() {
        Op::Incumbent => Some(node.arg(0).clone()),
        Op::Relation(relation) if compared.contains(relation) => Some(Expr(node.clone()).incumbent().0),
        _ => None,
    })
}

/// Puts what `replace` returns for each relation that `objective` reads from the incumbent.
fn rewrite_incumbents(objective: &Term, mut replace: impl FnMut(&Relation) -> Option<Term>) -> Term {
    rewrite(objective, &mut |node| match node.op() {
        Op::Incumbent => Some(rewrite(node, &mut |inner| replace(inner.as_relation()?))),
        _ => None,
    })
}
