//! The `batsat` back end.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, Var, lbool};

use super::{Answer, Backend, Call, Lit, load_new_clauses};
use crate::Error;
use crate::control::Stop;

const POLLS_BETWEEN_CLOCK_READS: u32 = 256;

pub(super) struct Batsat {
    solver: Solver<Watch>,
    loaded: usize,
    skips_optional: bool,
}

#[derive(Default)]
struct Watch {
    stop: Stop,
    conflicts_left: u64,
    polls: Cell<u32>,
    has_stopped: Cell<bool>,
}

impl Callbacks for Watch {
    fn on_new_clause(&mut self, _: &[batsat::Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.polls.set(self.polls.get().wrapping_add(1));
        if self.polls.get().is_multiple_of(POLLS_BETWEEN_CLOCK_READS) && self.stop.check().is_err() {
            self.has_stopped.set(true);
        }
        self.conflicts_left == 0 || self.has_stopped.get()
    }
}

impl Batsat {
    pub(super) fn new(skips_optional: bool) -> Batsat {
        Batsat { solver: Solver::new(SolverOpts::default(), Watch::default()), loaded: 0, skips_optional }
    }
}

fn convert(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(Var::unsafe_from_idx(lit.variable() as u32), lit.is_positive())
}

impl Backend for Batsat {
    fn solve(&mut self, call: &Call) -> Result<Answer, Error> {
        while (self.solver.num_vars() as usize) < call.clauses.variables() {
            self.solver.new_var_default();
        }
        let mut lits = Vec::new();
        load_new_clauses(call, &mut self.loaded, self.skips_optional, |clause| {
            lits.clear();
            lits.extend(clause.iter().copied().map(convert));
            self.solver.add_clause_reuse(&mut lits);
        })?;
        let conflicts_left = call.conflicts.unwrap_or(u64::MAX);
        *self.solver.cb_mut() = Watch { stop: call.stop.clone(), conflicts_left, ..Watch::default() };
        let assumptions: Vec<_> = call.assumptions.iter().copied().map(convert).collect();
        Ok(match self.solver.solve_limited(&assumptions) {
            answer if answer == lbool::TRUE => Answer::Satisfiable,
            answer if answer == lbool::FALSE => Answer::Unsatisfiable,
            _ => Answer::Unknown,
        })
    }

    fn value(&mut self, lit: Lit) -> bool {
        self.solver.value_lit(convert(lit)) == lbool::TRUE
    }

    fn failed(&mut self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_lit(convert(!assumption))
    }
}
