//! The inputs that stand for each relation in each state.

mod leaf;
mod propagate;
mod tighten;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::leaf::{Leaf, Template};
use super::Translator;
use crate::model::{Bound, Upper};
use crate::prepare::{Conjunct, Skolem, functions_among};
use crate::{Error, Expr, Optimisation, Relation, TupleSet};

struct Entry {
    relation: Relation,
    template: Template,
    states: Vec<Rc<Leaf>>,
}

#[derive(Default)]
pub(super) struct Leaves {
    entries: Vec<Entry>,
    places: FxHashMap<Relation, usize>,
    /// Whether any leaf, a quantified one included, is in binary.
    pub(super) has_coded: bool,
    bindings: u32,
}

impl Leaves {
    /// All relations, in the order of their bounds and then the skolems.
    pub(super) fn relations(&self) -> impl Iterator<Item = &Relation> {
        self.entries.iter().map(|entry| &entry.relation)
    }

    pub(super) fn varying(&self) -> Vec<Relation> {
        self.relations().filter(|relation| relation.varies()).cloned().collect()
    }

    /// The leaves made so far for a relation, one for each state.
    pub(super) fn of(&self, relation: &Relation) -> &[Rc<Leaf>] {
        self.places.get(relation).map_or(&[], |&place| &self.entries[place].states)
    }

    pub(super) fn states(&self, relation: &Relation) -> u32 {
        self.of(relation).len() as u32
    }

    pub(super) fn largest(&self) -> Option<Relation> {
        let undecided = |entry: &&Entry| entry.template.undecided() * entry.states.len().max(1);
        self.entries.iter().rev().max_by_key(undecided).map(|entry| entry.relation.clone())
    }

    /// A number for a binding of a higher-order variable.
    pub(super) fn next_binding(&mut self) -> u32 {
        self.bindings += 1;
        self.bindings
    }
}

impl Translator {
    /// Makes leaves for new relations, as small as `conjuncts` allow.
    pub(super) fn create_leaves(
        &mut self,
        bounds: &[Bound],
        skolems: &[Skolem],
        conjuncts: &[Conjunct],
    ) -> Result<(), Error> {
        let of_skolems = skolems.iter().map(|skolem| Bound {
            relation: skolem.relation.clone(),
            lower: TupleSet::empty(skolem.relation.arity()).into(),
            upper: Upper::Within(Expr(skolem.bound.clone())),
        });
        let bounds: Vec<Bound> = bounds.iter().cloned().chain(of_skolems).collect();
        let functions = self.functions(conjuncts);
        for (bound, upper) in bounds.iter().zip(self.upper_bounds(&bounds, conjuncts)?) {
            let relation = bound.relation.clone();
            let lower = self.sets().constant(&bound.lower);
            let lower = Some(self.sets().matrix(&lower)?).filter(|lower| lower.len() > 0);
            let upper = self.sets().matrix(&upper).map_err(|error| match error {
                Error::Limit(limit) => Error::Limit(format!("the relation {relation:?} is too large: {limit}")),
                other => other,
            })?;
            let template = Template { lower, upper, is_function: functions.contains(&relation) };
            self.leaves.places.insert(relation.clone(), self.leaves.entries.len());
            self.leaves.entries.push(Entry { relation, template, states: Vec::new() });
            self.leaf(&bound.relation, 0)?;
        }
        Ok(())
    }

    /// The relations that are functions in every state.
    fn functions(&self, conjuncts: &[Conjunct]) -> FxHashSet<Relation> {
        let mut functions = FxHashSet::default();
        for varies in [false, true].into_iter().filter(|_| self.options.uses(Optimisation::Functions)) {
            let facts = conjuncts.iter().filter(|conjunct| !varies || conjunct.holds_in_every_state());
            let found = functions_among(facts.map(|conjunct| &conjunct.term));
            functions
                .extend(found.iter().filter_map(|leaf| leaf.as_relation()).filter(|r| r.varies() == varies).cloned());
        }
        functions
    }

    /// The value of `relation` in a state.
    pub(super) fn leaf(&mut self, relation: &Relation, state: u32) -> Result<Rc<Leaf>, Error> {
        let place = *self.leaves.places.get(relation).ok_or_else(|| Error::Unbounded(relation.clone()))?;
        let state = if relation.varies() { state as usize } else { 0 };
        while self.leaves.entries[place].states.len() <= state {
            let (leaf, is_well_formed) = self.new_leaf(&self.leaves.entries[place].template.clone());
            self.facts.push(is_well_formed);
            self.leaves.entries[place].states.push(Rc::new(leaf));
            self.circuit.status()?;
        }
        Ok(self.leaves.entries[place].states[state].clone())
    }

    /// Makes sure that every relation has a value up to `state`.
    pub(super) fn reach_state(&mut self, state: u32) -> Result<(), Error> {
        self.leaves.varying().iter().try_for_each(|relation| self.leaf(relation, state).map(drop))
    }

    /// A leaf shaped like those of `relation`, in no state and under no constraint.
    pub(super) fn spare_leaf(&mut self, relation: &Relation) -> Rc<Leaf> {
        let template = self.leaves.entries[self.leaves.places[relation]].template.clone();
        Rc::new(self.new_leaf(&template).0)
    }
}
