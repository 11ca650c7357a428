//! Recognising a quantifier that compares its own value with an outer one, as in "no other set costs less than this".
//!
//! The result is only ever a hint for the search, so a wrong guess costs time and nothing else.

use rustc_hash::FxHashSet;

use crate::logic::Variable;
use crate::logic::{Op, Term};

/// A term `x` such that `quantifier` ranks some `f(variable)` against `f(x)`. A comparison of numbers comes first.
pub(crate) fn counterpart(quantifier: &Term, variable: &Variable) -> Option<Term> {
    let mut seen = FxHashSet::default();
    let mut pending = vec![quantifier];
    let mut of_sets = None;
    while let Some(term) = pending.pop() {
        if let (Op::Less | Op::Subset, [a, b]) = (term.op(), term.args()) {
            let found = unify(a, b, variable).or_else(|| unify(b, a, variable));
            let found = found.filter(|x| x.free().iter().all(|free| quantifier.free().contains(free)));
            if found.is_some() && *term.op() == Op::Less {
                return found;
            }
            of_sets = of_sets.or(found);
        } else if term.arity() == 0 {
            let relevant = |arg: &&Term| arg.free().contains(variable) || matches!(arg.op(), Op::AllSubsets(_));
            pending.extend(term.args().iter().filter(relevant).filter(|&arg| seen.insert(arg)));
        }
    }
    of_sets
}

/// What stands in `other` where `variable` first stands in `pattern`, if the operators on the way there agree.
fn unify(pattern: &Term, other: &Term, variable: &Variable) -> Option<Term> {
    if pattern.is_variable(variable) {
        return (other.arity() == variable.arity() && !other.free().contains(variable)).then(|| other.clone());
    }
    if std::mem::discriminant(pattern.op()) != std::mem::discriminant(other.op()) {
        return None;
    }
    let place = pattern.args().iter().position(|arg| arg.free().contains(variable))?;
    unify(pattern.arg(place), other.args().get(place)?, variable)
}
