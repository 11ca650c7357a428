//! The atoms of a top-level sig and its descendants when data names some of them.
//!
//! The family shares one pool: the named atoms, then as many others as the scope adds. Each sig's bounds are listed.

use std::ops::Range;

use kodkod_core::{Atom, TupleSet, Universe};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Extent, Listing};
use super::sizes::{DEFAULT_SCOPE, Size};
use crate::given::{Cell, Data, NamedAtom, Target};
use crate::ids::SigId;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{SigMultiplicity, Subject};
use crate::types::{Goal, Program, Sig};

/// What the pools are made from.
#[derive(Clone, Copy)]
pub(super) struct Families<'a> {
    pub program: &'a Program,
    pub goal: &'a Goal,
    pub data: &'a Data,
    pub sizes: &'a [Size],
    /// Pools every family, and leaves what declarations and data say of it to constraints.
    pub is_loose: bool,
}

/// An atom of a pool.
#[derive(Clone, Copy)]
struct Member {
    /// Its place in the data.
    named: Option<usize>,
    /// The most specific sig that always holds it, and the text that says so.
    home: Option<(SigId, Span)>,
}

/// What is known of a sig. Atoms are places in the pool.
#[derive(Default)]
struct Plan {
    lower: Vec<usize>,
    /// What its own lists allow.
    allowed: Option<(FxHashSet<usize>, Span)>,
    upper: Vec<usize>,
    /// The part of `upper` that no descendant is known to hold.
    free: Vec<usize>,
    /// The size that an exact scope asks for.
    least: usize,
    /// The atoms that it needs for itself and its descendants.
    need: usize,
    limit: usize,
}

struct Pool<'a> {
    from: Families<'a>,
    /// Parents first.
    sigs: Vec<&'a Sig>,
    members: Vec<Member>,
    plans: FxHashMap<SigId, Plan>,
    /// Whether a named atom may turn out to be in a sig below its home.
    has_undecided: bool,
}

impl<'a> Families<'a> {
    /// The top-level sigs that have a pool.
    pub(super) fn pooled(&self) -> FxHashSet<SigId> {
        if self.is_loose {
            return self.program.sig(SigId::UNIV).children.iter().copied().collect();
        }
        let listed = self.data.lists.iter().filter_map(|list| match list.target {
            Target::Sig(sig) if self.program.sig(sig).takes_scope() => Some(self.program.family(sig)),
            _ => None,
        });
        listed.chain(self.data.atoms.all.iter().map(|atom| atom.family)).collect()
    }

    /// Adds the pools of `sigs`, which come parents first, to `universe`. Returns the atom for each one of the data.
    pub(super) fn lay_out(self, sigs: &[&'a Sig], universe: &mut Universe, extents: &mut [Extent]) -> Vec<Atom> {
        let mut families: std::collections::BTreeMap<SigId, (Vec<&Sig>, Vec<Member>)> = Default::default();
        for sig in sigs {
            families.entry(self.program.family(sig.id)).or_default().0.push(sig);
        }
        for (place, NamedAtom { family, home, span, .. }) in self.data.atoms.all.iter().enumerate() {
            let member = Member { named: Some(place), home: home.map(|home| (home, *span)) };
            families.entry(*family).or_default().1.push(member);
        }
        let mut atoms = vec![Atom::new(0); self.data.atoms.all.len()];
        for (top, (sigs, members)) in families {
            let pool = Pool::new(self, sigs, members);
            let (start, top) = (universe.len(), &self.program.sig(top).name);
            for (index, member) in pool.members.iter().enumerate() {
                match member.named {
                    Some(place) => atoms[place] = universe.add(format!("{top}:{}", self.data.atoms.all[place].name)),
                    None => _ = universe.add(format!("{top}${index}")),
                }
            }
            pool.write_extents(start..universe.len(), extents);
        }
        atoms
    }

    fn has_scope(&self, sig: SigId) -> bool {
        self.goal.scope.entries.iter().any(|entry| entry.subject == Subject::Sig(sig))
    }

    fn has_exact_scope(&self, sig: SigId) -> bool {
        use crate::syntax::ast::Amount::Count;
        let mut entries = self.goal.scope.entries.iter().filter(|entry| entry.subject == Subject::Sig(sig));
        entries.any(|entry| matches!(entry.amount, Count(count) if count.is_exact()))
    }
}

impl<'a> Pool<'a> {
    fn new(from: Families<'a>, sigs: Vec<&'a Sig>, named: Vec<Member>) -> Self {
        let is_decided = |member: &Member| member.home.is_some_and(|(sig, _)| from.program.sig(sig).is_singleton());
        let plans = sigs.iter().map(|sig| (sig.id, Plan::default())).collect();
        let mut pool = Pool { from, sigs, members: Vec::new(), plans, has_undecided: !named.iter().all(is_decided) };
        named.into_iter().for_each(|member| pool.add(member));
        pool.read_lists();
        let sigs = pool.sigs.clone();
        sigs.iter().rev().for_each(|sig| pool.count_needs(sig));
        pool.fill();
        sigs.iter().for_each(|sig| pool.bound(sig));
        if from.is_loose {
            pool.loosen();
        }
        pool
    }

    fn plan(&mut self, sig: SigId) -> &mut Plan {
        self.plans.entry(sig).or_default()
    }

    fn add(&mut self, member: Member) {
        let (program, place) = (self.from.program, self.members.len());
        self.members.push(member);
        member
            .home
            .iter()
            .flat_map(|(home, _)| program.lineage(*home))
            .for_each(|sig| self.plan(sig).lower.push(place));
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
        }
    }

