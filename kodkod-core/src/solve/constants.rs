//! Speaking of an instance in further constraints.

use super::incremental::IncrementalSolver;
use crate::error::Error;
use crate::logic::{Expr, Formula, Relation};
use crate::model::{Bounds, Instance, Problem};

/// Exact relations that hold the values in some instance. Add them to the problem along with the formulas about them.
pub(super) struct Constants {
    pub(super) bounds: Bounds,
}

/// A relation in some state, beside a constant for its value in a known instance.
pub(super) struct Compared {
    value: Expr,
    known: Expr,
}

impl Constants {
    pub(super) fn new(problem: &Problem) -> Constants {
        Constants { bounds: Bounds::new(problem.bounds.universe().clone()) }
    }

    /// A new constant for the value of `relation` at a position of `instance`.
    pub(super) fn value_in(&mut self, instance: &Instance, relation: &Relation, at: usize) -> Result<Expr, Error> {
        let value = instance.tuples(relation, at).ok_or_else(|| Error::Unbounded(relation.clone()))?;
        let constant = Relation::new(relation.name(), relation.arity());
        self.bounds.bound_exactly(&constant, value.clone())?;
        Ok(constant.expr())
    }

    /// `relations` are as in `instance`, at the positions before `end` if they vary.
    pub(super) fn agreement(
        &mut self,
        instance: &Instance,
        relations: &[Relation],
        end: usize,
    ) -> Result<Formula, Error> {
        let mut equations = Vec::new();
        for relation in relations {
            let mut value = relation.expr();
            for at in relation.positions_before(end) {
                equations.push(value.equals(&self.value_in(instance, relation, at)?));
                value = value.prime();
            }
        }
        Ok(Formula::all_of(equations))
    }

    /// Each undecided relation of `solver` at each position before `end`, and each parameter, beside its value in `known`.
    pub(super) fn compare(
        &mut self,
        solver: &IncrementalSolver,
        known: &Instance,
        end: usize,
    ) -> Result<Vec<Compared>, Error> {
        let mut compared = Vec::new();
        for relation in solver.problem().undecided_relations(known) {
            let mut by_state = Vec::new();
            for state in relation.positions_before(known.states) {
                by_state.push(self.value_in(known, &relation, state)?);
            }
            let mut value = relation.expr();
            for at in relation.positions_before(end) {
                compared.push(Compared { value: value.clone(), known: by_state[known.state_at(at)].clone() });
                value = value.prime();
            }
        }
        for parameter in &solver.problem().parameters {
            let here = solver.translator().decoder().witness(parameter);
            let there = known.witnesses.iter().find(|(variable, _)| variable == parameter);
            if let (Some(here), Some((_, there))) = (here, there) {
                compared.push(Compared { value: here.expr(), known: self.value_in(known, there, 0)? });
            }
        }
        Ok(compared)
    }
}

impl Compared {
    pub(super) fn gains_no_tuple(&self) -> Formula {
        self.value.subset_of(&self.known)
    }

    pub(super) fn lacks_a_tuple(&self) -> Formula {
        self.known.subset_of(&self.value).not()
    }
}

/// Says that a trace can be spelled with the length and the loop of `instance`.
pub(super) fn loops_like(instance: &Instance, relations: &[Relation]) -> Formula {
    let mut repetitions = Vec::new();
    for relation in relations.iter().filter(|relation| relation.varies()) {
        let after_end = later(relation, instance.states);
        let at_loop_start = later(relation, instance.loop_start);
        repetitions.push(after_end.equals(&at_loop_start).always());
    }
    Formula::all_of(repetitions)
}

fn later(relation: &Relation, states: usize) -> Expr {
    (0..states).fold(relation.expr(), |value, _| value.prime())
}
