//! An answer: a value for each relation in each state of a looping trace.

use std::sync::Arc;

use kodkod_circuit::{Certificate, Integers, Stop};
use rustc_hash::FxHashMap;

use super::{TupleSet, Universe};
use crate::logic::{Relation, Variable};

/// The values of all relations along a trace whose last state loops back. A static instance has one state.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) universe: Universe,
    pub(crate) bitwidth: u32,
    pub(crate) integers: Integers,
    /// One value for a relation that does not vary, else one for each state.
    pub(crate) values: FxHashMap<Relation, Vec<Arc<TupleSet>>>,
    pub(crate) witnesses: Vec<(Variable, Relation)>,
    pub(crate) states: usize,
    pub(crate) loop_start: usize,
    pub(crate) bitwidth_needed: Option<u32>,
    pub(crate) certificate: Option<Certificate>,
    /// What stops an evaluation, if that has been said.
    pub(crate) limits: Option<Stop>,
}

impl Instance {
    /// A trace of `states` states, one at least, in which no relation has a value yet.
    pub fn new(universe: Universe, bitwidth: u32, states: usize, loop_start: usize) -> Instance {
        let states = states.max(1);
        Instance {
            universe,
            bitwidth: bitwidth.min(32),
            integers: Integers::Wrap,
            values: FxHashMap::default(),
            witnesses: Vec::new(),
            states,
            loop_start: loop_start.min(states - 1),
            bitwidth_needed: None,
            certificate: None,
            limits: None,
        }
    }

    /// Gives `relation` a value for each state from the first on; the last one given stays.
    pub fn set(&mut self, relation: &Relation, values: impl IntoIterator<Item = TupleSet>) {
        self.values.insert(relation.clone(), values.into_iter().map(Arc::new).collect());
    }

    /// Makes later evaluations compute with such integers. At first they are those of the problem, or else wrap.
    pub fn set_integers(&mut self, integers: Integers) {
        self.integers = integers;
    }

    /// The atoms that the values are over.
    pub fn universe(&self) -> &Universe {
        &self.universe
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states
    }

    /// The state that follows the last.
    pub fn loop_start(&self) -> usize {
        self.loop_start
    }

    /// The value of `relation` at a position of the infinite trace, or nothing if it was not bounded.
    pub fn tuples(&self, relation: &Relation, position: usize) -> Option<&TupleSet> {
        self.shared_tuples(relation, position).map(Arc::as_ref)
    }

    /// The values found for existential variables that stand under no universal quantifier, outermost first.
    /// One variable may have several, if its quantifier is used in several places.
    pub fn witnesses(&self) -> impl Iterator<Item = (&Variable, &TupleSet)> {
        self.witnesses.iter().filter_map(|(variable, relation)| Some((variable, self.tuples(relation, 0)?)))
    }

    /// If this meets the constraints only because a number wraps around: a bitwidth at which none of them would.
    pub fn bitwidth_needed(&self) -> Option<u32> {
        self.bitwidth_needed
    }

    /// If the options ask for one, and this had to be verified or is the best: the evidence that nothing refutes it.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    pub(crate) fn shared_tuples(&self, relation: &Relation, position: usize) -> Option<&Arc<TupleSet>> {
        let values = self.values.get(relation)?;
        values.get(self.state_at(position)).or(values.last())
    }

    /// The state that the infinite trace is in at a position.
    pub(crate) fn state_at(&self, position: usize) -> usize {
        match position.checked_sub(self.loop_start) {
            Some(looped) => self.loop_start + looped % (self.states - self.loop_start),
            None => position,
        }
    }
}
