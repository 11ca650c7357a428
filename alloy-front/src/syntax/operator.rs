//! The operators of the language. Syntax trees and typed terms share them.

/// How many tuples there may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Multiplicity {
    Set,
    No,
    Lone,
    One,
    Some,
}

/// What a list of declarations and a body are made into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantifier {
    All,
    No,
    Some,
    Lone,
    One,
    Sum,
    Comprehension,
}

/// The built-in values that are not sigs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Number(i32),
    Iden,
    Min,
    Max,
    Next,
}

/// The temporal connectives. The first six take one formula and the others two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tense {
    Always,
    Eventually,
    After,
    Historically,
    Once,
    Before,
    Until,
    Releases,
    Since,
    Triggered,
}

/// The comparisons of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// `fun/bveq`. The usual `=` compares sets.
    Equal,
}

/// The operations on numbers. The last two take one number and the others two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRightSigned,
    ShiftRightUnsigned,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    Negate,
}

/// An operator. Those marked n-ary take any number of operands, which keeps long chains flat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// N-ary; true without operands.
    And,
    /// N-ary.
    Or,
    Not,
    Implies,
    Iff,
    /// `condition => a else b`, on formulas or on relations.
    IfElse,
    Temporal(Tense),
    /// `fix formula while improvement`.
    Fix,
    In,
    /// Unlike `not (a in b)`, it allows no multiplicities on its right.
    NotIn,
    Equal,
    Compare(Comparison),
    /// `some e` and its kin, as formulas.
    Test(Multiplicity),
    /// N-ary.
    Disjoint,
    /// `pred/totalOrder[set, first, next]`.
    TotalOrder,
    /// N-ary.
    Union,
    /// N-ary: the first operand without the others.
    Difference,
    /// N-ary.
    Intersection,
    Override,
    /// `a m -> n b`.
    Product(Multiplicity, Multiplicity),
    /// `seq e`, with the operands `seq/Int` and `e`.
    Sequence,
    Join,
    RestrictDomain,
    RestrictRange,
    Transpose,
    Closure,
    ReflexiveClosure,
    Prime,
    /// `_x` in the improvement of a `fix`.
    Previous,
    /// `one e` and its kin, as the bound of a declaration or right of `in`.
    Bound(Multiplicity),
    /// The bound of `x = e` in a list of declarations.
    Exactly,
    /// Its operand without the multiplicities in it.
    Plain,
    Count,
    /// `int[e]`.
    Sum,
    Arithmetic(Arithmetic),
}

impl Op {
    /// `a -> b`.
    pub(crate) const ARROW: Self = Self::Product(Multiplicity::Set, Multiplicity::Set);

    /// Whether `a op b op c` is one node.
    pub(crate) fn is_chain(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Union | Self::Difference | Self::Intersection)
    }

    /// Whether it states a multiplicity, which only bounds may do.
    pub(crate) fn states_multiplicity(self) -> bool {
        matches!(self, Self::Bound(_) | Self::Sequence | Self::Product(..)) && self != Self::ARROW
    }
}
