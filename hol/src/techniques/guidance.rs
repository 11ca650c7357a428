//! Look first for a candidate that has a witness inside a quantifier's domain.
//!
//! Alloy* requires such a witness of every first candidate, which is wrong where the domain is empty. Here it is a hint.

use kodkod_circuit::{Assignment, Bit, Circuit, Error};

use super::probe::Probe;
use crate::abstraction::Abstraction;

/// After this many rounds the increments guide better than one witness does.
const MAX_GUIDED_ROUNDS: usize = 4;

#[derive(Default)]
pub(crate) struct Guidance {
    /// Each says that a universal holds of some value inside its domain.
    witnesses: Vec<Bit>,
    rounds: usize,
}

impl Guidance {
    /// Adds a witness for each universal that `goals` require whatever is chosen, if the candidate has a say in its domain.
    pub(crate) fn add_witnesses(&mut self, abstraction: &mut Abstraction, circuit: &mut Circuit, goals: &[Bit]) {
        for universal in abstraction.relied_on(goals, |_| false) {
            let outer = circuit.free_inputs(&[universal]);
            let domain = circuit.operands(universal)[0];
            if circuit.free_inputs(&[domain]).iter().any(|input| outer.binary_search(input).is_ok()) {
                let witness = circuit.witness(universal, true);
                self.witnesses.push(abstraction.relax(circuit, witness));
            }
        }
    }

    pub(crate) fn witnesses(&self) -> &[Bit] {
        &self.witnesses
    }

    /// Witnesses that fail once are dropped.
    pub(crate) fn try_witnesses(&mut self, probe: &mut Probe) -> Result<Option<Assignment>, Error> {
        if self.witnesses.is_empty() || self.rounds >= MAX_GUIDED_ROUNDS {
            return Ok(None);
        }
        self.rounds += 1;
        let candidate = probe.try_hint(&self.witnesses)?.found();
        if candidate.is_none() {
            self.witnesses.clear();
        }
        Ok(candidate)
    }
}
