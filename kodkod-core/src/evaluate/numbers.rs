//! The values of integer terms.

use super::{Evaluator, Value};
use crate::Error;
use crate::arithmetic::Arithmetic;
use crate::logic::{Op, Term};

impl Evaluator<'_> {
    pub(super) fn number(&mut self, term: &Term, at: usize) -> Result<i64, Error> {
        self.remembered(
            term,
            at,
            |memos| &mut memos.numbers,
            |this, term, at| {
                let exact = this.exact(term, at)?;
                this.widest = this.widest.max(width_of(exact));
                let spare = i128::BITS - this.bitwidth;
                Ok(exact.checked_shl(spare).map_or(0, |raised| raised >> spare) as i64)
            },
        )
    }

    /// The result of the operator of `term` on its wrapped operands.
    fn exact(&mut self, term: &Term, at: usize) -> Result<i128, Error> {
        Ok(match (term.op(), term.args()) {
            (Op::Literal(value), _) => (*value).into(),
            (Op::Count, [set]) => self.tuples(set, at)?.len() as i128,
            (Op::SumOfAtoms, [set]) => self.ints_in(set, at)?.iter().sum(),
            (Op::SumOver(variable), [bound, summand]) => {
                let mut sum = 0;
                for &atom in self.tuples(bound, at)?.atoms() {
                    sum += i128::from(self.with(variable, Value::Atom(atom), |this| this.number(summand, at))?);
                }
                sum
            }
            (Op::Arithmetic(op), [a, b]) => {
                calculate(*op, self.number(a, at)?.into(), self.number(b, at)?.into(), self.bitwidth)
            }
            (Op::IfElse, _) => self.branch(term, at).and_then(|taken| self.number(taken, at))?.into(),
            (Op::Next, [operand]) => self.number(operand, at + 1)?.into(),
            (op, _) => return Err(Error::Internal(format!("{op:?} is not a number"))),
        })
    }

    pub(super) fn overflows(&mut self, term: &Term, at: usize) -> Result<bool, Error> {
        let results = match term.op() {
            Op::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder) if self.number(term.arg(1), at)? == 0 => {
                return Ok(true);
            }
            Op::SumOfAtoms => {
                let values = self.ints_in(term.arg(0), at)?;
                [-1, 1].map(|sign| values.iter().filter(|value| value.signum() == sign).sum()).to_vec()
            }
            _ => vec![self.exact(term, at)?],
        };
        Ok(results.into_iter().any(|result| width_of(result) > self.bitwidth))
    }

    fn ints_in(&mut self, set: &Term, at: usize) -> Result<Vec<i128>, Error> {
        let set = self.tuples(set, at)?;
        Ok(set.atoms().iter().filter_map(|&atom| self.instance.universe.int_value(atom)).map(i128::from).collect())
    }
}

/// The least bitwidth that holds `value`.
fn width_of(value: i128) -> u32 {
    if value == 0 { 0 } else { 1 + i128::BITS - value.max(!value).leading_zeros() }
}

fn calculate(op: Arithmetic, a: i128, b: i128, bitwidth: u32) -> i128 {
    let count = b.rem_euclid(bitwidth.next_power_of_two().into());
    match op {
        Arithmetic::Plus => a + b,
        Arithmetic::Minus => a - b,
        Arithmetic::Times => a * b,
        Arithmetic::Divide if b == 0 => -a.signum(),
        Arithmetic::Divide => a / b,
        Arithmetic::Remainder if b == 0 => a,
        Arithmetic::Remainder => a % b,
        Arithmetic::BitAnd => a & b,
        Arithmetic::BitOr => a | b,
        Arithmetic::BitXor => a ^ b,
        Arithmetic::ShiftLeft => a << count,
        Arithmetic::ShiftRightZeros if a < 0 && count > 0 => (a + (1 << bitwidth)) >> count,
        Arithmetic::ShiftRightZeros | Arithmetic::ShiftRightSign => a >> count,
    }
}
