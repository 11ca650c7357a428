//! The three-valued meaning of [`Problem::no_overflow`], written out in two-valued terms.

use kodkod_circuit::{Integers, Interval};

use crate::logic::{Decl, Expr, Formula, IntExpr, Op, Term, TermMap};
use crate::model::Problem;

/// Rewrites terms by Kleene's strong tables, each shared node once.
pub(super) struct Kleene {
    /// The numbers that do not overflow, unless all are exact.
    range: Option<Interval>,
    truths: TermMap<DualRail>,
    partials: TermMap<Partial>,
}

/// A three-valued formula, as where it is true and where it is not false.
#[derive(Clone)]
struct DualRail {
    definitely: Formula,
    possibly: Formula,
}

/// A set or number, and where it is undefined.
#[derive(Clone)]
struct Partial {
    value: Term,
    undefined: Formula,
}

impl DualRail {
    fn not(&self) -> DualRail {
        DualRail { definitely: self.possibly.not(), possibly: self.definitely.not() }
    }

    fn unless(self, undefined: &Formula) -> DualRail {
        if is_never(undefined) {
            return self;
        }
        DualRail { definitely: self.definitely.and(&undefined.not()), possibly: self.possibly.or(undefined) }
    }

    /// Applies an operator that is monotone in each operand.
    fn lift(op: &Op, operands: &[DualRail]) -> DualRail {
        let apply = |rail: fn(&DualRail) -> &Formula| {
            let args = operands.iter().map(|operand| rail(operand).0.clone());
            Formula(Term::new(op.clone(), args))
        };
        DualRail { definitely: apply(|truth| &truth.definitely), possibly: apply(|truth| &truth.possibly) }
    }

    fn if_else(&self, then: DualRail, otherwise: DualRail) -> DualRail {
        let branches =
            [DualRail::lift(&Op::And, &[self.clone(), then]), DualRail::lift(&Op::And, &[self.not(), otherwise])];
        DualRail::lift(&Op::Or, &branches).unless(&self.undefined())
    }

    fn undefined(&self) -> Formula {
        if self.definitely == self.possibly {
            Formula::constant(false)
        } else {
            self.possibly.and(&self.definitely.not())
        }
    }
}

impl Kleene {
    pub(super) fn new(problem: &Problem) -> Kleene {
        let range = (problem.integers == Integers::Wrap).then(|| Interval::of_bitwidth(problem.bitwidth));
        Kleene { range, truths: TermMap::default(), partials: TermMap::default() }
    }

    /// Where `formula` is true.
    pub(super) fn definitely(&mut self, formula: &Term) -> Formula {
        self.truth(formula).definitely
    }

    fn truth(&mut self, term: &Term) -> DualRail {
        // A formula may come through here twice, as the step of an optimisation does.
        if !term.traits().counts || *term.op() == Op::Overflows {
            return DualRail { definitely: Formula(term.clone()), possibly: Formula(term.clone()) };
        }
        if let Some(known) = self.truths.get(term) {
            return known.clone();
        }
        let truth = match (term.op(), term.args()) {
            (Op::Not, [operand]) => self.truth(operand).not(),
            (Op::Implies, [a, b]) => DualRail::lift(&Op::Or, &[self.truth(a).not(), self.truth(b)]),
            (Op::Iff, [a, b]) => self.truth(a).if_else(self.truth(b), self.truth(b).not()),
            (Op::IfElse, [condition, a, b]) => self.truth(condition).if_else(self.truth(a), self.truth(b)),
            (Op::TotalOrder, [definition, ..]) => self.truth(definition),
            (Op::All(_) | Op::AllSubsets(_), _) => self.quantifier(term),
            (Op::Subset | Op::Equal | Op::AtLeast(_) | Op::Less | Op::SameNumber, _) => {
                let Partial { value, undefined } = self.strict(term);
                DualRail { definitely: Formula(value.clone()), possibly: Formula(value) }.unless(&undefined)
            }
            (op, operands) => DualRail::lift(op, &operands.iter().map(|arg| self.truth(arg)).collect::<Vec<_>>()),
        };
        self.truths.insert(term.clone(), truth.clone());
        truth
    }

