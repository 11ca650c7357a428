//! When the search for a candidate stalls, look near the last one, as large neighbourhood search does.
//!
//! The last candidate met all increments but the newest, so a few changes often mend it. What is kept of it is a hint.

use kodkod_circuit::{Assignment, Bit, Error, Verdict};

use super::probe::{Probe, Trial};

/// In all, these cost about what `batsat`'s long turn does in a late round. After them the free search goes on.
const MAX_TRIES: usize = 40;
/// How much of the hint is kept after a try that ran out of conflicts.
const PERCENT_KEPT: usize = 75;

#[derive(Default)]
pub(crate) struct Repair {
    /// The inputs that hold in the last candidate.
    previous: Vec<Bit>,
}

impl Repair {
    /// `candidate` has a bit for each input, which is negated if the input is false.
    pub(crate) fn remember(&mut self, candidate: &[Bit]) {
        self.previous = candidate.iter().copied().filter(|bit| !bit.is_negated()).collect();
    }

    /// The verdict of a short free search, or else a candidate near the last one.
    pub(crate) fn try_nearby(&mut self, probe: &mut Probe) -> Result<Option<Verdict>, Error> {
        if self.previous.is_empty() {
            return Ok(None);
        }
        match probe.try_without_hint()? {
            None => Ok(repaired(probe, std::mem::take(&mut self.previous))?.map(Verdict::Found)),
            verdict => Ok(verdict),
        }
    }
}

/// Gives up one clashing input of `kept` after another.
fn repaired(probe: &mut Probe, mut kept: Vec<Bit>) -> Result<Option<Assignment>, Error> {
    // The seed differs between rounds, and is the same on every run.
    let mut random = fastrand::Rng::with_seed(probe.sat.variables() as u64);
    for _ in 0..MAX_TRIES {
        random.shuffle(&mut kept);
        match probe.try_hint(&kept)? {
            Trial::Found(candidate) => return Ok(Some(candidate)),
            Trial::Clash(places) => {
                let Some(&last) = places.last() else { break };
                kept.remove(last);
            }
            Trial::GaveUp if kept.is_empty() => break,
            Trial::GaveUp => kept.truncate(kept.len() * PERCENT_KEPT / 100),
        }
    }
    Ok(None)
}
