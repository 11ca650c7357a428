//! What the solver needs from a search over the circuit.

use std::sync::Arc;

use crate::circuit::{Assignment, Bit, Claim, Session, Verdict};
use crate::translate::Translator;
use crate::{Error, Options};

/// Makes a search without facts.
pub type SearchFactory = Arc<dyn Fn(&Options) -> Box<dyn Search> + Send + Sync>;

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

/// An incremental decision procedure for bits of one circuit.
pub trait Search {
    /// Makes `fact` hold from now on.
    fn assert(&mut self, fact: Bit);

    /// Lets the search discard solutions in which `preference`, which has no quantifier, fails.
    fn prefer(&mut self, preference: Bit);

    /// Does the translating that solving under `assumptions` will start with.
    fn prepare(&mut self, translator: &mut Translator, assumptions: &[Bit]) -> Result<(), Error>;

    /// Looks for values that make the facts and `assumptions` hold.
    fn solve(&mut self, translator: &mut Translator, assumptions: &[Bit]) -> Result<Verdict, Error>;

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

impl Search for Session {
    fn assert(&mut self, fact: Bit) {
        Session::assert(self, fact);
    }

    fn prefer(&mut self, preference: Bit) {
        Session::prefer(self, preference);
    }

    fn prepare(&mut self, translator: &mut Translator, assumptions: &[Bit]) -> Result<(), Error> {
        Session::prepare(self, translator.circuit(), assumptions)
    }

    fn solve(&mut self, translator: &mut Translator, assumptions: &[Bit]) -> Result<Verdict, Error> {
        Session::solve(self, translator.circuit(), assumptions)
    }

    fn last_conflict(&self) -> Option<Claim> {
        Session::last_conflict(self)
    }

    fn effort(&self) -> Effort {
        Effort { variables: self.variables(), clauses: self.clauses(), candidates: 0 }
    }
}
