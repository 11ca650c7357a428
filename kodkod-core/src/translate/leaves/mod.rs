//! The inputs that stand for each relation in each state.

mod leaf;
mod propagate;
mod tighten;

use std::rc::Rc;

use kodkod_circuit::Bit;
use rustc_hash::FxHashMap;

pub(super) use self::leaf::{Leaf, Template};
pub(super) use self::propagate::by_difficulty;
use super::Translator;
use super::sets::Matrix;
use super::time::Time;
use crate::logic::Term;
use crate::model::Bound;
use crate::prepare::{Conjunct, Functions};
use crate::{Error, Optimisation, Relation, TupleSet};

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
    /// The relation with the most undecided tuples over all states, and their number.
    largest: Option<(Relation, usize)>,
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
        self.largest.as_ref().map(|(relation, _)| relation.clone())
    }

    fn note_size(&mut self, relation: &Relation, undecided: usize) {
        if undecided > self.largest.as_ref().map_or(0, |largest| largest.1) {
            self.largest = Some((relation.clone(), undecided));
        }
    }

    /// A number for a binding of a higher-order variable.
    pub(super) fn next_binding(&mut self) -> u32 {
        self.bindings += 1;
        self.bindings
    }
}

impl Translator {
    /// Makes leaves for new relations, as small as `conjuncts` allow. Those in `settled` have those values, if any.
    pub(super) fn create_leaves(
        &mut self,
        bounds: &[Bound],
        conjuncts: &[Conjunct],
        settled: &FxHashMap<Relation, TupleSet>,
    ) -> Result<(), Error> {
        let lasting = conjuncts.iter().filter(|conjunct| conjunct.holds_in_every_state());
        let at_first = Functions::among(conjuncts.iter().map(|conjunct| &conjunct.term));
        let throughout = Functions::among(lasting.map(|conjunct| &conjunct.term));
        for (bound, upper) in bounds.iter().zip(self.upper_bounds(bounds, conjuncts, settled)?) {
            let relation = bound.relation.clone();
            let lower = self.sets().constant(&bound.lower);
            let lower = Some(self.sets().matrix(&lower)?).filter(|lower| lower.len() > 0);
            self.leaves.note_size(&relation, upper.size().saturating_sub(bound.lower.len()));
            let upper = self.sets().matrix(&upper)?;
            let lower = if settled.contains_key(&relation) { Some(upper.clone()) } else { lower };
            let functions = if relation.varies() { &throughout } else { &at_first };
            let is_function = self.is_function(&relation.expr().0, &upper, functions);
            let template = Template { lower, upper, is_function };
            self.leaves.places.insert(relation.clone(), self.leaves.entries.len());
            self.leaves.entries.push(Entry { relation, template, states: Vec::new() });
            self.leaf(&bound.relation, 0)?;
        }
        Ok(())
    }

    /// Whether `leaf`, within `upper`, is a function by the facts that `functions` has read.
    pub(super) fn is_function(&mut self, leaf: &Term, upper: &Matrix, functions: &Functions) -> bool {
        let leaf = self.interner.intern(leaf);
        if !self.options.uses(Optimisation::Functions) || functions.limited_rows(&leaf).is_empty() {
            return false;
        }
        functions.contains(&leaf) || {
            // A set that has no leaves yet, or that changes, covers nothing.
            let mut rigid = |set: &Term| {
                (set.free().is_empty() && !set.traits().is_temporal())
                    .then(|| self.set(set, Time::FIRST).ok())
                    .flatten()
            };
            let products =
                functions.limited_rows(&leaf).iter().filter_map(|sets| sets.iter().map(&mut rigid).collect());
            let (products, packing): (Vec<Vec<_>>, _) = (products.collect(), self.packing);
            upper.rows(packing, 1).all(|(row, _)| {
                products.iter().any(|sets| {
                    sets.iter()
                        .zip(packing.unpack(row, upper.arity - 1))
                        .all(|(set, atom)| self.sets().cell(set, atom.0.into()) == Bit::TRUE)
                })
            })
        }
    }

    /// The value of `relation` in a state.
    pub(super) fn leaf(&mut self, relation: &Relation, state: u32) -> Result<Rc<Leaf>, Error> {
        let place = *self.leaves.places.get(relation).ok_or_else(|| Error::Unbounded(relation.clone()))?;
        let state = if relation.varies() { state as usize } else { 0 };
        while self.leaves.entries[place].states.len() <= state {
            let Entry { template, states, .. } = &self.leaves.entries[place];
            let (template, states) = (template.clone(), states.len() + 1);
            self.leaves.note_size(relation, template.undecided() * states);
            let (leaf, is_well_formed) = self.new_leaf(&template);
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
