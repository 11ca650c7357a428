//! The atoms of one family, and which of them each of its sigs must and may hold.

use std::ops::Range;

use kodkod_core::{Atom, TupleSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Families;
use crate::given::{Cell, Coverage, Target};
use crate::ids::SigId;
use crate::limits;
use crate::scopes::layout::{Extent, Listing};
use crate::scopes::sizes::DEFAULT_SCOPE;
use crate::source::Span;
use crate::syntax::ast::SigMultiplicity;
use crate::types::Sig;

/// An atom of a pool.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// Its place in the data.
    pub named: Option<usize>,
    /// The most specific sig that always holds it, and the text that says so.
    pub home: Option<(SigId, Span)>,
}

/// What is known of a sig. Atoms are places in the pool.
#[derive(Default)]
pub(super) struct Plan {
    pub lower: Vec<usize>,
    /// What its own lists allow.
    pub allowed: Option<(FxHashSet<usize>, Span)>,
    /// Whether one of those lists is exact.
    pub is_given_exactly: bool,
    upper: Vec<usize>,
    /// The part of `upper` that no descendant is known to hold.
    free: Vec<usize>,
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

pub(super) struct Pool<'a> {
    pub from: Families<'a>,
    /// Parents first.
    sigs: Vec<&'a Sig>,
    pub members: Vec<Member>,
    pub plans: FxHashMap<SigId, Plan>,
    /// Whether a named atom may turn out to be in a sig below its home.
    has_undecided: bool,
}

impl<'a> Pool<'a> {
    pub(super) fn new(from: Families<'a>, sigs: Vec<&'a Sig>, named: Vec<Member>) -> Self {
        let is_decided = |member: &Member| member.home.is_some_and(|(sig, _)| from.program.sig(sig).is_singleton());
        let plans = sigs.iter().map(|sig| (sig.id, Plan::default())).collect();
        let mut pool = Pool { from, sigs, members: Vec::new(), plans, has_undecided: !named.iter().all(is_decided) };
        named.into_iter().for_each(|member| pool.add(member));
        pool.read_lists();
        let undecided = pool.count_known();
        let sigs = pool.sigs.clone();
        for sig in sigs.iter().rev() {
            pool.count_needs(sig);
            pool.settle_residents(sig);
        }
        pool.make_room_for(undecided);
        pool.fill();
        sigs.iter().for_each(|sig| pool.bound(sig));
        if from.is_loose {
            pool.loosen();
        }
        pool
    }

    pub(super) fn plan(&mut self, sig: SigId) -> &mut Plan {
        self.plans.entry(sig).or_default()
    }

    fn add(&mut self, member: Member) {
        let place = self.members.len();
        self.members.push(member);
        if let Some((home, _)) = member.home {
            self.from.program.lineage(home).for_each(|sig| self.plan(sig).lower.push(place));
        }
    }

    fn read_lists(&mut self) {
        let places = self.members.iter().enumerate().filter_map(|(place, it)| Some((Cell::Atom(it.named?), place)));
        let places: FxHashMap<Cell, usize> = places.collect();
        for list in self.from.data.lists.iter().filter(|list| list.coverage.is_upper()) {
            let Target::Sig(sig) = list.target else { continue };
            let Some(plan) = self.plans.get_mut(&sig).filter(|_| !self.from.program.sig(sig).is_var) else { continue };
            let listed = list.cells.iter().filter_map(|cell| places.get(cell).copied());
            let allowed = listed.filter(|place| plan.allowed.as_ref().is_none_or(|(atoms, _)| atoms.contains(place)));
            plan.allowed = Some((allowed.collect(), list.span));
            plan.is_given_exactly |= list.coverage == Coverage::Exactly;
        }
    }

    /// The list that leaves `sig` no atoms but named ones.
    pub(super) fn closed_by(&self, sig: SigId) -> Option<Span> {
        let listed = self.plans[&sig].allowed.as_ref().map(|(_, span)| *span);
        listed.or_else(|| self.from.data.closed.get(&sig).copied().filter(|_| !self.from.has_exact_scope(sig)))
    }

    /// Gives a sig of an exact size the atoms that it lacks, unless the solver has named ones to choose from.
    fn settle_residents(&mut self, sig: &Sig) {
        let plan = &self.plans[&sig.id];
        let lacking = plan.size.unwrap_or(0).saturating_sub(plan.lower.len());
        if lacking == 0 || (self.has_undecided && !sig.is_top_level()) {
            return;
        }
        let is_allowed = |place: &usize| plan.allowed.as_ref().is_none_or(|(allowed, _)| allowed.contains(place));
        let places = 0..if self.has_undecided { self.members.len() } else { 0 };
        let spare: Vec<usize> = places.filter(|place| self.members[*place].home.is_none()).filter(is_allowed).collect();
        if spare.len() > lacking {
            return;
        }
        // An atom that data merely allows can do all that an unnamed one can, so those come first.
        let home = Some((sig.id, if sig.is_singleton() { sig.span } else { self.from.goal.span }));
        spare.iter().for_each(|place| self.members[*place].home = home);
        self.plan(sig.id).lower.extend(&spare);
        if self.from.program.lineage(sig.id).all(|sig| self.plans[&sig].allowed.is_none()) {
            (spare.len()..lacking).for_each(|_| self.add(Member { named: None, home }));
        }
    }