    fn quantifier(&mut self, term: &Term) -> DualRail {
        let bound = self.partial(term.arg(0));
        let domain = self.truth(term.arg(1));
        let body = self.truth(term.arg(2));
        let all = |domain: Formula, body: Formula| Formula(term.with_args(&[bound.value.clone(), domain.0, body.0]));
        let possibly = all(domain.definitely, body.possibly);
        let skips_undefined = term.arg(0).is_integers();
        let definitely = if skips_undefined { possibly.clone() } else { all(domain.possibly, body.definitely) };
        DualRail { definitely, possibly }.unless(&bound.undefined)
    }

    fn partial(&mut self, term: &Term) -> Partial {
        if !term.traits().counts {
            return Partial { value: term.clone(), undefined: Formula::constant(false) };
        }
        if let Some(known) = self.partials.get(term) {
            return known.clone();
        }
        let partial = match (term.op(), term.args()) {
            (Op::IfElse, [condition, then, otherwise]) => {
                let condition = self.truth(condition);
                let then = self.partial(then);
                let otherwise = self.partial(otherwise);
                let in_branch = condition.definitely.choose(&then.undefined, &otherwise.undefined);
                let undefined = condition.undefined().or(&in_branch);
                Partial { value: term.with_args(&[condition.definitely.0, then.value, otherwise.value]), undefined }
            }
            (Op::Comprehension(_) | Op::SumOver(_), _) => self.binder(term),
            (Op::Next, _) => {
                let operand = self.strict(term);
                Partial { undefined: operand.undefined.after(), ..operand }
            }
            _ => {
                let Partial { value, undefined } = self.strict(term);
                Partial { undefined: undefined.or(&self.overflows(&value)), value }
            }
        };
        self.partials.insert(term.clone(), partial.clone());
        partial
    }

    /// An operator that is undefined where any operand is.
    fn strict(&mut self, term: &Term) -> Partial {
        let operands = term.args().iter().map(|arg| self.partial(arg));
        let (values, undefined): (Vec<_>, Vec<_>) = operands.map(|partial| (partial.value, partial.undefined)).unzip();
        Partial { value: term.with_args(&values), undefined: Formula::any_of(undefined) }
    }

    /// A comprehension leaves out the tuples whose condition is undefined; a sum is undefined if a summand is.
    fn binder(&mut self, term: &Term) -> Partial {
        let variables = term.op().binds();
        let bounds = &term.args()[..variables.len()];
        let body = term.arg(variables.len());
        let is_sum = matches!(term.op(), Op::SumOver(_));
        let Partial { value: body, mut undefined } = if is_sum {
            self.partial(body)
        } else {
            Partial { value: self.definitely(body).0, undefined: Formula::constant(false) }
        };
        let mut args = vec![body];
        for (variable, bound) in variables.iter().zip(bounds).rev() {
            let bound = self.partial(bound);
            if !is_never(&undefined) {
                undefined = Formula::exists([Decl::one(variable, &Expr(bound.value.clone()))], &undefined);
            }
            undefined = undefined.or(&bound.undefined);
            args.insert(0, bound.value);
        }
        let value = term.with_args(&args);
        Partial { undefined: undefined.or(&self.overflows(&value)), value }
    }

    /// Where the operator of `term` overflows. A sum does if its positive or its negative summands do.
    fn overflows(&self, term: &Term) -> Formula {
        let primitive = |term: Term| Formula(Term::new(Op::Overflows, [term]));
        match term.op() {
            Op::Literal(value) => {
                Formula::constant(self.range.is_some_and(|range| !range.contains(Interval::point(*value))))
            }
            Op::SumOver(_) => {
                let summand = IntExpr(term.arg(1).clone());
                let zero = IntExpr::constant(0);
                let is_negative = summand.less_than(&zero);
                let parts = [is_negative.choose_int(&summand, &zero), is_negative.choose_int(&zero, &summand)];
                Formula::any_of(parts.map(|part| primitive(term.with_args(&[term.arg(0).clone(), part.0]))))
            }
            Op::Count | Op::SumOfAtoms | Op::Arithmetic(_) => primitive(term.clone()),
            _ => Formula::constant(false),
        }
    }
}

fn is_never(formula: &Formula) -> bool {
    *formula.0.op() == Op::Or && formula.0.args().is_empty()
}
