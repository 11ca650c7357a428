//! Puts names on the engine's atoms and witnesses.

use alloy_front::Lowered;
use kodkod_core::TupleSet;
use rustc_hash::FxHashMap;

use super::{Atom, Tuples};

/// For each atom of the engine, by index: its name and its place in a listing.
pub(crate) struct Naming {
    atoms: Vec<Atom>,
    places: Vec<(usize, usize)>,
}

impl Naming {
    /// Lists sigs in the engine's order, but the atoms of one sig by their numbers: `A$2` before `A$10`.
    pub(crate) fn new(names: &[impl AsRef<str>]) -> Naming {
        let mut first_of_sig = FxHashMap::default();
        let places = names.iter().enumerate().map(|(index, name)| {
            let numbered = name.as_ref().rsplit_once('$').and_then(|(sig, number)| Some((sig, number.parse().ok()?)));
            numbered.map_or((index, 0), |(sig, number)| (*first_of_sig.entry(sig).or_insert(index), number))
        });
        Naming { places: places.collect(), atoms: names.iter().map(|name| Atom::new(name.as_ref())).collect() }
    }

    /// The final names of the atoms of `found`.
    pub(super) fn of(lowered: &Lowered, found: &kodkod_core::Instance) -> Naming {
        let mut naming = Naming::new(&lowered.atom_names(found));
        lowered.given_atoms().for_each(|(atom, sig)| naming.atoms[atom.index()].set_given_sig(sig));
        naming
    }

    pub(crate) fn tuples(&self, set: &TupleSet) -> Tuples {
        let place = |atom: &kodkod_core::Atom| self.places[atom.index()];
        let mut tuples: Vec<_> = set.iter().collect();
        tuples.sort_by(|left, right| left.iter().map(place).cmp(right.iter().map(place)));
        Tuples::new(set.arity(), tuples.into_iter().flatten().map(|atom| self.atoms[atom.index()].clone()).collect())
    }

    /// The witnesses under Alloy's names: `$` and the variable, and a prime for each earlier one of that name.
    pub(super) fn skolems(&self, instance: &kodkod_core::Instance) -> Vec<(String, Tuples)> {
        let mut primes: FxHashMap<String, usize> = FxHashMap::default();
        let mut skolems = Vec::new();
        for (variable, value) in instance.witnesses() {
            let mut name = format!("${}", variable.name());
            while let Some(count) = primes.get_mut(&name) {
                *count += 1;
                name.push_str(&"'".repeat(*count));
            }
            primes.insert(name.clone(), 0);
            skolems.push((name, self.tuples(value)));
        }
        skolems
    }
}
