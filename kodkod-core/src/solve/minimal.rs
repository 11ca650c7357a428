//! Instances from which no tuple can be removed, after Aluminum.
//!
//! A second solver shrinks each instance within its own tuples. That one breaks no symmetry, as the predicate could
//! hide a smaller instance. The first then excludes all that contain the result, which spares every other minimal one.
//! Shrinking heeds no [`Change`], so it is the result that must differ from the last instance as asked.

use kodkod_circuit::improve;

use super::quote::Quoter;
use super::{Assumed, Change, Solver};
use crate::{Error, Expr, Formula, Instance, Options, Relation, Steps, TupleSet, Variable};

/// Which instances are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    Any,
    Minimal,
}

impl Solver {
    /// As [`Solver::next_instance`], but no tuples of the relations and parameters can be removed from the instance,
    /// and no later one contains it.
    ///
    /// A trace is minimal among those of its length and loop. The answer to an optimisation is left as it is.
    ///
    /// # Errors
    /// As for [`Solver::next_instance`].
    pub fn next_minimal(&mut self, change: &Change) -> Result<Option<Instance>, Error> {
        let size = if self.is_optimising()? { Size::Any } else { Size::Minimal };
        self.next_of_size(change, size)
    }

    fn is_optimising(&mut self) -> Result<bool, Error> {
        if self.translated.is_none() && !self.refuted.is_cancelled() {
            self.catch_up()?;
        }
        Ok(!self.objectives.is_empty())
    }

    pub(super) fn with_size(&self, instance: Instance, size: Size) -> Result<Instance, Error> {
        match size {
            Size::Any => Ok(instance),
            Size::Minimal => self.shrinker(&instance)?.shrink(&instance),
        }
    }

    /// A solver for the traces that loop like `instance`, and whose relations have only tuples that it has.
    fn shrinker(&self, instance: &Instance) -> Result<Solver, Error> {
        let mut problem = self.stated.clone();
        problem.steps = Steps::between(instance.states, instance.states);
        let relations = self.undecided_relations(instance);
        for relation in &relations {
            let atoms = instance.values[relation].iter().flat_map(|value| value.atoms()).copied();
            let lower = problem.bounds.lower(relation).cloned().unwrap_or(TupleSet::empty(relation.arity()));
            problem.bounds.bound(relation, lower, TupleSet::from_flat(relation.arity(), atoms.collect()))?;
        }
        problem.constraints.push(loops_like(instance, &relations));
        let options = Options { symmetry: Some(0), on_progress: None, ..self.options.clone() };
        Solver::with_engine(&problem, &options, self.engine.clone())
    }

    fn shrink(mut self, start: &Instance) -> Result<Instance, Error> {
        self.catch_up()?;
        let mut smallest = start.clone();
        improve(&mut smallest, |smallest| self.smaller_than(smallest, start))?;
        Ok(smallest)
    }

    fn smaller_than(&mut self, known: &Instance, start: &Instance) -> Result<Option<Instance>, Error> {
        let mut quoter = Quoter::new(&self.problem);
        let pairs = self.compare(&mut quoter, known, start.states)?;
        let within = Formula::all_of(pairs.iter().map(|(value, known)| value.subset_of(known)));
        let smaller = within.and(&Formula::any_of(pairs.iter().map(lacks_a_tuple)));
        self.add_unchecked(&quoter.constants, &smaller)?;
        Ok(match self.solve_assuming(&[])? {
            // If another loop spells the same trace, it need not be minimal with that one.
            Assumed::Instance(instance) => Some(Instance { loop_start: start.loop_start, ..instance }),
            Assumed::Conflict(_) => None,
        })
    }

    /// Each open relation in each state before `end`, and each parameter, with its value in `known`.
    pub(super) fn compare(
        &self,
        quoter: &mut Quoter,
        known: &Instance,
        end: usize,
    ) -> Result<Vec<(Expr, Expr)>, Error> {
        let mut pairs = Vec::new();
        for relation in self.undecided_relations(known) {
            let states = 0..if relation.varies() { known.states } else { 1 };
            let quoted = states.map(|at| quoter.quote(known, &relation, at)).collect::<Result<Vec<_>, _>>()?;
            let mut value = relation.expr();
            for at in 0..if relation.varies() { end } else { 1 } {
                pairs.push((value.clone(), quoted[known.state_at(at)].clone()));
                value = value.prime();
            }
        }
        for parameter in &self.problem.parameters {
            if let Some((here, there)) = self.translator.witness(parameter).zip(witness(known, parameter)) {
                pairs.push((here.expr(), quoter.quote(known, there, 0)?));
            }
        }
        Ok(pairs)
    }
}

pub(super) fn lacks_a_tuple((value, known): &(Expr, Expr)) -> Formula {
    known.subset_of(value).not()
}

/// Says that a trace can be spelled with the length and the loop of `instance`.
pub(super) fn loops_like(instance: &Instance, relations: &[Relation]) -> Formula {
    let repeats = |relation| later(relation, instance.states).equals(&later(relation, instance.loop_start)).always();
    Formula::all_of(relations.iter().filter(|relation| relation.varies()).map(repeats))
}

fn later(relation: &Relation, states: usize) -> Expr {
    (0..states).fold(relation.expr(), |value, _| value.prime())
}

fn witness<'a>(instance: &'a Instance, parameter: &Variable) -> Option<&'a Relation> {
    instance.witnesses.iter().find(|(variable, _)| variable == parameter).map(|(_, relation)| relation)
}
