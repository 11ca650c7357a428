//! Trying a hint: a short search under further assumptions.

use kodkod_circuit::{Assignment, Bit, Circuit, Error, IncrementalSat, Verdict};

/// The opening turn of the default SAT solver. A hint that helps does so almost without conflicts.
const CONFLICTS_PER_TRY: u64 = 2000;

/// The search for one candidate.
pub(crate) struct Probe<'a> {
    pub(crate) sat: &'a mut IncrementalSat,
    pub(crate) circuit: &'a mut Circuit,
    /// What every candidate must meet.
    pub(crate) assumptions: &'a [Bit],
}

/// What came of trying a hint.
pub(crate) enum Trial {
    Found(Assignment),
    /// The positions in the hint of the bits that had a part in the conflict, in order.
    Clash(Vec<usize>),
    GaveUp,
}

impl Probe<'_> {
    pub(crate) fn try_hint(&mut self, hint: &[Bit]) -> Result<Trial, Error> {
        Ok(match self.briefly(hint)? {
            Some(Verdict::Found(candidate)) => Trial::Found(candidate),
            Some(Verdict::Conflict(failed)) => {
                Trial::Clash(failed.iter().filter_map(|place| place.checked_sub(self.assumptions.len())).collect())
            }
            None => Trial::GaveUp,
        })
    }

    /// The verdict without any hint, if it comes as quickly as one with a hint must.
    pub(crate) fn try_without_hint(&mut self) -> Result<Option<Verdict>, Error> {
        self.briefly(&[])
    }

    fn briefly(&mut self, hint: &[Bit]) -> Result<Option<Verdict>, Error> {
        self.sat.solve_within(self.circuit, &[self.assumptions, hint].concat(), Some(CONFLICTS_PER_TRY))
    }
}

impl Trial {
    pub(crate) fn found(self) -> Option<Assignment> {
        if let Trial::Found(candidate) = self { Some(candidate) } else { None }
    }
}
