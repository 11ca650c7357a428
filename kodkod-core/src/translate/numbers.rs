//! Integer terms as numbers, and the passage between numbers and their atoms.

use kodkod_circuit::{Arithmetic, Bit, Number};

use super::Translator;
use super::sets::{Key, Matrix, Set};
use super::time::Time;
use crate::logic::{Op, Term};
use crate::{Atom, Error};

impl Translator {
    /// The value of `term`, wrapped to the bitwidth unless integers are exact.
    pub(super) fn number(&mut self, term: &Term, time: Time) -> Result<Number, Error> {
        self.cached(
            term,
            time,
            |caches| &mut caches.numbers,
            |this, term, time| {
                let exact = this.exact_number(term, time)?;
                Ok(this.numbers().wrap(exact))
            },
        )
    }

    /// The result of the operator of `term` on its wrapped operands.
    fn exact_number(&mut self, term: &Term, time: Time) -> Result<Number, Error> {
        let choose = |this: &mut Self, test, a: &Number, b: &Number| Ok(this.numbers().if_else(test, a, b));
        match (term.op(), term.args()) {
            (Op::Literal(value), _) => Ok(Number::literal(*value)),
            (Op::Count, [set]) => {
                let set = self.countable(set, time)?;
                Ok(Number::sum(self.sets().matrix(&set)?.bits.iter().map(|&bit| (bit, 1))))
            }
            (Op::SumOfAtoms, [set]) => self.sum_of_atoms(set, time),
            (Op::SumOver(_), [_, summand]) => {
                let mut summands = Vec::new();
                self.for_each_atom(term, 0, time, |this, _, is_in| {
                    summands.push((is_in, this.number(summand, time)?));
                    Ok(true)
                })?;
                Ok(self.numbers().total(&summands))
            }
            (Op::Arithmetic(op), [a, b]) => {
                let (a, b) = (self.number(a, time)?, self.number(b, time)?);
                Ok(self.numbers().apply(*op, &a, &b))
            }
            (Op::IfElse, _) => self.branch(term, time, Self::number, choose),
            (Op::Next, [operand]) => self.next(operand, time, Self::number, choose),
            (op, _) => Err(Error::Internal(format!("{op:?} is not a number"))),
        }
    }

    fn sum_of_atoms(&mut self, set: &Term, time: Time) -> Result<Number, Error> {
        if let Some(scalar) = self.scalar(set, time)? {
            return Ok(scalar.value_or_zero(&mut self.numbers()));
        }
        let matrix = self.set(set, time).and_then(|set| self.sets().matrix(&set))?;
        let values = self.int_cells(&matrix);
        if matrix.is_function && values.len() > 1 {
            return Ok(self.numbers().choice(&values));
        }
        Ok(Number::sum(values.into_iter().map(|(value, bit)| (bit, value))))
    }

    pub(super) fn overflows(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let mut causes = Vec::new();
        if let (Op::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder), [_, divisor]) = (term.op(), term.args()) {
            let divisor = self.number(divisor, time)?;
            causes.push(self.numbers().equal(&divisor, &Number::Constant(0)));
        }
        let mut results = vec![self.exact_number(term, time)?];
        if *term.op() == Op::SumOfAtoms && matches!(results[0], Number::Sum(..) | Number::Constant(_)) {
            let matrix = self.set(term.arg(0), time).and_then(|set| self.sets().matrix(&set))?;
            let values = self.int_cells(&matrix);
            let of_sign =
                |sign: i64| values.iter().filter(move |cell| cell.0.signum() == sign).map(|&(value, bit)| (bit, value));
            results.extend([-1, 1].map(|sign| Number::sum(of_sign(sign))));
        }
        causes.extend(results.iter().map(|result| self.numbers().overflows(result)));
        Ok(self.circuit.any(causes))
    }

    pub(super) fn atom_of(&mut self, number: &Term, time: Time) -> Result<Set, Error> {
        let number = self.number(number, time)?;
        let mut atoms: Vec<(Atom, i64)> = self.universe.ints_within(number.interval()).collect();
        atoms.sort_unstable();
        let bits = self.numbers().equal_to_each(&number, atoms.iter().map(|atom| atom.1));
        let cells = atoms.iter().map(|(atom, _)| Key::from(atom.0)).zip(bits);
        Ok(Set::Cells(Matrix::new(self.packing, 1, cells).share(true)))
    }

    pub(super) fn bits_of(&mut self, number: &Term, time: Time) -> Result<Set, Error> {
        let number = self.number(number, time)?;
        let digits = self.numbers().digits(&number);
        let weight = |place: usize| if place + 1 == digits.len() { -1 << place } else { 1 << place };
        let cells = digits
            .iter()
            .enumerate()
            .filter_map(|(place, &bit)| Some((self.universe.int_atom(weight(place))?.0.into(), bit)));
        let cells = cells.collect();
        Ok(Set::Cells(self.sets().gather(1, cells).into()))
    }

    /// The integer that the last atom of a tuple stands for.
    pub(super) fn last_int(&self, key: Key) -> Option<i64> {
        self.universe.int_value(Atom(self.packing.split(key, 1).1 as u32))
    }

    /// The cells that end in an integer, with that integer.
    pub(super) fn int_cells(&self, matrix: &Matrix) -> Vec<(i64, Bit)> {
        matrix.cells().filter_map(|(key, bit)| Some((self.last_int(key)?, bit))).collect()
    }
}
