//! A *leaf*: the inputs for one value of a relation or a higher-order variable.

use std::cell::OnceCell;
use std::rc::Rc;

use kodkod_circuit::{Bit, Block, Circuit, InputGroup, Number};

use super::coded::Coded;
use super::encoder::Encoder;
use super::sets::{Key, Matrix, Packing, Set};
use crate::error::Error;
use crate::options::Optimisation;

/// With more values than this in a row, a function into the integers is coded in binary.
const MAX_ONE_HOT: usize = 16;

pub(super) enum Leaf {
    /// A bit for each tuple.
    Cells(Rc<Matrix>),
    /// The `cells` are worked out from the digits when an operator first needs them.
    Coded { coded: Coded, upper: Rc<Matrix>, cells: OnceCell<Rc<Matrix>> },
}

/// What leaves are made from. Only the keys of the bounds count.
pub(super) struct Template {
    pub(super) lower: Option<Rc<Matrix>>,
    pub(super) upper: Rc<Matrix>,
    /// Whether the value is a function wherever it matters.
    pub(super) is_function: bool,
}

/// The binary digits that the values of a function need.
struct DigitsNeeded {
    before_sign: u32,
    is_signed: bool,
}

impl Leaf {
    /// New inputs, and the bit that says they encode a value that `template` allows.
    pub(super) fn new(encoder: &mut Encoder, template: &Template) -> (Leaf, Bit) {
        match template.digits_to_code(encoder) {
            Some(digits) => Leaf::new_coded(encoder, &template.upper, &digits),
            None => Leaf::new_cells(&mut encoder.circuit, encoder.packing, template),
        }
    }

    fn new_cells(circuit: &mut Circuit, packing: Packing, template: &Template) -> (Leaf, Bit) {
        let upper = &template.upper;
        let matrix = match &template.lower {
            Some(lower) => {
                let cell = |(key, _, in_lower)| (key, if in_lower == Bit::FALSE { circuit.input() } else { in_lower });
                Matrix::new(packing, upper.arity, upper.aligned(lower).map(cell))
            }
            None => Matrix::new(packing, upper.arity, upper.keys.iter().map(|&key| (key, circuit.input()))),
        };
        // Circuits on a function take this for granted, so it is stated here, on the raw inputs.
        let mut rows_are_lone = Vec::new();
        if template.is_function && !matrix.is_function {
            for (_, row) in matrix.rows(packing, 1) {
                rows_are_lone.push(!circuit.at_least(&matrix.bits[row], 2));
            }
        }
        (Leaf::Cells(matrix.share(template.is_function)), circuit.all(rows_are_lone))
    }

    fn new_coded(encoder: &mut Encoder, upper: &Rc<Matrix>, digits: &DigitsNeeded) -> (Leaf, Bit) {
        let packing = encoder.packing;
        let rows: Vec<_> = upper.rows(packing, 1).collect();
        let row_keys: Vec<Key> = rows.iter().map(|(key, _)| *key).collect();
        let mut new_plane = |keys: &[Key]| {
            let cells = keys.iter().map(|&key| (key, encoder.circuit.input()));
            Rc::new(Matrix::new(packing, upper.arity - 1, cells))
        };
        let domain = new_plane(&row_keys);
        let mut planes = vec![domain];
        for _ in 0..digits.before_sign {
            planes.push(new_plane(&row_keys));
        }
        let sign = new_plane(if digits.is_signed { &row_keys } else { &[] });
        planes.push(sign);
        let coded = Coded { planes: planes.into() };

        let mut rows_are_valid = Vec::new();
        for (key, row) in rows {
            let allowed = last_ints(encoder, &upper.keys[row]).into_iter().map(|value| (value, Bit::TRUE));
            let value = coded.value_at(key);
            let is_allowed = encoder.is_among(&value, allowed.collect());
            let is_zero = encoder.numbers().equal(&value, &Number::Constant(0));
            rows_are_valid.push(encoder.circuit.if_else(coded.domain().cell(key), is_allowed, is_zero));
        }
        (Leaf::Coded { coded, upper: upper.clone(), cells: OnceCell::new() }, encoder.circuit.all(rows_are_valid))
    }

    /// Matrices that together tell the value. Two leaves of one template are equal just if their planes are.
    pub(super) fn planes(&self) -> &[Rc<Matrix>] {
        match self {
            Leaf::Cells(matrix) => std::slice::from_ref(matrix),
            Leaf::Coded { coded, .. } => &coded.planes,
        }
    }

    pub(super) fn bits(&self) -> impl Iterator<Item = Bit> {
        self.planes().iter().flat_map(|plane| plane.bits.iter().copied())
    }

