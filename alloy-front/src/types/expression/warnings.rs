//! Operators whose types show that they cannot do what their author meant.

use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::source::Span;
use crate::syntax::{Op, Quantifier};
use crate::types::{Checker, Kind, Term, Type};

impl Checker<'_> {
    pub(super) fn warn_about_operator(&mut self, op: Op, operands: &[Term], ty: &Type, wanted: &Type, span: Span) {
        if self.files.is_bundled(span.file) {
            return;
        }
        let lattice = &self.program.lattice;
        let are_disjoint = |a: &Type, b: &Type| a.has_tuples() && b.has_tuples() && !lattice.overlap(a, b);
        let with_types = |span, message: &str, shown: &[Term]| {
            let label = |report: Report, term: &Term| {
                report.label(term.span, format!("this is {}", self.program.show(&term.ty)))
            };
            Some(shown.iter().take(2).fold(Report::new(span, message), label))
        };
        let warning = match (op, operands) {
            (Op::Equal | Op::In | Op::NotIn, [left, right]) if are_disjoint(&left.ty, &right.ty) => {
                with_types(span, "the two sides can never share a tuple", operands)
            }
            (Op::Equal | Op::In | Op::NotIn, [left, right]) if self.are_written_alike(left, right) => {
                Some(Report::new(span, "the two sides are the same"))
            }
            (Op::In | Op::NotIn, [left, _]) if matches!(left.kind, Kind::Sig(SigId::NONE)) => {
                Some(Report::new(span, "`none` is in every set"))
            }
            (Op::Intersection | Op::Join | Op::RestrictDomain | Op::RestrictRange, _)
                if !ty.has_tuples() && operands.iter().all(|operand| operand.ty.has_tuples()) =>
            {
                with_types(span, "this is always empty", operands)
            }
            (Op::Union | Op::Difference, _) if operands.iter().any(is_computed_number) => {
                let (symbol, meaning, function) =
                    if op == Op::Union { ("+", "union", "plus") } else { ("-", "difference", "minus") };
                Some(
                    Report::new(span, format!("`{symbol}` is the {meaning} of sets, even on numbers"))
                        .note(format!("for arithmetic, write `{function}[a, b]`")),
                )
            }
            (Op::Difference, [kept, removed @ ..]) => removed
                .iter()
                .find(|removed| are_disjoint(&kept.ty, &removed.ty))
                .and_then(|removed| with_types(removed.span, "this removes nothing", &[removed.clone(), kept.clone()])),
            (Op::Union | Op::Override, _) => {
                operands.iter().find(|operand| are_disjoint(&operand.ty, wanted)).and_then(|operand| {
                    with_types(operand.span, "this cannot affect the result", std::slice::from_ref(operand))
                })
            }
            (Op::Closure | Op::ReflexiveClosure, [step])
                if step.ty.has_tuples() && !lattice.join(&step.ty, &step.ty).has_tuples() =>
            {
                with_types(span, "no path here is longer than one step", operands)
            }
            (Op::Sum, [set]) if are_disjoint(&set.ty, &Type::int()) => {
                with_types(span, "this sum is always 0", operands)
            }
            _ => None,
        };
        self.warnings.extend(warning);
    }

    fn are_written_alike(&self, a: &Term, b: &Term) -> bool {
        a.span != b.span && self.files.snippet(a.span) == self.files.snippet(b.span)
    }
}

/// Whether it is plainly a number rather than a set that holds numbers.
fn is_computed_number(term: &Term) -> bool {
    match &term.kind {
        Kind::Operator(op, _) => matches!(op, Op::Count | Op::Sum),
        Kind::Binder(binder) => binder.quantifier == Quantifier::Sum,
        _ => false,
    }
}
