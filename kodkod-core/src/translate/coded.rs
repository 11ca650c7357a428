//! Functions into the integers, held as binary numbers rather than as one bit for each value.
//!
//! Joins, comparisons and sums on them cost a few gates for each binary digit. Any other operator gets the cells.

use std::rc::Rc;

use kodkod_circuit::{Bit, Calculator, Number};

use super::sets::{Key, Matrix, Set};
use super::time::Time;
use super::{Binding, Translator};
use crate::Error;
use crate::logic::{Op, Term};

/// A function from tuples to integers, as matrices over those tuples: where it is defined, then each two's-complement
/// digit, least first. Where it is undefined, all digits are 0.
#[derive(Clone)]
pub(super) struct Coded {
    pub(super) planes: Rc<[Rc<Matrix>]>,
}

impl Coded {
    pub(super) fn domain(&self) -> &Rc<Matrix> {
        &self.planes[0]
    }

    pub(super) fn value_at(&self, key: Key) -> Number {
        Number::binary(self.planes[1..].iter().map(|plane| plane.cell(key)).collect())
    }
}

/// A set of one integer at most.
pub(super) struct Scalar {
    is_present: Bit,
    value: Number,
    is_zero_when_absent: bool,
}

impl Scalar {
    fn of(coded: &Coded, key: Key) -> Scalar {
        Scalar { is_present: coded.domain().cell(key), value: coded.value_at(key), is_zero_when_absent: true }
    }

    pub(super) fn value_or_zero(self, numbers: &mut Calculator) -> Number {
        if self.is_zero_when_absent || self.is_present == Bit::TRUE {
            return self.value;
        }
        numbers.if_else(self.is_present, &self.value, &Number::Constant(0))
    }
}

impl Translator {
    /// `term` in binary, if it is a coded leaf or reads one through functions.
    pub(super) fn coded(&mut self, term: &Term, time: Time) -> Result<Option<Coded>, Error> {
        if !self.leaves.has_coded {
            return Ok(None);
        }
        self.cached(term, time, |caches| &mut caches.coded, Self::new_coded)
    }

    fn new_coded(&mut self, term: &Term, time: Time) -> Result<Option<Coded>, Error> {
        match (term.op(), term.args()) {
            (Op::Relation(relation), _) => Ok(self.leaf(relation, time.state)?.as_coded()),
            (Op::Variable(variable), _) => match self.binding(variable) {
                Binding::Subset(_, leaf) => Ok(leaf.as_coded()),
                Binding::Atom(_) => Ok(None),
            },
            (Op::Next, [operand]) if !operand.traits().sees_loop => self.coded(operand, time.next_state()),
            (Op::Join, [left, right]) if right.arity() > 1 => {
                let Some(right) = self.coded(right, time)? else { return Ok(None) };
                let Set::Cells(left) = self.set(left, time)? else { return Ok(None) };
                if !left.is_function {
                    return Ok(None);
                }
                let planes = right.planes.iter().map(|plane| self.sets().join_matrices(&left, plane));
                Ok(Some(Coded { planes: planes.collect::<Result<_, _>>()? }))
            }
            _ => Ok(None),
        }
    }

    /// `term` as a number, if it is the atom of one or is coded.
    pub(super) fn scalar(&mut self, term: &Term, time: Time) -> Result<Option<Scalar>, Error> {
        if *term.op() != Op::AtomOf {
            let coded = if term.arity() == 1 { self.coded(term, time)? } else { None };
            return Ok(coded.map(|coded| Scalar::of(&coded, 0)));
        }
        let value = self.number(term.arg(0), time)?;
        let intervals: Vec<_> = self.universe.int_intervals().map(|(low, high)| (low, high, Bit::TRUE)).collect();
        Ok(Some(Scalar { is_present: self.numbers().within(&value, &intervals), value, is_zero_when_absent: false }))
    }

    /// A set with as many tuples as `term`.
    pub(super) fn countable(&mut self, term: &Term, time: Time) -> Result<Set, Error> {
        match self.coded(term, time)? {
            Some(coded) => Ok(Set::Cells(coded.domain().clone())),
            None => self.set(term, time),
        }
    }