    pub(super) fn as_coded(&self) -> Option<Coded> {
        match self {
            Leaf::Cells(_) => None,
            Leaf::Coded { coded, .. } => Some(coded.clone()),
        }
    }

    /// A bit for each tuple.
    pub(super) fn as_set(&self, encoder: &mut Encoder) -> Result<Set, Error> {
        match self {
            Leaf::Cells(matrix) => Ok(Set::Cells(matrix.clone())),
            Leaf::Coded { coded, upper, cells } => {
                let cells = cells.get_or_init(|| one_hot_cells(encoder, coded, upper));
                encoder.circuit.status()?;
                Ok(Set::Cells(cells.clone()))
            }
        }
    }

    /// This has the same value as another leaf of its template.
    pub(super) fn equals(&self, circuit: &mut Circuit, other: &Leaf) -> Bit {
        let mut agreements = Vec::new();
        for (own, other) in self.planes().iter().zip(other.planes()) {
            agreements.extend(own.aligned(other).map(|(_, a, b)| circuit.iff(a, b)));
        }
        circuit.all(agreements)
    }

    /// The same with each bit mapped.
    pub(super) fn map(&self, packing: Packing, image: impl Fn(Bit) -> Bit) -> Leaf {
        let map = |plane: &Rc<Matrix>| {
            let cells = plane.cells().map(|(key, bit)| (key, image(bit)));
            Matrix::new(packing, plane.arity, cells).share(plane.is_function)
        };
        match self {
            Leaf::Cells(matrix) => Leaf::Cells(map(matrix)),
            Leaf::Coded { coded, upper, .. } => Leaf::Coded {
                coded: Coded { planes: coded.planes.iter().map(map).collect() },
                upper: upper.clone(),
                cells: OnceCell::new(),
            },
        }
    }

    /// Appends the inputs of a leaf without a lower bound, row by row.
    pub(super) fn add_to(&self, block: &mut Block, packing: Packing) {
        let mut add_group = |inputs: &[Bit], one_hot: bool| {
            let start = block.inputs.len();
            block.groups.push(InputGroup { places: start..start + inputs.len(), one_hot });
            block.inputs.extend(inputs);
        };
        match self {
            Leaf::Cells(matrix) if matrix.is_function => {
                for (_, row) in matrix.rows(packing, 1) {
                    add_group(&matrix.bits[row], true);
                }
            }
            Leaf::Cells(matrix) => {
                for &bit in &matrix.bits {
                    add_group(&[bit], false);
                }
            }
            Leaf::Coded { coded, .. } => {
                for &key in &coded.domain().keys {
                    let mut row: Vec<Bit> = coded.planes.iter().map(|plane| plane.cell(key)).collect();
                    row.retain(|&bit| bit != Bit::FALSE);
                    add_group(&row, false);
                }
            }
        }
    }
}

impl Template {
    pub(super) fn undecided(&self) -> usize {
        let decided = self.lower.as_ref().map_or(0, |lower| lower.len());
        self.upper.len().saturating_sub(decided)
    }

    /// Nothing, unless its leaves are better coded in binary.
    fn digits_to_code(&self, encoder: &Encoder) -> Option<DigitsNeeded> {
        if !self.is_function || self.lower.is_some() || !encoder.options.uses(Optimisation::BinaryFields) {
            return None;
        }
        if self.upper.rows(encoder.packing, 1).all(|(_, row)| row.len() <= MAX_ONE_HOT) {
            return None;
        }
        let mut digits = DigitsNeeded { before_sign: 0, is_signed: false };
        for &key in &self.upper.keys {
            let value = i32::try_from(encoder.last_int(key)?).ok()?;
            let without_sign = if value < 0 { !value } else { value };
            digits.before_sign = digits.before_sign.max(i32::BITS - without_sign.leading_zeros());
            digits.is_signed |= value < 0;
        }
        Some(digits)
    }
}

/// `cells[t, v] = t ∈ domain ∧ coded(t) = v`, for each `t, v` in `upper`.
fn one_hot_cells(encoder: &mut Encoder, coded: &Coded, upper: &Matrix) -> Rc<Matrix> {
    let mut bits = Vec::new();
    for (key, row) in upper.rows(encoder.packing, 1) {
        let values = last_ints(encoder, &upper.keys[row]);
        let is_defined = coded.domain().cell(key);
        for has_value in encoder.numbers().equal_to_each(&coded.value_at(key), values.into_iter()) {
            bits.push(encoder.circuit.and(is_defined, has_value));
        }
    }
    Matrix::new(encoder.packing, upper.arity, upper.keys.iter().copied().zip(bits)).share(true)
}

fn last_ints(encoder: &Encoder, keys: &[Key]) -> Vec<i64> {
    keys.iter().filter_map(|&key| encoder.last_int(key)).collect()
}
