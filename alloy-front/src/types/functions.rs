//! Preds and funs: first their signatures, then their bodies, so that their order does not matter.

use super::expression::{Context, Place};
use super::program::Function;
use super::{Checker, Term};
use crate::diagnostic::{Report, counted};
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub(super) fn check_signatures(&mut self) {
        for (module, definition) in self.modules.functions() {
            self.context = Context { place: Place::Signature, ..Context::new(module) };
            self.reject_duplicates("parameter", definition.parameters.iter().flat_map(|decl| &decl.names));
            let decls = self.decls(&definition.parameters);
            let result = definition.result.as_ref().map(|result| self.bound(result));
            for span in decls.iter().filter_map(|decl| decl.disjoint_images) {
                self.errors.push(Report::new(span, "only a field can have `disj` after the colon"));
            }
            let bounds = decls.iter().map(|decl| &decl.bound).chain(&result);
            if let Some(temporal) = bounds.flat_map(Term::subterms).find(|term| term.is_temporal_operator()) {
                self.errors
                    .push(Report::new(temporal.span, "a parameter or result cannot be bounded in terms of time"));
            }
            let ast::Name { text: name, span } = definition.name.clone();
            let parameters = decls.iter().flat_map(|decl| decl.variables.clone()).collect();
            self.program.functions.push(Function { name, span, decls, parameters, result, body: Term::invalid(span) });
        }
    }

    pub(super) fn check_bodies(&mut self) {
        for (index, (module, definition)) in self.modules.functions().enumerate() {
            self.context = Context::new(module);
            let function = &self.program.functions[index];
            let names = definition.parameters.iter().flat_map(|decl| &decl.names);
            for (name, parameter) in names.zip(&function.parameters) {
                self.context.bind_variable(&name.text, *parameter);
            }
            self.program.functions[index].body = match function.result.clone() {
                Some(result) => self.fun_body(&definition.body, &result),
                None => self.formula(&definition.body),
            };
        }
    }

    fn fun_body(&mut self, body: &'a ast::Expr, result: &Term) -> Term {
        let body = self.relation(body);
        if body.ty.is_invalid() || result.ty.is_invalid() {
            return body;
        }
        let explain = |message: String| {
            Report::new(body.span, message)
                .label(body.span, format!("this is {}", self.program.show(&body.ty)))
                .label(result.span, format!("the result is {}", self.program.show(&result.ty)))
        };
        if body.arity() != result.arity() {
            let columns = counted(body.arity(), "column");
            self.errors
                .push(explain(format!("the body has {columns}, but the declared result has {}", result.arity())));
        } else if body.ty.has_tuples() && result.ty.has_tuples() && !self.program.lattice.overlap(&body.ty, &result.ty)
        {
            self.warnings.push(explain("the body is disjoint from the declared result".to_owned()));
        }
        body
    }
}
