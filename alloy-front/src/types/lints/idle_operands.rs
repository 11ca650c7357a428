//! Operands of `+` and `++` whose tuples, by their types, nothing around them can use.
//!
//! To pick the meaning of a name, checking narrows what is wanted of an operand even where the rest still counts, as
//! on the two sides of `=`. Here it is narrowed only where the rest cannot change the result.

use super::subject::LintSubject;
use crate::diagnostic::Report;
use crate::syntax::Op;
use crate::types::lattice::Type;
use crate::types::program::Program;
use crate::types::term::{Kind, Term};

pub(super) fn warnings(subject: &LintSubject) -> Vec<Report> {
    let program = subject.program;
    let mut warnings = Vec::new();
    let mut pending: Vec<(&Term, Type)> = subject.roots.iter().map(|root| (root.term, root.term.ty.clone())).collect();
    while let Some((term, wanted)) = pending.pop() {
        match &term.kind {
            _ if subject.meta_binders.contains(&term.span) => {}
            Kind::Operator(op, operands) if !passes_all_on(*op, &term.ty, &wanted) => {
                warnings.extend(idle_operand(program, *op, operands, &wanted));
                pending.extend(operands.iter().zip(what_counts(program, *op, operands, &wanted)));
            }
            Kind::Let(_, value, body) => pending.extend([(value, value.ty.clone()), (body, wanted)]),
            // A call passes the whole of each argument, whatever its parameter is declared as.
            _ => pending.extend(term.parts().into_iter().map(|part| (part, part.ty.clone()))),
        }
    }
    warnings
}

/// Whether all of each operand plainly counts, which saves comparing the types in a long list of tuples.
fn passes_all_on(op: Op, ty: &Type, wanted: &Type) -> bool {
    matches!(op, Op::Union | Op::Product(..)) && wanted == ty
}

fn idle_operand(program: &Program, op: Op, operands: &[Term], wanted: &Type) -> Option<Report> {
    let candidates = match op {
        Op::Union => operands,
        // The right operand also removes tuples.
        Op::Override => &operands[..1],
        _ => return None,
    };
    let idle = candidates.iter().find(|term| program.lattice.are_disjoint(&term.ty, wanted))?;
    let warning = Report::new(idle.span, "this cannot affect the result");
    Some(warning.label(idle.span, format!("this is {}", program.show(&idle.ty))))
}

/// For each operand, the part of its type that can change the `wanted` part of the result.
fn what_counts(program: &Program, op: Op, operands: &[Term], wanted: &Type) -> Vec<Type> {
    let types: Vec<&Type> = operands.iter().map(|operand| &operand.ty).collect();
    let has_no_operator = operands.iter().all(|operand| !matches!(operand.kind, Kind::Operator(..) | Kind::Let(..)));
    let counts_whole = op == Op::Equal || (op == Op::In && operands[1].has_multiplicity());
    if counts_whole || has_no_operator {
        return types.into_iter().cloned().collect();
    }
    let mut relevant = program.lattice.relevant(op, &types, wanted);
    if op == Op::Override {
        relevant[1] = types[1].clone();
    }
    relevant
}
