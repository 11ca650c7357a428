//! Tuples as numbers.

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
        // One bit is kept free, so that the key after the last still fits.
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
        (0..arity).map(move |column| Atom(self.column(key, arity, column) as u32))
    }
}
