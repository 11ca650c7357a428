//! What the pools are made from.

use rustc_hash::FxHashSet;

use crate::given::{GivenData, TableTarget};
use crate::ids::SigId;
use crate::scopes::sizes::SigSize;
use crate::syntax::ast::{Amount, Subject};
use crate::types::{Goal, Program};

/// The sigs of a command, with its scopes and its data.
#[derive(Clone, Copy)]
pub(in crate::scopes) struct Families<'a> {
    pub program: &'a Program,
    pub goal: &'a Goal,
    pub data: &'a GivenData,
    pub sizes: &'a [SigSize],
    /// Pools every family, and leaves what declarations and data say of it to constraints.
    pub is_loose: bool,
}

impl Families<'_> {
    /// The top-level sigs that have a pool.
    pub(in crate::scopes) fn pooled(&self) -> FxHashSet<SigId> {
        if self.is_loose {
            return self.program.sig(SigId::UNIV).children.iter().copied().collect();
        }
        let listed = self.data.lists.iter().filter_map(|list| match list.target {
            TableTarget::Sig(sig) if self.program.sig(sig).takes_scope() => Some(self.program.family(sig)),
            _ => None,
        });
        listed.chain(self.data.atoms.all.iter().map(|atom| atom.family)).collect()
    }

    pub(super) fn has_scope(&self, sig: SigId) -> bool {
        self.goal.scope.entries.iter().any(|entry| entry.subject == Subject::Sig(sig))
    }

    pub(super) fn has_exact_scope(&self, sig: SigId) -> bool {
        let mut entries = self.goal.scope.entries.iter().filter(|entry| entry.subject == Subject::Sig(sig));
        entries.any(|entry| matches!(entry.amount, Amount::Count(count) if count.is_exact()))
    }
}
