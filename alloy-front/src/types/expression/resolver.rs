//! The second pass: from a draft and the part of its type that is wanted, to a term.

use super::budget::Budget;
use super::draft::{Bindings, Draft, Shape};
use super::misfits::Operand;
use super::operators::operator_type;
use super::view::View;
use crate::diagnostic::Report;
use crate::ids::FunctionId;
use crate::limits;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::findings::Findings;
use crate::types::lattice::Type;
use crate::types::term::{Kind, Term};

/// Turns drafts into terms. It declares nothing and binds no names: it only adds findings and spends the budget.
pub(super) struct Resolver<'a> {
    pub view: View<'a>,
    pub findings: &'a mut Findings,
    pub budget: &'a mut Budget,
    /// Whether the draft is being resolved once for each of several uses or meanings.
    pub is_repeated: bool,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(view: View<'a>, findings: &'a mut Findings, budget: &'a mut Budget) -> Self {
        Self { view, findings, budget, is_repeated: view.context.is_repeated }
    }

    /// Resolves a whole expression, which must be of the `wanted` sort, described as `expected`.
    pub(super) fn resolve_expecting(&mut self, draft: &Draft, wanted: &Type, expected: &str) -> Term {
        let is_of_sort =
            self.view.program.lattice.is_wanted(&draft.ty, wanted) || (wanted.is_relation() && *wanted == draft.ty);
        if is_of_sort || draft.ty.is_invalid() {
            return self.resolve(draft, wanted);
        }
        self.findings.errors.push(self.view.expected(expected, &draft.ty, draft.span));
        Term::invalid(draft.span)
    }

    pub(super) fn resolve(&mut self, draft: &Draft, wanted: &Type) -> Term {
        if let Shape::Done(term) = &draft.shape {
            return term.clone();
        }
        if !self.budget.descend(draft.span, self.is_repeated, &mut self.findings.errors) {
            return Term::invalid(draft.span);
        }
        let term = limits::with_stack(|| self.resolve_shape(draft, wanted));
        self.budget.ascend();
        term
    }

    fn resolve_shape(&mut self, draft: &Draft, wanted: &Type) -> Term {
        let error = match &draft.shape {
            Shape::Done(term) => return term.clone(),
            Shape::Operator(op, operands) => return self.resolve_operator(draft, *op, operands, wanted),
            Shape::Call(function, arguments) => return self.resolve_call(draft, *function, arguments),
            Shape::Let(bindings, body) => return self.resolve_let(bindings, body, wanted, draft.span),
            Shape::Choice(name, meanings) => return self.choose(name, meanings, wanted, draft.span),
            Shape::Overloaded(used) => return self.resolve(&self.view.overloads_within(wanted, used), wanted),
            Shape::Readings(readings) => return self.resolve_readings(readings, wanted),
            Shape::Macro(partial) => self.view.macro_fault(partial, draft.span),
            Shape::Misfit(error) => Report::clone(error),
        };
        self.findings.errors.push(error);
        Term::invalid(draft.span)
    }

    fn resolve_operator(&mut self, draft: &Draft, op: Op, operands: &[Draft], wanted: &Type) -> Term {
        if draft.ty.is_invalid() {
            // Only what needs no context can be resolved, for the errors in it.
            for operand in operands.iter().filter(|operand| !operand.ty.is_relation()) {
                self.resolve(operand, &Type::formula());
            }
            return Term::invalid(draft.span);
        }
        let types: Vec<&Type> = operands.iter().map(|operand| &operand.ty).collect();
        let lattice = &self.view.program.lattice;
        let relevant = lattice.relevant(op, &types, wanted);
        let terms: Vec<Term> =
            operands.iter().zip(&relevant).map(|(operand, wanted)| self.resolve(operand, wanted)).collect();
        let resolved: Vec<&Type> = terms.iter().map(|term| &term.ty).collect();
        if resolved.iter().any(|ty| ty.is_invalid()) {
            return Term::invalid(draft.span);
        }
        let result = if resolved == types { Ok(draft.ty.clone()) } else { operator_type(lattice, op, &resolved) };
        match result {
            Ok(ty) => {
                self.findings.warnings.extend(self.view.operator_warning(op, &terms, &ty, draft.span));
                Term::new(Kind::Operator(op, terms), ty, draft.span)
            }
            Err(misfit) => {
                let operands: Vec<_> = terms.iter().map(|term| Operand { ty: &term.ty, span: term.span }).collect();
                self.findings.errors.push(self.view.explain(op, &misfit, &operands, draft.span));
                Term::invalid(draft.span)
            }
        }
    }

    fn resolve_let(&mut self, bindings: &Bindings, body: &Draft, wanted: &Type, span: Span) -> Term {
        let earlier_errors = self.findings.errors.len();
        let body = self.resolve(body, wanted);
        if bindings.is_macro {
            self.findings.blame_macro_use(earlier_errors, span);
        }
        bindings.values.iter().rfold(body, |body, (variable, value)| {
            let ty = body.ty.clone();
            Term::new(Kind::Let(*variable, value.clone(), body), ty, span)
        })
    }

    fn resolve_call(&mut self, call: &Draft, id: FunctionId, arguments: &[Draft]) -> Term {
        if call.ty.is_invalid() {
            self.findings.errors.extend(self.view.call_fault(id, arguments, call.span));
            return Term::invalid(call.span);
        }
        let mut resolved = Vec::new();
        let program = self.view.program;
        for (argument, parameter) in arguments.iter().zip(&program.function(id).parameters) {
            resolved.push(self.resolve(argument, &program.variable(*parameter).ty));
        }
        let types: Vec<&Type> = resolved.iter().map(|argument| &argument.ty).collect();
        if types.iter().any(|ty| ty.is_invalid()) {
            return Term::invalid(call.span);
        }
        let ty = self.view.result_type(id, &types);
        Term::new(Kind::Call(id, resolved), ty, call.span)
    }

    /// Takes the first reading that fits. Unlike the meanings of a name, they all print alike.
    fn resolve_readings(&mut self, readings: &[Draft], wanted: &Type) -> Term {
        let fitting = readings.iter().find(|reading| self.view.program.lattice.is_wanted(&reading.ty, wanted));
        let of_arity = || readings.iter().find(|reading| reading.ty.shares_arity(wanted));
        self.resolve(fitting.or_else(of_arity).unwrap_or(&readings[0]), wanted)
    }
}
