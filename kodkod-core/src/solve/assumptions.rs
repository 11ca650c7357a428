//! What one search assumes, and how far a conflict among those assumptions reaches.

use kodkod_circuit::Bit;

/// Why a bit is assumed.
#[derive(Clone, Copy)]
pub(super) enum Assumption {
    /// It is the formula at this `position` among those that the caller has stated.
    Stated { position: usize, sees_loop: bool },
    /// It confines an enumeration to the traces of one length that are yet to be listed.
    Enumeration,
    /// It switches on all that is asked of one length alone: the loop, and the constraints that depend on it.
    TraceLength,
}

impl Assumption {
    /// Whether the bit says the same of traces of every length.
    fn is_for_every_length(self) -> bool {
        match self {
            // A formula that sees the loop is translated anew for each length.
            Assumption::Stated { sees_loop, .. } => !sees_loop,
            Assumption::Enumeration | Assumption::TraceLength => false,
        }
    }
}

/// The bits that one search assumes, each with its reason.
#[derive(Default)]
pub(super) struct Assumptions {
    bits: Vec<Bit>,
    reasons: Vec<Assumption>,
}

/// Why there is no trace of some length.
pub(super) struct Conflict {
    /// The positions of the stated formulas that take part.
    pub(super) stated: Vec<usize>,
    /// Whether there is none of any other length of the problem either.
    pub(super) is_final: bool,
}

impl Assumptions {
    pub(super) fn push(&mut self, bit: Bit, reason: Assumption) {
        self.bits.push(bit);
        self.reasons.push(reason);
    }

    pub(super) fn bits(&self) -> &[Bit] {
        &self.bits
    }

    /// What follows if the facts contradict the bits at the `failed` positions.
    ///
    /// Each fact holds on the unrolling of every trace, whatever its length. So if each failed assumption is for every
    /// length too, the same conflict rules out all lengths.
    pub(super) fn conflict(&self, failed: &[usize]) -> Conflict {
        let mut conflict = Conflict { stated: Vec::new(), is_final: true };
        for &place in failed {
            let reason = self.reasons[place];
            conflict.is_final &= reason.is_for_every_length();
            if let Assumption::Stated { position, .. } = reason {
                conflict.stated.push(position);
            }
        }
        conflict
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_conflict_is_final_only_if_nothing_in_it_is_for_one_length() {
        let mut assumptions = Assumptions::default();
        assumptions.push(Bit::TRUE, Assumption::TraceLength);
        assumptions.push(Bit::TRUE, Assumption::Enumeration);
        assumptions.push(Bit::TRUE, Assumption::Stated { position: 0, sees_loop: true });
        assumptions.push(Bit::TRUE, Assumption::Stated { position: 1, sees_loop: false });

        assert!(assumptions.conflict(&[]).is_final);
        assert!(assumptions.conflict(&[3]).is_final);
        for for_one_length in 0..3 {
            assert!(!assumptions.conflict(&[for_one_length, 3]).is_final);
        }
        assert_eq!(assumptions.conflict(&[0, 1, 2, 3]).stated, [0, 1]);
    }
}
