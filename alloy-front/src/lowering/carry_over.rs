//! Makes a later stage of a `run` extend the instance of the stage before it.

use kodkod_core::{Atom, Instance, TupleSet};
use rustc_hash::FxHashMap;

use super::{Lowered, Lowerer, Outcome};

impl Lowerer<'_> {
    /// On the atoms that `instance` uses, each field keeps its value in the first state. Atoms match by name.
    pub(super) fn carry_over(&mut self, earlier: &Lowered, instance: &Instance) -> Outcome<()> {
        let (old, new) = (instance.universe(), &self.scopes.layout.universe);
        let by_name: FxHashMap<&str, Atom> = new.atoms().map(|atom| (new.name(atom), atom)).collect();
        let renumber = |atom: &Atom| by_name.get(old.name(*atom)).copied();
        let owners = earlier.owners(instance);
        let used = old.atoms().filter(|atom| owners[atom.index()].is_some());
        let used =
            self.constant("earlier atoms", TupleSet::from_atoms(used.filter_map(|atom| renumber(&atom))))?.expr();
        for (index, before) in earlier.fields.iter().enumerate() {
            let tuples = before.relation.as_ref().and_then(|relation| instance.tuples(relation, 0));
            let (Some(tuples), Some(relation)) = (tuples, self.fields[index].relation.clone()) else { continue };
            let kept = tuples.iter().filter_map(|tuple| tuple.iter().map(renumber).collect::<Option<Vec<Atom>>>());
            let kept = self.accepted(TupleSet::from_tuples(relation.arity(), kept))?;
            let kept = self.constant(&format!("earlier {}", relation.name()), kept)?.expr();
            let among_used = (1..relation.arity()).fold(used.clone(), |columns, _| columns.product(&used));
            self.require(relation.expr().intersection(&among_used).equals(&kept), self.command);
        }
        Ok(())
    }
}
