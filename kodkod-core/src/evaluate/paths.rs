//! The values of closures, as a set of successors for each atom.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use kodkod_circuit::Stop;

use super::Evaluator;
use crate::error::Error;
use crate::logic::Term;
use crate::model::{Atom, TupleSet};

pub(super) struct Paths {
    /// The atoms on some edge, in order.
    atoms: Vec<Atom>,
    /// For each of them, the positions of those that it reaches in one step or more.
    reached: Vec<FixedBitSet>,
}

impl Evaluator<'_> {
    pub(super) fn paths(&mut self, closure: &Term, at: usize) -> Result<Rc<Paths>, Error> {
        self.remembered(closure, at, |memos| &mut memos.paths, Self::new_paths)
    }

    fn new_paths(&mut self, closure: &Term, at: usize) -> Result<Rc<Paths>, Error> {
        let edges = self.tuples(closure.arg(0), at)?;
        Ok(Rc::new(Paths::new(&edges, &self.stop)?))
    }
}

impl Paths {
    /// Passes successors back along the edges until nothing changes. Deepest atoms first, that takes few rounds.
    fn new(edges: &TupleSet, stop: &Stop) -> Result<Paths, Error> {
        let mut atoms = edges.atoms().to_vec();
        atoms.sort_unstable();
        atoms.dedup();
        stop.afford(atoms.len() * atoms.len() / u8::BITS as usize)?;
        let place = |atom: Atom| atoms.partition_point(|&other| other < atom);
        let mut successors = vec![Vec::new(); atoms.len()];
        for edge in edges.iter() {
            successors[place(edge[0])].push(place(edge[1]));
        }
        let mut reached: Vec<FixedBitSet> = successors.iter().map(|next| next.iter().copied().collect()).collect();
        let order = deepest_first(&successors);
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for &atom in &order {
                let mut own = reached[atom].clone();
                for &next in &successors[atom] {
                    own.union_with(&reached[next]);
                }
                has_grown |= !own.is_subset(&reached[atom]);
                reached[atom] = own;
            }
        }
        Ok(Paths { atoms, reached })
    }

    pub(super) fn connects(&self, from: Atom, to: Atom) -> bool {
        self.place(from).zip(self.place(to)).is_some_and(|(from, to)| self.reached[from].contains(to))
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = [Atom; 2]> {
        let rows = self.atoms.iter().zip(&self.reached);
        rows.flat_map(move |(&from, reached)| reached.ones().map(move |to| [from, self.atoms[to]]))
    }

    pub(super) fn reached_from(&self, starts: &[Atom]) -> Vec<Atom> {
        let mut all = FixedBitSet::new();
        for start in starts.iter().filter_map(|&start| self.place(start)) {
            all.union_with(&self.reached[start]);
        }
        all.ones().map(|place| self.atoms[place]).collect()
    }

    pub(super) fn leading_to(&self, ends: &[Atom]) -> Vec<Atom> {
        let ends: FixedBitSet = ends.iter().filter_map(|&end| self.place(end)).collect();
        let sources = self.atoms.iter().zip(&self.reached).filter(|(_, reached)| !reached.is_disjoint(&ends));
        sources.map(|(&from, _)| from).collect()
    }

    fn place(&self, atom: Atom) -> Option<usize> {
        self.atoms.binary_search(&atom).ok()
    }
}

/// The post-order of a depth-first search.
fn deepest_first(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut seen = vec![false; successors.len()];
    let mut pending: Vec<(usize, bool)> = (0..successors.len()).map(|atom| (atom, false)).collect();
    while let Some((atom, is_finished)) = pending.pop() {
        if is_finished {
            order.push(atom);
        } else if !seen[atom] && !successors[atom].is_empty() {
            seen[atom] = true;
            pending.push((atom, true));
            pending.extend(successors[atom].iter().map(|&next| (next, false)));
        }
    }
    order
}
