//! Transitive closure: a graph search where the edges are known, and Warshall's algorithm in gates where they are not.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use kodkod_circuit::{Bit, MAX_GATES};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::{Algebra, Key, Matrix, Packing, Recipe, Set};
use crate::error::Error;

/// Who reaches whom in a known graph.
pub(super) struct Paths {
    /// The atoms on some edge, in order.
    atoms: Vec<Key>,
    component_of: Vec<usize>,
    /// For each strongly connected component, the positions of the atoms that it reaches.
    reached: Vec<FixedBitSet>,
}

/// The atoms on some edge of `matrix`, in order, and its edges between their positions.
fn as_graph(matrix: &Matrix, packing: Packing) -> (Vec<Key>, Vec<(usize, usize, Bit)>) {
    let mut atoms: Vec<Key> = matrix.keys.iter().flat_map(|&key| <[Key; 2]>::from(packing.split(key, 1))).collect();
    atoms.sort_unstable();
    atoms.dedup();
    let place = |atom: Key| atoms.partition_point(|&other| other < atom);
    let edges = matrix.cells().map(|(key, bit)| (place(packing.split(key, 1).0), place(packing.split(key, 1).1), bit));
    let edges = edges.collect();
    (atoms, edges)
}

impl Paths {
    fn new(atoms: Vec<Key>, edges: &[(usize, usize, Bit)]) -> Paths {
        let graph = DiGraph::<(), ()>::from_edges(edges.iter().map(|&(from, to, _)| (from as u32, to as u32)));
        let (mut component_of, mut reached) = (vec![usize::MAX; atoms.len()], Vec::<FixedBitSet>::new());
        // Components come after all those that they reach.
        for members in kosaraju_scc(&graph) {
            let mut own = FixedBitSet::with_capacity(atoms.len());
            for next in members.iter().flat_map(|&member| graph.neighbors(member)) {
                if !own.put(next.index())
                    && let Some(further) = reached.get(component_of[next.index()])
                {
                    own.union_with(further);
                }
            }
            members.iter().for_each(|member| component_of[member.index()] = reached.len());
            reached.push(own);
        }
        Paths { atoms, component_of, reached }
    }

    fn row(&self, place: usize) -> &FixedBitSet {
        &self.reached[self.component_of[place]]
    }

    pub(super) fn connects(&self, (from, to): (Key, Key)) -> bool {
        matches!((self.atoms.binary_search(&from), self.atoms.binary_search(&to)), (Ok(from), Ok(to)) if self.row(from)[to])
    }

    pub(super) fn matrix(&self, packing: Packing) -> Matrix {
        let row =
            |from: usize| self.row(from).ones().map(move |to| packing.concat(self.atoms[from], self.atoms[to], 1));
        Matrix::new(packing, 2, (0..self.atoms.len()).flat_map(row).map(|key| (key, Bit::TRUE)))
    }
}

impl Algebra<'_> {
    /// The pairs joined by a path of one step or more.
    pub(crate) fn closure(&mut self, set: &Set) -> Result<Set, Error> {
        let matrix = self.matrix(set)?;
        if !self.is_lazy || !matrix.is_constant() {
            return self.warshall(&matrix);
        }
        let (atoms, edges) = as_graph(&matrix, self.packing);
        let table_bytes = atoms.len() * atoms.len() / 8;
        self.circuit.spend_with(table_bytes, table_bytes)?;
        let paths = Paths::new(atoms, &edges);
        let size = (0..paths.atoms.len()).map(|place| paths.row(place).count_ones(..)).sum();
        let set = Set::lazy(2, size, Recipe::Paths(paths));
        if size > super::MAX_EAGER_PRODUCT { Ok(set) } else { self.matrix(&set).map(Set::Cells) }
    }

    /// The atoms that those of `start` reach, or if `backwards`, that reach them.
    pub(super) fn follow(&mut self, paths: &Paths, start: &Matrix, backwards: bool) -> Result<Set, Error> {
        let mut certain = FixedBitSet::with_capacity(paths.atoms.len());
        let mut cells = Vec::new();
        for (atom, bit) in start.cells() {
            let Ok(place) = paths.atoms.binary_search(&atom) else { continue };
            let sources = || (0..paths.atoms.len()).filter(|&from| paths.row(from)[place]).collect();
            let found: FixedBitSet = if backwards { sources() } else { paths.row(place).clone() };
            if bit == Bit::TRUE {
                certain.union_with(&found);
            } else {
                cells.extend(found.ones().map(|other| (paths.atoms[other], bit)));
            }
            super::check_size(cells.len())?;
            self.circuit.spend(paths.atoms.len())?;
        }
        cells.extend(certain.ones().map(|place| (paths.atoms[place], Bit::TRUE)));
        Ok(Set::Cells(self.gather(1, cells).into()))
    }

    /// Lets paths pass through one more atom at a time.
    fn warshall(&mut self, matrix: &Matrix) -> Result<Set, Error> {
        // Each path of two steps takes an "and" and an "or".
        self.foresee_pairs(matrix, matrix, MAX_GATES / 2)?;
        let (atoms, edges) = as_graph(matrix, self.packing);
        let mut targets = vec![BTreeMap::<usize, Bit>::new(); atoms.len()];
        let mut sources = vec![Vec::new(); atoms.len()];
        for (from, to, bit) in edges {
            targets[from].insert(to, bit);
            sources[to].push(from);
        }
        let mut cells = matrix.len();
        for via in 0..atoms.len() {
            let onward: Vec<(usize, Bit)> =
                targets[via].iter().map(|(&to, &bit)| (to, bit)).filter(|edge| edge.0 != via).collect();
            for from in std::mem::take(&mut sources[via]).into_iter().filter(|&from| from != via) {
                let inward = targets[from][&via];
                for &(to, outward) in &onward {
                    let path = targets[from].entry(to).or_insert_with(|| {
                        sources[to].push(from);
                        cells += 1;
                        Bit::FALSE
                    });
                    let through = self.circuit.and(inward, outward);
                    *path = self.circuit.or(*path, through);
                }
                super::check_size(cells)?;
                self.circuit.spend(onward.len())?;
            }
        }
        let packing = self.packing;
        let atoms = &atoms;
        let rows = atoms.iter().zip(targets);
        Ok(self.set(
            2,
            rows.flat_map(|(&from, row)| {
                row.into_iter().map(move |(to, bit)| (packing.concat(from, atoms[to], 1), bit))
            }),
        ))
    }
}
