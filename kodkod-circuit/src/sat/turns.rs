//! The default back end: a sequential portfolio, whose members take turns on one question with budgets of conflicts.
//!
//! `batsat` starts fastest and wins most short searches; CaDiCaL wins the long ones, and so gets ever more of the
//! turns. A third member leaves out the optional clauses, because breaking symmetry can hide the few solutions of a
//! puzzle. It solves a weaker problem with the same answer. Budgets count conflicts, not time, so results are repeatable.

use super::batsat::Batsat;
use super::{Answer, Backend, Call, strongest};
use crate::cnf::clauses::Lit;
use crate::error::Error;

#[derive(Clone, Copy, PartialEq)]
enum Solver {
    /// `batsat`.
    Quick,
    /// `batsat`, without the optional clauses.
    Unconstrained,
    /// CaDiCaL, if the build has it.
    Strong,
}

/// A solver, and the conflicts that it may spend.
type Turn = (Solver, u64);

/// Each gets some tens of milliseconds, within which most commands of the public suites end.
const OPENING: [Turn; 3] = [(Solver::Quick, 2000), (Solver::Unconstrained, 1000), (Solver::Strong, 2000)];
/// `batsat` then gets this many conflicts, and as many again for each solution that it has found so far: it is the
/// faster at finding one solution near the last, which is what a refinement loop asks for.
const QUICK_TRY: u64 = 30_000;
/// So that CaDiCaL still gets its turn late in a long loop.
const MAX_QUICK_TRIES: u64 = 40;
/// After the opening these repeat, with budgets that double. The other two cost CaDiCaL about a seventh of the conflicts.
const LAP: [Turn; 3] = [(Solver::Strong, 200_000), (Solver::Quick, 20_000), (Solver::Unconstrained, 10_000)];
/// Keeps a budget within the 32 bits that CaDiCaL takes.
const MAX_DOUBLINGS: u32 = 12;

pub(super) struct Turns {
    solvers: [Option<Box<dyn Backend>>; 3],
    /// Who gave the last answer.
    winner: Solver,
    /// Whether an earlier question outlasted the opening, so that this one likely will.
    is_hard: bool,
    solutions: u64,
    member: usize,
}

impl Turns {
    /// A further `member` of a parallel portfolio only ever contributes "unsatisfiable", so it skips the opening.
    pub(super) fn new(member: usize) -> Turns {
        Turns { solvers: [None, None, None], winner: Solver::Quick, is_hard: member > 0, solutions: 0, member }
    }

    fn backend(&mut self, solver: Solver) -> &mut dyn Backend {
        let start = || match solver {
            Solver::Strong => strongest(self.member),
            Solver::Quick | Solver::Unconstrained => Box::new(Batsat::new(solver == Solver::Unconstrained)),
        };
        self.solvers[solver as usize].get_or_insert_with(start).as_mut()
    }

    fn opening(&self) -> Vec<Turn> {
        if self.is_hard {
            return Vec::new();
        }
        let quick_tries = MAX_QUICK_TRIES.min(1 + self.solutions);
        [&OPENING[..], &[(Solver::Quick, QUICK_TRY * quick_tries)]].concat()
    }
}

fn laps() -> impl Iterator<Item = Turn> {
    (0..).flat_map(|lap: u32| LAP.map(|(solver, budget)| (solver, budget << lap.min(MAX_DOUBLINGS))))
}

impl Backend for Turns {
    fn solve(&mut self, call: &Call) -> Result<Answer, Error> {
        let opening = self.opening();
        let mut conflicts_left = call.conflicts.unwrap_or(u64::MAX);
        for (turn, (solver, budget)) in opening.iter().copied().chain(laps()).enumerate() {
            if solver == Solver::Unconstrained && !call.clauses.has_optional() {
                continue;
            }
            let conflicts = Some(budget.min(conflicts_left));
            let answer = self.backend(solver).solve(&Call { conflicts, ..*call })?;
            conflicts_left = conflicts_left.saturating_sub(budget);
            if answer != Answer::Unknown || conflicts_left == 0 {
                self.is_hard = solver == Solver::Strong && turn >= opening.len();
                self.winner = solver;
                self.solutions += u64::from(answer == Answer::Satisfiable);
                return Ok(answer);
            }
            // Its turns are short and rare, so its copy of the clauses is not worth keeping.
            self.solvers[Solver::Unconstrained as usize] = None;
            call.stop.check()?;
        }
        unreachable!("the laps never end")
    }

    fn value(&mut self, lit: Lit) -> bool {
        self.backend(self.winner).value(lit)
    }

    fn failed(&mut self, assumption: Lit) -> bool {
        self.backend(self.winner).failed(assumption)
    }
}
