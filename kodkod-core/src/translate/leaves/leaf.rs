//! The inputs for one value of a relation or a higher-order variable.

use std::cell::OnceCell;
use std::rc::Rc;

use kodkod_circuit::{Bit, Block, InputGroup, Number};

use crate::translate::Translator;
use crate::translate::coded::Coded;
use crate::translate::sets::{Key, Matrix, Packing, Set};
use crate::{Error, Optimisation};

/// With more values than this in a row, a function into the integers is coded in binary.
const MAX_ONE_HOT: usize = 16;

/// What leaves are made from. Only the keys of the bounds count.
#[derive(Clone)]
pub(in crate::translate) struct Template {
    pub(in crate::translate) lower: Option<Rc<Matrix>>,
    pub(in crate::translate) upper: Rc<Matrix>,
    /// Whether the value is a function wherever it matters.
    pub(in crate::translate) is_function: bool,
}

impl Template {
    pub(super) fn undecided(&self) -> usize {
        self.upper.len().saturating_sub(self.lower.as_ref().map_or(0, |lower| lower.len()))
    }
}

pub(in crate::translate) enum Leaf {
    Cells(Rc<Matrix>),
    Coded { coded: Coded, upper: Rc<Matrix>, cells: OnceCell<Rc<Matrix>> },
}

impl Leaf {
    /// Matrices that together tell the value. Two leaves of one template are equal just if their planes are.
    pub(in crate::translate) fn planes(&self) -> &[Rc<Matrix>] {
        match self {
            Leaf::Cells(matrix) => std::slice::from_ref(matrix),
            Leaf::Coded { coded, .. } => &coded.planes,
        }
    }

    pub(in crate::translate) fn bits(&self) -> impl Iterator<Item = Bit> {
        self.planes().iter().flat_map(|plane| plane.bits.iter().copied())
    }

    pub(in crate::translate) fn as_coded(&self) -> Option<Coded> {
        if let Leaf::Coded { coded, .. } = self { Some(coded.clone()) } else { None }
    }

