//! Where nothing may be better than the answer, try each better value as the next candidate.
//!
//! The plain loop only learns that the next candidate must be as good, and then searches for one. The counterexample
//! already is one. It is tried as a hint, so it can lose no solution.

use kodkod_circuit::{Assignment, Bit, Circuit, Error};

use super::probe::Probe;
use crate::universal::Universal;

#[derive(Default)]
pub(crate) struct Climbing {
    /// Holds if a candidate takes over the value that beat the last one.
    next_step: Option<Vec<Bit>>,
}

impl Climbing {
    pub(crate) fn adopt(&mut self, circuit: &Circuit, universal: &Universal, counterexample: &mut Assignment) {
        let copy = |(own, quantified): (Bit, Bit)| own.negated_if(!counterexample.value(circuit, quantified));
        self.next_step = Some(universal.counterparts().map(copy).collect());
    }

    pub(crate) fn try_step(&mut self, probe: &mut Probe) -> Result<Option<Assignment>, Error> {
        let Some(step) = self.next_step.take() else { return Ok(None) };
        Ok(probe.try_hint(&step)?.found())
    }
}
