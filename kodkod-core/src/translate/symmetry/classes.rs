//! Finding the atoms that the bounds cannot tell apart.
//!
//! Terms name no atom, so only listed bounds and integers can. A symbolic or tightened bound is made of those by
//! terms, and so has every symmetry that they have.

use rustc_hash::FxHashMap;

use crate::model::{Atom, Bound, Bounds, TupleSet, Universe, Upper};

/// A partition of the universe such that each bound seen is a union of products of classes.
#[derive(Clone, Default)]
pub(super) struct Partition {
    class_of: Vec<u32>,
    next_class: u32,
}

impl Partition {
    pub(super) fn of(bounds: &Bounds) -> Partition {
        let mut partition = Partition::new(bounds.universe());
        for bound in bounds.entries() {
            partition.refine_by(bound);
        }
        partition
    }

    /// Each integer is alone, and all other atoms are together.
    fn new(universe: &Universe) -> Partition {
        let class = |atom: Atom| if universe.int_value(atom).is_some() { atom.0 + 1 } else { 0 };
        let class_of = universe.atoms().map(class).collect();
        Partition { class_of, next_class: universe.len() as u32 + 1 }
    }

    pub(super) fn refine_by(&mut self, bound: &Bound) {
        self.refine_by_tuples(&bound.lower);
        if let Upper::Listed(upper) = &bound.upper
            && !bound.is_exact()
        {
            self.refine_by_tuples(upper);
        }
    }

    /// The classes of two atoms or more, in order.
    pub(super) fn classes(&self) -> Vec<Vec<Atom>> {
        let mut atoms: Vec<Atom> = (0..self.class_of.len() as u32).map(Atom).collect();
        atoms.sort_by_key(|atom| self.class_of[atom.index()]);
        let classes = atoms.chunk_by(|a, b| self.class_of[a.index()] == self.class_of[b.index()]);
        let mut classes: Vec<Vec<Atom>> = classes.filter(|class| class.len() > 1).map(<[Atom]>::to_vec).collect();
        classes.sort();
        classes
    }

    /// In each column, the atoms that complete the same other columns must be a union of classes.
    fn refine_by_tuples(&mut self, tuples: &TupleSet) {
        let arity = tuples.arity();
        let mut tuples: Vec<&[Atom]> = tuples.iter().collect();
        for column in (0..arity).rev() {
            let compare =
                |a: &&[Atom], b: &&[Atom]| (&a[..column], &a[column + 1..]).cmp(&(&b[..column], &b[column + 1..]));
            tuples.sort_by(compare);
            for alike in tuples.chunk_by(|a, b| compare(a, b).is_eq()) {
                self.split_off(alike.iter().map(|tuple| tuple[column]));
            }
        }
    }

    /// Parts each class into its members among `atoms` and the others.
    fn split_off(&mut self, atoms: impl Iterator<Item = Atom>) {
        let mut successors = FxHashMap::default();
        for atom in atoms {
            let class = &mut self.class_of[atom.index()];
            *class = *successors.entry(*class).or_insert_with(|| {
                self.next_class += 1;
                self.next_class
            });
        }
    }
}
