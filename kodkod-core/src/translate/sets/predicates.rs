//! The operators from sets to a bit.

use kodkod_circuit::Bit;

use super::Algebra;
use super::matrix::Matrix;
use super::set::{Recipe, Set};
use crate::error::Error;

/// Two single atoms with more possible values than this are compared without a gate for each value.
const MAX_CELLWISE_EQUALITY: usize = 8;

impl Algebra<'_> {
    /// `∀ t: a[t] ⇒ b[t]`
    pub(crate) fn subset(&mut self, a: &Set, b: &Set) -> Result<Bit, Error> {
        let a = self.matrix(a)?;
        self.reserve(a.len())?;
        let mut conditions = Vec::new();
        for (key, in_a) in a.cells() {
            let in_b = self.cell(b, key);
            match self.circuit.implies(in_a, in_b) {
                Bit::FALSE => return Ok(Bit::FALSE),
                Bit::TRUE => {}
                condition => conditions.push(condition),
            }
        }
        Ok(self.circuit.all(conditions))
    }

    /// `∀ t: a[t] ⇔ b[t]`
    pub(crate) fn equal(&mut self, a: &Set, b: &Set) -> Result<Bit, Error> {
        let a = self.matrix(a)?;
        let b = self.matrix(b)?;
        self.reserve(a.len().max(b.len()))?;
        if a.aligned(&b).any(|(_, in_a, in_b)| in_a == !in_b) {
            return Ok(Bit::FALSE);
        }
        // A set of one atom at most that holds the known one holds no other.
        for (known, other) in [(&a, &b), (&b, &a)] {
            if other.is_lone() && known.bits == [Bit::TRUE] {
                return Ok(other.cell(known.keys[0]));
            }
        }
        if a.is_lone() && b.is_lone() && a.len().min(b.len()) > MAX_CELLWISE_EQUALITY {
            return Ok(self.same_atom(&a, &b));
        }
        let agreements: Vec<Bit> = a.aligned(&b).map(|(_, in_a, in_b)| self.circuit.iff(in_a, in_b)).collect();
        Ok(self.circuit.all(agreements))
    }

    /// `some (a & b) ∨ (no a ∧ no b)`, which is `a = b` for sets of one atom at most.
    fn same_atom(&mut self, a: &Matrix, b: &Matrix) -> Bit {
        let share_an_atom = self.circuit.select(a.aligned(b).map(|(_, in_a, in_b)| [in_a, in_b]));
        let some_a = self.circuit.any(a.bits.iter().copied());
        let some_b = self.circuit.any(b.bits.iter().copied());
        let are_empty = self.circuit.and(!some_a, !some_b);
        self.circuit.or(share_an_atom, are_empty)
    }

    /// `#{ t | set[t] } ≥ n`
    pub(crate) fn at_least(&mut self, set: &Set, n: usize) -> Result<Bit, Error> {
        if let (1, Some(Recipe::Product(left, right))) = (n, set.recipe()) {
            let some_left = self.at_least(left, 1)?;
            let some_right = self.at_least(right, 1)?;
            return Ok(self.circuit.and(some_left, some_right));
        }
        let matrix = self.matrix(set)?;
        Ok(if n > 1 && matrix.is_lone() { Bit::FALSE } else { self.circuit.at_least(&matrix.bits, n) })
    }
}
