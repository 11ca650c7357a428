//! Expressions as binary numbers, where they read [`Coded`] leaves or the atoms of numbers.

use kodkod_circuit::Bit;

use super::{BoundValue, Grounder};
use crate::error::Error;
use crate::logic::{Op, Term};
use crate::translate::coded::{Coded, Scalar};
use crate::translate::lasso::Time;
use crate::translate::sets::Set;

impl Grounder<'_> {
    /// `term` in binary, if it is a coded leaf or reads one through functions.
    pub(super) fn coded(&mut self, term: &Term, time: Time) -> Result<Option<Coded>, Error> {
        if !self.leaves.has_coded() {
            return Ok(None);
        }
        self.cached(term, time, |caches| &mut caches.coded, Self::new_coded)
    }

    fn new_coded(&mut self, term: &Term, time: Time) -> Result<Option<Coded>, Error> {
        match (term.op(), term.args()) {
            (Op::Relation(relation), _) => Ok(self.leaves.in_state(self.encoder, relation, time.state)?.as_coded()),
            (Op::Variable(variable), _) => match self.value_of(variable) {
                BoundValue::Subset { leaf, .. } => Ok(leaf.as_coded()),
                BoundValue::Atom(_) => Ok(None),
            },
            (Op::Next, [operand]) if !operand.traits().sees_loop => self.coded(operand, time.next_state()),
            (Op::Join, [left, right]) if right.arity() > 1 => {
                let Some(right) = self.coded(right, time)? else { return Ok(None) };
                match self.set(left, time)? {
                    Set::Cells(left) if left.is_function => right.after(self.encoder, &left).map(Some),
                    _ => Ok(None),
                }
            }
            _ => Ok(None),
        }
    }

    /// `term` as a number, if it is the atom of one or is coded.
    pub(super) fn scalar(&mut self, term: &Term, time: Time) -> Result<Option<Scalar>, Error> {
        if let (Op::AtomOf, [number]) = (term.op(), term.args()) {
            let value = self.number(number, time)?;
            return Ok(Some(Scalar::of_number(self.encoder, value)));
        }
        if term.arity() != 1 {
            return Ok(None);
        }
        // The domain has arity 0, so its one tuple has the key 0.
        Ok(self.coded(term, time)?.map(|coded| coded.scalar_at(0)))
    }

    /// A set with as many tuples as `term`.
    pub(super) fn countable(&mut self, term: &Term, time: Time) -> Result<Set, Error> {
        match self.coded(term, time)? {
            Some(coded) => Ok(Set::Cells(coded.domain().clone())),
            None => self.set(term, time),
        }
    }

    /// `a in b`, if that is cheaper to ask of numbers than of cells.
    pub(super) fn coded_subset(&mut self, a: &Term, b: &Term, time: Time) -> Result<Option<Bit>, Error> {
        if let Some((a, b)) = self.scalar_pair(a, b, time)? {
            return Ok(Some(a.subset_of(self.encoder, &b)));
        }
        let Some(a) = self.coded(a, time)? else { return Ok(None) };
        if let Some(b) = self.coded(b, time)? {
            return Ok(Some(a.subset_of(self.encoder, &b)));
        }
        let b = self.set(b, time)?;
        a.subset_of_set(self.encoder, &b).map(Some)
    }

    /// `a = b`, if that is cheaper to ask of numbers than of cells.
    pub(super) fn coded_equal(&mut self, a: &Term, b: &Term, time: Time) -> Result<Option<Bit>, Error> {
        if let Some((a, b)) = self.scalar_pair(a, b, time)? {
            return Ok(Some(a.equals(self.encoder, &b)));
        }
        let a = self.coded(a, time)?;
        let b = self.coded(b, time)?;
        Ok(a.zip(b).map(|(a, b)| a.equals(self.encoder, &b)))
    }

    /// Both as scalars, if both are numbers already, or one is coded and the other holds one integer at most.
    fn scalar_pair(&mut self, a: &Term, b: &Term, time: Time) -> Result<Option<(Scalar, Scalar)>, Error> {
        if a.arity() > 1 {
            return Ok(None);
        }
        let are_numbers = *a.op() == Op::AtomOf && *b.op() == Op::AtomOf;
        let is_worthwhile = are_numbers || self.coded(a, time)?.is_some() || self.coded(b, time)?.is_some();
        if !is_worthwhile {
            return Ok(None);
        }
        let a = self.any_scalar(a, time)?;
        let b = self.any_scalar(b, time)?;
        Ok(a.zip(b))
    }

    /// As [`Grounder::scalar`], or else from the cells of `term`.
    fn any_scalar(&mut self, term: &Term, time: Time) -> Result<Option<Scalar>, Error> {
        if let Some(scalar) = self.scalar(term, time)? {
            return Ok(Some(scalar));
        }
        match self.set(term, time)? {
            Set::Cells(matrix) => Ok(Scalar::of_matrix(self.encoder, &matrix)),
            Set::Lazy(_) => Ok(None),
        }
    }
}
