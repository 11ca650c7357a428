//! The operators from sets to a set, apart from join and closure.

use std::rc::Rc;

use kodkod_circuit::Bit;

use super::matrix::Matrix;
use super::packing::Key;
use super::set::{Recipe, Set};
use super::{Algebra, MAX_EAGER_CELLS};
use crate::error::Error;

impl Algebra<'_> {
    /// `(left -> right)[s·t] = left[s] ∧ right[t]`
    pub(crate) fn product(&mut self, left: &Set, right: &Set) -> Result<Set, Error> {
        let arity = left.arity() + right.arity();
        let size = left.size().saturating_mul(right.size());
        // Such a product is no larger than one of its factors.
        let is_thin = matches!((left, right), (Set::Cells(a), Set::Cells(b)) if a.len().min(b.len()) <= 1);
        if size == 0 {
            Ok(self.set(arity, []))
        } else if self.is_lazy && size > MAX_EAGER_CELLS && !is_thin {
            Ok(Set::lazy(arity, size, Recipe::Product(left.clone(), right.clone())))
        } else {
            self.reserve(size)?;
            self.expand_product(left, right).map(Set::Cells)
        }
    }

    pub(super) fn expand_product(&mut self, left: &Set, right: &Set) -> Result<Rc<Matrix>, Error> {
        let left = self.matrix(left)?;
        let right = self.matrix(right)?;
        let packing = self.packing;
        let pairs = left.cells().flat_map(|a| right.cells().map(move |b| (a, b)));
        let cells = pairs.map(|((front, in_left), (back, in_right))| {
            (packing.concat(front, back, right.arity), self.circuit.and(in_left, in_right))
        });
        let is_function = if right.arity == 0 { left.is_function } else { right.is_function };
        Ok(Matrix::new(packing, left.arity + right.arity, cells).share(is_function))
    }

    /// `(a + … + z)[t] = a[t] ∨ … ∨ z[t]`
    pub(crate) fn union(&mut self, arity: usize, mut parts: Vec<Set>) -> Result<Set, Error> {
        parts.retain(|part| part.size() > 0);
        let (mut lazy, eager): (Vec<Set>, Vec<Set>) = parts.into_iter().partition(|part| part.recipe().is_some());
        if !eager.is_empty() || lazy.is_empty() {
            lazy.push(Set::Cells(self.expand_union(arity, &eager)?));
        }
        let size = lazy.iter().map(Set::size).fold(0, usize::saturating_add);
        if lazy.len() == 1 { Ok(lazy.remove(0)) } else { self.lazy_if_cheap(arity, size, Recipe::Union(lazy)) }
    }

    pub(super) fn expand_union(&mut self, arity: usize, parts: &[Set]) -> Result<Rc<Matrix>, Error> {
        self.reserve(parts.iter().map(Set::size).sum())?;
        let parts = parts.iter().map(|part| self.matrix(part)).collect::<Result<Vec<_>, _>>()?;
        Ok(match &parts[..] {
            [only] => only.clone(),
            [a, b] => Rc::new(self.either(a, b)),
            _ => Rc::new(self.gather(arity, parts.iter().flat_map(|part| part.cells()).collect())),
        })
    }

    fn either(&mut self, a: &Matrix, b: &Matrix) -> Matrix {
        let cells = a.aligned(b).map(|(key, in_a, in_b)| (key, self.circuit.or(in_a, in_b)));
        Matrix::new(self.packing, a.arity, cells)
    }

    /// `(a & b)[t] = a[t] ∧ b[t]`
    pub(crate) fn intersection(&mut self, a: &Set, b: &Set) -> Result<Set, Error> {
        if a.size() <= b.size() { self.filter(a, b, true) } else { self.filter(b, a, true) }
    }

    /// `(a - b)[t] = a[t] ∧ ¬b[t]`
    pub(crate) fn difference(&mut self, a: &Set, b: &Set) -> Result<Set, Error> {
        self.filter(a, b, false)
    }

    /// `result[t] = set[t] ∧ (test[t] = wanted)`
    fn filter(&mut self, set: &Set, test: &Set, wanted: bool) -> Result<Set, Error> {
        match (set.recipe(), test.recipe()) {
            (None, _) => self.expand_filter(set, test, wanted).map(Set::Cells),
            // (a -> b) & (c -> d) = (a & c) -> (b & d)
            (Some(Recipe::Product(a, b)), Some(Recipe::Product(c, d))) if wanted && a.arity() == c.arity() => {
                let front = self.intersection(a, c)?;
                let back = self.intersection(b, d)?;
                self.product(&front, &back)
            }
            _ => self.lazy_if_cheap(set.arity(), set.size(), Recipe::Filter(set.clone(), test.clone(), wanted)),
        }
    }

    pub(super) fn expand_filter(&mut self, set: &Set, test: &Set, wanted: bool) -> Result<Rc<Matrix>, Error> {
        let matrix = self.matrix(set)?;
        self.reserve(matrix.len())?;
        let packing = self.packing;
        let cells = matrix.cells().map(|(key, bit)| {
            let passes = self.cell(test, key).negated_if(!wanted);
            (key, self.circuit.and(bit, passes))
        });
        let is_function = matrix.is_function || (wanted && test.is_function());
        Ok(Matrix::new(packing, matrix.arity, cells).share(is_function))
    }

    /// `result[x·t] = set[x·t] ∧ ¬atoms[x]`, for each atom `x`.
    pub(crate) fn without_rows(&mut self, set: &Set, atoms: &Set) -> Result<Set, Error> {
        match set.recipe() {
            Some(Recipe::Product(left, right)) if left.arity() > 0 => {
                let left = self.without_rows(left, atoms)?;
                self.product(&left, right)
            }
            Some(Recipe::Union(parts)) => {
                let parts = parts.iter().map(|part| self.without_rows(part, atoms)).collect::<Result<_, _>>()?;
                self.union(set.arity(), parts)
            }
            _ => {
                let matrix = self.matrix(set)?;
                let packing = self.packing;
                let cells = matrix.cells().map(|(key, bit)| {
                    let is_dropped = self.cell(atoms, packing.front(key, matrix.arity - 1));
                    (key, self.circuit.and(bit, !is_dropped))
                });
                Ok(Set::Cells(Matrix::new(packing, matrix.arity, cells).share(matrix.is_function)))
            }
        }
    }

    /// `(old ++ new)[x·t] = new[x·t] ∨ (old[x·t] ∧ ¬∃ u: new[x·u])`, for each atom `x`.
    pub(crate) fn overridden(&mut self, old: &Set, new: &Set) -> Result<Set, Error> {
        let is_function = old.arity() > 1 && old.is_function() && new.is_function();
        let new = self.matrix(new)?;
        let mut domain = Vec::new();
        for (atom, places) in new.rows(self.packing, new.arity - 1) {
            domain.push((atom, self.circuit.any(new.bits[places].iter().copied())));
        }
        let kept = self.without_rows(old, &self.set(1, domain))?;
        let kept = self.matrix(&kept)?;
        Ok(Set::Cells(self.either(&kept, &new).share(is_function)))
    }

    /// `result[t] = if condition then then[t] else otherwise[t]`
    pub(crate) fn if_else(&mut self, condition: Bit, then: &Set, otherwise: &Set) -> Result<Set, Error> {
        let then = self.matrix(then)?;
        let otherwise = self.matrix(otherwise)?;
        let cells = then.aligned(&otherwise).map(|(key, a, b)| (key, self.circuit.if_else(condition, a, b)));
        let is_function = then.is_function && otherwise.is_function;
        Ok(Set::Cells(Matrix::new(self.packing, then.arity, cells).share(is_function)))
    }

    /// `result[u] = ⋁ { set[t] | the columns of t, in the given order, are u }`
    pub(crate) fn project(&mut self, set: &Set, columns: &[usize]) -> Result<Set, Error> {
        let matrix = self.matrix(set)?;
        self.reserve(matrix.len())?;
        let packing = self.packing;
        let project = |key: Key| {
            let atoms = columns.iter().map(|&column| packing.column(key, matrix.arity, column));
            atoms.fold(0, |front, atom| packing.concat(front, atom, 1))
        };
        let cells = matrix.cells().map(|(key, bit)| (project(key), bit)).collect();
        Ok(Set::Cells(Rc::new(self.gather(columns.len(), cells))))
    }
}
