//! Works out which atoms of a pool each sig must and may hold.

use super::inputs::Families;
use super::pool::{Home, Member, Plan, Pool, is_at_most_one};
use crate::ids::SigId;
use crate::limits;
use crate::scopes::sizes::DEFAULT_SCOPE;
use crate::types::Sig;

/// The pool of `sigs`, which come parents first. Needs are counted from the leaves up, and bounds from the top down.
pub(super) fn plan<'a>(from: Families<'a>, sigs: Vec<&'a Sig>, named: Vec<Member>) -> Pool<'a> {
    let mut pool = Pool::new(from, sigs, named);
    let undecided = pool.count_known();
    let sigs = pool.sigs.clone();
    for sig in sigs.iter().rev() {
        pool.count_needs(sig);
        pool.settle_residents(sig);
    }
    pool.make_room_for(undecided);
    pool.fill();
    for sig in sigs {
        pool.bound(sig);
    }
    if from.is_loose {
        pool.loosen();
    }
    pool
}

impl Pool<'_> {
    /// Gives a sig of an exact size the atoms that it lacks, unless the solver has named ones to choose from.
    fn settle_residents(&mut self, sig: &Sig) {
        let plan = &self.plans[&sig.id];
        let lacking = plan.size.unwrap_or(0).saturating_sub(plan.lower.len());
        if lacking == 0 || (self.has_undecided && !sig.is_top_level()) {
            return;
        }
        let mut spare = Vec::new();
        if self.has_undecided {
            let is_spare = |place: &usize| self.members[*place].home.is_none() && plan.allows(*place);
            spare.extend((0..self.members.len()).filter(is_spare));
        }
        if spare.len() > lacking {
            return;
        }
        // An atom that data merely allows can do all that an unnamed one can, so those come first.
        let origin = if sig.is_singleton() { sig.span } else { self.from.goal.span };
        let home = Some(Home { sig: sig.id, origin });
        for place in &spare {
            self.members[*place].home = home;
        }
        self.plan(sig.id).lower.extend(&spare);
        if self.from.program.lineage(sig.id).all(|sig| self.plans[&sig].allowed.is_none()) {
            for _ in spare.len()..lacking {
                self.add(Member { named: None, home });
            }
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
        // One atom past the limit is enough for the layout to refuse it.
        let size = size.min(limits::ATOMS + 1).max(self.members.len());
        self.members.resize(size, Member { named: None, home: None });
    }

    /// Works out the upper bound and the limit of a sig from those of its parent.
    fn bound(&mut self, sig: &Sig) {
        let parent = if sig.is_top_level() { None } else { sig.parent };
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
            let must_take = |place: &usize| self.members[*place].home.is_some_and(|home| self.is_abstract(home.sig));
            upper.extend(inherited.into_iter().filter(|place| match &plan.allowed {
                Some(allowed) => allowed.places.contains(place),
                None => !is_closed || must_take(place),
            }));
        }
        let is_free =
            |place: &&usize| self.members[**place].home.is_none_or(|home| self.from.program.extends(sig.id, home.sig));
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
        let mut plans = abstract_sigs.map(|above| &self.plans[&above]);
        plans.any(|plan| plan.size.is_some_and(|size| size > plan.lower.len()))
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
        for sig in implied {
            self.plan(sig).limit = size;
        }
    }
}
