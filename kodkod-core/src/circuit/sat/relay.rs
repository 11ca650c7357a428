//! The default back end: several solvers that take turns on one question, each with a budget of conflicts.
//!
//! `batsat` starts fastest and wins most short searches; CaDiCaL wins the long ones, and so gets ever more of the
//! turns. A scout leaves out the optional clauses, because breaking symmetry can hide the few solutions of a puzzle.
//! It solves a weaker problem with the same answer. Budgets count conflicts, not time, so results are repeatable.

use super::batsat::Batsat;
use super::{Answer, Backend, Call, Lit, strongest};
use crate::Error;

#[derive(Clone, Copy, PartialEq)]
enum Runner {
    Quick,
    Scout,
    Strong,
}

const OPENING: [(Runner, u64); 3] = [(Runner::Quick, 2000), (Runner::Scout, 1000), (Runner::Strong, 2000)];
/// `batsat` then gets this many conflicts, and as many again for each solution that it has found so far: it is the
/// faster at finding one solution near the last, which is what a refinement loop asks for.
const QUICK_TRY: u64 = 30_000;
const MAX_QUICK_TRIES: u64 = 40;
/// After the opening these repeat, with budgets that double.
const LAP: [(Runner, u64); 3] = [(Runner::Strong, 200_000), (Runner::Quick, 20_000), (Runner::Scout, 10_000)];

pub(super) struct Relay {
    runners: [Option<Box<dyn Backend>>; 3],
    /// Who gave the last answer.
    winner: Runner,
    /// Whether an earlier question outlasted the opening, so that this one likely will.
    is_hard: bool,
    solutions: u64,
    variant: usize,
}

impl Relay {
    /// A rival, which only ever contributes "unsatisfiable", skips the opening.
    pub(super) fn new(variant: usize) -> Relay {
        Relay { runners: [None, None, None], winner: Runner::Quick, is_hard: variant > 0, solutions: 0, variant }
    }

    fn runner(&mut self, runner: Runner) -> &mut dyn Backend {
        let start = || {
            if runner == Runner::Strong {
                strongest(self.variant)
            } else {
                Box::new(Batsat::new(runner == Runner::Scout))
            }
        };
        self.runners[runner as usize].get_or_insert_with(start).as_mut()
    }
}

impl Backend for Relay {
    fn solve(&mut self, call: &Call) -> Result<Answer, Error> {
        let long_try = (Runner::Quick, QUICK_TRY * MAX_QUICK_TRIES.min(1 + self.solutions));
        let opening = [OPENING[0], OPENING[1], OPENING[2], long_try];
        let opening = if self.is_hard { &[][..] } else { &opening };
        let laps = (0..).flat_map(|lap: u32| LAP.map(|(runner, budget)| (runner, budget << lap.min(12))));
        let mut left = call.conflicts.unwrap_or(u64::MAX);
        for (turn, (runner, budget)) in opening.iter().copied().chain(laps).enumerate() {
            if runner == Runner::Scout && !call.clauses.has_optional() {
                continue;
            }
            let answer = self.runner(runner).solve(&Call { conflicts: Some(budget.min(left)), ..*call })?;
            left = left.saturating_sub(budget);
            if answer != Answer::Unknown || left == 0 {
                self.is_hard = runner == Runner::Strong && turn >= opening.len();
                self.winner = runner;
                self.solutions += u64::from(answer == Answer::Satisfiable);
                return Ok(answer);
            }
            // A scout's turns are short and rare, so its copy of the clauses is not worth keeping.
            self.runners[Runner::Scout as usize] = None;
            call.stop.check()?;
        }
        unreachable!("the laps never end")
    }

    fn value(&mut self, lit: Lit) -> bool {
        self.runner(self.winner).value(lit)
    }

    fn failed(&mut self, assumption: Lit) -> bool {
        self.runner(self.winner).failed(assumption)
    }
}
