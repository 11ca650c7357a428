//! Symmetry breaking: of the instances that differ only by swapping interchangeable atoms, keep few, and never none.
//!
//! Each class of atoms is put in order along a total order, or else by a lex-leader predicate (Crawford, Ginsberg,
//! Luks and Roy), which may have to keep to an acyclic relation. Only relations take part, never quantified variables, so
//! this is sound whatever the constraints say, those added later and higher-order ones included. A swap applies to all
//! states at once, and states are compared in order, so it is sound on traces of any length.

mod classes;
mod direct;

use kodkod_circuit::Bit;
use rustc_hash::FxHashMap;

use self::classes::Partition;
use super::Translator;
use super::sets::{Matrix, Packing};
use crate::logic::Term;
use crate::model::Bound;
use crate::{Atom, Bounds, Error, Optimisation, Relation, TupleSet};

const DEFAULT_PREDICATE_LENGTH: usize = 100;

#[derive(Default)]
pub(super) struct Symmetry {
    /// By the bounds alone; nothing if symmetry is not broken.
    partition: Option<Partition>,
    /// The classes left to the lex-leader predicate, in order.
    classes: Vec<Vec<Atom>>,
    /// The relations that it compares, in order: the static ones, and then the others state by state.
    relations: Vec<Relation>,
    /// For an atom in topological order, the bit that says that it cannot swap with the next.
    blocked_swaps: FxHashMap<Atom, Bit>,
}

impl Translator {
    /// Finds the classes of interchangeable atoms. Returns values for the relations of the total orders that settle some.
    pub(super) fn find_symmetry(&mut self, bounds: &Bounds, is_optimising: bool) -> FxHashMap<Relation, TupleSet> {
        if self.options.symmetry == Some(0) {
            return FxHashMap::default();
        }
        let mut partition = Partition::new(&self.universe);
        bounds.entries().iter().for_each(|bound| partition.refine_by(bound));
        let witnesses = self.skolems.iter().map(|skolem| (!skolem.is_atom, &skolem.relation));
        let mut ranked: Vec<_> = bounds.relations().map(|relation| (true, relation)).chain(witnesses).collect();
        ranked.sort_by_key(|&(comes_later, relation)| (comes_later, relation.varies(), relation.arity()));
        let relations = ranked.into_iter().map(|(_, relation)| relation.clone()).collect();
        self.symmetry =
            Symmetry { classes: partition.classes(), partition: Some(partition), relations, ..Symmetry::default() };
        let orders = self
            .rigid_conjuncts()
            .iter()
            .filter_map(|formula| self.follow_total_order(formula, bounds))
            .flatten()
            .collect();
        // An improvement names the atoms of the instance before it, so every other instance must stay within reach.
        if is_optimising {
            self.symmetry.classes.clear();
        }
        orders
    }

    /// Breaks what else can be broken without a predicate.
    pub(super) fn break_symmetry_directly(&mut self) -> Result<(), Error> {
        if !self.options.uses(Optimisation::DirectSymmetry) {
            return Ok(());
        }
        self.rigid_conjuncts().iter().try_for_each(|formula| self.follow_acyclic_relation(formula))?;
        // A refinement loop, as in synthesis, is slowed by having to find the one leader among the topological orders.
        if self.conjuncts.iter().any(|conjunct| conjunct.term.traits().higher_order) {
            self.symmetry.classes.retain(|class| !self.symmetry.blocked_swaps.contains_key(&class[0]));
        }
        self.confine_witnesses();
        Ok(())
    }

    /// The conjuncts that direct symmetry breaking may go by.
    fn rigid_conjuncts(&self) -> Vec<Term> {
        let is_wanted = !self.symmetry.classes.is_empty() && self.options.uses(Optimisation::DirectSymmetry);
        let terms = self.conjuncts.iter().map(|conjunct| &conjunct.term);
        terms.filter(|term| is_wanted && !term.traits().is_temporal() && !term.traits().higher_order).cloned().collect()
    }

    /// Refuses bounds that tell apart atoms whose symmetry may have been broken.
    pub(crate) fn check_symmetry(&self, bounds: &[Bound]) -> Result<(), Error> {
        let Some(mut partition) = self.symmetry.partition.clone() else { return Ok(()) };
        let classes = partition.classes();
        for bound in bounds {
            partition.refine_by(bound);
            if partition.classes() != classes {
                return Err(Error::BreaksSymmetry(bound.relation.clone()));
            }
        }
        Ok(())
    }

    /// Says that no swap of neighbours in a class makes the trace greater, read as a word of bits.
    pub(crate) fn lex_leader(&mut self) -> Bit {
        let mut demands = Vec::new();
        let length = self.options.symmetry.unwrap_or(DEFAULT_PREDICATE_LENGTH);
        let mut swaps = Swaps::new(&self.symmetry.classes, self.universe.len(), length);
        for state in (0..self.lasso.length() as usize).take_while(|_| !self.symmetry.classes.is_empty()) {
            let leaves = self.symmetry.relations.iter().filter_map(|relation| self.leaves.of(relation).get(state));
            leaves.flat_map(|leaf| leaf.planes()).for_each(|plane| swaps.read(plane, self.packing));
        }
        for (atom, pairs) in self.universe.atoms().zip(swaps.pairs) {
            let mut is_tied = self.symmetry.blocked_swaps.get(&atom).map_or(Bit::TRUE, |&is_blocked| !is_blocked);
            for (own, swapped) in pairs {
                let is_no_less = self.circuit.implies(swapped, own);
                demands.push(self.circuit.implies(is_tied, is_no_less));
                let is_no_greater = self.circuit.implies(own, swapped);
                is_tied = self.circuit.and(is_tied, is_no_greater);
            }
        }
        self.circuit.all(demands)
    }
}

/// The classes of two atoms or more that the bounds do not tell apart.
pub(crate) fn interchangeable_atoms(bounds: &Bounds) -> Vec<Vec<Atom>> {
    let mut partition = Partition::new(bounds.universe());
    bounds.entries().iter().for_each(|bound| partition.refine_by(bound));
    partition.classes()
}

/// For each atom, the bits that swapping it with the next of its class exchanges, in order.
struct Swaps {
    next: Vec<Option<Atom>>,
    pairs: Vec<Vec<(Bit, Bit)>>,
    length: usize,
}

impl Swaps {
    fn new(classes: &[Vec<Atom>], atoms: usize, length: usize) -> Swaps {
        let mut next = vec![None; atoms];
        for neighbours in classes.iter().flat_map(|class| class.windows(2)) {
            next[neighbours[0].index()] = Some(neighbours[1]);
        }
        Swaps { next, pairs: vec![Vec::new(); atoms], length }
    }

    /// A tuple that is ruled out has no cell and so no pair. While the words are tied its image is ruled out too.
    fn read(&mut self, matrix: &Matrix, packing: Packing) {
        for (key, own) in matrix.cells() {
            let tuple = packing.unpack(key, matrix.arity);
            for (column, atom) in tuple.clone().enumerate() {
                let Some(next) = self.next[atom.index()].filter(|_| self.pairs[atom.index()].len() < self.length)
                else {
                    continue;
                };
                if tuple.clone().take(column).all(|earlier| earlier != atom && earlier != next) {
                    let swap = |other: Atom| {
                        if other == atom {
                            next
                        } else if other == next {
                            atom
                        } else {
                            other
                        }
                    };
                    let swapped = matrix.cell(packing.pack(tuple.clone().map(swap)));
                    self.pairs[atom.index()].extend((own != swapped).then_some((own, swapped)));
                }
            }
        }
    }
}
