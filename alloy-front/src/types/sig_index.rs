//! Things filed under sigs, to be found by any sig that shares atoms with theirs.

use rustc_hash::FxHashMap;

use super::lattice::Lattice;
use crate::ids::SigId;

/// A search costs as much as it finds, however many things there are.
#[derive(Default)]
pub(super) struct SigIndex {
    at: FxHashMap<SigId, Vec<usize>>,
    below: FxHashMap<SigId, Vec<usize>>,
}

impl SigIndex {
    pub(super) fn insert(&mut self, lattice: &Lattice, sig: SigId, thing: usize) {
        self.at.entry(sig).or_default().push(thing);
        for ancestor in lattice.lineage(sig).skip(1) {
            self.below.entry(ancestor).or_default().push(thing);
        }
    }

    /// What is filed under `sig`, its ancestors and its descendants, as lists that may repeat each other.
    pub(super) fn overlapping(&self, lattice: &Lattice, sig: SigId) -> impl Iterator<Item = &[usize]> {
        lattice.lineage(sig).filter_map(|sig| self.at.get(&sig)).chain(self.below.get(&sig)).map(Vec::as_slice)
    }
}
