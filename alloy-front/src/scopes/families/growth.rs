//! How far the scopes of a family grow to fit the data.
//!
//! A scope grows for atoms that the data requires. An exact one never grows for those that it merely allows.

use std::collections::BTreeMap;

use super::pool::{Pool, is_at_most_one};
use crate::ids::SigId;
use crate::limits;
use crate::types::Sig;

/// How many named atoms are known only to be in one or another of some sigs.
pub(super) type Undecided<'a> = BTreeMap<&'a [SigId], usize>;

impl<'a> Pool<'a> {
    /// Counts the named atoms of each sig, and gives those that may be in several.
    pub(super) fn count_known(&mut self) -> Undecided<'a> {
        let program = self.from.program;
        let atoms = &self.from.data.atoms.all;
        let named: Vec<_> = self.members.iter().filter_map(|member| Some(&atoms[member.named?])).collect();
        let mut undecided = Undecided::new();
        for atom in named {
            let visited = atom.visits.iter().filter(|sigs| sigs.len() == 1).map(|sigs| sigs[0]);
            let mut holders: Vec<SigId> = visited.chain(atom.home).flat_map(|sig| program.lineage(sig)).collect();
            holders.sort_unstable();
            holders.dedup();
            for sigs in atom.visits.iter().filter(|sigs| !sigs.iter().any(|sig| holders.contains(sig))) {
                *undecided.entry(sigs).or_default() += 1;
            }
            for sig in holders {
                self.plan(sig).known += 1;
            }
        }
        undecided
    }

    /// Works out the least that `sig` needs, once that is known of its children.
    pub(super) fn count_needs(&mut self, sig: &Sig) {
        self.plan(sig.id).capacity = self.capacity(sig);
        let below = sig.children.iter().map(|child| self.plans[child].need).fold(0, usize::saturating_add);
        let exact_scope = self.exact_scope(sig);
        let plan = self.plan(sig.id);
        let need = below.max(plan.lower.len()).max(plan.known);
        plan.size = exact_scope.map(|scope| scope.max(need).min(limits::ATOMS + 1));
        plan.need = need.max(plan.size.unwrap_or(0));
        plan.load = plan.known;
    }

    fn capacity(&self, sig: &Sig) -> Option<usize> {
        let own = self.plans[&sig.id].allowed.as_ref().map(|allowed| allowed.places.len());
        let has_listed_child = sig.children.iter().any(|child| self.plans[child].capacity.is_some());
        let of_child = |child: &SigId| {
            let by_multiplicity = is_at_most_one(self.from.program.sig(*child)).then_some(1);
            by_multiplicity.into_iter().chain(self.plans[child].capacity).min()
        };
        let of_children =
            if sig.is_abstract && has_listed_child { sig.children.iter().map(of_child).sum() } else { None };
        own.into_iter().chain(of_children).min()
    }

    /// The exact scope of `sig`, if it still counts.
    fn exact_scope(&self, sig: &Sig) -> Option<usize> {
        let scope = self.scope(sig.id);
        if sig.is_singleton() {
            return Some(scope);
        }
        if !self.from.sizes[sig.id.index()].is_exact || self.plans[&sig.id].is_given_exactly {
            return None;
        }
        if self.from.has_exact_scope(sig.id) {
            return Some(scope);
        }
        // The sig is ordered. Nobody asked for this size, so it yields to lists that allow fewer atoms.
        let lists = self.from.program.lineage(sig.id).filter_map(|sig| self.plans[&sig].allowed.as_ref());
        if self.from.data.closed.contains_key(&sig.id) {
            return None;
        }
        let sizes = lists.map(|allowed| allowed.places.len());
        Some(sizes.chain(self.plans[&sig.id].capacity).fold(scope, usize::min))
    }

    fn scope(&self, sig: SigId) -> usize {
        self.from.sizes[sig.index()].limit
    }

    /// How many atoms `sig` can take without growing further.
    fn room(&self, sig: SigId) -> usize {
        let plan = &self.plans[&sig];
        let scope = self.scope(sig).max(plan.need);
        let is_fixed = is_at_most_one(self.from.program.sig(sig));
        let listed = plan.capacity.map(|capacity| if is_fixed { capacity.min(scope) } else { capacity });
        plan.size.or(listed).unwrap_or(scope)
    }

    /// Where some sigs together lack room for atoms, lets any of them take those.
    pub(super) fn make_room_for(&mut self, undecided: Undecided) {
        for (sigs, count) in undecided {
            let vacancies = sigs.iter().map(|sig| self.room(*sig).saturating_sub(self.plans[sig].known));
            let overflow = count.saturating_sub(vacancies.fold(0, usize::saturating_add));
            if overflow == 0 {
                continue;
            }
            for sig in sigs {
                let gain = self.room(*sig).saturating_sub(self.plans[sig].known) + overflow;
                for holder in self.from.program.lineage(*sig) {
                    let plan = self.plan(holder);
                    plan.load = plan.load.max(plan.known + gain);
                }
            }
        }
    }

    /// The same for the children of an abstract sig: takes what overflows from the parent, and hands on its own.
    pub(super) fn share_load(&mut self, sig: &Sig, parent: Option<SigId>) {
        let from_above = parent.map_or(0, |parent| self.plans[&parent].overflow);
        let share = if from_above > 0 { self.room(sig.id).saturating_add(from_above) } else { 0 };
        let room_below = sig.children.iter().map(|child| self.room(*child)).fold(0, usize::saturating_add);
        let plan = self.plan(sig.id);
        plan.load = plan.load.max(share).min(plan.size.unwrap_or(usize::MAX));
        plan.overflow = if sig.is_abstract { plan.load.saturating_sub(room_below) } else { 0 };
    }

    /// The scope, grown to fit.
    pub(super) fn limit(&self, sig: &Sig, parent: Option<SigId>) -> usize {
        let plan = &self.plans[&sig.id];
        let own = self.scope(sig.id).max(plan.need);
        let whole_pool = plan.size.unwrap_or(self.members.len());
        let Some(parent) = parent else { return whole_pool };
        if is_at_most_one(sig) {
            return own.min(1);
        }
        if self.closed_by(sig.id).is_some() {
            return whole_pool;
        }
        // A sig without a scope of its own follows its parent, though an ordered one only for required atoms.
        let above = &self.plans[&parent];
        let grown = if plan.size.is_some() { above.limit.min(above.need) } else { above.limit };
        let growth = if self.from.has_scope(sig.id) { 0 } else { grown.saturating_sub(self.scope(parent)) };
        own.saturating_add(growth).max(plan.load)
    }
}
