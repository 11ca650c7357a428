//! The closure of a graph whose edges are all known, as a table of bits rather than as cells.

use fixedbitset::FixedBitSet;
use kodkod_circuit::Bit;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::matrix::Matrix;
use super::packing::{Key, Packing};

/// Who reaches whom in one step or more.
pub(super) struct Reachability {
    /// The atoms on some edge, in order.
    pub(super) atoms: Vec<Key>,
    component_of: Vec<usize>,
    /// For each strongly connected component, the positions of the atoms that it reaches.
    reached: Vec<FixedBitSet>,
}

impl Reachability {
    /// The `edges` are between positions in `atoms`.
    pub(super) fn new(atoms: Vec<Key>, edges: impl Iterator<Item = (usize, usize)>) -> Reachability {
        let graph = DiGraph::<(), ()>::from_edges(edges.map(|(from, to)| (from as u32, to as u32)));
        let mut component_of = vec![usize::MAX; atoms.len()];
        let mut reached = Vec::<FixedBitSet>::new();
        // Components come after all those that they reach.
        for members in kosaraju_scc(&graph) {
            let mut own = FixedBitSet::with_capacity(atoms.len());
            for next in members.iter().flat_map(|&member| graph.neighbors(member)) {
                let was_reached = own.put(next.index());
                if !was_reached && let Some(further) = reached.get(component_of[next.index()]) {
                    own.union_with(further);
                }
            }
            for member in members {
                component_of[member.index()] = reached.len();
            }
            reached.push(own);
        }
        Reachability { atoms, component_of, reached }
    }

    pub(super) fn place_of(&self, atom: Key) -> Option<usize> {
        self.atoms.binary_search(&atom).ok()
    }

    /// The positions of the atoms that the one at `place` reaches.
    pub(super) fn row(&self, place: usize) -> &FixedBitSet {
        &self.reached[self.component_of[place]]
    }

    /// The positions of the atoms that reach the one at `place`.
    pub(super) fn column(&self, place: usize) -> FixedBitSet {
        (0..self.atoms.len()).filter(|&from| self.row(from)[place]).collect()
    }

    pub(super) fn connects(&self, from: Key, to: Key) -> bool {
        match (self.place_of(from), self.place_of(to)) {
            (Some(from), Some(to)) => self.row(from)[to],
            _ => false,
        }
    }

    /// The number of pairs.
    pub(super) fn size(&self) -> usize {
        (0..self.atoms.len()).map(|place| self.row(place).count_ones(..)).sum()
    }

    pub(super) fn matrix(&self, packing: Packing) -> Matrix {
        let cell = |from: usize, to: usize| (packing.concat(self.atoms[from], self.atoms[to], 1), Bit::TRUE);
        let row = |from: usize| self.row(from).ones().map(move |to| cell(from, to));
        Matrix::new(packing, 2, (0..self.atoms.len()).flat_map(row))
    }
}
