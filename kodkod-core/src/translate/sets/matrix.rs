//! Sparse matrices: a bit for each tuple that a set may hold.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use kodkod_circuit::Bit;

use super::packing::{Key, Packing};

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
        let (keys, bits): (Vec<Key>, Vec<Bit>) = cells.into_iter().filter(|&(_, bit)| bit != Bit::FALSE).unzip();
        let is_function = keys.windows(2).all(|pair| packing.front(pair[0], 1) != packing.front(pair[1], 1));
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

    /// Whether it is known to hold one atom at most.
    pub(crate) fn is_lone(&self) -> bool {
        self.arity == 1 && self.is_function
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.bits.iter().all(|&bit| bit == Bit::TRUE)
    }

    /// The positions of the cells that have `prefix` and then `columns` more atoms.
    pub(crate) fn places_with(&self, packing: Packing, prefix: Key, columns: usize) -> Range<usize> {
        let first_key = packing.concat(prefix, 0, columns);
        let end_key = packing.concat(prefix + 1, 0, columns);
        let start = self.keys.partition_point(|&key| key < first_key);
        let length = self.keys[start..].partition_point(|&key| key < end_key);
        start..start + length
    }

    /// Each prefix that has `columns` more atoms, with the positions of its cells.
    pub(crate) fn rows(&self, packing: Packing, columns: usize) -> impl Iterator<Item = (Key, Range<usize>)> {
        let prefix = move |key: Key| packing.front(key, columns);
        let mut end = 0;
        self.keys.chunk_by(move |&a, &b| prefix(a) == prefix(b)).map(move |row| {
            let start = end;
            end += row.len();
            (prefix(row[0]), start..end)
        })
    }

    /// Each key of either matrix, in order, with its bit in each.
    pub(crate) fn aligned<'a>(&'a self, other: &'a Matrix) -> impl Iterator<Item = (Key, Bit, Bit)> {
        let mut left = self.cells().peekable();
        let mut right = other.cells().peekable();
        std::iter::from_fn(move || {
            let key = match (left.peek(), right.peek()) {
                (Some(&(a, _)), Some(&(b, _))) => a.min(b),
                (Some(&(key, _)), None) | (None, Some(&(key, _))) => key,
                (None, None) => return None,
            };
            let has_key = |&(next, _): &(Key, Bit)| next == key;
            let in_left = left.next_if(has_key).map_or(Bit::FALSE, |(_, bit)| bit);
            let in_right = right.next_if(has_key).map_or(Bit::FALSE, |(_, bit)| bit);
            Some((key, in_left, in_right))
        })
    }
}
