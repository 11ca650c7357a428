//! What only exact arithmetic needs: numbers too large for a machine word, and shifts by any count.

use super::interval::Interval;
use super::operator::{Arithmetic, check_width};
use super::{Calculator, Number};
use crate::gates::binary::{Word, digit, sign};
use crate::gates::bit::Bit;

impl Calculator<'_> {
    /// `a op b`, as in mathematics. A result that may be too wide halts the circuit.
    pub(super) fn apply_exactly(&mut self, op: Arithmetic, a: &Number, b: &Number) -> Number {
        let range = a.interval().apply(op, b.interval());
        let result = match op {
            Arithmetic::ShiftLeft => self.scaled(a, b),
            Arithmetic::ShiftRightSign | Arithmetic::ShiftRightZeros => {
                let count = self.apply_exactly(Arithmetic::Minus, &Number::Constant(0), b);
                self.scaled(a, &count)
            }
            _ if [a.interval(), b.interval(), range].into_iter().all(Number::is_small) => {
                return self.apply_to_small(op, a, b);
            }
            _ => self.on_words(op, a, b),
        };
        if self.admits(result.len() as u64) { Number::binary_within(result, range) } else { Number::Constant(0) }
    }

    /// The sum of the numbers whose bit holds, one after another.
    pub(super) fn total_of_large(&mut self, summands: &[(Bit, Number)]) -> Number {
        let mut total = Number::Constant(0);
        for (counts, summand) in summands {
            let summand = self.if_else(*counts, summand, &Number::Constant(0));
            total = self.apply_exactly(Arithmetic::Plus, &total, &summand);
        }
        total
    }

    /// `number · 2^exponent`, rounded down.
    fn scaled(&mut self, number: &Number, exponent: &Number) -> Word {
        let word = self.word(number);
        let Interval { high, .. } = exponent.interval();
        let most_added = u64::try_from(high.max(0)).unwrap_or(u64::MAX);
        if !self.admits(most_added.saturating_add(word.len() as u64)) {
            return Word::new();
        }
        let exponent = self.word(exponent);
        let left = |word: &[Bit], by| [&vec![Bit::FALSE; by], word].concat();
        let count_bits = (u64::BITS - most_added.leading_zeros()) as usize;
        let raised = self.circuit.binary_shift(word.clone(), &exponent, count_bits, left);
        if sign(&exponent) == Bit::FALSE {
            return raised;
        }
        let distance = self.circuit.binary_add(&[], &exponent, Bit::TRUE);
        let right = |word: &[Bit], by: usize| (0..word.len()).map(|at| digit(word, by.saturating_add(at))).collect();
        let lowered = self.circuit.binary_shift(word, &distance, distance.len() - 1, right);
        self.circuit.binary_if_else(sign(&exponent), &lowered, &raised)
    }

    fn admits(&mut self, bits: u64) -> bool {
        check_width(bits).map_err(|error| self.circuit.halt(error)).is_ok()
    }
}
