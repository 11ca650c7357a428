//! The relational join. It touches only the rows that match.

use std::rc::Rc;

use kodkod_circuit::{Bit, MAX_GATES};
use rustc_hash::FxHashSet;

use super::closure::Heading;
use super::matrix::Matrix;
use super::packing::Key;
use super::set::{Recipe, Set};
use super::{Algebra, check_size};
use crate::error::Error;

/// How many times larger than a set a matrix must be for `matrix.set` to be worth an index on its last column.
const INDEX_RATIO: usize = 8;
/// A function picks among its pairs with one gate for many, so it runs out of wires first.
const MAX_PAIRS_OF_FUNCTION: usize = 4 * MAX_GATES;

impl Algebra<'_> {
    /// `(left.right)[s·t] = ⋁ { left[s·x] ∧ right[x·t] | x is an atom }`. Two sets of atoms give a set of arity 0.
    pub(crate) fn join(&mut self, left: &Set, right: &Set) -> Result<Set, Error> {
        let arity = left.arity() + right.arity() - 2;
        match (left, left.recipe(), right, right.recipe()) {
            // a.(b -> c) = (a.b) -> c
            (_, _, _, Some(Recipe::Product(front, back))) if front.arity() > 0 => {
                let front = self.join(left, front)?;
                self.product(&front, back)
            }
            (_, Some(Recipe::Product(front, back)), ..) if back.arity() > 0 => {
                let back = self.join(back, right)?;
                self.product(front, &back)
            }
            // a.(b + c) = a.b + a.c
            (_, _, _, Some(Recipe::Union(parts))) => {
                let parts = parts.iter().map(|part| self.join(left, part)).collect::<Result<_, _>>()?;
                self.union(arity, parts)
            }
            (_, Some(Recipe::Union(parts)), ..) => {
                let parts = parts.iter().map(|part| self.join(part, right)).collect::<Result<_, _>>()?;
                self.union(arity, parts)
            }
            (Set::Cells(atoms), _, _, Some(Recipe::Closure(closure))) if atoms.arity == 1 => {
                self.follow(closure, atoms, Heading::Forwards)
            }
            (_, Some(Recipe::Closure(closure)), Set::Cells(atoms), _) if atoms.arity == 1 => {
                self.follow(closure, atoms, Heading::Backwards)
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
        let is_right_selective = right.is_function || right.len() * INDEX_RATIO < left.len();
        if tail == 0 && left.arity > 1 && is_right_selective {
            let rotated = self.rotated(left);
            return self.join_matrices(right, &rotated);
        }
        self.foresee_pairs(left, right, if left.is_function { MAX_PAIRS_OF_FUNCTION } else { MAX_GATES })?;
        let mut cells = Vec::new();
        // For one `s`: each `t` that it may be joined to, with the two bits that join them.
        let mut matches: Vec<(Key, [Bit; 2])> = Vec::new();
        for (front, places) in left.rows(packing, 1) {
            matches.clear();
            for place in places {
                let row = right.places_with(packing, packing.last(left.keys[place]), tail);
                let in_left = left.bits[place];
                matches.extend(row.map(|at| (packing.back(right.keys[at], tail), [in_left, right.bits[at]])));
            }
            self.reserve(matches.len() + 1)?;
            matches.sort_by_key(|&(back, _)| back);
            for ways in matches.chunk_by(|(a, _), (b, _)| a == b) {
                let (back, _) = ways[0];
                let pairs = ways.iter().map(|&(_, pair)| pair);
                let bit = match ways {
                    [(_, [a, b])] => self.circuit.and(*a, *b),
                    _ if left.is_function => self.circuit.select(pairs),
                    _ => self.circuit.any_pair(pairs),
                };
                cells.push((packing.concat(front, back, tail), bit));
            }
            check_size(cells.len())?;
        }
        let is_function = left.is_function && right.is_function && tail > 0;
        Ok(Matrix::new(packing, left.arity - 1 + tail, cells).share(is_function))
    }

    /// Refuses at once to join more than `limit` pairs of unknowns, which would fill the circuit only after a long time.
    pub(super) fn foresee_pairs(&self, left: &Matrix, right: &Matrix, limit: usize) -> Result<(), Error> {
        if left.len().saturating_mul(right.len()) <= limit {
            return Ok(());
        }
        let row = |&key: &Key| right.places_with(self.packing, self.packing.last(key), right.arity - 1).len();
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

    /// `result[x·s] = matrix[s·x]`, for each atom `x`.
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
