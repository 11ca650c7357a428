//! What the constraints say outright about relations and variables.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Interner, Op, Relation, Term, TermMap, Variable};
use crate::model::Problem;
use crate::prepare::{Conjunct, Functions, conjuncts_of, split};

pub(super) struct Premises {
    /// Terms that a relation lies within, in every state.
    limits: FxHashMap<Relation, Vec<Term>>,
    /// The most tuples that a term has, in every state.
    sizes: TermMap<usize>,
    functions: FxHashSet<Relation>,
    /// Each quantifier that binds a variable, with the position of its bound.
    binders: FxHashMap<Variable, Vec<(Term, usize)>>,
}

impl Premises {
    pub(super) fn of(problem: &Problem) -> Premises {
        let mut conjuncts = Vec::new();
        for (origin, constraint) in problem.constraints.iter().enumerate() {
            split(&constraint.0, origin, &mut conjuncts);
        }
        conjuncts.retain(Conjunct::holds_in_every_state);
        // Under `no_overflow`, a quantifier may skip the very bindings that break such a formula.
        if problem.no_overflow {
            conjuncts.retain(|conjunct| !conjunct.term.traits().counts);
        }
        let facts: Vec<Term> = conjuncts.into_iter().map(|conjunct| conjunct.term).collect();
        Premises {
            limits: limits(&facts),
            sizes: sizes(&facts),
            functions: functions(problem, &facts),
            binders: binders(problem),
        }
    }

    pub(super) fn limits_of(&self, relation: &Relation) -> &[Term] {
        self.limits.get(relation).map_or(&[], Vec::as_slice)
    }

    pub(super) fn size_of(&self, set: &Term) -> Option<usize> {
        self.sizes.get(set).copied()
    }

    pub(super) fn is_function(&self, relation: &Relation) -> bool {
        self.functions.contains(relation)
    }

    pub(super) fn binders_of(&self, variable: &Variable) -> &[(Term, usize)] {
        self.binders.get(variable).map_or(&[], Vec::as_slice)
    }
}

fn limits(facts: &[Term]) -> FxHashMap<Relation, Vec<Term>> {
    let mut limits = FxHashMap::<Relation, Vec<Term>>::default();
    let mut note = |part: &Term, whole: &Term| {
        if let Some(relation) = part.as_relation() {
            limits.entry(relation.clone()).or_default().push(whole.clone());
        }
    };
    for fact in facts {
        match (fact.op(), fact.args()) {
            (Op::Subset, [part, whole]) => note(part, whole),
            (Op::Equal, [a, b]) => {
                note(a, b);
                note(b, a);
            }
            _ => {}
        }
    }
    limits
}

fn sizes(facts: &[Term]) -> TermMap<usize> {
    let mut sizes = TermMap::<usize>::default();
    for denied in facts.iter().filter_map(Term::as_negation) {
        if let (Op::AtLeast(too_many), [set]) = (denied.op(), denied.args()) {
            let size = sizes.entry(set.clone()).or_insert(usize::MAX);
            *size = too_many.saturating_sub(1).min(*size);
        }
    }
    sizes
}

/// Whether the domain of a `quantifier` over sets admits only functions, by conditions that no bitwidth can change.
pub(super) fn admits_only_functions(quantifier: &Term, variable: &Variable) -> bool {
    let mut conditions = conjuncts_of(quantifier.arg(1));
    conditions.retain(|condition| !condition.traits().counts);
    conditions.push(Term::new(Op::Subset, [variable.expr().0, quantifier.arg(0).clone()]));
    let mut interner = Interner::default();
    let conditions: Vec<Term> = conditions.iter().map(|condition| interner.intern(condition)).collect();
    Functions::among(conditions.iter()).contains(&interner.intern(&variable.expr().0))
}

fn functions(problem: &Problem, facts: &[Term]) -> FxHashSet<Relation> {
    let mut interner = Interner::default();
    let facts: Vec<Term> = facts.iter().map(|fact| interner.intern(fact)).collect();
    let functions = Functions::among(facts.iter());
    let is_function = |relation: &&Relation| functions.contains(&interner.intern(&relation.expr().0));
    problem.bounds.relations().filter(is_function).cloned().collect()
}

fn binders(problem: &Problem) -> FxHashMap<Variable, Vec<(Term, usize)>> {
    let mut binders = FxHashMap::<Variable, Vec<(Term, usize)>>::default();
    let mut seen = FxHashSet::default();
    let mut pending: Vec<&Term> = problem.terms().collect();
    while let Some(term) = pending.pop() {
        if term.traits().binder_depth > 0 && seen.insert(term) {
            for (place, variable) in term.op().binds().iter().enumerate() {
                binders.entry(variable.clone()).or_default().push((term.clone(), place));
            }
            pending.extend(term.args());
        }
    }
    binders
}
