//! Comparing numbers.

use super::cases::distinct_values;
use super::{Calculator, MAX_COUNTED_CASES, Number};
use crate::gates::binary::binary_constant;
use crate::gates::bit::Bit;

/// The most cases that a count may have when it is compared with a constant. CNF picks the encoding.
const MAX_THRESHOLD_CASES: i64 = 1 << 20;

impl Calculator<'_> {
    /// `a < b`.
    pub fn less(&mut self, a: &Number, b: &Number) -> Bit {
        let left = a.interval();
        let right = b.interval();
        match (a, b) {
            _ if left.high < right.low || right.high <= left.low => Bit::from(left.high < right.low),
            (_, Number::Constant(limit)) => !self.reaches(a, *limit),
            (Number::Constant(limit), _) => self.reaches(b, limit + 1),
            _ => self.less_by_cases(a, b).unwrap_or_else(|| {
                let a = self.word(a);
                let b = self.word(b);
                self.circuit.binary_less(&a, &b)
            }),
        }
    }

    /// `a = b`.
    pub fn equal(&mut self, a: &Number, b: &Number) -> Bit {
        let left = a.interval();
        let right = b.interval();
        match (a, b) {
            _ if left.high < right.low || right.high < left.low => Bit::FALSE,
            (Number::Cases(cases), Number::Constant(value)) | (Number::Constant(value), Number::Cases(cases)) => {
                self.circuit.cases_where(cases, |other| other == *value)
            }
            _ if self.is_listable(a) && self.is_listable(b) => {
                let below = self.less(a, b);
                let above = self.less(b, a);
                self.circuit.and(!below, !above)
            }
            _ => {
                let a = self.word(a);
                let b = self.word(b);
                self.circuit.binary_equal(&a, &b)
            }
        }
    }

    /// For each of `values`, whether `number` equals it.
    pub fn equal_to_each(&mut self, number: &Number, values: impl Iterator<Item = i64>) -> Vec<Bit> {
        let number = match self.cases_within(number, MAX_COUNTED_CASES) {
            Some(cases) => Number::cases(cases),
            None => {
                let word = self.word(number);
                self.narrowed(word, number.interval())
            }
        };
        values.map(|value| self.equal(&number, &Number::Constant(value))).collect()
    }

    /// `number` lies in one of the intervals, ends included, whose bit holds.
    pub fn within(&mut self, number: &Number, intervals: &[(i64, i64, Bit)]) -> Bit {
        let cases = intervals.iter().map(|&(low, high, counts)| {
            let low = Number::Constant(low);
            let high = Number::Constant(high);
            let below = self.less(number, &low);
            let above = self.less(&high, number);
            self.circuit.all([counts, !below, !above])
        });
        let cases: Vec<Bit> = cases.collect();
        self.circuit.any(cases)
    }

    fn is_listable(&self, number: &Number) -> bool {
        self.unary && number.case_count().is_some_and(|count| count <= MAX_COUNTED_CASES)
    }

    /// `number ≥ limit`.
    fn reaches(&mut self, number: &Number, limit: i64) -> Bit {
        if let Number::Cases(cases) = number {
            return self.circuit.cases_where(cases, |value| value >= limit);
        }
        match number.terms().filter(|_| self.unary && number.case_count() <= Some(MAX_THRESHOLD_CASES)) {
            Some(terms) => {
                let counter = self.circuit.counter(terms);
                self.circuit.reaches(&counter, limit)
            }
            None => {
                let word = self.word(number);
                !self.circuit.binary_less(&word, &binary_constant(limit))
            }
        }
    }

    /// `a < b` as "whatever `a` reaches, `b` passes".
    fn less_by_cases(&mut self, a: &Number, b: &Number) -> Option<Bit> {
        if !self.is_listable(a) || !self.is_listable(b) {
            return None;
        }
        let a = self.cases_within(a, MAX_COUNTED_CASES)?;
        let b = self.cases_within(b, MAX_COUNTED_CASES)?;
        let step = |limit: i64| {
            let reached = self.circuit.cases_where(&a, |value| value >= limit);
            let passed = self.circuit.cases_where(&b, |value| value > limit);
            self.circuit.implies(reached, passed)
        };
        let steps: Vec<Bit> = distinct_values(&a).into_iter().map(step).collect();
        Some(self.circuit.all(steps))
    }
}
