//! Makes a back end of a solver that takes one whole formula at a time. Its models are checked.

use super::dimacs::{Model, WholeFormula};
use super::{Answer, Backend, Call};
use crate::cnf::clauses::Lit;
use crate::control::stop::Stop;
use crate::error::Error;

pub(super) struct FromScratch<F> {
    solve: F,
    values: Vec<bool>,
}

impl<F: FnMut(WholeFormula, &Stop) -> Result<Model, Error>> FromScratch<F> {
    pub(super) fn new(solve: F) -> Self {
        FromScratch { solve, values: Vec::new() }
    }
}

impl<F: FnMut(WholeFormula, &Stop) -> Result<Model, Error>> Backend for FromScratch<F> {
    fn solve(&mut self, call: &Call) -> Result<Answer, Error> {
        let formula = WholeFormula { clauses: call.clauses, units: call.assumptions };
        let Some(model) = (self.solve)(formula, call.stop)? else { return Ok(Answer::Unsatisfiable) };
        self.values = formula.check(&model)?;
        Ok(Answer::Satisfiable)
    }

    fn value(&mut self, lit: Lit) -> bool {
        self.values[lit.variable()] == lit.is_positive()
    }

    fn failed(&mut self, _: Lit) -> bool {
        true
    }
}