    /// The same with each bit mapped.
    pub(super) fn map(&self, packing: Packing, image: impl Fn(Bit) -> Bit) -> Leaf {
        let map = |plane: &Rc<Matrix>| {
            Matrix::new(packing, plane.arity, plane.cells().map(|(key, bit)| (key, image(bit))))
                .share(plane.is_function)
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
    pub(in crate::translate) fn add_to(&self, block: &mut Block, packing: Packing) {
        let mut add = |inputs: &[Bit], one_hot: bool| {
            block.groups.push(InputGroup { places: block.inputs.len()..block.inputs.len() + inputs.len(), one_hot });
            block.inputs.extend(inputs);
        };
        match self {
            Leaf::Cells(matrix) if matrix.is_function => {
                matrix.rows(packing, 1).for_each(|(_, row)| add(&matrix.bits[row], true))
            }
            Leaf::Cells(matrix) => matrix.bits.chunks(1).for_each(|cell| add(cell, false)),
            Leaf::Coded { coded, .. } => {
                for &key in &coded.domain().keys {
                    let row = coded.planes.iter().map(|plane| plane.cell(key)).filter(|&bit| bit != Bit::FALSE);
                    add(&row.collect::<Vec<_>>(), false);
                }
            }
        }
    }
}

impl Translator {
    /// New inputs, and the bit that says they encode a value that `template` allows.
    pub(in crate::translate) fn new_leaf(&mut self, template: &Template) -> (Leaf, Bit) {
        if let Some(digits) = self.digits_to_code(template) {
            return self.new_coded_leaf(&template.upper, digits);
        }
        let (upper, packing) = (&template.upper, self.packing);
        let matrix = match &template.lower {
            Some(lower) => {
                let cells = upper
                    .aligned(lower)
                    .map(|(key, _, known)| (key, if known == Bit::FALSE { self.circuit.input() } else { known }));
                Matrix::new(packing, upper.arity, cells)
            }
            None => Matrix::new(packing, upper.arity, upper.keys.iter().map(|&key| (key, self.circuit.input()))),
        };
        // Circuits on a function take this for granted, so it is stated here, on the raw inputs.
        let rows = matrix.rows(packing, 1).filter(|_| template.is_function && !matrix.is_function);
        let limits: Vec<Bit> = rows.map(|(_, row)| !self.circuit.at_least(&matrix.bits[row], 2)).collect();
        (Leaf::Cells(matrix.share(template.is_function)), self.circuit.all(limits))
    }

    /// For a template that is better coded in binary: how many digits come before the sign, and whether that varies.
    fn digits_to_code(&self, template: &Template) -> Option<(u32, bool)> {
        let upper = &template.upper;
        if !template.is_function || template.lower.is_some() || !self.options.uses(Optimisation::BinaryFields) {
            return None;
        }
        upper.rows(self.packing, 1).find(|(_, row)| row.len() > MAX_ONE_HOT)?;
        upper.keys.iter().try_fold((0, false), |(digits, is_signed), &key| {
            let value = self.last_int(key).filter(|&value| i32::try_from(value).is_ok())?;
            Some((digits.max(i64::BITS - value.max(!value).leading_zeros()), is_signed || value < 0))
        })
    }

    fn new_coded_leaf(&mut self, upper: &Rc<Matrix>, (digits, is_signed): (u32, bool)) -> (Leaf, Bit) {
        let rows: Vec<_> = upper.rows(self.packing, 1).collect();
        let plane = |is_used: bool| {
            let cells = rows.iter().filter(|_| is_used).map(|(key, _)| (*key, self.circuit.input()));
            Rc::new(Matrix::new(self.packing, upper.arity - 1, cells))
        };
        let coded = Coded { planes: (0..=digits).map(|_| true).chain([is_signed]).map(plane).collect() };
        let check_row = |(key, row): &(Key, std::ops::Range<usize>)| {
            let allowed =
                upper.keys[row.clone()].iter().filter_map(|&key| Some((self.last_int(key)?, Bit::TRUE))).collect();
            let value = coded.value_at(*key);
            let (is_allowed, is_zero) =
                (self.is_among(&value, allowed), self.numbers().equal(&value, &Number::Constant(0)));
            self.circuit.if_else(coded.domain().cell(*key), is_allowed, is_zero)
        };
        let checks: Vec<Bit> = rows.iter().map(check_row).collect();
        self.leaves.has_coded = true;
        (Leaf::Coded { coded, upper: upper.clone(), cells: OnceCell::new() }, self.circuit.all(checks))
    }

    /// A bit for each tuple.
    pub(in crate::translate) fn cells_of(&mut self, leaf: &Leaf) -> Result<Set, Error> {
        let (coded, upper, cells) = match leaf {
            Leaf::Cells(matrix) => return Ok(Set::Cells(matrix.clone())),
            Leaf::Coded { coded, upper, cells } => (coded, upper, cells),
        };
        let decode = || {
            let mut bits = Vec::new();
            for (key, row) in upper.rows(self.packing, 1) {
                let values: Vec<i64> = upper.keys[row].iter().filter_map(|&key| self.last_int(key)).collect();
                let matches = self.numbers().equal_to_each(&coded.value_at(key), values.into_iter());
                bits.extend(matches.into_iter().map(|bit| self.circuit.and(coded.domain().cell(key), bit)));
            }
            Matrix::new(self.packing, upper.arity, upper.keys.iter().copied().zip(bits)).share(true)
        };
        let cells = Set::Cells(cells.get_or_init(decode).clone());
        self.circuit.status()?;
        Ok(cells)
    }

    /// Two leaves of one template have the same value.
    pub(in crate::translate) fn same_leaves(&mut self, a: &Leaf, b: &Leaf) -> Bit {
        let cells = a.planes().iter().zip(b.planes()).flat_map(|(a, b)| a.aligned(b));
        let agreements: Vec<Bit> = cells.map(|(_, a, b)| self.circuit.iff(a, b)).collect();
        self.circuit.all(agreements)
    }
}
