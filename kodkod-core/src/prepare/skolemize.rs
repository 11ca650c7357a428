//! Turning existential quantifiers into relations, where no universal one stands above them.

use rustc_hash::FxHashMap;

use crate::logic::{Expr, Formula, Op, Relation, Term, Variable, substitute};
use crate::model::{Bound, TupleSet, Upper};

/// A relation that holds the witness of an existential quantifier.
#[derive(Clone)]
pub(crate) struct Skolem {
    pub(crate) variable: Variable,
    pub(crate) relation: Relation,
    bound: Term,
    pub(crate) is_atom: bool,
}

impl Skolem {
    pub(crate) fn bounds(&self) -> Bound {
        let lower = TupleSet::empty(self.relation.arity()).into();
        Bound { relation: self.relation.clone(), lower, upper: Upper::Within(Expr(self.bound.clone())) }
    }

    /// A witness that is not needed may as well be empty, so this limit can hold unconditionally.
    pub(super) fn size_limit(&self) -> Option<Term> {
        self.is_atom.then(|| self.relation.expr().lone().0)
    }
}

/// A formula that some values of the new skolems make true just where `formula` is. Notes the objectives on the way.
pub(super) fn skolemize(formula: &Term, skolems: &mut Vec<Skolem>, objectives: &mut Vec<Term>) -> Term {
    let mut skolemizer = Skolemizer { skolems, objectives, done: FxHashMap::default() };
    skolemizer.visit(formula, Polarity { holds: true, is_required: true })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Polarity {
    /// Whether the whole gains from this part being true, as opposed to false.
    holds: bool,
    /// Whether the whole depends on that.
    is_required: bool,
}

struct Skolemizer<'a> {
    skolems: &'a mut Vec<Skolem>,
    objectives: &'a mut Vec<Term>,
    done: FxHashMap<(Term, Polarity), Term>,
}

impl Skolemizer<'_> {
    fn visit(&mut self, term: &Term, polarity: Polarity) -> Term {
        if term.traits().binder_depth == 0 && !term.traits().improves {
            return term.clone();
        }
        if let Some(done) = self.done.get(&(term.clone(), polarity)) {
            return done.clone();
        }
        let result = self.descend(term, polarity);
        self.done.insert((term.clone(), polarity), result.clone());
        result
    }

    fn descend(&mut self, term: &Term, polarity: Polarity) -> Term {
        let optional = Polarity { is_required: false, ..polarity };
        let flipped = |polarity: Polarity| Polarity { holds: !polarity.holds, ..polarity };
        let args: Vec<Term> = match (term.op(), term.args()) {
            (Op::Not, [operand]) => return self.visit(operand, flipped(polarity)).not(),
            (Op::And | Op::Or, parts) => {
                let needs_every_part = (*term.op() == Op::And) == polarity.holds;
                let polarity = if needs_every_part { polarity } else { optional };
                parts.iter().map(|part| self.visit(part, polarity)).collect()
            }
            (Op::Implies, [premise, conclusion]) => {
                let polarity = if polarity.holds { optional } else { polarity };
                vec![self.visit(premise, flipped(polarity)), self.visit(conclusion, polarity)]
            }
            (Op::IfElse, [condition, then, otherwise]) => {
                vec![condition.clone(), self.visit(then, optional), self.visit(otherwise, optional)]
            }
            (Op::Next, [operand]) => vec![self.visit_later(operand, optional)],
            (Op::Until, [meanwhile, goal]) if polarity.holds => {
                vec![meanwhile.clone(), self.visit_later(goal, optional)]
            }
            (Op::All(variable) | Op::AllSubsets(variable), _) if !polarity.holds => {
                let witnessed = self.witness(variable, term);
                return self.visit(&witnessed, flipped(polarity)).not();
            }
            (Op::Improve, [goal, better]) => {
                let goal = self.visit(goal, polarity);
                if polarity.holds && polarity.is_required {
                    self.objectives.push(better.clone());
                }
                return goal;
            }
            _ => return term.clone(),
        };
        term.with_args(&args)
    }

    /// Another state may need other witnesses for the same formula.
    fn visit_later(&mut self, term: &Term, polarity: Polarity) -> Term {
        let mut later = Skolemizer { skolems: self.skolems, objectives: self.objectives, done: FxHashMap::default() };
        later.visit(term, polarity)
    }

    /// Says that a new relation refutes `universal`.
    fn witness(&mut self, variable: &Variable, universal: &Term) -> Term {
        let relation = Relation::new(variable.name(), variable.arity());
        let value = relation.expr();
        let bound = universal.arg(0).clone();
        let is_atom = matches!(universal.op(), Op::All(_));
        let refutes = Formula(universal.arg(1).clone()).and(&Formula(universal.arg(2).not()));
        let parts = [
            value.subset_of(&Expr(bound.clone())),
            if is_atom { value.some() } else { Formula::constant(true) },
            Formula(substitute(&refutes.0, variable, &value.0)),
        ];
        self.skolems.push(Skolem { variable: variable.clone(), relation, bound, is_atom });
        Formula::all_of(parts).0
    }
}
