//! The first pass over an operator: whether its operands fit it, and the type of its result.

use super::draft::{Draft, Shape};
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::limits;
use crate::source::Span;
use crate::syntax::{Multiplicity, Op, habits};
use crate::types::{Checker, Type};

/// What an operator asks of one operand, whatever the others are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    Formula,
    Number,
    Relation,
    Arity(usize),
    /// A branch of `=> else`.
    Anything,
}

pub(super) fn demand(op: Op, operand: usize) -> Demand {
    match (op, operand) {
        (Op::And | Op::Or | Op::Not | Op::Implies | Op::Iff | Op::Temporal(_) | Op::Fix, _) | (Op::IfElse, 0) => {
            Demand::Formula
        }
        (Op::IfElse, _) => Demand::Anything,
        (Op::Compare(_) | Op::Arithmetic(_), _) => Demand::Number,
        (Op::Transpose | Op::Closure | Op::ReflexiveClosure, _) | (Op::TotalOrder, 2) => Demand::Arity(2),
        (Op::Bound(Multiplicity::Set), _) => Demand::Relation,
        (Op::Sum | Op::TotalOrder | Op::Bound(_), _) | (Op::RestrictDomain, 0) | (Op::RestrictRange, 1) => {
            Demand::Arity(1)
        }
        _ => Demand::Relation,
    }
}

/// Why operands do not fit an operator.
pub(super) enum Misfit {
    Operand(usize, Demand),
    /// The operand at this place has no arity in common with those before it.
    Arities(usize),
    /// A built-in that is written like a call has too few or too many arguments.
    Arguments(&'static str),
    JoinOfSets,
    TooWide,
}

pub(super) fn too_wide() -> String {
    format!("this relation has more columns than the limit of {}", limits::ARITY)
}

impl Checker<'_> {
    pub(super) fn operator(&self, op: Op, operands: Vec<Draft>, span: Span) -> Draft {
        if operands.iter().any(|operand| operand.ty.is_invalid()) {
            return Draft::new(Shape::Operator(op, operands), Type::invalid(), span);
        }
        let types: Vec<&Type> = operands.iter().map(|operand| &operand.ty).collect();
        match self.operator_type(op, &types) {
            Ok(ty) => Draft::new(Shape::Operator(op, operands), ty, span),
            Err(misfit) => {
                let operands: Vec<_> = operands.iter().map(|operand| (&operand.ty, operand.span)).collect();
                Draft::new(Shape::Misfit(Box::new(self.explain(op, &misfit, &operands, span))), Type::invalid(), span)
            }
        }
    }

    fn meets(&self, ty: &Type, demand: Demand) -> bool {
        match demand {
            Demand::Formula => ty.is_formula(),
            Demand::Number => ty.has_numbers(),
            Demand::Relation => ty.is_relation(),
            Demand::Arity(arity) => ty.has_arity(arity),
            Demand::Anything => true,
        }
    }

    pub(super) fn operator_type(&self, op: Op, types: &[&Type]) -> Result<Type, Misfit> {
        match (op, types.len()) {
            (Op::Sum, 0) => return Err(Misfit::Arguments("`int` and `sum` take one argument")),
            (Op::Disjoint, ..2) => return Err(Misfit::Arguments("`disj` takes two or more arguments")),
            (Op::TotalOrder, ..=2 | 4..) => return Err(Misfit::Arguments("`pred/totalOrder` takes three arguments")),
            _ => {}
        }
        if let Some(index) = (0..types.len()).find(|index| !self.meets(types[*index], demand(op, *index))) {
            return Err(Misfit::Operand(index, demand(op, index)));
        }
        let lattice = &self.program.lattice;
        let ty = match op {
            Op::In | Op::NotIn | Op::Equal | Op::Disjoint => common_arities(types).map(|_| Type::formula())?,
            Op::And | Op::Or | Op::Not | Op::Implies | Op::Iff | Op::Temporal(_) | Op::Fix => Type::formula(),
            Op::Compare(_) | Op::Test(_) | Op::TotalOrder => Type::formula(),
            Op::Count | Op::Sum | Op::Arithmetic(_) => Type::int(),
            Op::IfElse => {
                let arities = types[1].arities() & types[2].arities();
                let either = lattice.union(types[1..].iter().copied()).with_arities(arities);
                Some(either.or_formula(types[1].is_formula() && types[2].is_formula()))
                    .filter(|either| !either.is_invalid())
                    .ok_or(Misfit::Arities(2))?
            }
            Op::Union | Op::Override => lattice.union(types.iter().copied()).with_arities(common_arities(types)?),
            Op::Difference => types[0].with_arities(common_arities(types)?),
            Op::Intersection => {
                let first = types[0].with_arities(common_arities(types)?);
                types[1..].iter().fold(first, |common, ty| lattice.intersection(&common, ty))
            }
            Op::Product(..) | Op::Sequence => lattice.product(types[0], types[1]),
            Op::Join => Some(lattice.join(types[0], types[1])).filter(Type::is_relation).ok_or(Misfit::JoinOfSets)?,
            Op::RestrictDomain => lattice.restrict(types[1], types[0], false),
            Op::RestrictRange => lattice.restrict(types[0], types[1], true),
            Op::Transpose => types[0].transpose(),
            Op::Closure => lattice.closure(types[0]),
            Op::ReflexiveClosure => Type::of(&[SigId::UNIV, SigId::UNIV]),
            Op::Bound(Multiplicity::Set) | Op::Prime | Op::Previous | Op::Exactly | Op::Plain => {
                types[0].without_formula()
            }
            Op::Bound(_) => types[0].with_arity(1),
        };
        if ty.products().iter().any(|product| product.len() > limits::ARITY) { Err(Misfit::TooWide) } else { Ok(ty) }
    }

