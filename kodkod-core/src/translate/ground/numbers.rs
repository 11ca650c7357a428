//! Integer terms as numbers.

use std::ops::ControlFlow;

use kodkod_circuit::{Arithmetic, Bit, Number};

use super::Grounder;
use crate::error::Error;
use crate::logic::{Op, Term};
use crate::translate::encoder::Encoder;
use crate::translate::lasso::Time;

impl Grounder<'_> {
    /// The value of `term`, wrapped to the bitwidth unless integers are exact.
    pub(super) fn number(&mut self, term: &Term, time: Time) -> Result<Number, Error> {
        self.cached(term, time, |caches| &mut caches.numbers, Self::new_number)
    }

    fn new_number(&mut self, term: &Term, time: Time) -> Result<Number, Error> {
        let exact = self.exact_number(term, time)?;
        Ok(self.encoder.numbers().wrap(exact))
    }

    /// The result of the operator of `term` on its wrapped operands.
    fn exact_number(&mut self, term: &Term, time: Time) -> Result<Number, Error> {
        match (term.op(), term.args()) {
            (Op::Literal(value), _) => Ok(Number::literal(*value)),
            (Op::Count, [set]) => {
                let set = self.countable(set, time)?;
                let matrix = self.encoder.sets().matrix(&set)?;
                Ok(Number::sum(matrix.bits.iter().map(|&bit| (bit, 1))))
            }
            (Op::SumOfAtoms, [set]) => self.sum_of_atoms(set, time),
            (Op::SumOver(_), [_, summand]) => {
                let mut summands = Vec::new();
                self.for_each_atom(term, 0, time, |this, _, is_in| {
                    summands.push((is_in, this.number(summand, time)?));
                    Ok(ControlFlow::Continue(()))
                })?;
                Ok(self.encoder.numbers().total(&summands))
            }
            (Op::Arithmetic(op), [a, b]) => {
                let a = self.number(a, time)?;
                let b = self.number(b, time)?;
                Ok(self.encoder.numbers().apply(*op, &a, &b))
            }
            (Op::IfElse, _) => self.if_else(term, time, Self::number, choose_number),
            (Op::Next, [operand]) => self.next(operand, time, Self::number, choose_number),
            (op, _) => Err(Error::Internal(format!("{op:?} is not a number"))),
        }
    }

    fn sum_of_atoms(&mut self, set: &Term, time: Time) -> Result<Number, Error> {
        if let Some(scalar) = self.scalar(set, time)? {
            return Ok(scalar.value_or_zero(self.encoder));
        }
        let matrix = self.matrix(set, time)?;
        let values = self.encoder.int_cells(&matrix);
        if matrix.is_function && values.len() > 1 {
            return Ok(self.encoder.numbers().choice(&values));
        }
        Ok(sum_of_cells(values.iter()))
    }

    /// The operator of `term` divides by zero, or has a result that the bitwidth cannot hold.
    pub(super) fn overflows(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let mut causes = Vec::new();
        if let (Op::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder), [_, divisor]) = (term.op(), term.args()) {
            let divisor = self.number(divisor, time)?;
            causes.push(self.encoder.numbers().equal(&divisor, &Number::Constant(0)));
        }
        let result = self.exact_number(term, time)?;
        let may_add_atoms = *term.op() == Op::SumOfAtoms && matches!(result, Number::Sum(..) | Number::Constant(_));
        let mut results = vec![result];
        // A sum also overflows if its negative or its positive summands do.
        if may_add_atoms {
            let matrix = self.matrix(term.arg(0), time)?;
            let values = self.encoder.int_cells(&matrix);
            results.push(sum_of_cells(values.iter().filter(|(value, _)| *value < 0)));
            results.push(sum_of_cells(values.iter().filter(|(value, _)| *value > 0)));
        }
        causes.extend(results.iter().map(|result| self.encoder.numbers().overflows(result)));
        Ok(self.encoder.circuit.any(causes))
    }
}

/// The sum of the values whose bits hold.
fn sum_of_cells<'a>(cells: impl Iterator<Item = &'a (i64, Bit)>) -> Number {
    Number::sum(cells.map(|&(value, bit)| (bit, value)))
}

fn choose_number(encoder: &mut Encoder, condition: Bit, then: &Number, otherwise: &Number) -> Result<Number, Error> {
    Ok(encoder.numbers().if_else(condition, then, otherwise))
}
