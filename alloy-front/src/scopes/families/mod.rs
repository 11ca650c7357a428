//! The atoms of a top-level sig and its descendants when data names some of them.
//!
//! The family shares one pool: the named atoms, then as many others as the scope adds. Each sig's bounds are listed.

mod growth;
mod pool;

use kodkod_core::{Atom, Universe};
use rustc_hash::FxHashSet;

use super::layout::Extent;
use super::sizes::Size;
use crate::given::{Data, NamedAtom, Target};
use crate::ids::SigId;
use crate::syntax::ast::Subject;
use crate::types::{Goal, Program, Sig};
use pool::{Member, Pool};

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
