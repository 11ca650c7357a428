//! How many atoms each sig may have: the written scopes, and Alloy's rules for the others.

use super::integers::IntegerScope;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::source::Span;
use crate::syntax::ast::{Amount, ScopeEntry, SigMultiplicity, Subject};
use crate::types::{Goal, Program, Sig};

/// The scope of each top-level sig if the command gives none, as in Alloy.
pub(super) const DEFAULT_SCOPE: usize = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct SigSize {
    pub limit: usize,
    pub is_exact: bool,
}

/// The size of each sig, by id. Those of built-in and subset sigs mean nothing.
pub(super) fn derive(
    program: &Program,
    goal: &Goal,
    round: usize,
    integers: &IntegerScope,
) -> Result<Vec<SigSize>, Report> {
    let count = program.sigs.len();
    let mut sizes = Sizes { program, limits: vec![None; count], is_exact: vec![false; count] };
    let mut names_a_sig = false;
    for entry in &goal.scope.entries {
        if let Subject::Sig(sig) = entry.subject {
            names_a_sig = true;
            if integers.members(sig).is_none() {
                sizes.take_entry(program.sig(sig), entry, round)?;
            }
        }
    }
    sizes.take_multiplicities();
    let overall = goal.scope.overall.or((!names_a_sig).then_some(DEFAULT_SCOPE));
    let span = goal.scope.span.unwrap_or(goal.span);
    // Each rule applies only once those before it have nothing left to settle.
    while sizes.balance_abstract_sigs() || sizes.fill_top_level(overall, span)? || sizes.inherit() {}
    for sig in &program.exact_sigs {
        sizes.is_exact[sig.index()] = true;
    }
    let size = |(limit, is_exact): (Option<usize>, bool)| SigSize { limit: limit.unwrap_or(0), is_exact };
    Ok(sizes.limits.into_iter().zip(sizes.is_exact).map(size).collect())
}

struct Sizes<'a> {
    program: &'a Program,
    limits: Vec<Option<usize>>,
    is_exact: Vec<bool>,
}

impl<'a> Sizes<'a> {
    fn sigs(&self) -> impl Iterator<Item = &'a Sig> + use<'a> {
        let program = self.program;
        program.parents_first.iter().map(|sig| program.sig(*sig)).filter(|sig| sig.takes_scope())
    }

    fn limit(&self, sig: SigId) -> Option<usize> {
        self.limits[sig.index()]
    }

    fn take_entry(&mut self, sig: &Sig, entry: &ScopeEntry<SigId>, round: usize) -> Result<(), Report> {
        let name = &sig.name;
        let Amount::Count(count) = entry.amount else {
            let message = format!("`{name}` takes no list of numbers, as it is not declared `in Int`");
            return Err(Report::new(entry.span, message));
        };
        let growth = if count.is_range() { round.saturating_mul(count.step as usize) } else { 0 };
        let limit = growth.saturating_add(count.low as usize);
        let fault = match sig.multiplicity {
            _ if self.limit(sig.id).is_some_and(|earlier| earlier != limit) => {
                format!("`{name}` is given two different scopes")
            }
            _ if sig.id == SigId::SEQ_INT => {
                "the length of sequences is set with `seq`, as in `for 3 but 5 seq`".to_owned()
            }
            _ if sig.is_enum => format!("the enum `{name}` takes no scope"),
            _ if sig.parent.is_none() => format!("the subset sig `{name}` takes no scope"),
            Some(SigMultiplicity::One) if !sig.is_var && limit != 1 => {
                format!("`{name}` is a `one` sig, so its scope must be 1")
            }
            Some(SigMultiplicity::Lone) if !sig.is_var && limit > 1 => {
                format!("`{name}` is a `lone` sig, so its scope must be 0 or 1")
            }
            Some(SigMultiplicity::One | SigMultiplicity::Some) if limit == 0 => {
                format!("`{name}` is never empty, so its scope cannot be 0")
            }
            _ => {
                self.limits[sig.id.index()] = Some(limit);
                self.is_exact[sig.id.index()] |= count.is_exact();
                return Ok(());
            }
        };
        Err(Report::new(entry.span, fault))
    }

    /// A `var` sig may hold other atoms in other states, so its multiplicity does not limit its scope.
    fn take_multiplicities(&mut self) {
        for sig in self.sigs().filter(|sig| !sig.is_var) {
            if let Some(SigMultiplicity::One | SigMultiplicity::Lone) = sig.multiplicity {
                self.limits[sig.id.index()].get_or_insert(1);
                self.is_exact[sig.id.index()] |= sig.is_singleton();
            } else if sig.is_meta && sig.children.is_empty() {
                self.limits[sig.id.index()] = Some(0);
            }
        }
    }

    /// An abstract sig has as many atoms as its children, which settles the scope of the one that lacks any.
    fn balance_abstract_sigs(&mut self) -> bool {
        let mut changed = false;
        for sig in self.sigs().filter(|sig| sig.is_abstract && !sig.children.is_empty()) {
            let sum = sig.children.iter().filter_map(|child| self.limit(*child)).fold(0, usize::saturating_add);
            let unscoped: Vec<SigId> =
                sig.children.iter().copied().filter(|child| self.limit(*child).is_none()).collect();
            let (settled, limit) = match (self.limit(sig.id), &unscoped[..]) {
                (None, []) => (sig.id, sum),
                (Some(total), [child]) => (*child, total.saturating_sub(sum)),
                _ => continue,
            };
            self.limits[settled.index()] = Some(limit);
            changed = true;
        }
        changed
    }

    /// Gives the overall scope to the top-level sigs that have none, and says whether there were any.
    fn fill_top_level(&mut self, overall: Option<usize>, span: Span) -> Result<bool, Report> {
        let unscoped: Vec<&Sig> =
            self.sigs().filter(|sig| sig.is_top_level() && self.limit(sig.id).is_none()).collect();
        for sig in &unscoped {
            if overall.is_none() {
                return Err(Report::new(span, format!("this scope says nothing of the sig `{}`", sig.name))
                    .note("give it a scope, or give an overall one with `for 3 but …`"));
            }
            self.limits[sig.id.index()] = overall;
        }
        Ok(!unscoped.is_empty())
    }

    /// Gives each other sig without a scope that of its parent, and says whether there were any.
    fn inherit(&mut self) -> bool {
        let unscoped: Vec<&Sig> = self.sigs().filter(|sig| self.limit(sig.id).is_none()).collect();
        for sig in &unscoped {
            self.limits[sig.id.index()] = sig.parent.and_then(|parent| self.limit(parent));
        }
        !unscoped.is_empty()
    }
}
