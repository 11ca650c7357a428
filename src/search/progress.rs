//! What a search tells about itself, while it runs and afterwards.

use std::sync::Arc;
use std::time::Duration;

use kodkod_core::TupleSet;

use crate::instance::{Naming, Tuples};

/// The type of [`Options::on_progress`](crate::Options::on_progress).
pub type ProgressCallback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// A step that a search has come to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Progress {
    /// The command is being turned into clauses.
    Translating,
    /// The SAT solver is at work.
    #[non_exhaustive]
    Solving {
        /// The length of the traces being tried; 1 for a static model.
        states: usize,
        /// The variables of the SAT problem.
        variables: usize,
        /// The clauses of the SAT problem.
        clauses: usize,
    },
    /// A candidate was put to a higher-order quantifier.
    Round(Round),
    /// A proof of the answer is being found and checked.
    Certifying,
}

impl Progress {
    pub(super) fn of_engine(progress: &kodkod_core::Progress) -> Option<Progress> {
        match *progress {
            kodkod_core::Progress::Translating => Some(Progress::Translating),
            kodkod_core::Progress::Solving { states, variables, clauses, .. } => {
                Some(Progress::Solving { states, variables, clauses })
            }
            kodkod_core::Progress::Certifying => Some(Progress::Certifying),
            _ => None,
        }
    }
}

/// One round of guessing a candidate and looking for a counterexample to it.
///
/// Atoms have working names here. They get their final ones in an [`Instance`](crate::Instance).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// How many such loops this one is nested in.
    pub depth: usize,
    /// The count of rounds in this loop.
    pub number: usize,
    /// The relations that were guessed, by name.
    pub candidate: Vec<(String, Tuples)>,
    /// The values of the quantified variables that refute the candidate, by name.
    pub counterexample: Vec<(String, Tuples)>,
    /// Whether the candidate stood.
    pub verified: bool,
    /// The time taken to find the candidate.
    pub search_time: Duration,
    /// The time taken to look for a counterexample.
    pub verify_time: Duration,
}

impl Round {
    pub(super) fn named(round: &hol::Round, naming: &Naming) -> Round {
        let named = |values: &[(String, TupleSet)]| {
            values.iter().map(|(name, value)| (name.clone(), naming.tuples(value))).collect()
        };
        Round {
            depth: round.depth,
            number: round.number,
            candidate: named(&round.candidate),
            counterexample: named(&round.counterexample),
            verified: round.verified,
            search_time: round.search_time,
            verify_time: round.verify_time,
        }
    }
}

/// The work that a search has done so far.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The time spent waiting for answers.
    pub total_time: Duration,
    /// The part of that spent on turning the command into clauses.
    pub translate_time: Duration,
    /// The variables of the SAT problem.
    pub variables: usize,
    /// The clauses of the SAT problem.
    pub clauses: usize,
    /// The candidates that were put to higher-order quantifiers.
    pub candidates: usize,
    /// No further trace has this many states or fewer.
    pub states_exhausted: usize,
}
