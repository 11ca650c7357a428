//! Formulas: connectives, time, and predicates that the solver knows by name.

use super::{Decl, Expr, IntExpr, Op, Term, Variable};

/// A term that is true or false. Cloning is cheap, and equality is identity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Formula(pub(crate) Term);

impl Formula {
    fn unary(&self, op: Op) -> Formula {
        Formula(Term::new(op, [self.0.clone()]))
    }

    fn binary(&self, op: Op, other: &Formula) -> Formula {
        Formula(Term::new(op, [self.0.clone(), other.0.clone()]))
    }

    /// A goal that is the same in all states is met at once or never.
    fn leading_to(&self, op: Op, goal: &Formula) -> Formula {
        if goal.0.traits().is_temporal() || self.0.traits().ill_formed { self.binary(op, goal) } else { goal.clone() }
    }

    fn connect(op: Op, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let is_neutral = |part: &Term| *part.op() == op && part.args().is_empty();
        let mut parts: Vec<Term> = parts.into_iter().map(|part| part.0).filter(|part| !is_neutral(part)).collect();
        Formula(if parts.len() == 1 { parts.remove(0) } else { Term::new(op, parts) })
    }

    fn if_else(&self, then: &Term, otherwise: &Term) -> Term {
        Term::new(Op::IfElse, [&self.0, then, otherwise].map(Term::clone))
    }

    /// True or false.
    pub fn constant(value: bool) -> Formula {
        Formula(Term::new(if value { Op::And } else { Op::Or }, []))
    }

    /// Each of `parts` holds. Prefer it to a chain of [`Formula::and`].
    pub fn all_of(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::connect(Op::And, parts)
    }

    /// One of `parts` holds, at least.
    pub fn any_of(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::connect(Op::Or, parts)
    }

    /// This does not hold.
    pub fn not(&self) -> Formula {
        Formula(self.0.not())
    }

    /// Both hold.
    pub fn and(&self, other: &Formula) -> Formula {
        Formula::all_of([self.clone(), other.clone()])
    }

    /// Either holds.
    pub fn or(&self, other: &Formula) -> Formula {
        Formula::any_of([self.clone(), other.clone()])
    }

    /// `other` holds if this does.
    pub fn implies(&self, other: &Formula) -> Formula {
        if self.0.is_true() { other.clone() } else { self.binary(Op::Implies, other) }
    }

    /// Both hold or neither does.
    pub fn iff(&self, other: &Formula) -> Formula {
        self.binary(Op::Iff, other)
    }

    /// `then` if this holds, else `otherwise`.
    pub fn choose(&self, then: &Formula, otherwise: &Formula) -> Formula {
        Formula(self.if_else(&then.0, &otherwise.0))
    }

    /// `then` if this holds, else `otherwise`.
    pub fn choose_expr(&self, then: &Expr, otherwise: &Expr) -> Expr {
        Expr(self.if_else(&then.0, &otherwise.0))
    }

    /// `then` if this holds, else `otherwise`.
    pub fn choose_int(&self, then: &IntExpr, otherwise: &IntExpr) -> IntExpr {
        IntExpr(self.if_else(&then.0, &otherwise.0))
    }

    /// This holds in the next state.
    pub fn after(&self) -> Formula {
        Formula(self.0.next())
    }

    /// `other` holds now or later, and this holds in each state before that.
    pub fn until(&self, other: &Formula) -> Formula {
        self.leading_to(Op::Until, other)
    }

    /// `other` holds up to and including the first state with this; forever if there is none.
    pub fn releases(&self, other: &Formula) -> Formula {
        self.not().until(&other.not()).not()
    }

    /// This holds now or later.
    pub fn eventually(&self) -> Formula {
        Formula::constant(true).until(self)
    }

    /// This holds from now on.
    pub fn always(&self) -> Formula {
        self.not().eventually().not()
    }

    /// There is a previous state, and this holds in it.
    pub fn before(&self) -> Formula {
        self.unary(Op::Before)
    }

    /// `other` holds now or held earlier, and this has held in each state after that.
    pub fn since(&self, other: &Formula) -> Formula {
        self.leading_to(Op::Since, other)
    }

    /// `other` has held from the last state with this on; from the start if there is none.
    pub fn triggered(&self, other: &Formula) -> Formula {
        self.not().since(&other.not()).not()
    }

    /// This holds now or held earlier.
    pub fn once(&self) -> Formula {
        Formula::constant(true).since(self)
    }

    /// This has held from the start.
    pub fn historically(&self) -> Formula {
        self.not().once().not()
    }

    /// `next` leads from the one atom `first` through each atom of `set` once, and relates nothing else.
    ///
    /// As a constraint on plain relations over interchangeable atoms, it fixes the order and costs nothing.
    pub fn total_order(next: &Expr, set: &Expr, first: &Expr) -> Formula {
        let atom = Variable::new("atom", 1);
        let definition = Formula::all_of([
            first.one(),
            next.subset_of(&set.product(set)),
            next.join(first).no(),
            set.difference(&next.join(set)).one(),
            Formula::for_all([Decl::one(&atom, set)], &atom.expr().join(next).lone()),
            first.union(&first.join(&next.closure())).equals(set),
        ]);
        Formula(Term::new(Op::TotalOrder, [definition.0, next.0.clone(), set.0.clone(), first.0.clone()]))
    }

    /// No atom reaches itself along `relation`.
    pub fn acyclic(relation: &Expr) -> Formula {
        relation.closure().intersection(&Expr::iden()).no()
    }

    /// `relation` maps each atom of `domain` to exactly one of `range`, and relates nothing else.
    pub fn function(relation: &Expr, domain: &Expr, range: &Expr) -> Formula {
        let atom = Variable::new("atom", 1);
        let single_valued = Formula::for_all([Decl::one(&atom, domain)], &atom.expr().join(relation).one());
        relation.subset_of(&domain.product(range)).and(&single_valued)
    }

    /// Means the same as this formula, and asks the solver to optimise: once it has an instance, it keeps adding
    /// `better`, in which [`Expr::incumbent`] reads the latest instance, until no instance is left.
    ///
    /// The request counts only where the formula must hold: not under a disjunction or a universal quantifier.
    /// Of nested requests, the inner one comes first.
    pub fn improving(&self, better: &Formula) -> Formula {
        self.binary(Op::Improve, better)
    }
}
