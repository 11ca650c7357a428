//! Symbolic integers. Each stays in the form that propagates best for as long as that form is small.

mod arithmetic;
mod cases;
mod compare;
mod exact;
pub(crate) mod interval;
pub(crate) mod operator;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use crate::gates::binary::{Word, binary_constant, digit, trimmed, weighted};
use cases::{Cases, constant_case, map_cases};

use self::interval::Interval;
use self::operator::Integers;
use crate::gates::arena::Circuit;
use crate::gates::bit::Bit;
use crate::gates::counter::{common_factor, normalise};

/// The most values that a count may have and still be taken case by case.
const MAX_COUNTED_CASES: i64 = 1024;
/// The same for a count that wraps around, whose every case is then likely to be needed.
const MAX_WRAPPING_CASES: i64 = 160;
/// The most values that a choice may have and still be taken case by case.
const MAX_CHOSEN_CASES: usize = 64;
/// An exact number that may be wider than this is kept in binary, so that sums of a few weights fit in an `i64`.
const MAX_SMALL_BITS: u32 = 60;

/// An integer that depends on a circuit's inputs.
#[derive(Clone, Debug)]
pub enum Number {
    /// A known value. [`Number::literal`] takes one of any size.
    Constant(i64),
    /// A constant plus the weights, all positive, of the bits that hold.
    Sum(i64, Rc<[(Bit, i64)]>),
    /// Values of which exactly one holds.
    Cases(Cases),
    /// Its two's-complement bits, and bounds on its value that may be tighter than those of so many bits.
    Binary(Rc<[Bit]>, Interval),
}

impl Number {
    /// The weights of the bits that hold, added up.
    pub fn sum(terms: impl IntoIterator<Item = (Bit, i64)>) -> Number {
        let (offset, terms) = normalise(terms);
        if terms.is_empty() { Number::Constant(offset) } else { Number::Sum(offset, terms.into()) }
    }

    /// A known value.
    pub fn literal(value: i64) -> Number {
        if Number::is_small(Interval::point(value)) {
            Number::Constant(value)
        } else {
            Number::binary(binary_constant(value))
        }
    }

    /// The two's-complement value of `word`, least bit first.
    pub fn binary(word: Word) -> Number {
        let word = trimmed(word);
        if word.len() > MAX_SMALL_BITS as usize {
            let all = Interval::of_bitwidth(word.len() as u32);
            return Number::Binary(word.into(), all);
        }
        match Number::sum(weighted(&word)) {
            constant @ Number::Constant(_) => constant,
            sum => Number::Binary(word.into(), sum.interval()),
        }
    }

    /// As [`Number::binary`], for a value that is known to lie in `range`. The bits that this decides are dropped.
    fn binary_within(mut word: Word, range: Interval) -> Number {
        word.truncate(range.bitwidth().map_or(usize::MAX, |bits| bits as usize));
        if range.low >= 0
            && let Some(sign) = word.last_mut()
        {
            *sign = Bit::FALSE;
        }
        match Number::binary(word) {
            Number::Binary(word, by_bits) => Number::Binary(word, by_bits.intersection(range)),
            constant => constant,
        }
    }

    fn is_small(range: Interval) -> bool {
        Interval::of_bitwidth(MAX_SMALL_BITS).contains(range)
    }

    fn cases(cases: Cases) -> Number {
        if cases.iter().all(|case| case.value == cases[0].value) {
            Number::Constant(cases[0].value)
        } else {
            Number::Cases(cases)
        }
    }

    /// Bounds on the value.
    pub fn interval(&self) -> Interval {
        match self {
            Number::Constant(value) => Interval::point(*value),
            Number::Sum(offset, terms) => Interval::new((*offset).into(), (offset + total_weight(terms)).into()),
            Number::Cases(cases) => cases
                .iter()
                .fold(Interval::point(cases[0].value), |range, case| range.hull(Interval::point(case.value))),
            Number::Binary(_, range) => *range,
        }
    }

    /// The weighted bits of a constant or a sum.
    fn terms(&self) -> Option<impl Iterator<Item = (Bit, i64)>> {
        let (offset, terms) = match self {
            Number::Constant(value) => (*value, &[][..]),
            Number::Sum(offset, terms) => (*offset, &terms[..]),
            _ => return None,
        };
        Some(terms.iter().copied().chain([(Bit::TRUE, offset)]))
    }

    /// How many cases it would take to list the values; nothing if they cannot be listed.
    fn case_count(&self) -> Option<i64> {
        match self {
            Number::Constant(_) => Some(1),
            Number::Sum(_, terms) => Some(total_weight(terms) / common_factor(terms) + 1),
            Number::Cases(cases) => Some(cases.len() as i64),
            Number::Binary(..) => None,
        }
    }
}

fn total_weight(terms: &[(Bit, i64)]) -> i64 {
    terms.iter().map(|(_, weight)| weight).sum()
}

/// Builds the gates for numbers of one bitwidth, or for exact ones.
pub struct Calculator<'a> {
    /// Where the gates go.
    pub circuit: &'a mut Circuit,
    /// The width at which numbers wrap around, 32 at most.
    pub bitwidth: u32,
    /// Whether they do.
    pub integers: Integers,
    /// Whether numbers may be taken case by case; otherwise all goes through adders.
    pub unary: bool,
}