    /// The list that leaves `sig` no atoms but named ones.
    fn closed_by(&self, sig: SigId) -> Option<Span> {
        let listed = self.plans[&sig].allowed.as_ref().map(|(_, span)| *span);
        listed.or_else(|| self.from.data.closed.get(&sig).copied().filter(|_| !self.from.has_exact_scope(sig)))
    }

    /// Gives a sig of an exact size atoms of its own, unless named ones could take their place.
    fn count_needs(&mut self, sig: &Sig) {
        let Size { limit, is_exact } = self.from.sizes[sig.id.index()];
        let below: usize = sig.children.iter().map(|child| self.plans[child].need).fold(0, usize::saturating_add);
        let need = below.max(self.plans[&sig.id].lower.len());
        let is_sized = sig.is_singleton() || (is_exact && self.closed_by(sig.id).is_none());
        let least = if is_sized { need.max(limit).min(limits::ATOMS + 1) } else { 0 };
        let is_listed = self.from.program.lineage(sig.id).any(|sig| self.plans[&sig].allowed.is_some());
        if !is_listed && (!self.has_undecided || sig.is_top_level()) {
            let home = Some((sig.id, if sig.is_singleton() { sig.span } else { self.from.goal.span }));
            (self.plans[&sig.id].lower.len()..least).for_each(|_| self.add(Member { named: None, home }));
        }
        (self.plan(sig.id).least, self.plan(sig.id).need) = (least, need.max(least));
    }

    /// Adds the atoms that the scope allows beside the named ones.
    fn fill(&mut self) {
        let top = self.sigs[0].id;
        let size = match (&self.plans[&top], self.closed_by(top)) {
            (Plan { allowed: Some(_), .. }, _) => 0,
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
        let (plan, limit) = (&self.plans[&sig.id], self.limit(sig, parent));
        let mut upper = plan.lower.clone();
        if upper.len() < limit {
            let is_open = |place: &usize| self.members[*place].home.is_none();
            let inherited = match parent {
                Some(parent) => self.plans[&parent].free.clone(),
                None => (0..self.members.len()).filter(is_open).collect(),
            };
            // An atom of an abstract sig has to be in some child, whether or not a column of that child mentions it.
            let is_closed = self.closed_by(sig.id).is_some() && plan.need == plan.lower.len();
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
        (plan.limit, plan.upper, plan.free) = (limit.min(upper.len()), upper, free);
    }

    fn is_abstract(&self, sig: SigId) -> bool {
        self.from.program.sig(sig).is_abstract
    }

    /// The scope, grown to fit.
    fn limit(&self, sig: &Sig, parent: Option<SigId>) -> usize {
        let scope = |sig: SigId| self.from.sizes[sig.index()].limit;
        let own = scope(sig.id).max(self.plans[&sig.id].need);
        let Some(parent) = parent.map(|parent| self.from.program.sig(parent)) else { return self.members.len() };
        if is_at_most_one(sig) {
            return own.min(1);
        }
        if self.closed_by(sig.id).is_some() {
            return self.members.len();
        }
        let above = &self.plans[&parent.id];
        if !self.from.has_scope(sig.id) && above.limit > scope(parent.id) {
            return own.saturating_add(above.limit - scope(parent.id));
        }
        if !parent.is_abstract || !self.has_undecided || self.plans[&sig.id].least > 0 {
            return own;
        }
        let room = parent.children.iter().map(|child| scope(*child).max(self.plans[child].need));
        own + above.lower.len().saturating_sub(room.fold(0, usize::saturating_add))
    }

    /// Lifts each limit that follows from declarations or data rather than from the scope.
    fn loosen(&mut self) {
        let is_static = self.sigs.iter().all(|sig| !sig.is_var);
        let is_implied = |sig: &Sig| {
            let of_children = sig.children.iter().map(|child| self.plans[child].limit).sum::<usize>();
            let is_sum = sig.is_abstract && !sig.children.is_empty() && self.plans[&sig.id].limit >= of_children;
            let is_declared = is_at_most_one(sig) || (is_sum && is_static && !self.from.has_scope(sig.id));
            is_declared || self.closed_by(sig.id).is_some()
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

    fn write_extents(&self, positions: Range<usize>, extents: &mut [Extent]) {
        let atom = |place: usize| Atom::new((positions.start + place) as u32);
        let atoms = |places: &[usize]| TupleSet::from_atoms(places.iter().copied().map(atom));
        for sig in &self.sigs {
            let plan = &self.plans[&sig.id];
            let homes = plan.lower.iter().filter_map(|place| Some((atom(*place), self.members[*place].home?)));
            let listing = Listing {
                lower: atoms(&plan.lower),
                upper: atoms(&plan.upper),
                least: if sig.is_singleton() { 0 } else { plan.least },
                residents: homes.filter(|(_, (home, _))| *home == sig.id).map(|(atom, (_, why))| (atom, why)).collect(),
                closed_by: self.closed_by(sig.id),
                is_loose: self.from.is_loose,
            };
            let (shared, listing) = (positions.clone(), Some(Box::new(listing)));
            extents[sig.id.index()] = Extent { shared, limit: plan.limit, listing, ..Extent::default() };
        }
    }
}

fn is_at_most_one(sig: &Sig) -> bool {
    !sig.is_var && matches!(sig.multiplicity, Some(SigMultiplicity::One | SigMultiplicity::Lone))
}
