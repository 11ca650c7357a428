//! The binary operators, exact: the caller wraps the result.

use super::cases::map_cases;
use super::operator::{Arithmetic, Integers};
use super::{Calculator, MAX_COUNTED_CASES, Number};
use crate::gates::arena::Circuit;
use crate::gates::binary::{Word, digit};
use crate::gates::bit::Bit;

/// About the gates of a full adder, of which a sum takes one for each digit and a product one for each pair.
const GATES_PER_DIGIT: i64 = 8;

impl Calculator<'_> {
    /// `a op b`. Unless integers are exact, the operands lie within the bitwidth.
    pub fn apply(&mut self, op: Arithmetic, a: &Number, b: &Number) -> Number {
        match self.integers {
            Integers::Wrap => self.apply_to_small(op, a, b),
            Integers::Exact => self.apply_exactly(op, a, b),
        }
    }

    /// For operands and a result that fit in an `i64`. Shifts are those of the bitwidth.
    pub(super) fn apply_to_small(&mut self, op: Arithmetic, a: &Number, b: &Number) -> Number {
        if let (Number::Constant(a), Number::Constant(b)) = (a, b) {
            return Number::Constant(on_constants(op, *a, *b, self.bitwidth));
        }
        if let Some(result) = on_sums(op, a, b).or_else(|| self.on_cases(op, a, b)) {
            return result;
        }
        let word = self.on_words(op, a, b);
        self.narrowed(word, a.interval().apply(op, b.interval()))
    }

    fn on_cases(&mut self, op: Arithmetic, a: &Number, b: &Number) -> Option<Number> {
        let counts = [a.case_count()?, b.case_count()?];
        let is_quadratic = matches!(op, Arithmetic::Times | Arithmetic::Divide | Arithmetic::Remainder);
        let width = match self.integers {
            Integers::Wrap => self.bitwidth,
            Integers::Exact => a.interval().apply(op, b.interval()).bitwidth()?.max(self.bitwidth),
        };
        let gates_in_binary = GATES_PER_DIGIT * i64::from(width).pow(1 + u32::from(is_quadratic));
        if !self.unary || (!counts.contains(&1) && counts[0].saturating_mul(counts[1]) > gates_in_binary) {
            return None;
        }
        let a = self.cases_within(a, MAX_COUNTED_CASES)?;
        let b = self.cases_within(b, MAX_COUNTED_CASES)?;
        let bitwidth = self.bitwidth;
        let apply = |x, y| on_constants(op, x, y, bitwidth);
        Some(Number::cases(match (&a[..], &b[..]) {
            (cases, [only]) => map_cases(cases, |value| apply(value, only.value)),
            ([only], cases) => map_cases(cases, |value| apply(only.value, value)),
            _ => self.circuit.cases_of_pairs(&a, &b, apply),
        }))
    }

    pub(super) fn on_words(&mut self, op: Arithmetic, a: &Number, b: &Number) -> Word {
        let mut unsigned = self.digits(a);
        let count_bits = shift_count_bits(self.bitwidth) as usize;
        let a = self.word(a);
        let b = self.word(b);
        let circuit = &mut *self.circuit;
        let left = |word: &[Bit], by| [&vec![Bit::FALSE; by], word].concat();
        let right = |word: &[Bit], by| (0..word.len()).map(|place| digit(word, place + by)).collect();
        match op {
            Arithmetic::Plus => circuit.binary_add(&a, &b, Bit::FALSE),
            Arithmetic::Minus => circuit.binary_add(&a, &b, Bit::TRUE),
            Arithmetic::Times => circuit.binary_times(&a, &b),
            Arithmetic::Divide => circuit.binary_divide(&a, &b).0,
            Arithmetic::Remainder => circuit.binary_divide(&a, &b).1,
            Arithmetic::BitAnd => circuit.binary_zip(&a, &b, Circuit::and),
            Arithmetic::BitOr => circuit.binary_zip(&a, &b, Circuit::or),
            Arithmetic::BitXor => circuit.binary_zip(&a, &b, Circuit::xor),
            Arithmetic::ShiftLeft => circuit.binary_shift(a, &b, count_bits, left),
            Arithmetic::ShiftRightSign => circuit.binary_shift(a, &b, count_bits, right),
            Arithmetic::ShiftRightZeros => {
                unsigned.push(Bit::FALSE);
                let mut shifted = circuit.binary_shift(unsigned, &b, count_bits, right);
                shifted.truncate(self.bitwidth as usize);
                shifted
            }
        }
    }
}

fn on_sums(op: Arithmetic, a: &Number, b: &Number) -> Option<Number> {
    let scaled = |number: &Number, factor: i64| -> Option<Vec<(Bit, i64)>> {
        Some(number.terms()?.map(|(bit, weight)| (bit, weight * factor)).collect())
    };
    Some(Number::sum(match (op, a, b) {
        (Arithmetic::Plus, ..) => [scaled(a, 1)?, scaled(b, 1)?].concat(),
        (Arithmetic::Minus, ..) => [scaled(a, 1)?, scaled(b, -1)?].concat(),
        (Arithmetic::Times, sum, Number::Constant(factor)) | (Arithmetic::Times, Number::Constant(factor), sum) => {
            scaled(sum, *factor)?
        }
        _ => return None,
    }))
}

fn on_constants(op: Arithmetic, a: i64, b: i64, bitwidth: u32) -> i64 {
    let count = b & ((1 << shift_count_bits(bitwidth)) - 1);
    match op {
        Arithmetic::Plus => a + b,
        Arithmetic::Minus => a - b,
        Arithmetic::Times => a * b,
        Arithmetic::Divide => a.checked_div(b).unwrap_or(-a.signum()),
        Arithmetic::Remainder => a.checked_rem(b).unwrap_or(a),
        Arithmetic::BitAnd => a & b,
        Arithmetic::BitOr => a | b,
        Arithmetic::BitXor => a ^ b,
        Arithmetic::ShiftLeft => a << count,
        Arithmetic::ShiftRightZeros if count > 0 => (a & ((1 << bitwidth) - 1)) >> count,
        Arithmetic::ShiftRightZeros | Arithmetic::ShiftRightSign => a >> count,
    }
}

fn shift_count_bits(bitwidth: u32) -> u32 {
    bitwidth.next_power_of_two().ilog2()
}
