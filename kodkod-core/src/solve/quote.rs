//! Speaking of an instance in further constraints.

use crate::{Bounds, Error, Expr, Formula, Instance, Problem, Relation};

/// Builds formulas about the values in some instance, with an exact relation for each value.
pub(super) struct Quoter {
    pub(super) constants: Bounds,
}

impl Quoter {
    pub(super) fn new(problem: &Problem) -> Quoter {
        Quoter { constants: Bounds::new(problem.bounds.universe().clone()) }
    }

    pub(super) fn quote(&mut self, instance: &Instance, relation: &Relation, at: usize) -> Result<Expr, Error> {
        let value = instance.tuples(relation, at).ok_or_else(|| Error::Unbounded(relation.clone()))?;
        let constant = Relation::new(relation.name(), relation.arity());
        self.constants.bound_exactly(&constant, value.clone()).map(|()| constant.expr())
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
            for at in 0..if relation.varies() { end } else { 1 } {
                equations.push(value.equals(&self.quote(instance, relation, at)?));
                value = value.prime();
            }
        }
        Ok(Formula::all_of(equations))
    }
}
