//! What a caller can say about a search.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use alloy_front::LowerOptions;
use kodkod_core::{Cancellation, Integers, ProofFormat, SatSolver, Universe};

use super::progress::{Progress, ProgressCallback, Round};
use crate::instance::Naming;
use crate::thread::Watchdog;

/// How to solve a command. Start from the default and set fields:
///
/// ```
/// let mut options = alloy_star::Options::default();
/// options.timeout = Some(std::time::Duration::from_secs(10));
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The time for a whole search, counted from when its first instance is asked for.
    pub timeout: Option<Duration>,
    /// The size of the whole process, in bytes, at which to give up with
    /// [`Error::OutOfMemory`](crate::Error::OutOfMemory). By default, four fifths of the machine or its container.
    pub max_memory: Option<u64>,
    /// Gives "no instance", or an instance of a higher-order command, only with a checked proof: see
    /// [`Search::certificate`](crate::Search::certificate).
    pub certify: bool,
    /// Certifies, and keeps each certificate's clauses and proof so that they can be written out.
    pub proof_format: Option<ProofFormat>,
    /// Stops the search from another thread.
    pub cancellation: Cancellation,
    /// Hears what the search is doing. It is called from the search's own threads.
    pub on_progress: Option<ProgressCallback>,
    /// The SAT solver.
    pub solver: SatSolver,
    /// The length of symmetry-breaking predicates: 0 turns them off, and `None` leaves it to the engine.
    pub symmetry: Option<usize>,
    /// Whether numbers wrap around at the bitwidth. By default they do, unless the command has data and no scope on `Int`.
    pub integers: Option<Integers>,
    /// Rules out the instances that need an integer to overflow.
    pub no_overflow: bool,
    /// Gives only instances from which no tuples can be removed.
    pub minimal: bool,
    /// How deep preds and funs may recurse. With `None`, recursion is an error.
    pub unrolls: Option<u32>,
    /// Keeps the higher-order quantifiers in what a counterexample teaches the search: fewer rounds, but slower ones.
    pub full_increments: bool,
    /// The optimisations to do without.
    pub disabled: Vec<Optimisation>,
    /// How many threads the search may keep busy. 0, the default, means 1.
    pub threads: usize,
}

impl Options {
    /// Starts the clock.
    pub(crate) fn watchdog(&self) -> Watchdog {
        Watchdog::start(self.timeout, &self.cancellation)
    }

    pub(crate) fn for_lowering(&self) -> LowerOptions {
        let mut lowering = LowerOptions::default();
        lowering.unrolls = self.unrolls;
        lowering.integers = self.integers;
        lowering.no_overflow = self.no_overflow;
        lowering
    }

    pub(crate) fn for_solving(&self, universe: &Universe, deadline: Option<Instant>) -> hol::Options {
        let mut solving = hol::Options::default();
        solving.full_increments = self.full_increments;
        solving.engine.solver = self.solver.clone();
        solving.engine.symmetry = self.symmetry;
        solving.engine.threads = self.threads.max(1);
        solving.engine.deadline = deadline;
        solving.engine.max_memory = self.max_memory;
        solving.engine.certify = self.certify;
        solving.engine.proof_format = self.proof_format;
        solving.engine.cancellation = self.cancellation.clone();
        for optimisation in &self.disabled {
            match optimisation.0 {
                Switch::Engine(optimisation) => solving.engine.disabled.push(optimisation),
                Switch::HigherOrder(technique) => solving.disabled.push(technique),
            }
        }
        if let Some(callback) = &self.on_progress {
            let on_phase = callback.clone();
            let on_round = callback.clone();
            let naming = Naming::new(&universe.atoms().map(|atom| universe.name(atom)).collect::<Vec<_>>());
            solving.engine.on_progress = Some(Arc::new(move |phase| {
                if let Some(progress) = Progress::of_engine(phase) {
                    on_phase(&progress);
                }
            }));
            solving.on_round = Some(Arc::new(move |round| on_round(&Progress::Round(Round::named(round, &naming)))));
        }
        solving
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("timeout", &self.timeout)
            .field("max_memory", &self.max_memory)
            .field("certify", &self.certify)
            .field("proof_format", &self.proof_format)
            .field("solver", &self.solver)
            .field("symmetry", &self.symmetry)
            .field("integers", &self.integers)
            .field("no_overflow", &self.no_overflow)
            .field("minimal", &self.minimal)
            .field("unrolls", &self.unrolls)
            .field("full_increments", &self.full_increments)
            .field("disabled", &self.disabled)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}

/// A speed-up that can be switched off, to measure it or to rule it out. None changes an outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Optimisation(Switch);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Switch {
    Engine(kodkod_core::Optimisation),
    HigherOrder(hol::Technique),
}

impl Optimisation {
    /// All that this version has.
    pub fn all() -> impl Iterator<Item = Optimisation> {
        let engine = kodkod_core::Optimisation::ALL.iter().copied().map(Switch::Engine);
        engine.chain(hol::Technique::ALL.iter().copied().map(Switch::HigherOrder)).map(Optimisation)
    }

    /// The one with this name.
    pub fn named(name: &str) -> Option<Optimisation> {
        Optimisation::all().find(|optimisation| optimisation.name() == name)
    }

    /// The name that `alloy run --disable` takes.
    pub fn name(self) -> &'static str {
        match self.0 {
            Switch::Engine(optimisation) => optimisation.name(),
            Switch::HigherOrder(technique) => technique.name(),
        }
    }
}
