//! Sparse matrices: a bit for each tuple that a set may hold.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use kodkod_circuit::Bit;

use crate::error::Error;
use crate::model::Atom;

/// A tuple as one number, first atom highest, so that keys sort as tuples do.
pub(crate) type Key = u128;

/// How tuples are packed into keys.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    atom_bits: usize,
}

impl Packing {
    pub(crate) fn new(atoms: usize) -> Packing {
        Packing { atom_bits: atoms.next_power_of_two().ilog2().max(1) as usize }
    }

    pub(crate) fn check_arity(self, arity: usize) -> Result<(), Error> {
        let limit = (Key::BITS as usize - 1) / self.atom_bits;
        if arity > limit {
            return Err(Error::Limit(format!("an arity of {arity} is over the limit of {limit} for this many atoms")));
        }
        Ok(())
    }

    /// `front` followed by `back`, which has `columns` atoms.
    pub(crate) fn concat(self, front: Key, back: Key, columns: usize) -> Key {
        front << (columns * self.atom_bits) | back
    }

    /// All but the last `columns` atoms, and those.
    pub(crate) fn split(self, key: Key, columns: usize) -> (Key, Key) {
        let shift = columns * self.atom_bits;
        (key >> shift, key & ((1 << shift) - 1))
    }

    /// All but the last `columns` atoms.
    pub(crate) fn front(self, key: Key, columns: usize) -> Key {
        self.split(key, columns).0
    }

    /// The last `columns` atoms.
    pub(crate) fn back(self, key: Key, columns: usize) -> Key {
        self.split(key, columns).1
    }

    pub(crate) fn last(self, key: Key) -> Key {
        self.back(key, 1)
    }

    /// The atom in one `column`, counted from 0, of a tuple of that `arity`.
    pub(crate) fn column(self, key: Key, arity: usize, column: usize) -> Key {
        self.last(self.front(key, arity - 1 - column))
    }

    pub(crate) fn pack(self, atoms: impl IntoIterator<Item = Atom>) -> Key {
        atoms.into_iter().fold(0, |key, atom| self.concat(key, atom.0.into(), 1))
    }

    pub(crate) fn unpack(self, key: Key, arity: usize) -> impl Iterator<Item = Atom> + Clone {
        (0..arity).rev().map(move |later| Atom(self.split(self.split(key, later).0, 1).1 as u32))
    }
}

/// The bits of the tuples that may be in a set, in order. All other tuples are out. Arity 0 is a single bit.
#[derive(Debug)]
pub(crate) struct Matrix {
    pub(crate) arity: usize,
    pub(crate) keys: Vec<Key>,
    pub(crate) bits: Vec<Bit>,
    /// Whether, of the tuples that differ only in their last atom, one is in at most.
    pub(crate) is_function: bool,
    /// The same with the last column first, once that has been needed.
    pub(super) rotated: OnceCell<Rc<Matrix>>,
}

impl Matrix {
    /// From cells in order of their keys, each key once.
    pub(crate) fn new(packing: Packing, arity: usize, cells: impl IntoIterator<Item = (Key, Bit)>) -> Matrix {
        let (keys, bits): (Vec<Key>, Vec<Bit>) = cells.into_iter().filter(|cell| cell.1 != Bit::FALSE).unzip();
        let is_function = keys.windows(2).all(|pair| packing.split(pair[0], 1).0 != packing.split(pair[1], 1).0);
        Matrix { arity, keys, bits, is_function, rotated: OnceCell::new() }
    }

    /// Shared, and known to be a function if `is_function` holds.
    pub(crate) fn share(mut self, is_function: bool) -> Rc<Matrix> {
        self.is_function |= is_function;
        Rc::new(self)
    }

    pub(crate) fn len(&self) -> usize {
        self.keys.len()
    }

    pub(crate) fn cells(&self) -> impl DoubleEndedIterator<Item = (Key, Bit)> + Clone {
        self.keys.iter().copied().zip(self.bits.iter().copied())
    }

    pub(crate) fn cell(&self, key: Key) -> Bit {
        self.keys.binary_search(&key).map_or(Bit::FALSE, |place| self.bits[place])
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.bits.iter().all(|&bit| bit == Bit::TRUE)
    }

    /// The positions of the cells that have `prefix` and then `columns` more atoms.
    pub(crate) fn places_with(&self, packing: Packing, prefix: Key, columns: usize) -> Range<usize> {
        let start = self.keys.partition_point(|&key| key < packing.concat(prefix, 0, columns));
        start..start + self.keys[start..].partition_point(|&key| key < packing.concat(prefix + 1, 0, columns))
    }

    /// Each prefix that has `columns` more atoms, with the positions of its cells.
    pub(crate) fn rows(&self, packing: Packing, columns: usize) -> impl Iterator<Item = (Key, Range<usize>)> {
        let prefix = move |key: Key| packing.split(key, columns).0;
        self.keys.chunk_by(move |&a, &b| prefix(a) == prefix(b)).scan(0, move |end, row| {
            *end += row.len();
            Some((prefix(row[0]), *end - row.len()..*end))
        })
    }

    /// Each key of either matrix, in order, with its bit in each.
    pub(crate) fn aligned<'a>(&'a self, other: &'a Matrix) -> impl Iterator<Item = (Key, Bit, Bit)> {
        let mut left = self.cells().peekable();
        let mut right = other.cells().peekable();
        std::iter::from_fn(move || {
            let key = [left.peek(), right.peek()].into_iter().flatten().map(|cell| cell.0).min()?;
            let bit = |cell: Option<(Key, Bit)>| cell.map_or(Bit::FALSE, |cell| cell.1);
            Some((key, bit(left.next_if(|cell| cell.0 == key)), bit(right.next_if(|cell| cell.0 == key))))
        })
    }
}
