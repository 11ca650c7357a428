//! What a front end needs from a search over its circuit.

use std::time::Duration;

use crate::error::Error;
use crate::gates::arena::Circuit;
use crate::gates::assignment::Assignment;
use crate::gates::bit::Bit;
use crate::gates::kind::BlockId;
use crate::proof::claim::Claim;

/// An incremental decision procedure for the bits of one circuit.
pub trait Decider {
    /// Makes `fact` hold from now on.
    fn assert(&mut self, fact: Bit);

    /// Lets the search discard solutions in which `preference`, which has no quantifier, fails.
    fn prefer(&mut self, preference: Bit);

    /// Does the translating that deciding under `assumptions` will start with.
    fn prepare(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Result<(), Error>;

    /// Looks for values that make the facts and `assumptions` hold.
    fn decide(&mut self, circuit: &mut Circuit, assumptions: &[Bit], observer: Observer) -> Result<Verdict, Error>;

    /// After a call that failed: the best values that it had found, if it was optimising.
    fn take_best(&mut self) -> Option<Assignment> {
        None
    }

    /// After a conflict: the clauses that have no solution.
    fn last_conflict(&self) -> Option<Claim>;

    /// After values were found, if answers are certified: for each quantifier that they rely on, the clauses that
    /// ask for a counterexample.
    fn last_verifications(&self) -> Option<Vec<&Claim>> {
        Some(Vec::new())
    }

    /// How much it holds and has done.
    fn effort(&self) -> Effort;
}

/// How a search ended.
#[derive(Debug)]
pub enum Verdict {
    /// Values for the inputs that make all facts and assumptions hold.
    Found(Assignment),
    /// The positions of some assumptions that cannot hold together with the facts.
    Conflict(Vec<usize>),
}

/// How much a search holds and has done.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// SAT variables.
    pub variables: usize,
    /// Clauses.
    pub clauses: usize,
    /// Candidates tried, where there are quantifiers.
    pub candidates: usize,
}

/// Hears of each round, where a search goes in rounds.
pub type Observer<'a> = &'a mut dyn FnMut(&Circuit, Iteration);

/// One round of a counterexample-guided loop.
pub struct Iteration<'a> {
    /// 0 for the outermost loop, 1 for the loop that verifies its candidates, and so on.
    pub depth: usize,
    /// Which candidate of this loop it is, from 1.
    pub number: usize,
    /// The candidate.
    pub candidate: Values<'a>,
    /// Values for quantified inputs that refute it, unless it is verified.
    pub counterexample: Option<Values<'a>>,
    /// The time taken to find the candidate.
    pub search_time: Duration,
    /// The time taken to verify or refute it.
    pub verify_time: Duration,
}

/// Values for some inputs.
pub struct Values<'a> {
    /// The inputs that they are for: those of a quantifier, or else the free ones.
    pub block: Option<BlockId>,
    /// The values.
    pub assignment: &'a mut Assignment,
}
