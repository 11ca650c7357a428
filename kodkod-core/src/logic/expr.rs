//! Expressions: terms whose value is a set of tuples.

use super::{ArityError, Formula, IntExpr, Op, Relation, Term, Variable};

/// A term whose value is a set of tuples. Cloning is cheap, and equality is identity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr(pub(crate) Term);

impl Expr {
    fn unary(&self, op: Op) -> Term {
        Term::new(op, [self.0.clone()])
    }

    fn binary(&self, op: Op, other: &Expr) -> Term {
        Term::new(op, [self.0.clone(), other.0.clone()])
    }

    /// Every atom of the universe.
    pub fn univ() -> Expr {
        Expr(Term::new(Op::Univ, []))
    }

    /// Every atom of the universe, paired with itself.
    pub fn iden() -> Expr {
        Expr(Term::new(Op::Iden, []))
    }

    /// Every atom that stands for an integer.
    pub fn ints() -> Expr {
        Expr(Term::new(Op::Ints, []))
    }

    /// No tuples.
    pub fn none(arity: usize) -> Expr {
        Expr(Term::new(Op::Empty(arity), []))
    }

    /// The tuples in any of `parts`, of which there must be one at least. Prefer it to a chain of [`Expr::union`].
    pub fn union_of(parts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut parts: Vec<Term> = parts.into_iter().map(|part| part.0).collect();
        Expr(if parts.len() == 1 { parts.remove(0) } else { Term::new(Op::Union, parts) })
    }

    /// The number of columns.
    ///
    /// # Errors
    /// If an operator inside was given operands whose arities do not fit.
    pub fn arity(&self) -> Result<usize, ArityError> {
        self.0.check_arities().map(|()| self.0.arity())
    }

    /// The tuples in either.
    pub fn union(&self, other: &Expr) -> Expr {
        Expr(self.binary(Op::Union, other))
    }

    /// The tuples in both.
    pub fn intersection(&self, other: &Expr) -> Expr {
        Expr(self.binary(Op::Intersection, other))
    }

    /// The tuples that are not in `other`.
    pub fn difference(&self, other: &Expr) -> Expr {
        Expr(self.binary(Op::Difference, other))
    }

    /// All of `other`, and the tuples of this whose first atom starts no tuple of `other`.
    pub fn overridden_by(&self, other: &Expr) -> Expr {
        Expr(self.binary(Op::Override, other))
    }

    /// Each tuple of this followed by each tuple of `other`.
    pub fn product(&self, other: &Expr) -> Expr {
        Expr(self.binary(Op::Product, other))
    }

    /// `a…m…z` without the `m`, for each `a…m` in this and `m…z` in `other`.
    pub fn join(&self, other: &Expr) -> Expr {
        Expr(self.binary(Op::Join, other))
    }

    /// The tuples whose first atom is in `set`.
    pub fn restrict_domain(&self, set: &Expr) -> Expr {
        let allowed = (1..self.0.arity()).fold(set.clone(), |columns, _| columns.product(&Expr::univ()));
        self.intersection(&allowed)
    }

    /// The tuples whose last atom is in `set`.
    pub fn restrict_range(&self, set: &Expr) -> Expr {
        let allowed = (1..self.0.arity()).fold(set.clone(), |columns, _| Expr::univ().product(&columns));
        self.intersection(&allowed)
    }

    /// Each pair, reversed.
    pub fn transpose(&self) -> Expr {
        Expr(self.unary(Op::Transpose))
    }

    /// The pairs joined by a path of one step or more.
    pub fn closure(&self) -> Expr {
        Expr(self.unary(Op::Closure))
    }

    /// The closure, with [`Expr::iden`].
    pub fn reflexive_closure(&self) -> Expr {
        self.closure().union(&Expr::iden())
    }

    /// The given columns of each tuple, counted from 0, in the given order.
    pub fn project(&self, columns: &[usize]) -> Expr {
        Expr(self.unary(Op::Project(columns.into())))
    }

    /// The value in the next state.
    pub fn prime(&self) -> Expr {
        Expr(self.0.next())
    }

    /// The value in the instance that [`Formula::improving`] tries to beat. Anywhere else, the value itself.
    pub fn incumbent(&self) -> Expr {
        Expr(self.unary(Op::Incumbent))
    }

    /// The number of tuples.
    pub fn count(&self) -> IntExpr {
        IntExpr(self.unary(Op::Count))
    }

    /// The sum of the atoms that stand for integers.
    pub fn sum(&self) -> IntExpr {
        IntExpr(self.unary(Op::SumOfAtoms))
    }

    /// Each tuple is in `other`.
    pub fn subset_of(&self, other: &Expr) -> Formula {
        Formula(self.binary(Op::Subset, other))
    }

    /// Both have the same tuples.
    pub fn equals(&self, other: &Expr) -> Formula {
        Formula(self.binary(Op::Equal, other))
    }

    /// The same set, as the bound of a quantifier over integers, though it may hold other atoms too.
    #[doc(hidden)]
    pub fn as_integers(&self) -> Expr {
        Expr(Term::new(Op::AsIntegers, [self.0.clone()]))
    }

    /// There are `n` tuples or more, whatever the bitwidth.
    pub fn at_least(&self, n: usize) -> Formula {
        Formula(self.unary(Op::AtLeast(n)))
    }

    /// There are `n` tuples or fewer, whatever the bitwidth.
    pub fn at_most(&self, n: usize) -> Formula {
        self.at_least(n.saturating_add(1)).not()
    }

    /// There is no tuple.
    pub fn no(&self) -> Formula {
        self.at_most(0)
    }

    /// There is a tuple.
    pub fn some(&self) -> Formula {
        self.at_least(1)
    }

    /// There is one tuple at most.
    pub fn lone(&self) -> Formula {
        self.at_most(1)
    }

    /// There is exactly one tuple.
    pub fn one(&self) -> Formula {
        self.some().and(&self.lone())
    }
}

impl From<&Relation> for Expr {
    fn from(relation: &Relation) -> Expr {
        relation.expr()
    }
}

impl From<&Variable> for Expr {
    fn from(variable: &Variable) -> Expr {
        variable.expr()
    }
}
