//! Functions into the integers that are *coded*: held as binary numbers rather than as one bit for each value.
//!
//! Joins, comparisons and sums on them cost a few gates for each binary digit. Any other operator gets the cells.

use std::rc::Rc;

use kodkod_circuit::{Bit, Number};

use super::encoder::Encoder;
use super::sets::{Key, Matrix, Set};
use crate::error::Error;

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

    pub(super) fn digits(&self) -> &[Rc<Matrix>] {
        &self.planes[1..]
    }

    pub(super) fn value_at(&self, key: Key) -> Number {
        Number::binary(self.digits().iter().map(|digit| digit.cell(key)).collect())
    }

    pub(super) fn scalar_at(&self, key: Key) -> Scalar {
        Scalar { is_present: self.domain().cell(key), value: self.value_at(key), is_zero_when_absent: true }
    }

    /// `function . self`. Each row of `function` picks one number at most, so the digits can be joined one by one.
    pub(super) fn after(&self, encoder: &mut Encoder, function: &Matrix) -> Result<Coded, Error> {
        let planes = self.planes.iter().map(|plane| encoder.sets().join_matrices(function, plane));
        Ok(Coded { planes: planes.collect::<Result<_, _>>()? })
    }

    /// `∀ t ∈ domain: self(t) ⊆ other(t)`
    pub(super) fn subset_of(&self, encoder: &mut Encoder, other: &Coded) -> Bit {
        let mut rows = Vec::new();
        for &key in &self.domain().keys {
            rows.push(self.scalar_at(key).subset_of(encoder, &other.scalar_at(key)));
        }
        encoder.circuit.all(rows)
    }

    /// `∀ t ∈ domain: self(t) ∈ t . set`
    pub(super) fn subset_of_set(&self, encoder: &mut Encoder, set: &Set) -> Result<Bit, Error> {
        let mut rows = Vec::new();
        for (key, is_present) in self.domain().cells() {
            let mut row = set.clone();
            for atom in encoder.packing.unpack(key, self.domain().arity) {
                let atom = encoder.single_atom(atom);
                row = encoder.sets().join(&atom, &row)?;
            }
            let row = encoder.sets().matrix(&row)?;
            let is_member = encoder.is_among(&self.value_at(key), encoder.int_cells(&row));
            rows.push(encoder.circuit.implies(is_present, is_member));
        }
        Ok(encoder.circuit.all(rows))
    }

    /// `∀ t: self(t) = other(t)`
    pub(super) fn equals(&self, encoder: &mut Encoder, other: &Coded) -> Bit {
        let mut rows = Vec::new();
        for (key, ..) in self.domain().aligned(other.domain()) {
            rows.push(self.scalar_at(key).equals(encoder, &other.scalar_at(key)));
        }
        encoder.circuit.all(rows)
    }
}

/// A set of one integer at most.
pub(super) struct Scalar {
    is_present: Bit,
    value: Number,
    is_zero_when_absent: bool,
}

impl Scalar {
    /// The atom that stands for `value`, if one does.
    pub(super) fn of_number(encoder: &mut Encoder, value: Number) -> Scalar {
        let intervals: Vec<_> = encoder.universe.int_intervals().map(|(low, high)| (low, high, Bit::TRUE)).collect();
        let is_present = encoder.numbers().within(&value, &intervals);
        Scalar { is_present, value, is_zero_when_absent: false }
    }

    /// `matrix`, if it is known to hold one integer at most and no other atom.
    pub(super) fn of_matrix(encoder: &mut Encoder, matrix: &Matrix) -> Option<Scalar> {
        let values = encoder.int_cells(matrix);
        if !matrix.is_function || values.len() != matrix.len() {
            return None;
        }
        let is_present = encoder.circuit.any(matrix.bits.iter().copied());
        let value = encoder.numbers().choice(&values);
        Some(Scalar { is_present, value, is_zero_when_absent: true })
    }

    pub(super) fn value_or_zero(self, encoder: &mut Encoder) -> Number {
        if self.is_zero_when_absent || self.is_present == Bit::TRUE {
            return self.value;
        }
        encoder.numbers().if_else(self.is_present, &self.value, &Number::Constant(0))
    }

    pub(super) fn subset_of(&self, encoder: &mut Encoder, other: &Scalar) -> Bit {
        let same_value = encoder.numbers().equal(&self.value, &other.value);
        let is_in = encoder.circuit.and(other.is_present, same_value);
        encoder.circuit.implies(self.is_present, is_in)
    }

    pub(super) fn equals(&self, encoder: &mut Encoder, other: &Scalar) -> Bit {
        let same_presence = encoder.circuit.iff(self.is_present, other.is_present);
        let same_value = encoder.numbers().equal(&self.value, &other.value);
        let agree_when_absent = self.is_zero_when_absent && other.is_zero_when_absent;
        let is_value_moot = if agree_when_absent { Bit::FALSE } else { !self.is_present };
        let values_agree = encoder.circuit.or(is_value_moot, same_value);
        encoder.circuit.and(same_presence, values_agree)
    }
}
