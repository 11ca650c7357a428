//! Telling instances apart as their reader does.
//!
//! Several lassos spell one endless trace. And where the caller names atoms anew in each instance, several instances
//! read the same: they are *duplicates*. A fingerprint is the same for all of them.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::logic::{Expr, Formula, Relation};
use crate::model::{Instance, TupleSet};

/// How a caller names the atoms of each instance. Names must not depend on later states of a trace.
pub trait AtomNames {
    /// A name for each atom of the universe, by its index. No two are the same.
    fn names(&self, instance: &Instance) -> Vec<String>;

    /// A formula that each instance meets, or one of its duplicates, and that few duplicates meet together.
    /// `neighbours` maps an atom to the next of the universe, wherever the two are interchangeable.
    fn are_in_order(&self, neighbours: &Expr) -> Formula;
}

/// A hash of 128 bits, so that a long enumeration neither keeps its instances nor mistakes one for another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint([u64; 2]);

impl Fingerprint {
    fn of(value: &impl Hash) -> Fingerprint {
        Fingerprint([0_u8, 1].map(|salt| {
            let mut hasher = DefaultHasher::new();
            (salt, value).hash(&mut hasher);
            hasher.finish()
        }))
    }
}

/// Reads instances by the caller's names, or else by the universe's.
#[derive(Default)]
pub(super) struct Fingerprinter {
    pub(super) names: Option<Box<dyn AtomNames>>,
    /// A number for each name met so far.
    labels: FxHashMap<String, usize>,
}

impl Fingerprinter {
    pub(super) fn read<'a>(&mut self, instance: &'a Instance) -> NamedInstance<'a> {
        let Some(names) = &self.names else { return NamedInstance { instance, labels: None } };
        let mut labels = Vec::new();
        for name in names.names(instance) {
            let unused = self.labels.len();
            labels.push(*self.labels.entry(name).or_insert(unused));
        }
        NamedInstance { instance, labels: Some(labels) }
    }
}

/// An instance under the names of its atoms.
pub(super) struct NamedInstance<'a> {
    instance: &'a Instance,
    /// By atom.
    labels: Option<Vec<usize>>,
}

impl NamedInstance<'_> {
    /// Of the values of `relations` for ever.
    pub(super) fn trace(&self, relations: &[Relation]) -> Fingerprint {
        let (states, loop_start) = shortest_lasso(self.instance, relations);
        Fingerprint::of(&(loop_start, self.values(relations, states)))
    }

    /// Of the values of `relations` at the positions before `end`.
    pub(super) fn prefix(&self, relations: &[Relation], end: usize) -> Fingerprint {
        Fingerprint::of(&self.values(relations, end))
    }

    fn values(&self, relations: &[Relation], end: usize) -> Vec<Option<Vec<usize>>> {
        let mut values = Vec::new();
        for relation in relations {
            for at in relation.positions_before(end) {
                let value = self.instance.tuples(relation, at);
                values.push(value.map(|value| self.labelled(value)));
            }
        }
        values
    }

    /// The tuples in the order of their labels, end to end.
    fn labelled(&self, value: &TupleSet) -> Vec<usize> {
        let indices = value.atoms().iter().map(|atom| atom.index());
        let Some(labels) = &self.labels else { return indices.collect() };
        let cells: Vec<usize> = indices.map(|index| labels[index]).collect();
        let mut tuples: Vec<&[usize]> = cells.chunks(value.arity()).collect();
        tuples.sort_unstable();
        tuples.concat()
    }
}

/// The fewest states that spell the values of `relations`, and the one that follows the last of them.
fn shortest_lasso(instance: &Instance, relations: &[Relation]) -> (usize, usize) {
    let are_alike = |one: usize, other: usize| {
        let mut varying = relations.iter().filter(|relation| relation.varies());
        varying.all(|relation| instance.tuples(relation, one) == instance.tuples(relation, other))
    };
    let lap = instance.loop_start..instance.states;
    let is_period = |&period: &usize| lap.clone().all(|at| are_alike(at, at + period));
    let period = (1..lap.len()).find(is_period).unwrap_or(lap.len());
    let mut loop_start = instance.loop_start;
    while loop_start > 0 && are_alike(loop_start - 1, loop_start - 1 + period) {
        loop_start -= 1;
    }
    (loop_start + period, loop_start)
}
