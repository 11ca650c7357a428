//! Whether an answer with exact integers may rest on a number that has no atom, and the warning if so.

use alloy_front::{Diagnostic, Lowered, Suspects};
use kodkod_core::{Atom, Formula, Integers, Problem, Relation, Steps, TupleSet, Universe};

use super::wrap_around::Audit;
use crate::instance::Instance;

impl Audit<'_> {
    /// The warning for a stage that has no `noun`: no instance, or no counterexample.
    pub(super) fn of_nothing_for_lack_of_atoms(&self, noun: &str) -> Option<Diagnostic> {
        let model = self.command.checked();
        let name = self.command.name();
        let message = format!("`{name}` may have no {noun} only because a number has no atom");
        if let Some(warning) = model.missing_atom_warning(self.lowered, message) {
            return Some(warning);
        }
        let wider = self.command.with_built(model.with_larger_int(self.lowered)?).ok()?;
        let message = format!("`{name}` has no {noun} only because `Int` is too small");
        self.has_instance(wider.problem().clone())?.then(|| model.warning_of_small_int(self.lowered, &wider, message))
    }

    /// The warning for an instance that would be none if each of its numbers had an atom.
    pub(super) fn of_instance_for_lack_of_atoms(&self, instance: &Instance) -> Option<Diagnostic> {
        let problem = self.lowered.problem();
        if problem.integers != Integers::Exact {
            return None;
        }
        let model = self.command.checked();
        let suspects = Suspects::without_atoms_in(problem, instance.found())?;
        let wider = model.with_atoms_for(self.lowered, &suspects).and_then(|wider| self.command.with_built(wider).ok());
        let pinned = wider.and_then(|wider| self.pinned_within(&wider, instance.found()));
        let verb = match pinned.and_then(|pinned| self.has_instance(pinned)) {
            Some(false) => "depends",
            None if suspects.has_known_value() => "may depend",
            _ => return None,
        };
        let message = format!("what `{}` found {verb} on a number that has no atom", self.command.name());
        Some(model.warning_of_missing_atoms(self.lowered, &suspects, message))
    }

    /// The problem of `wider`, with each of the model's own sigs and fields held to its values in `found`.
    fn pinned_within(&self, wider: &Lowered, found: &kodkod_core::Instance) -> Option<Problem> {
        let mut problem = wider.problem().clone();
        let atoms = counterparts(found.universe(), problem.bounds.universe())?;
        problem.steps = Steps::between(found.state_count(), found.state_count());
        for (own, relation) in self.declared_relations(self.lowered).iter().zip(self.declared_relations(wider)) {
            // One step past the last state pins the loop too.
            let positions = if relation.varies() { found.state_count() + 1 } else { 1 };
            let mut from_here_on = Formula::constant(true);
            for position in (0..positions).rev() {
                let value = translated(found.tuples(own, position)?, &atoms)?;
                let constant = Relation::new(relation.name(), value.arity());
                problem.bounds.bound_exactly(&constant, value).ok()?;
                let now = relation.expr().equals(&constant.expr());
                from_here_on = if position + 1 == positions { now } else { now.and(&from_here_on.after()) };
            }
            problem.constraints.push(from_here_on);
        }
        Some(problem)
    }

    fn declared_relations(&self, lowered: &Lowered) -> Vec<Relation> {
        let model = self.command.checked();
        let sigs = model.sigs().iter().filter(|sig| !sig.is_builtin).flat_map(|sig| lowered.sig_relations(sig.id));
        let fields = model.fields().iter().filter_map(|field| lowered.field_relation(field.id).cloned());
        sigs.chain(fields).collect()
    }
}

/// For each atom of `narrow`, the same atom of `wide`, which differs only by having more numbers.
fn counterparts(narrow: &Universe, wide: &Universe) -> Option<Vec<Atom>> {
    let mut others = wide.atoms().filter(|atom| wide.int_value(*atom).is_none());
    let counterpart = |atom| match narrow.int_value(atom) {
        Some(number) => wide.int_atom(number),
        None => others.next(),
    };
    narrow.atoms().map(counterpart).collect()
}

fn translated(tuples: &TupleSet, atoms: &[Atom]) -> Option<TupleSet> {
    let translate = |tuple: &[Atom]| tuple.iter().map(|atom| atoms[atom.index()]).collect::<Vec<_>>();
    TupleSet::from_tuples(tuples.arity(), tuples.iter().map(translate)).ok()
}
