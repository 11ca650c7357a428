//! What a node of a term applies to its operands.

use std::sync::Arc;

use kodkod_circuit::Arithmetic;

use super::names::{Relation, Variable};
use crate::model::TupleSet;

/// The primitive operators. Everything else in the public API is derived from them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Relation(Relation),
    Variable(Variable),
    Univ,
    Iden,
    Ints,
    Empty(usize),
    /// Tuples of atoms that the bounds each single out, so that naming them breaks no symmetry.
    Listed(Arc<TupleSet>),
    Union,
    Intersection,
    Difference,
    Override,
    Product,
    Join,
    Transpose,
    Closure,
    Project(Box<[usize]>),
    /// One bound for each variable, then the condition.
    Comprehension(Box<[Variable]>),
    /// The atom that stands for a number, if there is one.
    AtomOf,
    /// The atoms of the powers of two that add up to a number.
    BitsOf,
    /// The operand's value in the instance that an [`Op::Improve`] tries to beat.
    Incumbent,
    /// The operand, marked as a set of integers whatever it holds.
    AsIntegers,

    Literal(i64),
    Count,
    SumOfAtoms,
    /// Bound, summand.
    SumOver(Variable),
    Arithmetic(Arithmetic),

    Not,
    And,
    Or,
    Implies,
    Iff,
    Subset,
    Equal,
    AtLeast(usize),
    Less,
    SameNumber,
    /// The operand's own operator, apart from its operands, has a result that the bitwidth cannot hold.
    Overflows,
    /// Bound, domain, body: over single atoms.
    All(Variable),
    /// Bound, domain, body: over all subsets of the bound.
    AllSubsets(Variable),
    /// Definition, successor relation, set, first atom. It means its definition; the rest serves symmetry breaking.
    TotalOrder,
    /// Goal, improvement. It means its goal.
    Improve,
    Until,
    Since,
    Before,

    /// Condition, then two operands of any one sort.
    IfElse,
    /// An operand of any sort, in the next state.
    Next,
}

impl Op {
    /// The variables that this operator binds. The i-th is visible from operand i + 1 on.
    pub(crate) fn binds(&self) -> &[Variable] {
        match self {
            Op::Comprehension(variables) => variables,
            Op::SumOver(variable) | Op::All(variable) | Op::AllSubsets(variable) => std::slice::from_ref(variable),
            _ => &[],
        }
    }
}
