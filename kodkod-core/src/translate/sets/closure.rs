//! Transitive closure: a graph search where the edges are known, and Warshall's algorithm in gates where they are not.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use kodkod_circuit::{Bit, MAX_GATES};

use super::matrix::Matrix;
use super::packing::{Key, Packing};
use super::reachability::Reachability;
use super::set::{Recipe, Set};
use super::{Algebra, MAX_EAGER_CELLS, check_size};
use crate::error::Error;

/// Each path of two steps takes an "and" and an "or".
const GATES_PER_PATH: usize = 2;

/// Which way to follow the edges of a graph.
#[derive(Clone, Copy)]
pub(super) enum Heading {
    Forwards,
    Backwards,
}

impl Algebra<'_> {
    /// `^r = r + r.r + r.r.r + …`
    pub(crate) fn closure(&mut self, set: &Set) -> Result<Set, Error> {
        let matrix = self.matrix(set)?;
        if !self.is_lazy || !matrix.is_constant() {
            return self.warshall(&matrix);
        }
        let (atoms, edges) = as_graph(&matrix, self.packing);
        let table_bytes = atoms.len() * atoms.len() / u8::BITS as usize;
        self.circuit.spend_with(table_bytes, table_bytes)?;
        let reachability = Reachability::new(atoms, edges.iter().map(|&(from, to, _)| (from, to)));
        let size = reachability.size();
        let set = Set::lazy(2, size, Recipe::Closure(reachability));
        if size > MAX_EAGER_CELLS { Ok(set) } else { self.matrix(&set).map(Set::Cells) }
    }

    /// `start.^r` forwards, and `^r.start` backwards.
    pub(super) fn follow(&mut self, closure: &Reachability, start: &Matrix, heading: Heading) -> Result<Set, Error> {
        let mut certain = FixedBitSet::with_capacity(closure.atoms.len());
        let mut cells = Vec::new();
        for (atom, bit) in start.cells() {
            let Some(place) = closure.place_of(atom) else { continue };
            let found = match heading {
                Heading::Forwards => closure.row(place).clone(),
                Heading::Backwards => closure.column(place),
            };
            if bit == Bit::TRUE {
                certain.union_with(&found);
            } else {
                cells.extend(found.ones().map(|other| (closure.atoms[other], bit)));
            }
            check_size(cells.len())?;
            self.circuit.spend(closure.atoms.len())?;
        }
        cells.extend(certain.ones().map(|place| (closure.atoms[place], Bit::TRUE)));
        Ok(Set::Cells(self.gather(1, cells).into()))
    }

    /// For one atom `via` after another: `r[from·to] := r[from·to] ∨ (r[from·via] ∧ r[via·to])`.
    fn warshall(&mut self, matrix: &Matrix) -> Result<Set, Error> {
        self.foresee_pairs(matrix, matrix, MAX_GATES / GATES_PER_PATH)?;
        let (atoms, edges) = as_graph(matrix, self.packing);
        let mut targets = vec![BTreeMap::<usize, Bit>::new(); atoms.len()];
        let mut sources = vec![Vec::new(); atoms.len()];
        for (from, to, bit) in edges {
            targets[from].insert(to, bit);
            sources[to].push(from);
        }
        let mut cell_count = matrix.len();
        for via in 0..atoms.len() {
            let mut onward: Vec<(usize, Bit)> = targets[via].iter().map(|(&to, &bit)| (to, bit)).collect();
            onward.retain(|&(to, _)| to != via);
            for from in std::mem::take(&mut sources[via]) {
                if from == via {
                    continue;
                }
                let inward = targets[from][&via];
                for &(to, outward) in &onward {
                    let path = targets[from].entry(to).or_insert_with(|| {
                        sources[to].push(from);
                        cell_count += 1;
                        Bit::FALSE
                    });
                    let through = self.circuit.and(inward, outward);
                    *path = self.circuit.or(*path, through);
                }
                check_size(cell_count)?;
                self.circuit.spend(onward.len())?;
            }
        }
        let cell = |from: usize, to: usize, bit: Bit| (self.packing.concat(atoms[from], atoms[to], 1), bit);
        let rows = targets.into_iter().enumerate();
        let cells = rows.flat_map(|(from, row)| row.into_iter().map(move |(to, bit)| cell(from, to, bit)));
        Ok(self.set(2, cells))
    }
}

/// The atoms on some edge of `matrix`, in order, and its edges between their positions.
fn as_graph(matrix: &Matrix, packing: Packing) -> (Vec<Key>, Vec<(usize, usize, Bit)>) {
    let ends = |&key: &Key| [packing.front(key, 1), packing.last(key)];
    let mut atoms: Vec<Key> = matrix.keys.iter().flat_map(ends).collect();
    atoms.sort_unstable();
    atoms.dedup();
    let place = |atom: Key| atoms.partition_point(|&other| other < atom);
    let mut edges = Vec::with_capacity(matrix.len());
    for (key, bit) in matrix.cells() {
        let (from, to) = packing.split(key, 1);
        edges.push((place(from), place(to), bit));
    }
    (atoms, edges)
}
