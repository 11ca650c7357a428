//! Which clauses each kind of answer is certified by.

use kodkod_circuit::{Certificate, Claim, Covered, Decider, with_stack};

use super::setup::Setup;
use crate::error::Error;
use crate::model::Steps;
use crate::options::Progress;

/// Certifies what a decider has just answered. It gives no certificate unless the options ask for them.
pub(super) struct Certifier<'a> {
    pub(super) setup: &'a Setup,
    pub(super) decider: &'a dyn Decider,
    pub(super) steps: Steps,
}

impl Certifier<'_> {
    /// The problem has no instance at all.
    pub(super) fn no_instance(&self) -> Result<Option<Certificate>, Error> {
        let took_candidates = self.decider.effort().candidates > 0;
        self.conflict(if took_candidates { Covered::LastCandidateProblem } else { Covered::Problem })
    }

    /// The search has ended in a conflict.
    pub(super) fn conflict(&self, covers: Covered) -> Result<Option<Certificate>, Error> {
        // An empty range of lengths has no instance without any search.
        if !self.setup.options.certifies() || self.steps.is_empty() {
            return Ok(None);
        }
        let claim = self.decider.last_conflict().ok_or_else(lost_claim)?;
        self.prove(claim, covers).map(Some)
    }

    /// No quantifier over sets has a counterexample to the values that the search has found.
    pub(super) fn verification(&self) -> Result<Option<Certificate>, Error> {
        if !self.setup.options.certifies() {
            return Ok(None);
        }
        let claims = self.decider.last_verifications().ok_or_else(lost_claim)?;
        if claims.is_empty() {
            return Ok(None);
        }
        self.prove(Claim::all_of(&claims), Covered::LastVerification).map(Some)
    }

    fn prove(&self, claim: Claim, covers: Covered) -> Result<Certificate, Error> {
        let Setup { options, stop, .. } = self.setup;
        options.report(&Progress::Certifying);
        Ok(with_stack(0, || Certificate::new(claim, covers, &options.for_circuit(), stop))?)
    }
}

fn lost_claim() -> Error {
    Error::Internal("the clauses to certify were not kept".to_owned())
}
