//! Which atoms one sig must and may hold.

use std::ops::Range;

use kodkod_core::{Atom, TupleSet};

use crate::source::Span;

/// The atoms of a sig that takes a scope, as positions in the universe.
#[derive(Clone, Default)]
pub(crate) struct Extent {
    /// Those that it always holds.
    pub fixed: Range<usize>,
    /// Those that it may hold besides.
    pub optional: Range<usize>,
    /// Those that it may hold and that no child always holds. No bound tells them apart.
    pub shared: Range<usize>,
    /// How many it may hold.
    pub limit: usize,
    /// In a family with a pool, this takes the place of `fixed` and `optional`, and `shared` is the whole pool.
    pub listing: Option<Box<Listing>>,
}

/// The atoms of a sig in a family with a pool.
#[derive(Clone)]
pub(crate) struct Listing {
    pub lower: TupleSet,
    pub upper: TupleSet,
    /// The size that an exact scope asks for.
    pub least: usize,
    /// The atoms of `lower` that are known to be in no descendant.
    pub residents: Vec<Resident>,
    /// The list that allows no atoms beyond `upper`.
    pub closed_by: Option<Span>,
    /// Whether `lower` and `upper` are left to constraints.
    pub is_loose: bool,
}

/// An atom that a sig always holds.
#[derive(Clone, Copy)]
pub(crate) struct Resident {
    pub atom: Atom,
    /// The text that puts it there.
    pub origin: Span,
}

impl Extent {
    pub(crate) fn is_constant(&self) -> bool {
        self.least() == self.most()
    }

    /// The size of the lower bound.
    pub(crate) fn least(&self) -> usize {
        match &self.listing {
            Some(listing) if listing.is_loose => 0,
            Some(listing) => listing.lower.len(),
            None => self.fixed.len(),
        }
    }

    /// The size of the upper bound.
    pub(crate) fn most(&self) -> usize {
        match &self.listing {
            Some(listing) if listing.is_loose => self.shared.len(),
            Some(listing) => listing.upper.len(),
            None => self.fixed.len() + self.optional.len(),
        }
    }

    /// The atoms that it holds in every instance.
    pub(crate) fn certain(&self) -> TupleSet {
        self.listing.as_ref().map_or_else(|| atoms(self.fixed.clone()), |listing| listing.lower.clone())
    }

    pub(crate) fn lower_bound(&self) -> TupleSet {
        if self.least() == 0 { TupleSet::empty(1) } else { self.certain() }
    }

    pub(crate) fn upper_bound(&self) -> TupleSet {
        match &self.listing {
            Some(listing) if listing.is_loose => atoms(self.shared.clone()),
            Some(listing) => listing.upper.clone(),
            None => atoms(self.fixed.clone().chain(self.optional.clone())),
        }
    }
}

fn atoms(positions: impl Iterator<Item = usize>) -> TupleSet {
    TupleSet::from_atoms(positions.map(|position| Atom::new(position as u32)))
}
