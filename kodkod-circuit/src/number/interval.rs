//! Interval arithmetic: bounds on the result of an operator, from bounds on its operands.

use super::operator::Arithmetic;

/// An end beyond this counts as infinite, so that sums and products of ends can saturate and stay sound.
const LARGEST_FINITE: i128 = 1 << 100;

/// The integers from `low` to `high`, both included. The ends of `i128` stand for no bound at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The least of them.
    pub low: i128,
    /// The greatest.
    pub high: i128,
}

impl Interval {
    /// The integers from `low` to `high`.
    pub fn new(low: i128, high: i128) -> Interval {
        Interval {
            low: if low < -LARGEST_FINITE { i128::MIN } else { low.min(LARGEST_FINITE) },
            high: if high > LARGEST_FINITE { i128::MAX } else { high.max(-LARGEST_FINITE) },
        }
    }

    /// Just `value`.
    pub fn point(value: i64) -> Interval {
        Interval::new(value.into(), value.into())
    }

    /// The numbers that two's complement holds in that many bits. No bits hold only 0.
    pub fn of_bitwidth(bitwidth: u32) -> Interval {
        let Some(digits) = bitwidth.checked_sub(1) else { return Interval::point(0) };
        let half = power_of_two(digits.into());
        Interval::new(-half, half - 1)
    }

    /// The least bitwidth that holds both ends, unless one is infinite.
    pub fn bitwidth(self) -> Option<u32> {
        let is_finite = self.low > i128::MIN && self.high < i128::MAX;
        let digits = |end: i128| i128::BITS - end.max(!end).leading_zeros();
        is_finite.then(|| 1 + digits(self.low).max(digits(self.high)))
    }

    /// The end that is further from zero, unless it is infinite.
    pub fn extreme(self) -> Option<i128> {
        self.bitwidth()?;
        Some(if -self.low > self.high { self.low } else { self.high })
    }

    /// Whether each number of `other` is here too.
    pub fn contains(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    /// The least interval that contains both.
    pub fn hull(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// What the two have in common. If that is nothing, it is one number of `self`.
    pub(crate) fn intersection(self, other: Interval) -> Interval {
        Interval::new(other.low.clamp(self.low, self.high), other.high.clamp(self.low, self.high))
    }

    pub(crate) fn or_zero(self) -> Interval {
        self.hull(Interval::point(0))
    }

    pub(crate) fn plus(self, other: Interval) -> Interval {
        Interval::new(self.low.saturating_add(other.low), self.high.saturating_add(other.high))
    }

    /// Contains each product of a number from here and one from `other`.
    pub fn times(self, other: Interval) -> Interval {
        let with = |end: i128| [end.saturating_mul(other.low), end.saturating_mul(other.high)];
        let [a, b] = with(self.low);
        let [c, d] = with(self.high);
        Interval::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    pub(crate) fn negated(self) -> Interval {
        Interval::new(self.high.saturating_neg(), self.low.saturating_neg())
    }

    /// Contains `self op other` as [`Integers::Exact`](crate::Integers::Exact) computes it.
    pub fn apply(self, op: Arithmetic, other: Interval) -> Interval {
        match op {
            Arithmetic::Plus => self.plus(other),
            Arithmetic::Minus => self.plus(other.negated()),
            Arithmetic::Times => self.times(other),
            Arithmetic::Divide if other.low > 0 => self.or_zero(),
            // Dividing by zero gives minus the sign, which lies here too.
            Arithmetic::Divide => self.hull(self.negated()),
            Arithmetic::Remainder => self.remainder(other),
            Arithmetic::BitAnd | Arithmetic::BitOr | Arithmetic::BitXor => self.bitwise(other),
            Arithmetic::ShiftLeft => self.shifted_left(other),
            Arithmetic::ShiftRightZeros | Arithmetic::ShiftRightSign => self.shifted_left(other.negated()),
        }
    }

    /// A remainder is no further from zero than the dividend, and nearer than a divisor that is not zero.
    fn remainder(self, divisor: Interval) -> Interval {
        if divisor.contains(Interval::point(0)) {
            return self.or_zero();
        }
        let most = divisor.hull(divisor.negated()).high - 1;
        Interval::new(self.low.clamp(-most, 0), self.high.clamp(0, most))
    }

    /// The result has no more bits than the wider operand, and a sign only if one of them has.
    fn bitwise(self, other: Interval) -> Interval {
        let both = self.hull(other);
        let all = Interval::of_bitwidth(both.bitwidth().unwrap_or(u32::MAX));
        if both.low >= 0 { Interval::new(0, all.high) } else { all }
    }

    /// A negative count shifts right, which moves toward zero.
    fn shifted_left(self, count: Interval) -> Interval {
        self.times(Interval::new(0, power_of_two(count.high.max(0))))
    }
}

/// Saturates.
fn power_of_two(exponent: i128) -> i128 {
    2_i128.saturating_pow(u32::try_from(exponent).unwrap_or(u32::MAX))
}
