//! The values of closures, as a set of successors for each atom.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::Evaluator;
use crate::logic::Term;
use crate::{Atom, Error, TupleSet};

/// For each atom, those that it reaches in one step or more.
pub(super) struct Paths(Vec<FixedBitSet>);

impl Evaluator<'_> {
    pub(super) fn paths(&mut self, closure: &Term, at: usize) -> Result<Rc<Paths>, Error> {
        self.remembered(
            closure,
            at,
            |memos| &mut memos.paths,
            |this, closure, at| Ok(Rc::new(Paths::new(&*this.tuples(closure.arg(0), at)?))),
        )
    }
}

impl Paths {
    /// Passes successors back along the edges until nothing changes. Deepest atoms first, that takes few rounds.
    fn new(edges: &TupleSet) -> Paths {
        let atoms = edges.atoms().iter().map(|atom| atom.index() + 1).max().unwrap_or(0);
        let mut successors = vec![Vec::new(); atoms];
        edges.iter().for_each(|edge| successors[edge[0].index()].push(edge[1].index()));
        let mut reached: Vec<FixedBitSet> = successors.iter().map(|next| next.iter().copied().collect()).collect();
        let (order, mut has_grown) = (deepest_first(&successors), true);
        while std::mem::take(&mut has_grown) {
            for &atom in &order {
                let mut own = reached[atom].clone();
                successors[atom].iter().for_each(|&next| own.union_with(&reached[next]));
                has_grown |= !own.is_subset(&reached[atom]);
                reached[atom] = own;
            }
        }
        Paths(reached)
    }

    pub(super) fn connects(&self, from: Atom, to: Atom) -> bool {
        self.0.get(from.index()).is_some_and(|reached| reached.contains(to.index()))
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = [Atom; 2]> {
        self.sources().zip(&self.0).flat_map(|(from, reached)| reached.ones().map(move |to| [from, Atom(to as u32)]))
    }

    pub(super) fn reached_from(&self, starts: &[Atom]) -> Vec<Atom> {
        let mut all = FixedBitSet::new();
        starts.iter().filter_map(|start| self.0.get(start.index())).for_each(|reached| all.union_with(reached));
        all.ones().map(|atom| Atom(atom as u32)).collect()
    }

    pub(super) fn leading_to(&self, ends: &[Atom]) -> Vec<Atom> {
        self.sources().filter(|&from| ends.iter().any(|&end| self.connects(from, end))).collect()
    }

    fn sources(&self) -> impl Iterator<Item = Atom> {
        (0..self.0.len() as u32).map(Atom)
    }
}

/// The post-order of a depth-first search.
fn deepest_first(successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; successors.len()]);
    let mut pending: Vec<(usize, bool)> = (0..successors.len()).map(|atom| (atom, false)).collect();
    while let Some((atom, is_finished)) = pending.pop() {
        if is_finished {
            order.push(atom);
        } else if !std::mem::replace(&mut seen[atom], true) && !successors[atom].is_empty() {
            pending.push((atom, true));
            pending.extend(successors[atom].iter().map(|&next| (next, false)));
        }
    }
    order
}
