//! Numbers as a list of cases of which exactly one holds. Comparisons on them propagate; those on bits do not.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::gates::arena::Circuit;
use crate::gates::binary::{Word, binary_constant, trimmed};
use crate::gates::bit::Bit;
use crate::gates::counter::Counter;

/// One value of a number.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub(super) value: i64,
    pub(super) holds: Bit,
    /// This case or a later one holds.
    reached: Bit,
}

pub(crate) type Cases = Rc<[Case]>;

pub(super) fn constant_case(value: i64) -> Cases {
    Rc::new([Case { value, holds: Bit::TRUE, reached: Bit::TRUE }])
}

pub(super) fn map_cases(cases: &[Case], function: impl Fn(i64) -> i64) -> Cases {
    cases.iter().map(|case| Case { value: function(case.value), ..*case }).collect()
}

/// The values, each once and in order.
pub(super) fn distinct_values(cases: &[Case]) -> Vec<i64> {
    let mut values: Vec<i64> = cases.iter().map(|case| case.value).collect();
    values.sort_unstable();
    values.dedup();
    values
}

impl Circuit {
    pub(super) fn cases_of_counter(&mut self, counter: &Counter) -> Cases {
        let value = |step: i64| counter.offset + step * counter.scale;
        let reached: Vec<Bit> = (0..=counter.total + 1).map(|step| self.reaches(counter, value(step))).collect();
        let steps = (0..).zip(reached.windows(2));
        steps
            .map(|(step, pair)| Case { value: value(step), holds: self.and(pair[0], !pair[1]), reached: pair[0] })
            .collect()
    }

    /// The number that has the value beside the one bit that holds.
    pub(super) fn cases_of_choices(&mut self, choices: impl IntoIterator<Item = (i64, Bit)>) -> Cases {
        let mut by_value = BTreeMap::<i64, Vec<Bit>>::new();
        for (value, bit) in choices.into_iter().filter(|choice| choice.1 != Bit::FALSE) {
            by_value.entry(value).or_default().push(bit);
        }
        let mut cases = Vec::new();
        let mut reached = Bit::FALSE;
        for (value, bits) in by_value.into_iter().rev() {
            let holds = self.any(bits);
            reached = self.or(holds, reached);
            cases.push(Case { value, holds, reached });
        }
        let Some(least) = cases.last_mut() else { return constant_case(0) };
        least.reached = Bit::TRUE;
        cases.into_iter().rev().collect()
    }

    /// The value is one that `accepts`.
    pub(super) fn cases_where(&mut self, cases: &[Case], accepts: impl Fn(i64) -> bool) -> Bit {
        let mut stretches = Vec::new();
        let mut end = 0;
        for run in cases.chunk_by(|a, b| accepts(a.value) == accepts(b.value)) {
            end += run.len();
            if accepts(run[0].value) {
                let passed = cases.get(end).map_or(Bit::FALSE, |next| next.reached);
                let is_inner_case = run.len() == 1 && end > 1;
                stretches.push(if is_inner_case { run[0].holds } else { self.and(run[0].reached, !passed) });
            }
        }
        self.any(stretches)
    }

    /// Each of `a`'s values with each of `b`'s.
    pub(super) fn cases_of_pairs(&mut self, a: &[Case], b: &[Case], function: impl Fn(i64, i64) -> i64) -> Cases {
        let pairs = a.iter().flat_map(|x| b.iter().map(move |y| (x, y)));
        let choices: Vec<_> = pairs.map(|(x, y)| (function(x.value, y.value), self.and(x.holds, y.holds))).collect();
        self.cases_of_choices(choices)
    }

    pub(super) fn word_of_cases(&mut self, cases: &[Case]) -> Word {
        let length = cases.iter().map(|case| binary_constant(case.value).len()).max().unwrap_or(1);
        trimmed((0..length).map(|place| self.cases_where(cases, |value| value >> place & 1 == 1)).collect())
    }
}
