//! The inputs that stand for each relation in each state, and for the variables of each quantifier over sets.

use std::rc::Rc;

use kodkod_circuit::{Bit, BlockId};
use rustc_hash::FxHashMap;

use super::encoder::Encoder;
use super::leaf::{Leaf, Template};
use super::sets::{Matrix, Packing};
use crate::error::Error;
use crate::logic::{Relation, Variable};

#[derive(Default)]
pub(super) struct Leaves {
    entries: Vec<RelationLeaves>,
    places: FxHashMap<Relation, usize>,
    quantified: FxHashMap<BlockId, Vec<VariableLeaf>>,
    has_coded: bool,
    /// The relation with the most undecided tuples over all states, and their number.
    largest: Option<(Relation, usize)>,
}

struct RelationLeaves {
    relation: Relation,
    template: Rc<Template>,
    /// One for each state that has been asked for, or just one if the relation does not vary.
    states: Vec<Rc<Leaf>>,
}

/// The inputs that a quantifier over sets binds for one of its variables.
pub(super) struct VariableLeaf {
    pub(super) variable: Variable,
    pub(super) leaf: Rc<Leaf>,
}

impl Leaves {
    /// Enters a new relation, and makes its leaf in the first state.
    pub(super) fn add(&mut self, encoder: &mut Encoder, relation: &Relation, template: Template) -> Result<(), Error> {
        self.places.insert(relation.clone(), self.entries.len());
        self.entries.push(RelationLeaves { relation: relation.clone(), template: template.into(), states: Vec::new() });
        self.in_state(encoder, relation, 0)?;
        Ok(())
    }

    /// The value of `relation` in a state. The leaves up to there are made if need be.
    pub(super) fn in_state(
        &mut self,
        encoder: &mut Encoder,
        relation: &Relation,
        state: u32,
    ) -> Result<Rc<Leaf>, Error> {
        let place = self.place_of(relation)?;
        let state = if relation.varies() { state as usize } else { 0 };
        for new_state in self.entries[place].states.len()..=state {
            let template = self.entries[place].template.clone();
            self.note_size(relation, template.undecided() * (new_state + 1));
            let (leaf, is_well_formed) = self.new_leaf(encoder, &template);
            encoder.facts.push(is_well_formed);
            self.entries[place].states.push(leaf);
            encoder.circuit.status()?;
        }
        Ok(self.entries[place].states[state].clone())
    }

    /// Makes sure that every relation has a value up to `state`.
    pub(super) fn reach_state(&mut self, encoder: &mut Encoder, state: u32) -> Result<(), Error> {
        for relation in self.varying() {
            self.in_state(encoder, &relation, state)?;
        }
        Ok(())
    }

    /// A leaf shaped like those of `relation`, in no state and under no constraint.
    pub(super) fn spare(&mut self, encoder: &mut Encoder, relation: &Relation) -> Rc<Leaf> {
        let template = self.entries[self.places[relation]].template.clone();
        let (leaf, _) = self.new_leaf(encoder, &template);
        leaf
    }

    /// New inputs, and the bit that says they encode a value that `template` allows.
    pub(super) fn new_leaf(&mut self, encoder: &mut Encoder, template: &Template) -> (Rc<Leaf>, Bit) {
        let (leaf, is_well_formed) = Leaf::new(encoder, template);
        self.has_coded |= matches!(leaf, Leaf::Coded { .. });
        (Rc::new(leaf), is_well_formed)
    }

    /// Puts each of the `replacements` for its input, in the leaves of all relations.
    pub(super) fn replace_inputs(&mut self, packing: Packing, replacements: &FxHashMap<Bit, Bit>) {
        let image = |bit: Bit| match replacements.get(&bit.plain()) {
            Some(replacement) => replacement.negated_if(bit.is_negated()),
            None => bit,
        };
        for leaf in self.entries.iter_mut().flat_map(|entry| &mut entry.states) {
            if leaf.bits().any(|bit| image(bit) != bit) {
                *leaf = Rc::new(leaf.map(packing, image));
            }
        }
    }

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

    pub(super) fn upper_bound(&self, relation: &Relation) -> Result<Rc<Matrix>, Error> {
        Ok(self.entries[self.place_of(relation)?].template.upper.clone())
    }

    fn place_of(&self, relation: &Relation) -> Result<usize, Error> {
        self.places.get(relation).copied().ok_or_else(|| Error::Unbounded(relation.clone()))
    }

    pub(super) fn add_quantifier(&mut self, block: BlockId, variables: Vec<VariableLeaf>) {
        self.quantified.insert(block, variables);
    }

    pub(super) fn of_quantifier(&self, block: BlockId) -> Option<&[VariableLeaf]> {
        self.quantified.get(&block).map(Vec::as_slice)
    }

    /// Whether any leaf, a quantified one included, is in binary.
    pub(super) fn has_coded(&self) -> bool {
        self.has_coded
    }

    pub(super) fn largest(&self) -> Option<Relation> {
        self.largest.as_ref().map(|(relation, _)| relation.clone())
    }

    pub(super) fn note_size(&mut self, relation: &Relation, undecided: usize) {
        let most = self.largest.as_ref().map_or(0, |(_, most)| *most);
        if undecided > most {
            self.largest = Some((relation.clone(), undecided));
        }
    }
}
