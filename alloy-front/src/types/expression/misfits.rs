//! The draft of an operator, and the error if its operands do not fit.

use super::draft::{Draft, Shape};
use super::operators::{Demand, Misfit, operator_type, too_wide};
use super::view::View;
use crate::diagnostic::Report;
use crate::source::Span;
use crate::syntax::{Op, habits};
use crate::types::lattice::Type;

impl View<'_> {
    pub(super) fn operator(&self, op: Op, operands: Vec<Draft>, span: Span) -> Draft {
        if operands.iter().any(|operand| operand.ty.is_invalid()) {
            return Draft::new(Shape::Operator(op, operands), Type::invalid(), span);
        }
        let types: Vec<&Type> = operands.iter().map(|operand| &operand.ty).collect();
        match operator_type(&self.program.lattice, op, &types) {
            Ok(ty) => Draft::new(Shape::Operator(op, operands), ty, span),
            Err(misfit) => {
                let operands: Vec<_> =
                    operands.iter().map(|operand| Operand { ty: &operand.ty, span: operand.span }).collect();
                let error = self.explain(op, &misfit, &operands, span);
                Draft::new(Shape::Misfit(Box::new(error)), Type::invalid(), span)
            }
        }
    }

    pub(super) fn explain(&self, op: Op, misfit: &Misfit, operands: &[Operand], span: Span) -> Report {
        let on_field = |index: usize| self.advice_on_field(self.files.snippet(operands[index].span));
        let advice = match *misfit {
            Misfit::JoinOfSets if self.files.snippet(span).parse::<f64>().is_ok() => Some(habits::FRACTION.to_owned()),
            Misfit::JoinOfSets => on_field(1).or_else(|| on_field(0)),
            Misfit::Operand(index, Demand::Arity(2)) => on_field(index),
            Misfit::Operand(index, _) if operands[index].ty.is_formula() => {
                self.advice_on_formula(op, operands[index].span).map(str::to_owned)
            }
            Misfit::Arities(index) => {
                let is_narrower = operands[index].ty.arities() < operands[index - 1].ty.arities();
                on_field(if is_narrower { index } else { index - 1 })
            }
            _ => None,
        };
        self.describe_misfit(op, misfit, operands, span).notes(advice)
    }

    fn describe_misfit(&self, op: Op, misfit: &Misfit, operands: &[Operand], span: Span) -> Report {
        let label = |report: Report, index: usize| {
            report.label(operands[index].span, format!("this is {}", self.program.show(operands[index].ty)))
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
                let both = operands[index - 1].span.to(operands[index].span);
                let error = label(label(Report::new(both, message), index - 1), index);
                let is_empty = |index: usize| !operands[index].ty.has_tuples() && operands[index].ty.has_arity(1);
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
                self.expected(expected, operands[index].ty, operands[index].span)
            }
        }
    }

    pub(super) fn expected(&self, expected: &str, found: &Type, span: Span) -> Report {
        let error = Report::new(span, format!("expected {expected}, but this is {}", self.program.show(found)));
        if expected == "a formula" { error.notes(self.advice_on_truth(found)) } else { error }
    }
}

/// What a message needs to know of an operand.
pub(super) struct Operand<'a> {
    pub ty: &'a Type,
    pub span: Span,
}
