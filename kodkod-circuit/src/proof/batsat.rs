//! A proof from `batsat`, which tells only the clauses that it learns and forgets.

use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts};

use super::claim::Claim;
use super::hints::Hinter;
use super::record::Record;
use crate::control::stop::Stop;
use crate::error::Error;
use crate::sat::batsat::{add_variables, convert};

struct Tracer<'a> {
    hinter: Hinter<'a>,
    stop: &'a Stop,
}

pub(super) fn prove(claim: &Claim, mut record: Record, stop: &Stop) -> Result<Record, Error> {
    let hinter = Hinter::new(claim, &mut record, stop)?;
    let mut solver = Solver::new(SolverOpts::default(), Tracer { hinter, stop });
    add_variables(&mut solver, claim.clauses(), stop)?;
    for clause in claim.formula().iter() {
        solver.add_clause_reuse(&mut clause.iter().copied().map(convert).collect());
        stop.check()?;
    }
    solver.solve_limited(&[]);
    drop(solver);
    Ok(record)
}

impl Callbacks for Tracer<'_> {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], _: ClauseKind) {
        self.hinter.learn(in_dimacs(clause));
    }

    fn on_delete_clause(&mut self, clause: &[batsat::Lit]) {
        self.hinter.forget(in_dimacs(clause));
    }

    fn stop(&self) -> bool {
        self.hinter.is_over() || self.stop.check().is_err()
    }
}

fn in_dimacs(clause: &[batsat::Lit]) -> Box<[i32]> {
    clause.iter().map(|lit| (lit.var().idx() as i32 + 1) * if lit.sign() { 1 } else { -1 }).collect()
}
