//! Makes a back end of a solver that takes one whole formula: assumptions become unit clauses, and models are checked.

use super::{Answer, Backend, Call, Lit};
use crate::Error;
use crate::control::Stop;

/// A formula in DIMACS numbering.
pub(super) struct Dimacs {
    pub(super) variables: usize,
    pub(super) clauses: Vec<Vec<i32>>,
}

/// The literals that hold, or nothing if the formula is unsatisfiable.
pub(super) type Model = Option<Vec<i32>>;

pub(super) struct FromScratch<F> {
    solve: F,
    values: Vec<bool>,
}

impl<F: FnMut(Dimacs, &Stop) -> Result<Model, Error>> FromScratch<F> {
    pub(super) fn new(solve: F) -> Self {
        FromScratch { solve, values: Vec::new() }
    }
}

impl<F: FnMut(Dimacs, &Stop) -> Result<Model, Error>> Backend for FromScratch<F> {
    fn solve(&mut self, call: &Call) -> Result<Answer, Error> {
        let all_clauses = || call.clauses.starting_at(0).chain(call.assumptions.chunks(1));
        let clauses = all_clauses().map(|clause| clause.iter().map(|lit| lit.to_dimacs()).collect()).collect();
        let Some(model) = (self.solve)(Dimacs { variables: call.clauses.variables(), clauses }, call.stop)? else {
            return Ok(Answer::Unsatisfiable);
        };
        self.values = vec![false; call.clauses.variables()];
        for lit in model.into_iter().filter(|&lit| lit > 0) {
            let unknown = || Error::SatSolver(format!("its model sets the variable {lit}, which the formula lacks"));
            *self.values.get_mut(lit as usize - 1).ok_or_else(unknown)? = true;
        }
        match all_clauses().position(|clause| !clause.iter().any(|&lit| self.value(lit))) {
            Some(index) => Err(Error::SatSolver(format!("its model does not satisfy clause {}", index + 1))),
            None => Ok(Answer::Satisfiable),
        }
    }

    fn value(&mut self, lit: Lit) -> bool {
        self.values[lit.variable()] == lit.is_positive()
    }

    fn failed(&mut self, _: Lit) -> bool {
        true
    }
}
