//! The loop, behind the solver of `kodkod-core`. Only this file knows of relations.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use kodkod_circuit::{CircuitOptions, Decider, Iteration};
use kodkod_core::{Describe, Engine, Error, Problem, Solver, TupleSet};

use crate::cegis::Cegis;
use crate::settings::{Settings, Technique};

/// A solver for `problem`, which may be first-order or higher-order.
///
/// # Errors
/// If a constraint is ill-formed.
pub fn solver(problem: &Problem, options: &Options) -> Result<Solver, Error> {
    let own = options.clone();
    let mut engine = Engine::new(move |circuit| new_loop(&own, circuit));
    if let Some(on_round) = options.on_round.clone() {
        engine = engine.observed_by(move |iteration, describe| on_round(&Round::described(iteration, describe)));
    }
    Solver::with_engine(problem, &options.engine, engine)
}

fn new_loop(options: &Options, circuit: &CircuitOptions) -> Box<dyn Decider> {
    // Neither kind of increment always wins, so every other member of a portfolio tries the other kind.
    let tries_other_kind = circuit.member % 2 == 1;
    Box::new(Cegis::new(Settings {
        circuit: circuit.clone(),
        full_increments: options.full_increments != tries_other_kind,
        disabled: options.disabled.clone(),
    }))
}

/// One round of a counterexample-guided loop.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// 0 for the outermost loop, 1 for the loop that verifies its candidates, and so on.
    pub depth: usize,
    /// Which candidate of this loop it is, from 1.
    pub number: usize,
    /// The undecided relations, or at a depth the quantified variables, by name.
    pub candidate: Vec<(String, TupleSet)>,
    /// Values for quantified variables that refute the candidate.
    pub counterexample: Vec<(String, TupleSet)>,
    /// Whether nothing refutes it.
    pub verified: bool,
    /// The time taken to find the candidate.
    pub search_time: Duration,
    /// The time taken to verify or refute it.
    pub verify_time: Duration,
}

impl Round {
    fn described(iteration: Iteration, describe: Describe) -> Round {
        Round {
            depth: iteration.depth,
            number: iteration.number,
            verified: iteration.counterexample.is_none(),
            candidate: describe(iteration.candidate),
            counterexample: iteration.counterexample.map(describe).unwrap_or_default(),
            search_time: iteration.search_time,
            verify_time: iteration.verify_time,
        }
    }
}

/// The type of [`Options::on_round`].
pub type RoundCallback = Arc<dyn Fn(&Round) + Send + Sync>;

/// How to search. No option changes whether there is an instance.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The options of the first-order engine.
    pub engine: kodkod_core::Options,
    /// Verify the quantifiers inside each increment from the start. By default an increment counts only with its
    /// first-order part, for as long as that keeps out the candidates that it was added for.
    pub full_increments: bool,
    /// The techniques to do without.
    pub disabled: Vec<Technique>,
    /// Called on the solving thread after each round.
    pub on_round: Option<RoundCallback>,
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("engine", &self.engine)
            .field("full_increments", &self.full_increments)
            .field("disabled", &self.disabled)
            .finish_non_exhaustive()
    }
}
