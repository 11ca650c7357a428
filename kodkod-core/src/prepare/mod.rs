//! From constraints to the normal form that is translated: two-valued, skolemized, interned conjuncts.

mod conjuncts;
mod counterparts;
mod functions;
mod overflow;
mod singletons;
mod skolemize;

pub(crate) use conjuncts::{Conjunct, conjuncts_of, split};
pub(crate) use counterparts::counterpart;
pub(crate) use functions::Functions;
pub(crate) use skolemize::Skolem;

use self::singletons::Singletons;
use crate::logic::{Formula, Term};
use crate::model::Problem;

/// Constraints in normal form.
#[derive(Default)]
pub(crate) struct NormalForm {
    pub(crate) conjuncts: Vec<Conjunct>,
    pub(crate) skolems: Vec<Skolem>,
    /// What makes one instance better than another, most important first.
    pub(crate) objectives: Vec<Term>,
}

/// Normalises the constraints of `problem` from the `first` on.
pub(crate) fn normalise(problem: &Problem, first: usize) -> NormalForm {
    let mut normal = NormalForm::default();
    let mut singletons = Singletons::new(&problem.bounds);
    let constraints = two_valued(problem, &problem.constraints[first..]);
    for (origin, constraint) in (first..).zip(&constraints) {
        let known = normal.skolems.len();
        let skolemized = skolemize::skolemize(constraint, &mut normal.skolems, &mut normal.objectives);
        let sizes = normal.skolems[known..].iter().filter_map(Skolem::size_limit);
        for formula in sizes.chain([singletons.simplify(&skolemized)]) {
            conjuncts::split(&formula, origin, &mut normal.conjuncts);
        }
    }
    normal
}

/// Two-valued terms that hold just where `formulas` do, for the bounds and integers of `problem`.
pub(crate) fn two_valued(problem: &Problem, formulas: &[Formula]) -> Vec<Term> {
    if !problem.no_overflow {
        return formulas.iter().map(|formula| formula.0.clone()).collect();
    }
    let mut kleene = overflow::Kleene::new(problem);
    formulas.iter().map(|formula| kleene.definitely(&formula.0).0).collect()
}
