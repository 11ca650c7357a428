//! What JSON must say beside the names, where data has given one name to atoms that can stand in the same column.

use std::collections::BTreeMap;

use alloy_front::SigId;
use rustc_hash::FxHashSet;

use crate::instance::{Atom, Homes, Instance, State};
use crate::model::Model;

/// For some sigs and fields of a state: their rows, with the top-level sig of each atom in its place.
pub(super) type Kinds<'a> = BTreeMap<String, Vec<Vec<&'a str>>>;

/// An entry for each state, or none at all if the names tell enough.
pub(super) fn of(instance: &Instance) -> Vec<Kinds<'_>> {
    let model = instance.model();
    let mixed: Vec<_> = instance.states().iter().map(|state| mixed_relations(model, state)).collect();
    if mixed.iter().all(Vec::is_empty) {
        return Vec::new();
    }
    let doubtful = doubtful_names(instance);
    let is_doubtful = |(_, _, atoms): &Relation| atoms.iter().any(|atom| doubtful.contains(atom.name()));
    if !mixed.iter().flatten().any(is_doubtful) {
        return Vec::new();
    }
    let homes = Homes::new(instance);
    let kinds = |tuple: &[Atom]| tuple.iter().map(|atom| model.top_level(homes.of(atom)).name.as_str()).collect();
    let entry = |(name, arity, atoms): Relation| (name, atoms.chunks(arity).map(kinds).collect());
    let of_state = |relations: Vec<Relation>| relations.into_iter().filter(is_doubtful).map(entry).collect();
    mixed.into_iter().map(of_state).collect()
}

/// A name, an arity and the tuples end to end.
type Relation<'a> = (String, usize, &'a [Atom]);

/// The sigs and fields with a column that is open to several top-level sigs.
fn mixed_relations<'a>(model: &Model, state: &'a State) -> Vec<Relation<'a>> {
    let is_mixed = |column: &[SigId]| {
        let kinds: FxHashSet<_> = column.iter().map(|sig| model.top_level(*sig).id).collect();
        kinds.len() > 1 || kinds.contains(&SigId::UNIV)
    };
    let mut relations = Vec::new();
    for (sig, atoms) in state.sigs() {
        let has_parent_outside_hierarchy = sig.subset_of.iter().any(|&parent| model.sig(parent).parent.is_none());
        if is_mixed(&sig.subset_of) || has_parent_outside_hierarchy {
            relations.push((sig.name.clone(), 1, atoms));
        }
    }
    for (field, value) in state.fields() {
        let sigs_in = |column: usize| field.types.iter().map(|product| product[column]).collect::<Vec<_>>();
        if (0..value.arity()).any(|column| is_mixed(&sigs_in(column))) {
            relations.push((model.qualified_name(field), value.arity(), value.atoms()));
        }
    }
    relations
}

/// The names that two atoms share, or that could be read as a number or a string.
fn doubtful_names(instance: &Instance) -> FxHashSet<String> {
    let sigs = instance.states().iter().flat_map(State::sigs).filter(|(sig, _)| sig.parent.is_some());
    let atoms: FxHashSet<&Atom> = sigs.flat_map(|(_, atoms)| atoms).collect();
    let mut seen = FxHashSet::default();
    let mut doubtful = FxHashSet::default();
    for name in atoms.into_iter().map(Atom::name) {
        if !seen.insert(name) || name.starts_with('"') || !name.contains(char::is_alphabetic) {
            doubtful.insert(name.to_owned());
        }
    }
    doubtful
}
