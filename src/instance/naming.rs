//! Puts names on the engine's atoms and witnesses.

use alloy_front::Lowered;
use kodkod_core::TupleSet;
use rustc_hash::FxHashMap;

use super::tuples::{Atom, Tuples};

/// For each atom of the engine, by index: its name and its place in a listing.
pub(crate) struct Naming {
    atoms: Vec<Atom>,
    places: Vec<(usize, usize)>,
}

impl Naming {
    /// Lists sigs in the engine's order, but the atoms of one sig by their numbers: `A$2` before `A$10`.
    pub(crate) fn new(names: &[impl AsRef<str>]) -> Naming {
        let mut first_of_sig = FxHashMap::default();
        let mut naming = Naming { atoms: Vec::with_capacity(names.len()), places: Vec::with_capacity(names.len()) };
        for (index, name) in names.iter().map(AsRef::as_ref).enumerate() {
            let place = if let Some((sig, number)) = name.rsplit_once('$')
                && let Ok(number) = number.parse()
            {
                (*first_of_sig.entry(sig).or_insert(index), number)
            } else {
                (index, 0)
            };
            naming.places.push(place);
            naming.atoms.push(Atom::new(name));
        }
        naming
    }

    /// The final names of the atoms of `found`.
    pub(crate) fn of(lowered: &Lowered, found: &kodkod_core::Instance) -> Naming {
        let mut naming = Naming::new(&lowered.atom_names(found));
        for (atom, sig) in lowered.given_atoms() {
            naming.atoms[atom.index()].set_given_sig(sig);
        }
        naming
    }

    pub(crate) fn tuples(&self, set: &TupleSet) -> Tuples {
        let place = |atom: &kodkod_core::Atom| self.places[atom.index()];
        let mut tuples: Vec<_> = set.iter().collect();
        tuples.sort_by(|left, right| left.iter().map(place).cmp(right.iter().map(place)));
        let atoms = tuples.into_iter().flatten().map(|atom| self.atoms[atom.index()].clone());
        Tuples::new(set.arity(), atoms.collect())
    }

    /// The witnesses under Alloy's names.
    pub(super) fn skolems(&self, instance: &kodkod_core::Instance) -> Vec<(String, Tuples)> {
        alloy_front::skolems(instance).into_iter().map(|(name, value)| (name, self.tuples(value))).collect()
    }
}
