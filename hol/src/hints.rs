//! Where to look for the next candidate first.
//!
//! A hint is only ever an assumption, tried within a budget. Only a search without hints can end in "no candidate",
//! so a hint that is wrong, or a domain that is empty, costs time and nothing else.

use kodkod_core::Error;
use kodkod_core::internal::{Bit, Circuit, Verdict};

use crate::Technique;
use crate::cegis::Cegis;

const HINT_CONFLICTS: u64 = 2000;

#[derive(Default)]
pub(crate) struct Hints {
    /// Makes the last counterexample, which beat its candidate, the next candidate.
    pub(crate) climb: Option<Vec<Bit>>,
    /// Each says that a universal has a witness inside its domain.
    guidance: Vec<Bit>,
    guided_rounds: usize,
}

impl Cegis {
    pub(crate) fn find_candidate(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Result<Verdict, Error> {
        if let Some(climb) = self.hints.climb.take()
            && let Some(found) = self.try_hint(circuit, assumptions, &climb)?
        {
            return Ok(found);
        }
        if !self.hints.guidance.is_empty() {
            let guidance = std::mem::take(&mut self.hints.guidance);
            if let Some(found) = self.try_hint(circuit, assumptions, &guidance)? {
                self.hints.guided_rounds += 1;
                if self.hints.guided_rounds < kodkod_core::tune_cached!("XGUIDE", 4) {
                    self.hints.guidance = guidance;
                }
                return Ok(found);
            }
        }
        self.session.solve(circuit, assumptions)
    }

    fn try_hint(&mut self, circuit: &mut Circuit, assumptions: &[Bit], hint: &[Bit]) -> Result<Option<Verdict>, Error> {
        let verdict = self.session.solve_within(circuit, &[assumptions, hint].concat(), Some(HINT_CONFLICTS))?;
        Ok(verdict.filter(|verdict| matches!(verdict, Verdict::Found(_))))
    }

    /// Adds guidance for the universals that `goals` require, if the candidate has a say in their domain.
    pub(crate) fn guide(&mut self, circuit: &mut Circuit, goals: &[Bit]) {
        if !self.options.uses(Technique::Guidance) {
            return;
        }
        for universal in self.abstraction.relied_on(circuit, goals, None) {
            let (outer, domain) = (circuit.free_inputs(&[universal]), circuit.operands(universal)[0]);
            if circuit.free_inputs(&[domain]).iter().any(|input| outer.binary_search(input).is_ok()) {
                let witness = circuit.witness(universal, true);
                self.hints.guidance.push(self.abstraction.relax(circuit, witness));
            }
        }
    }
}
