//! A summary that each node keeps of all that is below it.

use super::op::Op;

/// What a term contains, at any depth.
#[derive(Clone, Copy, Default)]
pub(crate) struct Traits {
    /// A relation that varies.
    pub(crate) varies: bool,
    /// An operator of time other than "next", so that the value depends on where the trace loops.
    pub(crate) sees_loop: bool,
    /// A quantifier over sets.
    pub(crate) higher_order: bool,
    /// A closure.
    pub(crate) closes: bool,
    /// A number.
    pub(crate) counts: bool,
    /// A request to optimise, or a reading of the incumbent.
    pub(crate) improves: bool,
    /// A clash of arities.
    pub(crate) ill_formed: bool,
    /// The most variables that are bound around any one part.
    pub(crate) binder_depth: u32,
    /// The most operators on the past around any one part.
    pub(crate) past_depth: u32,
    /// The most operators on a path from the root to a leaf.
    pub(crate) depth: u32,
}

impl Traits {
    pub(super) fn of<'a>(op: &Op, operands: impl Iterator<Item = &'a Traits> + Clone) -> Self {
        let any = |has: fn(&Traits) -> bool| operands.clone().any(has);
        let most = |level: fn(&Traits) -> u32| operands.clone().map(level).max().unwrap_or(0);
        let looks_back = matches!(op, Op::Since | Op::Before);
        Traits {
            varies: matches!(op, Op::Relation(relation) if relation.varies()) || any(|t| t.varies),
            sees_loop: looks_back || *op == Op::Until || any(|t| t.sees_loop),
            higher_order: matches!(op, Op::AllSubsets(_)) || any(|t| t.higher_order),
            closes: *op == Op::Closure || any(|t| t.closes),
            counts: matches!(op, Op::Literal(_) | Op::Count | Op::SumOfAtoms) || any(|t| t.counts),
            improves: matches!(op, Op::Improve | Op::Incumbent) || any(|t| t.improves),
            ill_formed: any(|t| t.ill_formed),
            binder_depth: most(|t| t.binder_depth) + op.binds().len() as u32,
            past_depth: most(|t| t.past_depth) + u32::from(looks_back),
            depth: most(|t| t.depth) + 1,
        }
    }

    /// Whether the value may differ between positions of a trace.
    pub(crate) fn is_temporal(&self) -> bool {
        self.varies || self.sees_loop
    }
}
