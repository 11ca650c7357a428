//! Which clauses each kind of answer is certified by.

use kodkod_circuit::{Claim, with_stack};

use super::Solver;
use crate::{Certificate, Covered, Error, Progress};

impl Solver {
    /// After [`Solver::next_instance`] has found no instance at all: the evidence, if the options ask for it.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    pub(super) fn certify_no_instance(&mut self) -> Result<(), Error> {
        if self.certificate.is_none() {
            let is_whole = self.decider.effort().candidates == 0;
            self.certificate =
                self.certify_conflict(if is_whole { Covered::Problem } else { Covered::LastCandidateProblem })?;
        }
        Ok(())
    }

    /// Certifies the conflict that the search has just ended in.
    pub(super) fn certify_conflict(&self, covers: Covered) -> Result<Option<Certificate>, Error> {
        // An empty range of lengths has no instance without any search.
        if !self.options.certifies() || self.problem.steps.min() > self.problem.steps.max() {
            return Ok(None);
        }
        self.certify(self.decider.last_conflict().ok_or_else(lost_claim)?, covers).map(Some)
    }

    /// Certifies that no quantifier over sets has a counterexample to the values that the search has just found.
    pub(super) fn certify_verification(&self) -> Result<Option<Certificate>, Error> {
        if !self.options.certifies() {
            return Ok(None);
        }
        let claims = self.decider.last_verifications().ok_or_else(lost_claim)?;
        (!claims.is_empty()).then(|| self.certify(Claim::all_of(&claims), Covered::LastVerification)).transpose()
    }

    fn certify(&self, claim: Claim, covers: Covered) -> Result<Certificate, Error> {
        self.options.report(&Progress::Certifying);
        Ok(with_stack(0, || Certificate::new(claim, covers, &self.options.for_circuit(), &self.stop))?)
    }
}

fn lost_claim() -> Error {
    Error::Internal("the clauses to certify were not kept".to_owned())
}
