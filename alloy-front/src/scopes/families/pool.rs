//! The atoms of one family, and what is known of each of its sigs.

use std::ops::Range;

use kodkod_core::{Atom, TupleSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inputs::Families;
use crate::given::{Cell, Coverage, TableTarget};
use crate::ids::SigId;
use crate::scopes::extent::{Extent, Listing, Resident};
use crate::source::Span;
use crate::syntax::ast::SigMultiplicity;
use crate::types::Sig;

/// An atom of a pool.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// Its place in the data.
    pub named: Option<usize>,
    pub home: Option<Home>,
}

/// The most specific sig that always holds an atom.
#[derive(Clone, Copy)]
pub(super) struct Home {
    pub sig: SigId,
    /// The text that says so.
    pub origin: Span,
}

/// The atoms that the lists of a sig allow.
pub(super) struct Allowed {
    pub places: FxHashSet<usize>,
    /// The last of those lists.
    pub list: Span,
}

/// What is known of a sig. Atoms are places in the pool.
#[derive(Default)]
pub(super) struct Plan {
    pub lower: Vec<usize>,
    pub allowed: Option<Allowed>,
    /// Whether one of its lists is exact.
    pub is_given_exactly: bool,
    pub upper: Vec<usize>,
    /// The part of `upper` that no descendant is known to hold.
    pub free: Vec<usize>,
    /// How many named atoms it is known to hold, in some state or other.
    pub known: usize,
    /// How many it may have to hold, as some are known only to be in it or in other sigs, which lack room.
    pub load: usize,
    /// How much of that load the scopes of its children have no room for, if it is abstract.
    pub overflow: usize,
    /// The most atoms that the lists of it or of its children leave it.
    pub capacity: Option<usize>,
    /// The size that an exact scope asks for.
    pub size: Option<usize>,
    /// The atoms that it needs for itself and its descendants.
    pub need: usize,
    pub limit: usize,
}

impl Plan {
    /// Whether its lists, if it has any, allow an atom.
    pub(super) fn allows(&self, place: usize) -> bool {
        self.allowed.as_ref().is_none_or(|allowed| allowed.places.contains(&place))
    }
}

pub(super) struct Pool<'a> {
    pub from: Families<'a>,
    /// Parents first.
    pub sigs: Vec<&'a Sig>,
    pub members: Vec<Member>,
    pub plans: FxHashMap<SigId, Plan>,
    /// Whether a named atom may turn out to be in a sig below its home.
    pub has_undecided: bool,
}

impl<'a> Pool<'a> {
    /// A pool of the `named` atoms, with what the lists say of each sig.
    pub(super) fn new(from: Families<'a>, sigs: Vec<&'a Sig>, named: Vec<Member>) -> Self {
        let is_decided = |member: &Member| member.home.is_some_and(|home| from.program.sig(home.sig).is_singleton());
        let plans = sigs.iter().map(|sig| (sig.id, Plan::default())).collect();
        let mut pool = Pool { from, sigs, members: Vec::new(), plans, has_undecided: !named.iter().all(is_decided) };
        for member in named {
            pool.add(member);
        }
        pool.read_lists();
        pool
    }

    pub(super) fn plan(&mut self, sig: SigId) -> &mut Plan {
        self.plans.entry(sig).or_default()
    }

    pub(super) fn add(&mut self, member: Member) {
        let place = self.members.len();
        self.members.push(member);
        if let Some(home) = member.home {
            for sig in self.from.program.lineage(home.sig) {
                self.plan(sig).lower.push(place);
            }
        }
    }

    fn read_lists(&mut self) {
        let places = self.members.iter().enumerate().filter_map(|(place, it)| Some((Cell::Atom(it.named?), place)));
        let places: FxHashMap<Cell, usize> = places.collect();
        for list in self.from.data.lists.iter().filter(|list| list.coverage.is_upper()) {
            let TableTarget::Sig(sig) = list.target else { continue };
            if self.from.program.sig(sig).is_var {
                continue;
            }
            let Some(plan) = self.plans.get_mut(&sig) else { continue };
            let listed = list.cells.iter().filter_map(|cell| places.get(cell).copied());
            let places = listed.filter(|place| plan.allows(*place)).collect();
            plan.allowed = Some(Allowed { places, list: list.span });
            plan.is_given_exactly |= list.coverage == Coverage::Exactly;
        }
    }

    /// The list that leaves `sig` no atoms but named ones.
    pub(super) fn closed_by(&self, sig: SigId) -> Option<Span> {
        if let Some(allowed) = &self.plans[&sig].allowed {
            return Some(allowed.list);
        }
        let list = *self.from.data.closed.get(&sig)?;
        if self.from.has_exact_scope(sig) { None } else { Some(list) }
    }

    pub(super) fn write_extents(&self, positions: Range<usize>, extents: &mut [Extent]) {
        let atom = |place: usize| Atom::new((positions.start + place) as u32);
        let atoms = |places: &[usize]| TupleSet::from_atoms(places.iter().copied().map(atom));
        for sig in &self.sigs {
            let plan = &self.plans[&sig.id];
            let resident = |place: &usize| {
                let home = self.members[*place].home.filter(|home| home.sig == sig.id)?;
                Some(Resident { atom: atom(*place), origin: home.origin })
            };
            let listing = Listing {
                lower: atoms(&plan.lower),
                upper: atoms(&plan.upper),
                least: if sig.is_singleton() { 0 } else { plan.size.unwrap_or(0) },
                residents: plan.lower.iter().filter_map(resident).collect(),
                closed_by: self.closed_by(sig.id),
                is_loose: self.from.is_loose,
            };
            extents[sig.id.index()] = Extent {
                shared: positions.clone(),
                limit: plan.limit,
                listing: Some(Box::new(listing)),
                ..Extent::default()
            };
        }
    }
}

pub(super) fn is_at_most_one(sig: &Sig) -> bool {
    !sig.is_var && matches!(sig.multiplicity, Some(SigMultiplicity::One | SigMultiplicity::Lone))
}
