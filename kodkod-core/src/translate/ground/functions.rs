//! Deciding whether a leaf that is about to be made is a function.

use kodkod_circuit::Bit;

use super::Grounder;
use crate::logic::Term;
use crate::model::Atom;
use crate::options::Optimisation;
use crate::prepare::Functions;
use crate::translate::lasso::Time;
use crate::translate::sets::{Algebra, Matrix, Set};

impl Grounder<'_> {
    /// Whether `leaf`, within `upper`, is a function by the facts that `functions` has read.
    pub(in crate::translate) fn is_function(&mut self, leaf: &Term, upper: &Matrix, functions: &Functions) -> bool {
        let leaf = self.grounded.intern(leaf);
        let limited_rows = functions.limited_rows(&leaf);
        if !self.encoder.options.uses(Optimisation::Functions) || limited_rows.is_empty() {
            return false;
        }
        if functions.contains(&leaf) {
            return true;
        }
        // It still is one if each row that the bound allows is certain to be among those that the facts limit.
        let products: Vec<Vec<Set>> = limited_rows.iter().filter_map(|factors| self.rigid_sets(factors)).collect();
        let packing = self.encoder.packing;
        let mut sets = self.encoder.sets();
        upper.rows(packing, 1).all(|(row, _)| {
            let atoms = packing.unpack(row, upper.arity - 1);
            products.iter().any(|factors| certainly_holds(&mut sets, factors, atoms.clone()))
        })
    }

    /// Nothing if one of `terms` changes, or reads a relation that has no leaves yet.
    fn rigid_sets(&mut self, terms: &[Term]) -> Option<Vec<Set>> {
        let mut sets = Vec::new();
        for term in terms {
            if !term.free().is_empty() || term.traits().is_temporal() {
                return None;
            }
            sets.push(self.set(term, Time::FIRST).ok()?);
        }
        Some(sets)
    }
}

/// Whether the product of `factors` holds `tuple`, whatever the inputs are.
fn certainly_holds(sets: &mut Algebra, factors: &[Set], tuple: impl Iterator<Item = Atom>) -> bool {
    factors.iter().zip(tuple).all(|(factor, atom)| sets.cell(factor, atom.0.into()) == Bit::TRUE)
}
