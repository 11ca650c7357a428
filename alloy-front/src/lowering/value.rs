//! What a term is lowered to.

use std::rc::Rc;

use kodkod_core::{Expr, Formula, IntExpr};

/// A lowered term. Numbers stay numbers until something needs their atom, which may not exist.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum TermValue {
    Formula(Formula),
    Relation(Expr),
    /// The set of one number, as a literal or a call gives.
    Singleton(IntExpr),
    /// A bare number, as `#` gives. It differs from a singleton only as the first branch of `=> else`.
    Number(IntExpr),
    /// A choice between a number and a set, where integers are exact.
    Mixed(Rc<Mixed>),
}

/// Each reading of a value that is a number only under some condition. That number may have no atom.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Mixed {
    pub is_number: Formula,
    pub number: IntExpr,
    pub relation: Expr,
}

/// Type checking leaves no formula where a relation or number is needed, nor the reverse.
impl TermValue {
    pub(super) fn into_formula(self) -> Formula {
        match self {
            Self::Formula(formula) => formula,
            other => other.into_relation().some(),
        }
    }

    pub(super) fn into_relation(self) -> Expr {
        match self {
            Self::Relation(relation) => relation,
            Self::Singleton(number) | Self::Number(number) => number.to_atom(),
            Self::Mixed(mixed) => mixed.relation.clone(),
            Self::Formula(formula) => formula.choose_expr(&Expr::univ(), &Expr::none(1)),
        }
    }

    /// A set stands for the sum of its numbers.
    pub(super) fn into_number(self) -> IntExpr {
        match self {
            Self::Singleton(number) | Self::Number(number) => number,
            Self::Mixed(mixed) => mixed.number.clone(),
            other => other.into_relation().sum(),
        }
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self, Self::Singleton(_) | Self::Number(_))
    }

    /// Under which condition this is a number, unless it never is.
    pub(super) fn when_number(&self) -> Option<Formula> {
        match self {
            Self::Mixed(mixed) => Some(mixed.is_number.clone()),
            _ => self.is_number().then(|| Formula::constant(true)),
        }
    }

    /// The value as it enters or leaves a call.
    pub(super) fn passed(self) -> Self {
        match self {
            Self::Number(number) => Self::Singleton(number),
            other => other,
        }
    }
}
