//! Tells the engine how its instances will read, so that it gives no two that print alike.

use std::sync::Arc;

use alloy_front::Lowered;
use kodkod_core::AtomNames;
use kodkod_core::{Expr, Formula, Instance};

pub(super) struct PrintedNames(pub(super) Arc<Lowered>);

impl AtomNames for PrintedNames {
    fn names(&self, instance: &Instance) -> Vec<String> {
        let mut names = self.0.atom_names(instance);
        // Data may give one name to atoms of two sigs. The universe tells those apart.
        for (atom, _) in self.0.given_atoms() {
            instance.universe().name(atom).clone_into(&mut names[atom.index()]);
        }
        names
    }

    fn are_in_order(&self, neighbours: &Expr) -> Formula {
        self.0.atoms_are_sorted(neighbours)
    }
}
