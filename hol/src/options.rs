//! How to search, and what is reported on the way.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use kodkod_core::TupleSet;

kodkod_core::switches! {
    /// A way of making the higher-order search faster, which can be switched off.
    Technique {
        /// Look first for a candidate that has a witness inside a quantifier's domain.
        Guidance = "guidance",
        /// Where nothing may be better than the answer, try each better value as the next candidate.
        Climbing = "climbing",
        /// Keep a verifier, and what it has learnt, from one candidate to the next.
        PersistentVerifier = "persistent-verifier",
        /// Express a counterexample in terms of the candidate, so that it refutes many.
        Generalisation = "generalisation",
        /// Pick counterexamples at random, so that they differ from each other.
        Diversity = "diversity",
        /// When the search for a candidate stalls, look near the last one.
        Repair = "repair",
        /// Write a quantifier out when it has few values.
        Expansion = "expansion",
    }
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

impl Options {
    pub(crate) fn uses(&self, technique: Technique) -> bool {
        !self.disabled.contains(&technique)
    }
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
