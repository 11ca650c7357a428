//! A lowered command, and how to read the model's sigs, fields and atoms from its instances.

use std::sync::Arc;

use kodkod_core::{Atom, Bounds, Expr, Formula, Instance, Problem, Relation};
use rustc_hash::FxHashSet;

use super::builder::Role;
use super::number_notes::NumberNotes;
use super::options::LowerOptions;
use super::orders::Order;
use super::relations::Declared;
use crate::diagnostic::Diagnostic;
use crate::ids::{FieldId, SigId};
use crate::scopes::{Scopes, Variation};
use crate::source::Location;
use crate::types::{Program, Sig, reachable};

/// One of the problems that a command solves in turn.
#[derive(Clone)]
pub(crate) struct Stage {
    pub command: usize,
    /// The place in a chain `a => b => c`.
    pub link: usize,
    pub variation: Variation,
    pub options: LowerOptions,
}

/// A command as a problem for the engine.
pub struct Lowered {
    pub(super) problem: Problem,
    pub(super) origins: Vec<Location>,
    pub(super) roles: Vec<Role>,
    pub(super) sigs: Vec<Declared>,
    pub(super) fields: Vec<Declared>,
    pub(super) orders: Vec<Order>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) numbers: NumberNotes,
    pub(crate) scopes: Arc<Scopes>,
    pub(super) program: Arc<Program>,
    pub(crate) stage: Stage,
}

impl Lowered {
    /// The bounds, the constraints, the bitwidth and the lengths of traces.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// For each constraint of the problem, the text that it comes from.
    pub fn origins(&self) -> &[Location] {
        &self.origins
    }

    /// For each constraint of the problem, what kind of text that is.
    pub fn roles(&self) -> &[Role] {
        &self.roles
    }

    /// Adds a fact, with the new relations that it mentions.
    ///
    /// # Errors
    /// If one of those has bounds already.
    pub fn require(&mut self, relations: &Bounds, fact: Formula, origin: Location) -> Result<(), kodkod_core::Error> {
        self.problem.bounds.extend(relations)?;
        self.problem.constraints.push(fact);
        self.origins.push(origin);
        self.roles.push(Role::Fact);
        Ok(())
    }

    /// The relations of the problem that the value of a sig is made of.
    ///
    /// # Panics
    /// If the id is of another model.
    pub fn sig_relations(&self, id: SigId) -> Vec<Relation> {
        let relation = |sig: SigId| self.sigs[sig.index()].relation.clone();
        let parts = |sig: SigId| {
            let Sig { children, subset_of, .. } = self.program.sig(sig);
            let is_union = relation(sig).is_none();
            children.iter().chain(subset_of).copied().filter(move |_| is_union)
        };
        reachable(id, parts).filter_map(relation).collect()
    }

    /// The relation of the problem that holds a field. One that is defined by others has none.
    ///
    /// # Panics
    /// If the id is of another model.
    pub fn field_relation(&self, id: FieldId) -> Option<&Relation> {
        self.fields[id.index()].relation.as_ref()
    }

    /// Each atom that the data names, with its top-level sig. Atoms of two such sigs may have the same name.
    pub fn given_atoms(&self) -> impl Iterator<Item = (Atom, SigId)> {
        let families = self.scopes.data.atoms.all.iter().map(|atom| atom.family);
        self.scopes.layout.named.iter().copied().zip(families)
    }

    /// How many tuples would be open if each sig could hold any atom of its family.
    pub(crate) fn loose_size(&self) -> usize {
        let size = |sig: &SigId| match self.program.family(*sig) {
            SigId::INT => self.scopes.integers.atoms.len(),
            SigId::STRING => self.scopes.layout.strings.len(),
            SigId::UNIV => self.problem.bounds.universe().len(),
            top => self.scopes.extent(top).most(),
        };
        let products = self.program.fields.iter().flat_map(|field| &field.types);
        let fields = products.map(|columns| columns.iter().map(size).fold(1, usize::saturating_mul));
        let sigs = self.program.sigs.iter().filter(|sig| !sig.is_builtin).map(|sig| size(&sig.id));
        fields.chain(sigs).fold(0, usize::saturating_add)
    }

    /// The atoms of a sig, those of its descendants included.
    ///
    /// # Panics
    /// If the id is of another model.
    pub fn sig(&self, sig: SigId) -> &Expr {
        &self.sigs[sig.index()].value
    }

