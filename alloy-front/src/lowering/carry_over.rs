//! Makes a later stage of a `run` extend the instance of the stage before it.

use kodkod_core::{Atom, Instance, TupleSet};
use rustc_hash::FxHashMap;

use super::builder::{Outcome, ProblemBuilder};
use super::lowered::Lowered;
use super::relations::Relations;

/// On the atoms that `instance` uses, each field keeps its value in the first state. Atoms match by name.
pub(super) fn require(
    earlier: &Lowered,
    instance: &Instance,
    relations: &Relations,
    builder: &mut ProblemBuilder,
) -> Outcome<()> {
    let old = instance.universe();
    let new = &relations.scopes.layout.universe;
    let by_name: FxHashMap<&str, Atom> = new.atoms().map(|atom| (new.name(atom), atom)).collect();
    let renumber = |atom: &Atom| by_name.get(old.name(*atom)).copied();
    let owners = earlier.owners(instance);
    let used = old.atoms().filter(|atom| owners[atom.index()].is_some());
    let used = builder.constant("earlier atoms", TupleSet::from_atoms(used.filter_map(|atom| renumber(&atom))))?;
    for (before, now) in earlier.fields.iter().zip(&relations.fields) {
        let Some(tuples) = before.relation.as_ref().and_then(|relation| instance.tuples(relation, 0)) else { continue };
        let Some(relation) = &now.relation else { continue };
        let kept = tuples.iter().filter_map(|tuple| tuple.iter().map(renumber).collect::<Option<Vec<Atom>>>());
        let kept = builder.accepted(TupleSet::from_tuples(relation.arity(), kept))?;
        let kept = builder.constant(&format!("earlier {}", relation.name()), kept)?;
        let among_used = (1..relation.arity()).fold(used.clone(), |columns, _| columns.product(&used));
        builder.require(relation.expr().intersection(&among_used).equals(&kept), builder.command);
    }
    Ok(())
}
