//! Operators whose types show that they cannot do what their author meant.

use super::view::View;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::lattice::Type;
use crate::types::term::{Kind, Term};

impl View<'_> {
    pub(super) fn operator_warning(&self, op: Op, operands: &[Term], ty: &Type, span: Span) -> Option<Report> {
        if self.files.is_bundled(span.file) {
            return None;
        }
        let lattice = &self.program.lattice;

        let with_types = |span, message: &str, shown: &[Term]| {
            let label = |report: Report, term: &Term| {
                report.label(term.span, format!("this is {}", self.program.show(&term.ty)))
            };
            Some(shown.iter().take(2).fold(Report::new(span, message), label))
        };
        match (op, operands) {
            (Op::Equal | Op::In | Op::NotIn, [left, right]) if lattice.are_disjoint(&left.ty, &right.ty) => {
                with_types(span, "the two sides can never share a tuple", operands)
            }
            (Op::Equal | Op::In | Op::NotIn, [left, right]) if self.are_written_alike(left, right) => {
                Some(Report::new(span, "the two sides are the same"))
            }
            (Op::In | Op::NotIn, [left, right])
                if matches!(left.kind, Kind::Sig(SigId::NONE)) && !right.has_multiplicity() =>
            {
                Some(Report::new(span, "`none` is in every set"))
            }
            (Op::Intersection | Op::Join | Op::RestrictDomain | Op::RestrictRange, _)
                if !ty.has_tuples() && operands.iter().all(|operand| operand.ty.has_tuples()) =>
            {
                with_types(span, "this is always empty", operands).map(|it| it.notes(self.advice_on_empty(operands)))
            }
            (Op::Difference, [kept, removed @ ..]) => {
                let idle = removed.iter().find(|removed| lattice.are_disjoint(&kept.ty, &removed.ty))?;
                with_types(idle.span, "this removes nothing", &[idle.clone(), kept.clone()])
            }
            (Op::Closure | Op::ReflexiveClosure, [step])
                if step.ty.has_tuples() && !lattice.join(&step.ty, &step.ty).has_tuples() =>
            {
                with_types(span, "no path here is longer than one step", operands)
            }
            (Op::Sum, [set]) if lattice.are_disjoint(&set.ty, &Type::int()) => {
                with_types(span, "this sum is always 0", operands)
            }
            _ => None,
        }
    }

    fn are_written_alike(&self, a: &Term, b: &Term) -> bool {
        a.span != b.span && self.files.snippet(a.span) == self.files.snippet(b.span)
    }
}
