//! Whether arguments fit a pred or fun, and the type of the call.

use super::draft::{Draft, MacroUse, Shape};
use super::operators::operator_type;
use super::view::View;
use crate::diagnostic::{Report, counted};
use crate::ids::{FunctionId, VariableId};
use crate::limits;
use crate::source::Span;
use crate::syntax::ast;
use crate::types::lattice::Type;
use crate::types::term::{Kind, Term};

impl View<'_> {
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
            !argument.shares_arity(parameter) || self.program.lattice.are_disjoint(argument, parameter)
        })
    }

    /// The declared result, narrowed by the arguments if it mentions their parameters.
    pub(super) fn result_type(&self, id: FunctionId, arguments: &[&Type]) -> Type {
        let function = self.program.function(id);
        let Some(result) = &function.result else { return Type::formula() };
        let narrowed = self.retype(result, &function.parameters, arguments);
        if narrowed.arities() == result.ty.arities() { narrowed } else { result.ty.clone() }
    }

    /// The type of `term` if the `parameters` have the types of the `arguments`.
    fn retype(&self, term: &Term, parameters: &[VariableId], arguments: &[&Type]) -> Type {
        let narrowed = match &term.kind {
            Kind::Variable(variable) => {
                let place = parameters.iter().position(|parameter| parameter == variable);
                place.map(|place| arguments[place].with_arities(term.ty.arities()))
            }
            Kind::Operator(op, operands) => {
                let retype = |operand| limits::with_stack(|| self.retype(operand, parameters, arguments));
                let types: Vec<Type> = operands.iter().map(retype).collect();
                operator_type(&self.program.lattice, *op, &types.iter().collect::<Vec<_>>()).ok()
            }
            _ => None,
        };
        narrowed.unwrap_or_else(|| term.ty.clone())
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
        let argument = &arguments[index];
        let parameter = self.program.variable(function.parameters[index]);
        let message = format!("this argument does not fit the parameter `{}` of `{name}`", parameter.name);
        let error = Report::new(argument.span, message)
            .label(argument.span, format!("this is {}", self.program.show(&argument.ty)))
            .label(parameter.span, format!("the parameter is {}", self.program.show(&parameter.ty)));
        Some(error.notes(self.advice_on_function(id)))
    }

    pub(super) fn macro_fault(&self, partial: &MacroUse, span: Span) -> Report {
        let ast::Macro { name, parameters, .. } = &self.modules.tree(partial.module).macros[partial.index];
        let needed = counted(parameters.len(), "argument");
        Report::new(span, format!("the macro `{}` takes {needed}, but is given {}", name.text, partial.arguments.len()))
            .label(name.span, "declared here")
    }
}