    /// `a in b`, if that is cheaper to ask of numbers than of cells.
    pub(super) fn coded_subset(&mut self, a: &Term, b: &Term, time: Time) -> Result<Option<Bit>, Error> {
        if let Some((a, b)) = self.scalar_pair(a, b, time)? {
            return Ok(Some(self.scalar_subset(&a, &b)));
        }
        let Some(a) = self.coded(a, time)? else { return Ok(None) };
        let mut rows = Vec::new();
        if let Some(b) = self.coded(b, time)? {
            rows.extend(
                a.domain().keys.iter().map(|&key| self.scalar_subset(&Scalar::of(&a, key), &Scalar::of(&b, key))),
            );
            return Ok(Some(self.circuit.all(rows)));
        }
        let b = self.set(b, time)?;
        for (key, is_present) in a.domain().cells() {
            let mut row = b.clone();
            for atom in self.packing.unpack(key, a.domain().arity) {
                let atom = self.single_atom(atom);
                row = self.sets().join(&atom, &row)?;
            }
            let row = self.sets().matrix(&row)?;
            let is_member = self.is_among(&a.value_at(key), self.int_cells(&row));
            rows.push(self.circuit.implies(is_present, is_member));
        }
        Ok(Some(self.circuit.all(rows)))
    }

    /// `a = b`, if that is cheaper to ask of numbers than of cells.
    pub(super) fn coded_equal(&mut self, a: &Term, b: &Term, time: Time) -> Result<Option<Bit>, Error> {
        let mut rows = Vec::new();
        if let Some(pair) = self.scalar_pair(a, b, time)? {
            rows.push(pair);
        } else if let (Some(a), Some(b)) = (self.coded(a, time)?, self.coded(b, time)?) {
            rows.extend(a.domain().aligned(b.domain()).map(|(key, ..)| (Scalar::of(&a, key), Scalar::of(&b, key))));
        } else {
            return Ok(None);
        }
        let agreements = rows.iter().map(|(a, b)| {
            let (same_presence, same_value) =
                (self.circuit.iff(a.is_present, b.is_present), self.numbers().equal(&a.value, &b.value));
            let is_moot = if a.is_zero_when_absent && b.is_zero_when_absent { Bit::FALSE } else { !a.is_present };
            let same_value = self.circuit.or(is_moot, same_value);
            self.circuit.and(same_presence, same_value)
        });
        let agreements: Vec<Bit> = agreements.collect();
        Ok(Some(self.circuit.all(agreements)))
    }

    /// Both as scalars, if both are numbers already, or one is coded and the other holds one integer at most.
    fn scalar_pair(&mut self, a: &Term, b: &Term, time: Time) -> Result<Option<(Scalar, Scalar)>, Error> {
        let are_numbers = *a.op() == Op::AtomOf && *b.op() == Op::AtomOf;
        if a.arity() > 1 || !(are_numbers || self.coded(a, time)?.is_some() || self.coded(b, time)?.is_some()) {
            return Ok(None);
        }
        Ok(self.any_scalar(a, time)?.zip(self.any_scalar(b, time)?))
    }

    fn any_scalar(&mut self, term: &Term, time: Time) -> Result<Option<Scalar>, Error> {
        if let Some(scalar) = self.scalar(term, time)? {
            return Ok(Some(scalar));
        }
        let Set::Cells(matrix) = self.set(term, time)? else { return Ok(None) };
        let values = self.int_cells(&matrix);
        Ok((matrix.is_function && values.len() == matrix.len()).then(|| Scalar {
            is_present: self.circuit.any(matrix.bits.iter().copied()),
            value: self.numbers().choice(&values),
            is_zero_when_absent: true,
        }))
    }

    fn scalar_subset(&mut self, a: &Scalar, b: &Scalar) -> Bit {
        let same_value = self.numbers().equal(&a.value, &b.value);
        let is_in = self.circuit.and(b.is_present, same_value);
        self.circuit.implies(a.is_present, is_in)
    }

    /// `number` is a value whose bit holds.
    pub(super) fn is_among(&mut self, number: &Number, mut values: Vec<(i64, Bit)>) -> Bit {
        values.sort_unstable();
        let runs = values.chunk_by(|a, b| a.0 + 1 == b.0 && a.1 == b.1);
        let intervals: Vec<_> = runs.map(|run| (run[0].0, run[run.len() - 1].0, run[0].1)).collect();
        self.numbers().within(number, &intervals)
    }
}
