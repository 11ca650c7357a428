//! Splitting a formula into the parts that must each hold.

use rustc_hash::FxHashSet;

use crate::logic::Formula;
use crate::logic::{Op, Term};

/// One part of a constraint.
#[derive(Clone)]
pub(crate) struct Conjunct {
    pub(crate) term: Term,
    /// Whether it holds in every state, not just the first. If so, `term` does not depend on where the trace loops.
    pub(crate) is_invariant: bool,
    /// The position of the constraint in the problem.
    pub(crate) origin: usize,
}

impl Conjunct {
    pub(crate) fn holds_in_every_state(&self) -> bool {
        self.is_invariant || !self.term.traits().is_temporal()
    }

    /// What it says of the first state.
    pub(crate) fn formula(&self) -> Formula {
        let formula = Formula(self.term.clone());
        if self.is_invariant { formula.always() } else { formula }
    }
}

/// Appends the conjuncts of `formula`, looking through `always` too.
pub(crate) fn split(formula: &Term, origin: usize, conjuncts: &mut Vec<Conjunct>) {
    for term in conjuncts_of(formula) {
        let Some(invariant) = as_invariant(&term) else {
            conjuncts.push(Conjunct { term, is_invariant: false, origin });
            continue;
        };
        for term in conjuncts_of(&invariant) {
            let traits = *term.traits();
            let term = if traits.sees_loop { Formula(term).always().0 } else { term };
            conjuncts.push(Conjunct { term, is_invariant: traits.varies && !traits.sees_loop, origin });
        }
    }
}

/// `P`, if `formula` means `always P`.
fn as_invariant(formula: &Term) -> Option<Term> {
    if let (Op::All(_), [bound, domain, body]) = (formula.op(), formula.args()) {
        let is_rigid = !bound.traits().is_temporal() && !domain.traits().is_temporal();
        let body = as_invariant(body).filter(|_| is_rigid)?;
        return Some(formula.with_args(&[bound.clone(), domain.clone(), body]));
    }
    let eventually = formula.as_negation().filter(|inner| *inner.op() == Op::Until && inner.arg(0).is_true())?;
    Some(eventually.arg(1).not())
}

/// Formulas whose conjunction is `formula`, in order.
pub(crate) fn conjuncts_of(formula: &Term) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    let mut conjuncts = Vec::new();
    let mut pending = vec![(formula, true)];
    while let Some((term, holds)) = pending.pop() {
        match (term.op(), holds) {
            _ if !seen.insert((term, holds)) => {}
            (Op::Not, _) => pending.push((term.arg(0), !holds)),
            (Op::And, true) | (Op::Or, false) => pending.extend(term.args().iter().rev().map(|arg| (arg, holds))),
            (Op::Implies, false) => pending.extend([(term.arg(1), false), (term.arg(0), true)]),
            _ => conjuncts.push(if holds { term.clone() } else { term.not() }),
        }
    }
    conjuncts
}