    /// Adds the atoms that the scope allows beside the named ones.
    fn fill(&mut self) {
        let top = self.sigs[0].id;
        let size = match (&self.plans[&top], self.closed_by(top)) {
            (Plan { allowed: Some(_), .. }, _) => 0,
            (Plan { size: Some(size), .. }, _) => *size,
            (plan, Some(_)) => plan.need,
            (plan, None) => plan.need.max(self.from.sizes[top.index()].limit),
        };
        self.grow_to(size);
    }

    fn grow_to(&mut self, size: usize) {
        let size = size.min(limits::ATOMS + 1).max(self.members.len());
        self.members.resize(size, Member { named: None, home: None });
    }

    /// Works out the upper bound and the limit of a sig from those of its parent.
    fn bound(&mut self, sig: &Sig) {
        let parent = sig.parent.filter(|_| !sig.is_top_level());
        self.share_load(sig, parent);
        let limit = self.limit(sig, parent);
        let plan = &self.plans[&sig.id];
        let mut upper = plan.lower.clone();
        if upper.len() < limit {
            let is_open = |place: &usize| self.members[*place].home.is_none();
            let inherited = match parent {
                Some(parent) => self.plans[&parent].free.clone(),
                None => (0..self.members.len()).filter(is_open).collect(),
            };
            // An atom of an abstract sig has to be in some child, whether or not a column of that child mentions it.
            let is_closed = self.closed_by(sig.id).is_some() && plan.need == plan.lower.len() && !self.must_fill(sig);
            let must_take = |place: &usize| self.members[*place].home.is_some_and(|(home, _)| self.is_abstract(home));
            upper.extend(inherited.into_iter().filter(|place| match &plan.allowed {
                Some((allowed, _)) => allowed.contains(place),
                None => !is_closed || must_take(place),
            }));
        }
        let is_free =
            |place: &&usize| self.members[**place].home.is_none_or(|(home, _)| self.from.program.extends(sig.id, home));
        let free = upper.iter().filter(is_free).copied().collect();
        let plan = self.plan(sig.id);
        plan.limit = limit.min(upper.len());
        plan.upper = upper;
        plan.free = free;
    }

    fn is_abstract(&self, sig: SigId) -> bool {
        self.from.program.sig(sig).is_abstract
    }

    /// Whether `sig` lies below an abstract sig of an exact size whose atoms are yet to be chosen.
    fn must_fill(&self, sig: &Sig) -> bool {
        let abstract_sigs = self.from.program.lineage(sig.id).skip(1).take_while(|above| self.is_abstract(*above));
        abstract_sigs.map(|above| &self.plans[&above]).any(|plan| plan.size.is_some_and(|size| size > plan.lower.len()))
    }

    /// Lifts each limit that follows from declarations or data rather than from the scope.
    fn loosen(&mut self) {
        let is_static = self.sigs.iter().all(|sig| !sig.is_var);
        let is_implied = |sig: &Sig| {
            let of_children = sig.children.iter().map(|child| self.plans[child].limit).sum::<usize>();
            let is_sum = sig.is_abstract && !sig.children.is_empty() && self.plans[&sig.id].limit >= of_children;
            let is_declared = is_at_most_one(sig) || (is_sum && is_static && !self.from.has_scope(sig.id));
            is_declared || (self.closed_by(sig.id).is_some() && self.plans[&sig.id].size.is_none())
        };
        let implied: Vec<SigId> = self.sigs.iter().filter(|sig| is_implied(sig)).map(|sig| sig.id).collect();
        let top = self.sigs[0].id;
        if implied.contains(&top) {
            let overall = self.from.goal.scope.overall.unwrap_or(DEFAULT_SCOPE);
            self.grow_to(if self.from.has_scope(top) { self.from.sizes[top.index()].limit } else { overall });
        }
        let size = self.members.len();
        implied.into_iter().for_each(|sig| self.plan(sig).limit = size);
    }

    pub(super) fn write_extents(&self, positions: Range<usize>, extents: &mut [Extent]) {
        let atom = |place: usize| Atom::new((positions.start + place) as u32);
        let atoms = |places: &[usize]| TupleSet::from_atoms(places.iter().copied().map(atom));
        for sig in &self.sigs {
            let plan = &self.plans[&sig.id];
            let homes = plan.lower.iter().filter_map(|place| Some((atom(*place), self.members[*place].home?)));
            let listing = Listing {
                lower: atoms(&plan.lower),
                upper: atoms(&plan.upper),
                least: if sig.is_singleton() { 0 } else { plan.size.unwrap_or(0) },
                residents: homes.filter(|(_, (home, _))| *home == sig.id).map(|(atom, (_, why))| (atom, why)).collect(),
                closed_by: self.closed_by(sig.id),
                is_loose: self.from.is_loose,
            };
            let (shared, listing) = (positions.clone(), Some(Box::new(listing)));
            extents[sig.id.index()] = Extent { shared, limit: plan.limit, listing, ..Extent::default() };
        }
    }
}

pub(super) fn is_at_most_one(sig: &Sig) -> bool {
    !sig.is_var && matches!(sig.multiplicity, Some(SigMultiplicity::One | SigMultiplicity::Lone))
}
