//! Instances from which no tuple can be removed, after Aluminum.
//!
//! A second solver shrinks each instance within its own tuples. That one breaks no symmetry, as the predicate could
//! hide a smaller instance. The first then excludes all that contain the result, which spares every other minimal one.

use super::quote::Quoter;
use super::{Assumed, Change, Solver};
use crate::{Error, Expr, Formula, Instance, Options, Relation, Steps, TupleSet, Variable};

impl Solver {
    /// As [`Solver::next_instance`], but no tuples of the relations and parameters can be removed from the instance,
    /// and no later one contains it.
    ///
    /// A trace is minimal among those of its length and loop. The answer to an optimisation is left as it is.
    ///
    /// # Errors
    /// As for [`Solver::next_instance`].
    pub fn next_minimal(&mut self, change: &Change) -> Result<Option<Instance>, Error> {
        let Some(found) = self.next_instance(change)? else { return Ok(None) };
        if !self.objectives.is_empty() {
            return Ok(Some(found));
        }
        let minimal = self.shrinker(&found)?.shrink(&found)?;
        let mut quoter = Quoter::new(&self.problem);
        let pairs = self.compare(&mut quoter, &minimal, self.horizon(&minimal))?;
        self.add_unchecked(&quoter.constants, &Formula::any_of(pairs.iter().map(lacks_a_tuple)))?;
        // Only this translation knows the witnesses that it mentions, so copies of the problem must do without it.
        self.catch_up()?;
        self.problem.constraints.last_mut().into_iter().for_each(|last| *last = Formula::constant(true));
        self.exploration.note(Some(&minimal));
        Ok(Some(minimal))
    }

    /// A solver for the traces that loop like `instance`, and whose relations have only tuples that it has.
    fn shrinker(&self, instance: &Instance) -> Result<Solver, Error> {
        let mut problem = self.problem.clone();
        problem.steps = Steps::between(instance.states, instance.states);
        for relation in self.undecided_relations(instance) {
            let atoms = instance.values[&relation].iter().flat_map(|value| value.atoms()).copied();
            let lower = problem.bounds.lower(&relation).cloned().unwrap_or(TupleSet::empty(relation.arity()));
            problem.bounds.bound(&relation, lower, TupleSet::from_flat(relation.arity(), atoms.collect()))?;
            if relation.varies() {
                let lap = later(&relation, instance.states).equals(&later(&relation, instance.loop_start));
                problem.constraints.push(lap.always());
            }
        }
        let options = Options { symmetry: Some(0), on_progress: None, ..self.options.clone() };
        Solver::with_search(&problem, &options, self.factory.clone())
    }

    fn shrink(mut self, start: &Instance) -> Result<Instance, Error> {
        self.catch_up()?;
        let mut smallest = start.clone();
        loop {
            let mut quoter = Quoter::new(&self.problem);
            let pairs = self.compare(&mut quoter, &smallest, start.states)?;
            let within = Formula::all_of(pairs.iter().map(|(value, known)| value.subset_of(known)));
            let smaller = within.and(&Formula::any_of(pairs.iter().map(lacks_a_tuple)));
            self.add_unchecked(&quoter.constants, &smaller)?;
            match self.solve_assuming(&[])? {
                Assumed::Instance(instance) => smallest = instance,
                Assumed::Conflict(_) => return Ok(smallest),
            }
        }
    }

    /// Each open relation in each state before `end`, and each parameter, with its value in `known`.
    fn compare(&self, quoter: &mut Quoter, known: &Instance, end: usize) -> Result<Vec<(Expr, Expr)>, Error> {
        let mut pairs = Vec::new();
        for relation in self.undecided_relations(known) {
            for at in 0..if relation.varies() { end } else { 1 } {
                pairs.push((later(&relation, at), quoter.quote(known, &relation, at)?));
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

fn lacks_a_tuple((value, known): &(Expr, Expr)) -> Formula {
    known.subset_of(value).not()
}

fn later(relation: &Relation, states: usize) -> Expr {
    (0..states).fold(relation.expr(), |value, _| value.prime())
}

fn witness<'a>(instance: &'a Instance, parameter: &Variable) -> Option<&'a Relation> {
    instance.witnesses.iter().find(|(variable, _)| variable == parameter).map(|(_, relation)| relation)
}
