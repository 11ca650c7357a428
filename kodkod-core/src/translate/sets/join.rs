//! The relational join. It touches only the rows that match.

use std::rc::Rc;

use kodkod_circuit::{Bit, MAX_GATES};
use rustc_hash::FxHashSet;

use super::{Algebra, Key, Matrix, Recipe, Set};
use crate::error::Error;

/// How many times larger than a set a matrix must be for `matrix.set` to be worth an index on its last column.
const INDEX_RATIO: usize = 8;

impl Algebra<'_> {
    /// `a…z` for each `a…m` in `left` and `m…z` in `right`. Two sets of atoms give a set of arity 0.
    pub(crate) fn join(&mut self, left: &Set, right: &Set) -> Result<Set, Error> {
        let arity = left.arity() + right.arity() - 2;
        match (left, left.recipe(), right, right.recipe()) {
            (_, _, _, Some(Recipe::Product(front, back))) if front.arity() > 0 => {
                let front = self.join(left, front)?;
                self.product(&front, back)
            }
            (_, Some(Recipe::Product(front, back)), ..) if back.arity() > 0 => {
                let back = self.join(back, right)?;
                self.product(front, &back)
            }
            (_, _, _, Some(Recipe::Union(parts))) => {
                let parts = parts.iter().map(|part| self.join(left, part)).collect::<Result<_, _>>()?;
                self.union(arity, parts)
            }
            (_, Some(Recipe::Union(parts)), ..) => {
                let parts = parts.iter().map(|part| self.join(part, right)).collect::<Result<_, _>>()?;
                self.union(arity, parts)
            }
            (Set::Cells(atoms), _, _, Some(Recipe::Paths(paths))) if atoms.arity == 1 => {
                self.follow(paths, atoms, false)
            }
            (_, Some(Recipe::Paths(paths)), Set::Cells(atoms), _) if atoms.arity == 1 => {
                self.follow(paths, atoms, true)
            }
            _ => {
                let left = self.matrix(left)?;
                let right = self.matrix(right)?;
                self.join_matrices(&left, &right).map(Set::Cells)
            }
        }
    }

    pub(crate) fn join_matrices(&mut self, left: &Matrix, right: &Matrix) -> Result<Rc<Matrix>, Error> {
        let packing = self.packing;
        let tail = right.arity - 1;
        if tail == 0 && left.arity > 1 && (right.is_function || right.len() * INDEX_RATIO < left.len()) {
            let rotated = self.rotated(left);
            return self.join_matrices(right, &rotated);
        }
        // A function picks among its pairs with one gate for many, so it runs out of wires first.
        self.foresee_pairs(left, right, if left.is_function { 4 * MAX_GATES } else { MAX_GATES })?;
        let mut cells = Vec::new();
        let mut matches: Vec<(Key, [Bit; 2])> = Vec::new();
        for (front, places) in left.rows(packing, 1) {
            matches.clear();
            for place in places {
                let row = right.places_with(packing, packing.split(left.keys[place], 1).1, tail);
                matches
                    .extend(row.map(|at| (packing.split(right.keys[at], tail).1, [left.bits[place], right.bits[at]])));
            }
            self.reserve(matches.len() + 1)?;
            matches.sort_by_key(|found| found.0);
            for ways in matches.chunk_by(|a, b| a.0 == b.0) {
                let pairs = ways.iter().map(|way| way.1);
                let bit = match ways {
                    [(_, [a, b])] => self.circuit.and(*a, *b),
                    _ if left.is_function => self.circuit.select(pairs),
                    _ => self.circuit.any_pair(pairs),
                };
                cells.push((packing.concat(front, ways[0].0, tail), bit));
            }
            super::check_size(cells.len())?;
        }
        let is_function = left.is_function && right.is_function && tail > 0;
        Ok(Matrix::new(packing, left.arity - 1 + tail, cells).share(is_function))
    }

    /// Refuses at once to join more than `limit` pairs of unknowns, which would fill the circuit only after a long time.
    pub(super) fn foresee_pairs(&self, left: &Matrix, right: &Matrix, limit: usize) -> Result<(), Error> {
        if left.len().saturating_mul(right.len()) <= limit {
            return Ok(());
        }
        let row = |&key: &Key| right.places_with(self.packing, self.packing.split(key, 1).1, right.arity - 1).len();
        let pairs: usize = left.keys.iter().map(row).sum();
        // Constants take no gate, and tuples that share a bit share their gates.
        let unknown_part = |matrix: &Matrix| {
            let unknowns: FxHashSet<Bit> = matrix.bits.iter().copied().filter(|&bit| bit != Bit::TRUE).collect();
            unknowns.len() as f64 / matrix.len() as f64
        };
        if pairs > limit && pairs as f64 * unknown_part(left) * unknown_part(right) > limit as f64 {
            let message =
                format!("joining {pairs} pairs of tuples would take the circuit past the limit of {MAX_GATES} gates");
            return Err(Error::Limit(message));
        }
        Ok(())
    }

    fn rotated(&mut self, matrix: &Matrix) -> Rc<Matrix> {
        let rotate = || {
            let turned = matrix.cells().map(|(key, bit)| {
                let (front, last) = self.packing.split(key, 1);
                (self.packing.concat(last, front, matrix.arity - 1), bit)
            });
            let turned = turned.collect();
            Rc::new(self.gather(matrix.arity, turned))
        };
        matrix.rotated.get_or_init(rotate).clone()
    }
}