    /// The tuples of a field, with the owner in the first column.
    ///
    /// # Panics
    /// If the id is of another model.
    pub fn field(&self, field: FieldId) -> &Expr {
        &self.fields[field.index()].value
    }

    /// The bitwidth that the scope gives.
    pub fn bitwidth(&self) -> u32 {
        self.scopes.integers.bitwidth
    }

    /// The greatest length of a sequence.
    pub fn max_sequence_length(&self) -> usize {
        self.scopes.sequence_length
    }

    /// Warnings that depend on the scope, such as a count that the bitwidth cannot hold.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The name of each atom in an instance of this problem, by the atom's index.
    ///
    /// An atom keeps the name that data gives it. Any other is named after its most specific sig,
    /// as in `Node$0`. Atoms of an ordered sig are numbered along the order, and those of a `var` sig as they arrive.
    pub fn atom_names(&self, instance: &Instance) -> Vec<String> {
        let universe = instance.universe();
        let owners = self.owners(instance);
        let mut names: Vec<Option<String>> = vec![None; universe.len()];
        let mut counts = vec![0; self.sigs.len()];
        let mut unused = 0;
        let given = &self.scopes.data.atoms.all;
        for (atom, named) in self.scopes.layout.named.iter().zip(given) {
            names[atom.index()] = Some(named.name.to_string());
        }
        let taken: FxHashSet<&str> = given.iter().map(|atom| &*atom.name).filter(|name| name.contains('$')).collect();
        // An expression says `Town$1` for the `1` of the data, so that name is not free either.
        let numbered: FxHashSet<(SigId, usize)> =
            given.iter().filter_map(|atom| Some((atom.family, atom.name.parse().ok()?))).collect();
        let ordered = self.orders.iter().flat_map(|order| order.atoms(instance));
        for atom in ordered.chain(self.members_state_by_state(instance)).chain(universe.atoms()) {
            names[atom.index()].get_or_insert_with(|| match owners[atom.index()].map(|sig| self.program.sig(sig)) {
                Some(sig) if sig.is_builtin => universe.name(atom).to_owned(),
                Some(sig) => {
                    let is_given = |number| numbered.contains(&(self.program.family(sig.id), number));
                    next_name(&sig.name, &mut counts[sig.id.index()], &taken, is_given)
                }
                None => next_name("unused", &mut unused, &taken, |_| false),
            });
        }
        names.into_iter().flatten().collect()
    }

    fn members_state_by_state(&self, instance: &Instance) -> Vec<Atom> {
        let sigs = self.program.sigs.iter().filter(|sig| sig.takes_scope() && sig.is_var);
        let relations: Vec<_> = sigs.filter_map(|sig| self.sigs[sig.id.index()].relation.as_ref()).collect();
        let mut members = Vec::new();
        for state in 0..instance.state_count() {
            for value in relations.iter().filter_map(|relation| instance.tuples(relation, state)) {
                members.extend(value.atoms());
            }
        }
        members
    }

    /// For each atom, the most specific sig that holds it in any state.
    pub(super) fn owners(&self, instance: &Instance) -> Vec<Option<SigId>> {
        let universe = instance.universe();
        let mut owners: Vec<_> = universe.atoms().map(|atom| universe.int_value(atom).map(|_| SigId::INT)).collect();
        for sig in self.program.parents_first.iter().filter(|sig| self.program.sig(**sig).parent.is_some()) {
            let Some(relation) = &self.sigs[sig.index()].relation else { continue };
            let states = if relation.varies() { instance.state_count() } else { 1 };
            for atoms in (0..states).filter_map(|state| instance.tuples(relation, state)) {
                for atom in atoms.atoms() {
                    owners[atom.index()] = Some(*sig);
                }
            }
        }
        owners
    }
}

/// The first name from `prefix$count` on that is not `taken`. Leaves `count` just past it.
fn next_name(prefix: &str, count: &mut usize, taken: &FxHashSet<&str>, is_given: impl Fn(usize) -> bool) -> String {
    loop {
        let name = format!("{prefix}${count}");
        let is_free = !taken.contains(&*name) && !is_given(*count);
        *count += 1;
        if is_free {
            return name;
        }
    }
}

impl std::fmt::Debug for Lowered {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Lowered").field("origins", &self.origins).finish_non_exhaustive()
    }
}
