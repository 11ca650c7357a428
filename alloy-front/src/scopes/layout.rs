//! Makes the atoms, and says which of them each sig must and may hold.
//!
//! Only exact and top-level sigs bring atoms. Every other sig draws on those that its parent's exact descendants leave.

use std::ops::Range;

use kodkod_core::{Atom, TupleSet, Universe};
use rustc_hash::FxHashMap;

use super::families::Families;
use super::sizes::Size;
use super::{Integers, too_many_atoms};
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::limits;
use crate::source::Span;
use crate::types::Sig;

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
    /// The atoms of `lower` that are known to be in no descendant, each with the text that puts it here.
    pub residents: Vec<(Atom, Span)>,
    /// The list that allows no atoms beyond `upper`.
    pub closed_by: Option<Span>,
    /// Whether `lower` and `upper` are left to constraints.
    pub is_loose: bool,
}

pub(crate) struct Layout {
    pub universe: Universe,
    /// By sig.
    pub extents: Vec<Extent>,
    pub strings: FxHashMap<Box<str>, Atom>,
    /// The atoms of the numbers that a subset sig holds and `Int` does not. As in Alloy*, they have no value.
    pub strays: FxHashMap<i32, Atom>,
    /// The atom for each one that the data names.
    pub named: Vec<Atom>,
}

impl Layout {
    pub(super) fn new(families: Families, integers: &Integers, strings: Vec<Box<str>>) -> Result<Self, Report> {
        let (Families { program, sizes, .. }, command, pools) = (families, families.goal.span, families.pooled());
        let sigs = program.parents_first.iter().map(|sig| program.sig(*sig)).filter(|sig| sig.takes_scope());
        let (pooled, sigs): (Vec<&Sig>, Vec<&Sig>) = sigs.partition(|sig| pools.contains(&program.family(sig.id)));
        let counts = count_atoms(&sigs, sizes);
        let total = sigs.iter().map(|sig| counts[sig.id.index()].own).fold(0, usize::saturating_add);
        if total > limits::ATOMS {
            return Err(Report::new(command, too_many_atoms()));
        }
        let (mut extents, names) = place_atoms(&sigs, sizes, &counts, total);
        let mut universe = Universe::new();
        for name in names {
            universe.add(name);
        }
        let named = families.lay_out(&pooled, &mut universe, &mut extents);
        if universe.len() > limits::ATOMS {
            return Err(Report::new(command, too_many_atoms()));
        }
        for number in &integers.atoms {
            universe.add_int((*number).into());
        }
        let strays = integers.strays().into_iter().map(|number| (number, universe.add(number.to_string()))).collect();
        let strings = strings.into_iter().map(|text| (universe.add(format!("\"{text}\"")), text));
        let strings = strings.map(|(atom, text)| (text, atom)).collect();
        Ok(Self { universe, extents, strings, strays, named })
    }

    /// The atoms of those of the numbers that have one.
    pub(crate) fn numbers<'n>(&self, numbers: impl IntoIterator<Item = &'n i32>) -> TupleSet {
        let atom = |number: &i32| self.universe.int_atom((*number).into()).or(self.strays.get(number).copied());
        TupleSet::from_atoms(numbers.into_iter().filter_map(atom))
    }
}

impl Extent {
    pub(crate) fn is_constant(&self) -> bool {
        self.least() == self.most()
    }

    /// The size of the lower bound.
    pub(crate) fn least(&self) -> usize {
        self.listing.as_ref().map_or(self.fixed.len(), |it| if it.is_loose { 0 } else { it.lower.len() })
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

#[derive(Clone, Copy, Default)]
struct Counts {
    /// The atoms that a sig's descendants bring.
    below: usize,
    /// Those that it brings itself.
    own: usize,
}

fn count_atoms(parents_first: &[&Sig], sizes: &[Size]) -> Vec<Counts> {
    let mut counts = vec![Counts::default(); sizes.len()];
    for sig in parents_first.iter().rev() {
        let brought = sig.children.iter().map(|child| counts[child.index()]).flat_map(|child| [child.below, child.own]);
        let below = brought.fold(0, usize::saturating_add);
        let Size { limit, is_exact } = sizes[sig.id.index()];
        let own = if is_exact || sig.is_top_level() { limit.saturating_sub(below) } else { 0 };
        counts[sig.id.index()] = Counts { below, own };
    }
    counts
}

/// Gives each sig one run of positions: first the atoms of its children in their order, then its own.
fn place_atoms(parents_first: &[&Sig], sizes: &[Size], counts: &[Counts], total: usize) -> (Vec<Extent>, Vec<String>) {
    let mut extents = vec![Extent::default(); sizes.len()];
    let mut names = vec![String::new(); total];
    let mut next_free = vec![0; sizes.len()];
    for sig in parents_first {
        let (id, parent) = (sig.id.index(), sig.parent.unwrap_or(SigId::UNIV).index());
        let (Counts { below, own }, Size { limit, is_exact }) = (counts[id], sizes[id]);
        let start = next_free[parent];
        let own = start + below..start + below + own;
        (next_free[id], next_free[parent]) = (start, own.end);
        for (index, position) in own.clone().enumerate() {
            names[position] = format!("{}${index}", sig.name);
        }
        let has_room = !is_exact && !sig.is_top_level() && limit > below;
        let shared = if has_room { extents[parent].shared.clone() } else { own.clone() };
        let (fixed, optional) = if is_exact { (start..own.end, 0..0) } else { (start..own.start, shared.clone()) };
        extents[id] = Extent { fixed, optional, shared, limit: limit.max(below), listing: None };
    }
    (extents, names)
}
