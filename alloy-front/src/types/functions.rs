//! Preds and funs: first their signatures, then their bodies, so that their order does not matter.

use super::checker::TypeChecker;
use super::expression::context::{Context, Place};
use super::findings::Findings;
use super::program::{Function, Program};
use super::term::Term;
use crate::diagnostic::{Report, counted};
use crate::syntax::ast;

pub(super) fn check_signatures(checker: &mut TypeChecker) {
    for (module, definition) in checker.modules.functions() {
        checker.findings.reject_duplicates("parameter", definition.parameters.iter().flat_map(|decl| &decl.names));
        let mut drafter = checker.at(Context { place: Place::Signature, ..Context::new(module) });
        let decls = drafter.decls(&definition.parameters);
        let result = definition.result.as_ref().map(|result| drafter.bound(result));

        let errors = &mut checker.findings.errors;
        for span in decls.iter().filter_map(|decl| decl.disjoint_images) {
            errors.push(Report::new(span, "only a field can have `disj` after the colon"));
        }
        let bounds = decls.iter().map(|decl| &decl.bound).chain(&result);
        if let Some(temporal) = bounds.flat_map(Term::subterms).find(|term| term.is_temporal_operator()) {
            errors.push(Report::new(temporal.span, "a parameter or result cannot be bounded in terms of time"));
        }
        let ast::Name { text: name, span } = definition.name.clone();
        let parameters = decls.iter().flat_map(|decl| decl.variables.clone()).collect();
        checker.program.functions.push(Function { name, span, decls, parameters, result, body: Term::invalid(span) });
    }
}

pub(super) fn check_bodies(checker: &mut TypeChecker) {
    for (index, (module, definition)) in checker.modules.functions().enumerate() {
        let function = &checker.program.functions[index];
        let mut context = Context::new(module);
        let names = definition.parameters.iter().flat_map(|decl| &decl.names);
        for (name, parameter) in names.zip(&function.parameters) {
            context.bind_variable(&name.text, *parameter);
        }
        checker.program.functions[index].body = match function.result.clone() {
            Some(result) => {
                let body = checker.at(context).relation(&definition.body);
                compare_with_result(&checker.program, &body, &result, &mut checker.findings);
                body
            }
            None => checker.at(context).formula(&definition.body),
        };
    }
}

/// Reports a body that cannot be what its fun declares.
fn compare_with_result(program: &Program, body: &Term, result: &Term, findings: &mut Findings) {
    if body.ty.is_invalid() || result.ty.is_invalid() {
        return;
    }
    let explain = |message: &str| {
        Report::new(body.span, message)
            .label(body.span, format!("this is {}", program.show(&body.ty)))
            .label(result.span, format!("the result is {}", program.show(&result.ty)))
    };
    if body.arity() != result.arity() {
        let columns = counted(body.arity(), "column");
        let message = format!("the body has {columns}, but the declared result has {}", result.arity());
        findings.errors.push(explain(&message));
    } else if program.lattice.are_disjoint(&body.ty, &result.ty) {
        findings.warnings.push(explain("the body is disjoint from the declared result"));
    }
}
