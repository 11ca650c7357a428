//! Concrete sets of tuples.

use std::fmt;

use super::Atom;
use crate::error::Error;

/// A set of tuples of one arity, kept in lexicographic order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TupleSet {
    arity: usize,
    atoms: Vec<Atom>,
}

impl TupleSet {
    /// No tuples. An arity of 0 is taken as 1.
    pub fn empty(arity: usize) -> TupleSet {
        TupleSet { arity: arity.max(1), atoms: Vec::new() }
    }

    /// A set of single atoms.
    pub fn from_atoms(atoms: impl IntoIterator<Item = Atom>) -> TupleSet {
        TupleSet::from_flat(1, atoms.into_iter().collect())
    }

    /// A set of tuples, given in any order.
    ///
    /// # Errors
    /// If a tuple has another arity.
    pub fn from_tuples<T: AsRef<[Atom]>>(arity: usize, tuples: impl IntoIterator<Item = T>) -> Result<TupleSet, Error> {
        let arity = arity.max(1);
        let mut atoms = Vec::new();
        for tuple in tuples {
            let tuple = tuple.as_ref();
            if tuple.len() != arity {
                return Err(Error::Bounds(format!("a tuple of {} atoms in a set of arity {arity}", tuple.len())));
            }
            atoms.extend_from_slice(tuple);
        }
        Ok(TupleSet::from_flat(arity, atoms))
    }

    /// Tuples laid end to end, in any order.
    pub(crate) fn from_flat(arity: usize, atoms: Vec<Atom>) -> TupleSet {
        if atoms.chunks(arity).is_sorted_by(|a, b| a < b) {
            return TupleSet { arity, atoms };
        }
        let mut tuples: Vec<&[Atom]> = atoms.chunks(arity).collect();
        tuples.sort();
        tuples.dedup();
        TupleSet { arity, atoms: tuples.concat() }
    }

    /// The number of columns.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The number of tuples.
    pub fn len(&self) -> usize {
        self.atoms.len() / self.arity
    }

    /// Whether there is no tuple.
    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty()
    }

    /// The tuples, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Atom]> + Clone {
        self.atoms.chunks_exact(self.arity)
    }

    /// The atoms of all tuples, end to end: for a set of single atoms, its members.
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    /// Whether `tuple` is a member.
    pub fn contains(&self, tuple: &[Atom]) -> bool {
        let place = self.partition_point(|other| other < tuple);
        place < self.len() && self.tuple(place) == tuple
    }

    pub(crate) fn is_subset(&self, other: &TupleSet) -> bool {
        self.iter().all(|tuple| other.contains(tuple))
    }

    /// The tuples that begin with `prefix`, in order.
    pub fn starting_with(&self, prefix: &[Atom]) -> impl Iterator<Item = &[Atom]> + use<'_> {
        let columns = prefix.len().min(self.arity);
        let start = self.partition_point(|tuple| &tuple[..columns] < prefix);
        let end = self.partition_point(|tuple| &tuple[..columns] <= prefix);
        (start..end).map(|place| self.tuple(place))
    }

    /// Each tuple of this followed by each tuple of `other`.
    pub fn product(&self, other: &TupleSet) -> TupleSet {
        let mut atoms = Vec::new();
        for front in self.iter() {
            for back in other.iter() {
                atoms.extend_from_slice(front);
                atoms.extend_from_slice(back);
            }
        }
        TupleSet { arity: self.arity + other.arity, atoms }
    }

    /// The tuples for which `keep` holds.
    pub fn filter(&self, mut keep: impl FnMut(&[Atom]) -> bool) -> TupleSet {
        TupleSet { arity: self.arity, atoms: self.iter().filter(|tuple| keep(tuple)).flatten().copied().collect() }
    }

    fn tuple(&self, place: usize) -> &[Atom] {
        &self.atoms[place * self.arity..][..self.arity]
    }

    fn partition_point(&self, is_before: impl Fn(&[Atom]) -> bool) -> usize {
        let mut low = 0;
        let mut high = self.len();
        while low < high {
            let middle = low.midpoint(high);
            if is_before(self.tuple(middle)) { low = middle + 1 } else { high = middle }
        }
        low
    }
}

impl fmt::Debug for TupleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indices = |tuple: &[Atom]| -> Vec<u32> { tuple.iter().map(|atom| atom.0).collect() };
        f.debug_set().entries(self.iter().map(indices)).finish()
    }
}
