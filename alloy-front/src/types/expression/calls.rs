//! Joins and calls, which look alike: `a.p[b]` passes `a` and `b` if `p` still lacks arguments, and joins otherwise.

use super::draft::{Draft, Meaning, Shape};
use crate::diagnostic::{Report, counted};
use crate::ids::{FunctionId, SigId, VariableId};
use crate::limits;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::{Checker, Kind, Term, Type};

impl Checker<'_> {
    pub(super) fn join(&mut self, left: &Draft, right: &Draft, span: Span) -> Draft {
        match &right.shape {
            Shape::Macro(partial) => self.pass_to_macro(partial, left, span),
            Shape::Let(bindings, body) if bindings.is_macro && (body.awaits_arguments() || is_choice(body)) => {
                let body = self.join(left, body, span);
                Draft::new(Shape::Let(bindings.clone(), body.clone()), body.ty.clone(), span)
            }
            _ if left.ty.is_invalid() => left.clone(),
            Shape::Crowd(used) => self.join(left, &self.crowd_after(&left.ty, used), span),
            Shape::Choice(name, meanings) => {
                let joined =
                    |meaning: &Meaning| Meaning { draft: self.join(left, &meaning.draft, span), ..meaning.clone() };
                let meanings = meanings.iter().map(joined).collect();
                self.choice(name, meanings, span)
            }
            Shape::Call(function, arguments) if arguments.len() < self.program.function(*function).parameters.len() => {
                self.call(*function, arguments.iter().chain([left]).cloned().collect(), span)
            }
            Shape::Operator(op @ (Op::Closure | Op::ReflexiveClosure), steps) => {
                let paths = match &steps[0].shape {
                    Shape::Crowd(used) => self.operator(*op, vec![self.crowd_beyond(&left.ty, used)], right.span),
                    _ => right.clone(),
                };
                self.operator(Op::Join, vec![left.clone(), paths], span)
            }
            // `Int[e]` is a cast from older versions of the language.
            Shape::Done(term) if matches!(term.kind, Kind::Sig(SigId::INT)) && is_only_a_number(&left.ty) => {
                left.clone()
            }
            _ => self.operator(Op::Join, vec![left.clone(), right.clone()], span),
        }
    }

    pub(super) fn call(&self, id: FunctionId, arguments: Vec<Draft>, span: Span) -> Draft {
        let types: Vec<&Type> = arguments.iter().map(|argument| &argument.ty).collect();
        let is_complete = types.len() == self.program.function(id).parameters.len();
        let ty = if is_complete && self.first_misfit(id, &types).is_none() {
            self.result_type(id, &types)
        } else {
            Type::invalid()
        };
        Draft::new(Shape::Call(id, arguments), ty, span)
    }

    /// The place of the first argument that cannot be what its parameter is declared as.
    fn first_misfit(&self, id: FunctionId, arguments: &[&Type]) -> Option<usize> {
        let parameters = self.program.function(id).parameters.iter().map(|each| &self.program.variable(*each).ty);
        parameters.zip(arguments).position(|(parameter, argument)| {
            let are_disjoint =
                argument.has_tuples() && parameter.has_tuples() && !self.program.lattice.overlap(argument, parameter);
            !argument.shares_arity(parameter) || are_disjoint
        })
    }

    /// The declared result, narrowed by the arguments if it mentions their parameters.
    fn result_type(&self, id: FunctionId, arguments: &[&Type]) -> Type {
        let function = self.program.function(id);
        let Some(result) = &function.result else { return Type::formula() };
        let narrowed = self.retype(result, &function.parameters, arguments);
        if narrowed.arities() == result.ty.arities() { narrowed } else { result.ty.clone() }
    }

    fn retype(&self, term: &Term, parameters: &[VariableId], arguments: &[&Type]) -> Type {
        let narrowed = match &term.kind {
            Kind::Variable(variable) => parameters
                .iter()
                .position(|each| each == variable)
                .map(|at| arguments[at].with_arities(term.ty.arities())),
            Kind::Operator(op, operands) => {
                let retype = |operand| limits::with_stack(|| self.retype(operand, parameters, arguments));
                let types: Vec<Type> = operands.iter().map(retype).collect();
                self.operator_type(*op, &types.iter().collect::<Vec<_>>()).ok()
            }
            _ => None,
        };
        narrowed.unwrap_or_else(|| term.ty.clone())
    }

    pub(super) fn resolve_call(&mut self, call: &Draft, id: FunctionId, arguments: &[Draft]) -> Term {
        if call.ty.is_invalid() {
            self.errors.extend(self.call_fault(id, arguments, call.span));
            return Term::invalid(call.span);
        }
        let mut resolved = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let wanted = self.program.variable(self.program.function(id).parameters[index]).ty.clone();
            resolved.push(self.resolve(argument, &wanted));
        }
        let types: Vec<&Type> = resolved.iter().map(|argument| &argument.ty).collect();
        if types.iter().any(|ty| ty.is_invalid()) {
            return Term::invalid(call.span);
        }
        let ty = self.result_type(id, &types);
        Term::new(Kind::Call(id, resolved), ty, call.span)
    }

    /// Why a call is invalid, unless the fault is in the function's signature and has been reported there.
    pub(super) fn call_fault(&self, id: FunctionId, arguments: &[Draft], span: Span) -> Option<Report> {
        let function = self.program.function(id);
        let name = &function.name;
        let mut signature = function.decls.iter().map(|decl| &decl.bound).chain(&function.result);
        if signature.any(|bound| bound.ty.is_invalid()) {
            return None;
        }
        let types: Vec<&Type> = arguments.iter().map(|argument| &argument.ty).collect();
        let Some(index) = self.first_misfit(id, &types) else {
            let needed = counted(function.parameters.len(), "argument");
            let error = Report::new(span, format!("`{name}` takes {needed}, but is given {}", arguments.len()))
                .label(function.span, "declared here");
            return Some(error);
        };
        let (argument, parameter) = (&arguments[index], self.program.variable(function.parameters[index]));
        let error = Report::new(
            argument.span,
            format!("this argument does not fit the parameter `{}` of `{name}`", parameter.name),
        )
        .label(argument.span, format!("this is {}", self.program.show(&argument.ty)))
        .label(parameter.span, format!("the parameter is {}", self.program.show(&parameter.ty)));
        Some(error.notes(self.advice_on_function(id)))
    }
}

fn is_only_a_number(ty: &Type) -> bool {
    ty.has_numbers() && ty.products().iter().all(|product| product.len() == 1)
}

fn is_choice(draft: &Draft) -> bool {
    matches!(draft.shape, Shape::Choice(..) | Shape::Crowd(_))
}