    pub(super) fn explain(&self, op: Op, misfit: &Misfit, operands: &[(&Type, Span)], span: Span) -> Report {
        let on_field = |index: usize| self.advice_on_field(self.files.snippet(operands[index].1));
        let advice = match *misfit {
            Misfit::JoinOfSets if self.files.snippet(span).parse::<f64>().is_ok() => Some(habits::FRACTION.to_owned()),
            Misfit::JoinOfSets => on_field(1).or_else(|| on_field(0)),
            Misfit::Operand(index, Demand::Arity(2)) => on_field(index),
            Misfit::Operand(index, _) if operands[index].0.is_formula() => {
                self.advice_on_formula(op, operands[index].1).map(str::to_owned)
            }
            Misfit::Arities(index) => {
                let is_narrower = operands[index].0.arities() < operands[index - 1].0.arities();
                on_field(if is_narrower { index } else { index - 1 })
            }
            _ => None,
        };
        self.describe_misfit(op, misfit, operands, span).notes(advice)
    }

    fn describe_misfit(&self, op: Op, misfit: &Misfit, operands: &[(&Type, Span)], span: Span) -> Report {
        let label = |report: Report, index: usize| {
            report.label(operands[index].1, format!("this is {}", self.program.show(operands[index].0)))
        };
        match *misfit {
            Misfit::Arguments(message) => Report::new(span, message),
            Misfit::TooWide => Report::new(span, too_wide()),
            Misfit::JoinOfSets => label(label(Report::new(span, "a join of two sets leaves no column"), 0), 1),
            Misfit::Arities(index) => {
                let message = match op {
                    Op::IfElse => "the two branches must both be formulas, or relations of one arity",
                    _ => "these relations must have the same number of columns",
                };
                let both = operands[index - 1].1.to(operands[index].1);
                let error = label(label(Report::new(both, message), index - 1), index);
                let is_empty = |index: usize| !operands[index].0.has_tuples() && operands[index].0.has_arity(1);
                if is_empty(index) || is_empty(index - 1) {
                    error.note("`none` has one column; `none -> none` has two")
                } else {
                    error
                }
            }
            Misfit::Operand(index, demand) => {
                let expected = match demand {
                    Demand::Formula => "a formula",
                    Demand::Number => "a number",
                    Demand::Arity(1) => "a set of single atoms",
                    Demand::Arity(_) => "a binary relation",
                    Demand::Relation | Demand::Anything => "a set or relation",
                };
                self.expected(expected, operands[index].0, operands[index].1)
            }
        }
    }

    pub(super) fn expected(&self, expected: &str, found: &Type, span: Span) -> Report {
        let error = Report::new(span, format!("expected {expected}, but this is {}", self.program.show(found)));
        error.notes(self.advice_on_truth(found).filter(|_| expected == "a formula"))
    }
}

fn common_arities(types: &[&Type]) -> Result<u128, Misfit> {
    types.iter().enumerate().try_fold(u128::MAX, |common, (index, ty)| {
        Some(common & ty.arities()).filter(|common| *common != 0).ok_or(Misfit::Arities(index))
    })
}