impl Calculator<'_> {
    /// The least and the greatest value of the bitwidth.
    fn limits(&self) -> (i64, i64) {
        let half = (1 << self.bitwidth) / 2;
        (-half, (half - 1).max(0))
    }

    /// The value of the bitwidth that is congruent to `number`. An exact number stays as it is.
    pub fn wrap(&mut self, number: Number) -> Number {
        if self.integers == Integers::Exact || Interval::of_bitwidth(self.bitwidth).contains(number.interval()) {
            return number;
        }
        let (min, _) = self.limits();
        let modulus = 1 << self.bitwidth;
        match self.cases_within(&number, MAX_WRAPPING_CASES) {
            Some(cases) => Number::cases(map_cases(&cases, |value| value.wrapping_sub(min).rem_euclid(modulus) + min)),
            None => Number::binary(self.digits(&number)),
        }
    }

    /// Whether `number` would wrap around.
    pub fn overflows(&mut self, number: &Number) -> Bit {
        if self.integers == Integers::Exact {
            return Bit::FALSE;
        }
        let (min, max) = self.limits();
        let under = self.less(number, &Number::Constant(min));
        let over = self.less(&Number::Constant(max), number);
        self.circuit.or(under, over)
    }

    /// The value beside the one bit that holds, of which there is one at most; else 0.
    pub fn choice(&mut self, choices: &[(i64, Bit)]) -> Number {
        let nonzero = || choices.iter().copied().filter(|choice| choice.0 != 0);
        if self.unary && choices.len() <= MAX_CHOSEN_CASES {
            let zero = !self.circuit.any(nonzero().map(|choice| choice.1));
            return Number::cases(self.circuit.cases_of_choices(nonzero().chain([(0, zero)])));
        }
        let length = nonzero().map(|choice| binary_constant(choice.0).len()).max().unwrap_or(0);
        let setting = |place: usize| nonzero().filter(move |choice| choice.0 >> place & 1 == 1).map(|choice| choice.1);
        Number::binary((0..length).map(|place| self.circuit.any(setting(place))).collect())
    }

    /// `then` if `condition` holds, else `otherwise`.
    pub fn if_else(&mut self, condition: Bit, then: &Number, otherwise: &Number) -> Number {
        if let (Number::Constant(a), Number::Constant(b)) = (then, otherwise) {
            return Number::sum([(condition, *a), (!condition, *b)]);
        }
        let range = then.interval().hull(otherwise.interval());
        let then = self.word(then);
        let otherwise = self.word(otherwise);
        let word = self.circuit.binary_if_else(condition, &then, &otherwise);
        self.narrowed(word, range)
    }

    /// The exact sum of the numbers whose bit holds.
    pub fn total(&mut self, summands: &[(Bit, Number)]) -> Number {
        let ranges = summands.iter().map(|(_, summand)| summand.interval().or_zero());
        let range = ranges.fold(Interval::point(0), Interval::plus);
        if !Number::is_small(range) {
            return self.total_of_large(summands);
        }
        let mut terms = Vec::new();
        let mut has_words = false;
        for (counts, summand) in summands {
            let own: Vec<_> = summand.terms().map(Iterator::collect).unwrap_or_else(|| {
                has_words = true;
                weighted(&self.word(summand)).collect()
            });
            terms.extend(own.into_iter().map(|(bit, weight)| (self.circuit.and(*counts, bit), weight)));
        }
        if !has_words {
            return Number::sum(terms);
        }
        let word = self.circuit.binary_sum(0, &terms);
        self.narrowed(word, range)
    }

    /// The number in `word`, whose value lies in `range`. Only exact numbers need that to keep their width down.
    fn narrowed(&self, word: Word, range: Interval) -> Number {
        match self.integers {
            Integers::Wrap => Number::binary(word),
            Integers::Exact => Number::binary_within(word, range),
        }
    }

    /// The two's-complement form, least bit first, with the sign once.
    pub fn word(&mut self, number: &Number) -> Word {
        match number {
            Number::Constant(value) => binary_constant(*value),
            Number::Sum(offset, terms) => self.circuit.binary_sum(*offset, terms),
            Number::Cases(cases) => self.circuit.word_of_cases(cases),
            Number::Binary(word, _) => word.to_vec(),
        }
    }

    /// The lowest `bitwidth` bits.
    pub fn digits(&mut self, number: &Number) -> Word {
        let word = self.word(number);
        (0..self.bitwidth as usize).map(|place| digit(&word, place)).collect()
    }

    /// The cases of `number`, if it is in that form already or needs no more than `limit`.
    fn cases_within(&mut self, number: &Number, limit: i64) -> Option<Cases> {
        match number {
            Number::Constant(value) => Some(constant_case(*value)),
            Number::Cases(cases) => Some(cases.clone()),
            Number::Sum(..) if self.unary && number.case_count()? <= limit => {
                let counter = self.circuit.counter(number.terms()?);
                Some(self.circuit.cases_of_counter(&counter))
            }
            _ => None,
        }
    }
}
