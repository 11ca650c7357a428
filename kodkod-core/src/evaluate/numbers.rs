//! The values of integer terms.

use kodkod_circuit::{Arithmetic, Integers, check_width};
use num_bigint::{BigInt, Sign};

use super::{Evaluator, VariableValue};
use crate::error::Error;
use crate::logic::{Op, Term};

impl Evaluator<'_> {
    pub(super) fn number(&mut self, term: &Term, at: usize) -> Result<BigInt, Error> {
        self.remembered(term, at, |memos| &mut memos.numbers, Self::new_number)
    }

    fn new_number(&mut self, term: &Term, at: usize) -> Result<BigInt, Error> {
        let exact = self.unwrapped(term, at)?;
        let width = width_of(&exact);
        check_width(width.into())?;
        self.widest = self.widest.max(width);
        Ok(if self.is_too_wide(&exact) { wrapped(&exact, self.instance.bitwidth) } else { exact })
    }

    /// The result of the operator of `term`, whose operands may have wrapped around.
    fn unwrapped(&mut self, term: &Term, at: usize) -> Result<BigInt, Error> {
        Ok(match (term.op(), term.args()) {
            (Op::Literal(value), _) => (*value).into(),
            (Op::Count, [set]) => self.tuples(set, at)?.len().into(),
            (Op::SumOfAtoms, [set]) => self.ints_in(set, at)?.iter().sum(),
            (Op::SumOver(_), _) => self.summands(term, at)?.iter().sum(),
            (Op::Arithmetic(op), [a, b]) => {
                let left = self.number(a, at)?;
                let right = self.number(b, at)?;
                self.calculate(*op, left, right)?
            }
            (Op::IfElse, _) => self.branch(term, at).and_then(|taken| self.number(taken, at))?,
            (Op::Next, [operand]) => self.number(operand, at + 1)?,
            (op, _) => return Err(Error::Internal(format!("{op:?} is not a number"))),
        })
    }

    /// Whether the operator of `term` itself overflows. A sum does if its positive or its negative summands do.
    pub(super) fn overflows(&mut self, term: &Term, at: usize) -> Result<bool, Error> {
        let summands = match term.op() {
            Op::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder)
                if self.number(term.arg(1), at)? == BigInt::ZERO =>
            {
                return Ok(true);
            }
            Op::SumOfAtoms => self.ints_in(term.arg(0), at)?,
            Op::SumOver(_) => self.summands(term, at)?,
            _ => vec![self.unwrapped(term, at)?],
        };
        let total_of = |sign: Sign| summands.iter().filter(|summand| summand.sign() == sign).sum();
        Ok(self.is_too_wide(&total_of(Sign::Plus)) || self.is_too_wide(&total_of(Sign::Minus)))
    }

    fn is_too_wide(&self, number: &BigInt) -> bool {
        self.integers == Integers::Wrap && width_of(number) > self.instance.bitwidth
    }

    fn summands(&mut self, sum: &Term, at: usize) -> Result<Vec<BigInt>, Error> {
        let variable = &sum.op().binds()[0];
        let bound = self.tuples(sum.arg(0), at)?;
        let summand = |&atom| self.with(variable, VariableValue::Atom(atom), |this| this.number(sum.arg(1), at));
        bound.atoms().iter().map(summand).collect()
    }

    fn ints_in(&mut self, set: &Term, at: usize) -> Result<Vec<BigInt>, Error> {
        let set = self.tuples(set, at)?;
        Ok(set.atoms().iter().filter_map(|&atom| self.instance.universe.int_value(atom)).map(BigInt::from).collect())
    }

    fn calculate(&mut self, op: Arithmetic, a: BigInt, b: BigInt) -> Result<BigInt, Error> {
        Ok(match op {
            Arithmetic::Plus => a + b,
            Arithmetic::Minus => a - b,
            Arithmetic::Times => a * b,
            Arithmetic::Divide if b == BigInt::ZERO => -a.clamp(BigInt::from(-1), BigInt::from(1)),
            Arithmetic::Divide => a / b,
            Arithmetic::Remainder if b == BigInt::ZERO => a,
            Arithmetic::Remainder => a % b,
            Arithmetic::BitAnd => a & b,
            Arithmetic::BitOr => a | b,
            Arithmetic::BitXor => a ^ b,
            _ if self.integers == Integers::Wrap => self.shift_within_bitwidth(op, a, &b),
            Arithmetic::ShiftLeft => scaled(a, &b)?,
            Arithmetic::ShiftRightZeros | Arithmetic::ShiftRightSign => scaled(a, &-b)?,
        })
    }

    fn shift_within_bitwidth(&mut self, op: Arithmetic, number: BigInt, count: &BigInt) -> BigInt {
        let bitwidth = self.instance.bitwidth;
        let low_bits = count & BigInt::from(bitwidth.next_power_of_two() - 1);
        let reads_unsigned = op == Arithmetic::ShiftRightZeros && number.sign() == Sign::Minus;
        self.shifted_by_bitwidth |= reads_unsigned || low_bits != *count;
        let count = u32::try_from(low_bits).unwrap_or(0);
        match op {
            Arithmetic::ShiftLeft => number << count,
            _ if reads_unsigned && count > 0 => (number + (1_i64 << bitwidth)) >> count,
            _ => number >> count,
        }
    }
}

/// The least bitwidth that holds `value`.
fn width_of(value: &BigInt) -> u32 {
    match value.sign() {
        Sign::NoSign => 0,
        Sign::Plus => 1 + value.bits() as u32,
        Sign::Minus => 1 + (!value).bits() as u32,
    }
}

/// The number of that many bits that is congruent to `value`.
fn wrapped(value: &BigInt, bitwidth: u32) -> BigInt {
    let modulus = 1_i64 << bitwidth;
    let half = modulus / 2;
    ((value + half) & BigInt::from(modulus - 1)) - half
}

/// `number · 2^exponent`, rounded down.
fn scaled(number: BigInt, exponent: &BigInt) -> Result<BigInt, Error> {
    let distance = u64::try_from(exponent.magnitude()).unwrap_or(u64::MAX);
    if exponent.sign() == Sign::Minus {
        let every_bit = number.bits() + 1;
        return Ok(number >> distance.min(every_bit));
    }
    check_width(distance)?;
    Ok(number << distance)
}
