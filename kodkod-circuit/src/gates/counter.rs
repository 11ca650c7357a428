//! Weighted counts of bits, compared with thresholds.
//!
//! They stay gates of their own until CNF, so that a threshold can move as operands become constant while the
//! count, and all that was learnt about it, stays shared.

use super::arena::Circuit;
use super::binary::binary_constant;
use super::bit::Bit;
use super::kind::Kind;

/// The number `offset + scale · tally`, where the tally runs from 0 to `total`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counter {
    tally: Bit,
    pub(crate) offset: i64,
    pub(crate) scale: i64,
    pub(crate) total: i64,
    lightest: i64,
}

impl Circuit {
    /// Counts the weights of the bits that hold. The weights, divided by their common factor, must sum to under 2³².
    pub(crate) fn counter(&mut self, terms: impl IntoIterator<Item = (Bit, i64)>) -> Counter {
        let (offset, terms) = normalise(terms);
        let scale = common_factor(&terms);
        let (bits, weights): (Vec<Bit>, Vec<u32>) = terms.iter().map(|&(bit, w)| (bit, (w / scale) as u32)).unzip();
        let total = weights.iter().map(|&weight| i64::from(weight)).sum();
        let lightest = weights.iter().copied().min().map_or(1, i64::from);
        let kind = Kind::Tally(self.intern_weights(weights.into()));
        Counter { tally: self.intern(kind, &bits), offset, scale, total, lightest }
    }

    /// The counter is at `value` or above.
    pub(crate) fn reaches(&mut self, counter: &Counter, value: i64) -> Bit {
        let threshold = (value - counter.offset + counter.scale - 1).div_euclid(counter.scale);
        if threshold <= 0 || threshold > counter.total {
            Bit::from(threshold <= 0)
        } else if threshold <= counter.lightest {
            self.any(self.operands(counter.tally).to_vec())
        } else if threshold > counter.total - counter.lightest {
            self.all(self.operands(counter.tally).to_vec())
        } else {
            self.intern(Kind::AtLeast(threshold as u32), &[counter.tally])
        }
    }

    /// `n` of `bits` hold, or more.
    pub fn at_least(&mut self, bits: &[Bit], n: usize) -> Bit {
        match n {
            _ if n > bits.len() => Bit::FALSE,
            1 => self.any(bits.iter().copied()),
            _ => {
                let counter = self.counter(bits.iter().map(|&bit| (bit, 1)));
                self.reaches(&counter, n as i64)
            }
        }
    }

    /// The operands of a tally, with their weights.
    pub(crate) fn tallied(&self, tally: Bit) -> impl Iterator<Item = (Bit, i64)> {
        let weights = if let Kind::Tally(index) = self.kind(tally) { self.weights(index) } else { &[] };
        self.operands(tally).iter().zip(weights).map(|(&bit, &weight)| (bit, i64::from(weight)))
    }

    pub(crate) fn reaches_in_binary(&mut self, tally: Bit, threshold: u32) -> Bit {
        let terms: Vec<_> = self.tallied(tally).collect();
        let sum = self.binary_sum(0, &terms);
        !self.binary_less(&sum, &binary_constant(threshold.into()))
    }
}

/// The same sum as a constant plus terms of positive weight on distinct gates, in the order of the gates.
pub(crate) fn normalise(terms: impl IntoIterator<Item = (Bit, i64)>) -> (i64, Vec<(Bit, i64)>) {
    let mut terms: Vec<_> = terms.into_iter().collect();
    terms.sort_unstable();
    let mut offset = 0;
    let mut normal = Vec::with_capacity(terms.len());
    for same_gate in terms.chunk_by(|a, b| a.0.plain() == b.0.plain()) {
        let weight_of = |negated| same_gate.iter().filter(|t| t.0.is_negated() == negated).map(|t| t.1).sum::<i64>();
        let gate = same_gate[0].0.plain();
        let if_true = weight_of(false);
        let if_false = weight_of(true);
        if gate == Bit::FALSE || if_true == if_false {
            offset += if_false;
        } else {
            offset += if_true.min(if_false);
            normal.push((gate.negated_if(if_true < if_false), (if_true - if_false).abs()));
        }
    }
    (offset, normal)
}

/// The greatest common divisor of positive weights; 1 if there are none.
pub(crate) fn common_factor(terms: &[(Bit, i64)]) -> i64 {
    terms.iter().fold(0, |factor, term| gcd(term.1, factor)).max(1)
}

pub(crate) fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
