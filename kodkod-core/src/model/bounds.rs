//! What each relation must and may hold.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Atom, TupleSet, Universe};
use crate::error::Error;
use crate::logic::{Expr, Relation};

/// A lower and an upper bound for each relation. They hold in every state.
///
/// Bounding a relation again replaces its bounds and keeps its place in the order.
#[derive(Clone, Debug)]
pub struct Bounds {
    universe: Universe,
    entries: Vec<Bound>,
    places: FxHashMap<Relation, usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub(crate) relation: Relation,
    pub(crate) lower: Arc<TupleSet>,
    pub(crate) upper: Upper,
}

impl Bound {
    pub(crate) fn is_exact(&self) -> bool {
        matches!(&self.upper, Upper::Listed(upper) if upper.len() == self.lower.len())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Upper {
    Listed(Arc<TupleSet>),
    Within(Expr),
}

impl Bounds {
    /// No relations yet.
    pub fn new(universe: Universe) -> Bounds {
        Bounds { universe, entries: Vec::new(), places: FxHashMap::default() }
    }

    /// The atoms that the bounds are over.
    pub fn universe(&self) -> &Universe {
        &self.universe
    }

    /// The bounded relations, in the order in which they were first bounded.
    pub fn relations(&self) -> impl ExactSizeIterator<Item = &Relation> {
        self.entries.iter().map(|bound| &bound.relation)
    }

    /// `relation` holds all of `lower` and nothing outside `upper`.
    ///
    /// # Errors
    /// If a set has the wrong arity or a foreign atom, or `lower` is not within `upper`.
    pub fn bound(&mut self, relation: &Relation, lower: TupleSet, upper: TupleSet) -> Result<(), Error> {
        self.check_fits(relation, &upper)?;
        if !lower.is_subset(&upper) {
            return Err(Error::Bounds(format!("the lower bound of {relation:?} is not within its upper bound")));
        }
        self.insert(relation, Arc::new(lower), Upper::Listed(Arc::new(upper)))
    }

    /// `relation` holds just `tuples`.
    ///
    /// # Errors
    /// If the set has the wrong arity or a foreign atom.
    pub fn bound_exactly(&mut self, relation: &Relation, tuples: TupleSet) -> Result<(), Error> {
        let tuples = Arc::new(tuples);
        self.insert(relation, tuples.clone(), Upper::Listed(tuples))
    }

    /// `relation` may hold the tuples of `within`, an expression over other relations.
    ///
    /// Unions and products in `within` are not spelled out until the constraints have narrowed them. If `within` has
    /// only exact relations, unions and products, this is a bound like any other. Otherwise the solver may allow any
    /// tuples beyond the value of `within` or none, so also state as a constraint that `relation` lies within it.
    ///
    /// # Errors
    /// If the arities differ.
    pub fn bound_by(&mut self, relation: &Relation, within: &Expr) -> Result<(), Error> {
        self.bound_between(relation, TupleSet::empty(relation.arity()), within)
    }

    /// As [`Bounds::bound_by`], and `relation` holds all of `lower`, whatever `within` allows.
    ///
    /// # Errors
    /// If the arities differ, or `lower` has a foreign atom.
    pub fn bound_between(&mut self, relation: &Relation, lower: TupleSet, within: &Expr) -> Result<(), Error> {
        if within.arity()? != relation.arity() {
            return Err(Error::Bounds(format!("the bound of {relation:?} has another arity")));
        }
        self.insert(relation, Arc::new(lower), Upper::Within(within.clone()))
    }

    pub(crate) fn entries(&self) -> &[Bound] {
        &self.entries
    }

    pub(crate) fn get(&self, relation: &Relation) -> Option<&Bound> {
        self.places.get(relation).map(|&place| &self.entries[place])
    }

    /// The one atom that `relation` holds, if its bounds say so.
    pub(crate) fn single_atom(&self, relation: &Relation) -> Option<Atom> {
        let bound = self.get(relation)?;
        match bound.lower.atoms() {
            &[atom] if bound.is_exact() => Some(atom),
            _ => None,
        }
    }

    /// The tuples that `relation` must hold, if it has bounds.
    pub fn lower(&self, relation: &Relation) -> Option<&TupleSet> {
        self.get(relation).map(|bound| &*bound.lower)
    }

    /// Adds the bounds of `other`.
    ///
    /// # Errors
    /// If one of its relations has bounds here already, or it has a foreign atom.
    pub fn extend(&mut self, other: &Bounds) -> Result<(), Error> {
        for bound in &other.entries {
            if self.places.contains_key(&bound.relation) {
                return Err(Error::Bounds(format!("{:?} has bounds already", bound.relation)));
            }
            if let Upper::Listed(upper) = &bound.upper {
                self.check_fits(&bound.relation, upper)?;
            }
            self.insert(&bound.relation, bound.lower.clone(), bound.upper.clone())?;
        }
        Ok(())
    }

    fn insert(&mut self, relation: &Relation, lower: Arc<TupleSet>, upper: Upper) -> Result<(), Error> {
        self.check_fits(relation, &lower)?;
        let bound = Bound { relation: relation.clone(), lower, upper };
        let place = *self.places.entry(relation.clone()).or_insert(self.entries.len());
        match self.entries.get_mut(place) {
            Some(old) => *old = bound,
            None => self.entries.push(bound),
        }
        Ok(())
    }

    fn check_fits(&self, relation: &Relation, tuples: &TupleSet) -> Result<(), Error> {
        if tuples.arity() != relation.arity() {
            return Err(Error::Bounds(format!("a bound of {relation:?} has another arity")));
        }
        if tuples.atoms().iter().any(|atom| atom.index() >= self.universe.len()) {
            return Err(Error::Bounds(format!("a bound of {relation:?} has an atom outside the universe")));
        }
        Ok(())
    }
}
