//! The `batsat` back end.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, Var, lbool};

use super::{Answer, Backend, Call, load_new_clauses};
use crate::cnf::clauses::{Clauses, Lit};
use crate::control::stop::Stop;
use crate::error::Error;

/// Fewer retired clauses cost less than starting afresh, which loses what was learnt.
const MIN_CLAUSES_TO_DROP: usize = 2000;
/// It starts afresh once it holds this many clauses for each one that is not retired.
const RETIRED_PER_LIVE: usize = 4;
/// About what the solver allocates for a variable, so that the memory limit is met before it does.
const BYTES_PER_VARIABLE: usize = 100;
/// Reading the clock takes about as long as a decision.
const POLLS_BETWEEN_CLOCK_READS: u64 = 256;
/// On many independent parts, `batsat` decides them all again after each conflict, which takes quadratic time.
/// So a budget of conflicts is one of decisions too: this many for each conflict, and a few for each variable.
const DECISIONS_PER_CONFLICT: u64 = 100;
const DECISIONS_PER_VARIABLE: u64 = 20;

pub(super) struct Batsat {
    solver: Solver<Watch>,
    loaded: usize,
    skips_optional: bool,
    /// The positions of the clauses that the solver holds.
    held: Vec<usize>,
    /// How many it held when they were last looked over.
    last_held: usize,
}

#[derive(Default)]
struct Watch {
    stop: Stop,
    conflicts_left: u64,
    max_decisions: u64,
    /// It polls once for each decision.
    polls: Cell<u64>,
    has_stopped: Cell<bool>,
}

impl Callbacks for Watch {
    fn on_new_clause(&mut self, _: &[batsat::Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.polls.set(self.polls.get() + 1);
        if self.polls.get().is_multiple_of(POLLS_BETWEEN_CLOCK_READS) && self.stop.check().is_err() {
            self.has_stopped.set(true);
        }
        self.conflicts_left == 0 || self.polls.get() > self.max_decisions || self.has_stopped.get()
    }
}

impl Batsat {
    pub(super) fn new(skips_optional: bool) -> Batsat {
        Batsat { solver: new_solver(), loaded: 0, skips_optional, held: Vec::new(), last_held: 0 }
    }

    /// `batsat` keeps the clauses that a unit has satisfied, and an enumeration retires them by the thousand.
    /// So once they are most of what it holds, it starts afresh without them.
    fn drop_retired_clauses(&mut self, clauses: &Clauses, stop: &Stop) -> Result<(), Error> {
        if self.held.len() < 2 * self.last_held + MIN_CLAUSES_TO_DROP || !self.solver.is_ok() {
            return Ok(());
        }
        let is_live =
            |index: &usize| clauses.get(*index).iter().all(|&lit| self.solver.value_lvl_0(convert(lit)) != lbool::TRUE);
        let live: Vec<usize> = self.held.iter().copied().filter(is_live).collect();
        if RETIRED_PER_LIVE * live.len() < self.held.len() {
            self.solver = self.fresh_solver(clauses, &live, stop)?;
            self.held = live;
        }
        self.last_held = self.held.len();
        Ok(())
    }

    /// A solver with the units that this one has proved, and the clauses at the `live` positions.
    fn fresh_solver(&self, clauses: &Clauses, live: &[usize], stop: &Stop) -> Result<Solver<Watch>, Error> {
        let mut fresh = new_solver();
        add_variables(&mut fresh, clauses, stop)?;
        for &unit in self.solver.proved_at_lvl_0() {
            fresh.add_clause_reuse(&mut vec![unit]);
        }
        for &index in live {
            fresh.add_clause_reuse(&mut clauses.get(index).iter().copied().map(convert).collect());
        }
        Ok(fresh)
    }
}

fn new_solver() -> Solver<Watch> {
    Solver::new(SolverOpts::default(), Watch::default())
}

pub(crate) fn add_variables(solver: &mut Solver<impl Callbacks>, clauses: &Clauses, stop: &Stop) -> Result<(), Error> {
    let missing = clauses.variables() - solver.num_vars() as usize;
    stop.afford(missing * BYTES_PER_VARIABLE)?;
    (0..missing).for_each(|_| _ = solver.new_var_default());
    Ok(())
}

pub(crate) fn convert(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(Var::unsafe_from_idx(lit.variable() as u32), lit.is_positive())
}

impl Backend for Batsat {
    fn solve(&mut self, call: &Call) -> Result<Answer, Error> {
        self.drop_retired_clauses(call.clauses, call.stop)?;
        add_variables(&mut self.solver, call.clauses, call.stop)?;
        let mut lits = Vec::new();
        load_new_clauses(call, &mut self.loaded, self.skips_optional, |index, clause| {
            self.held.push(index);
            lits.clear();
            lits.extend(clause.iter().copied().map(convert));
            self.solver.add_clause_reuse(&mut lits);
        })?;
        let conflicts_left = call.conflicts.unwrap_or(u64::MAX);
        let max_decisions = conflicts_left
            .saturating_mul(DECISIONS_PER_CONFLICT)
            .saturating_add(DECISIONS_PER_VARIABLE * call.clauses.variables() as u64);
        *self.solver.cb_mut() = Watch { stop: call.stop.clone(), conflicts_left, max_decisions, ..Watch::default() };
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
