//! The CaDiCaL back end.

use cadical_sys::{CaDiCal, Status, Terminator};

use super::{Answer, Backend, Call, load_new_clauses};
use crate::cnf::clauses::{Clauses, Lit};
use crate::control::stop::Stop;
use crate::error::Error;

/// About what the solver allocates for a variable, so that the memory limit is met before it does.
const BYTES_PER_VARIABLE: usize = 250;

pub(super) struct Cadical {
    solver: CaDiCal,
    loaded: usize,
}

impl Terminator for Stop {
    fn terminated(&mut self) -> bool {
        self.check().is_err()
    }
}

impl Cadical {
    pub(super) fn new(member: usize) -> Cadical {
        Cadical { solver: configured(member), loaded: 0 }
    }
}

/// Each `member` of a parallel portfolio searches in another way.
pub(crate) fn configured(member: usize) -> CaDiCal {
    let mut solver = CaDiCal::new();
    solver.set("phase", 0);
    // Bounded variable addition would take variable numbers that later clauses need.
    solver.set("factor", 0);
    // No variable is frozen: CaDiCaL restores the clauses of an eliminated one when it is used again.
    // `CADICAL_CHECKFROZEN` in the environment would make it abort instead.
    solver.set("checkfrozen", 0);
    solver.set("seed", member as i32);
    // Every other member tries to win the searches of a few seconds, in which these cost more than they save.
    if member % 2 == 1 {
        for technique in ["vivify", "sweep", "probe", "congruence", "backbone", "ternary"] {
            solver.set(technique, 0);
        }
    }
    solver
}

pub(crate) fn declare_variables(solver: &mut CaDiCal, clauses: &Clauses, stop: &Stop) -> Result<(), Error> {
    let missing = clauses.variables() as i32 - solver.vars();
    if missing > 0 {
        stop.afford(missing as usize * BYTES_PER_VARIABLE)?;
        solver.declare_more_variables(missing);
    }
    Ok(())
}

impl Backend for Cadical {
    fn solve(&mut self, call: &Call) -> Result<Answer, Error> {
        declare_variables(&mut self.solver, call.clauses, call.stop)?;
        load_new_clauses(call, &mut self.loaded, false, |_, clause| {
            clause.iter().for_each(|lit| self.solver.add(lit.to_dimacs()));
            self.solver.add(0);
        })?;
        call.assumptions.iter().for_each(|lit| self.solver.assume(lit.to_dimacs()));
        if let Some(conflicts) = call.conflicts {
            self.solver.limit("conflicts", conflicts.try_into().unwrap_or(i32::MAX));
        }
        self.solver.connect_terminator(call.stop.clone());
        Ok(match self.solver.solve() {
            Status::SATISFIABLE => Answer::Satisfiable,
            Status::UNSATISFIABLE => Answer::Unsatisfiable,
            Status::UNKNOWN => Answer::Unknown,
        })
    }

    fn value(&mut self, lit: Lit) -> bool {
        (self.solver.val(lit.to_dimacs().abs()) > 0) == lit.is_positive()
    }

    fn failed(&mut self, assumption: Lit) -> bool {
        self.solver.failed(assumption.to_dimacs())
    }
}
