//! Checking further expressions, scopes and commands once a model is checked.

use super::checker::TypeChecker;
use super::commands;
use super::outside::Outside;
use super::program::{Goal, Program};
use super::term::Term;
use crate::diagnostic::Report;
use crate::ids::{ModuleId, SigId};
use crate::limits;
use crate::modules::{Modules, Namespaces};
use crate::source::Files;
use crate::syntax::ast::{self, Name, ScopeClause};

/// What checking knows of a model beside its [`Program`].
pub(crate) struct Environment {
    modules: Modules,
    names: Namespaces,
}

/// Checks one piece of text as if it stood in the root module.
pub(crate) struct SnippetChecker<'a>(TypeChecker<'a>);

/// A checked piece, and the program with the variables that it needs.
type Extended<T> = Result<(Program, T), Vec<Report>>;

impl Environment {
    pub(super) fn new(modules: Modules, names: Namespaces) -> Self {
        Self { modules, names }
    }

    pub(crate) fn checker<'a>(
        &'a self,
        program: &Program,
        files: &'a Files,
        outside: Option<Outside<'a>>,
    ) -> SnippetChecker<'a> {
        SnippetChecker(TypeChecker::new(&self.modules, files, self.names.clone(), program.clone(), outside))
    }
}

impl Drop for Environment {
    // Dropping a syntax tree is a recursive walk.
    fn drop(&mut self) {
        limits::with_ample_stack(|| self.modules = Modules::default());
    }
}

impl<'a> SnippetChecker<'a> {
    pub(crate) fn formula(self, expr: &'a ast::Expr) -> Extended<Term> {
        self.check(|checker| checker.in_module(ModuleId::ROOT).formula(expr))
    }

    /// A formula, a relation or a number.
    pub(crate) fn expression(self, expr: &'a ast::Expr) -> Extended<Term> {
        self.check(|checker| checker.in_module(ModuleId::ROOT).expression(expr))
    }

    pub(crate) fn scope(self, scope: &ScopeClause<Name>) -> Extended<ScopeClause<SigId>> {
        self.check(|checker| {
            commands::check_scope(scope, &checker.names, &checker.program, &mut checker.findings.errors)
        })
    }

    pub(crate) fn command(self, command: &'a ast::Command) -> Extended<Goal> {
        self.check(|checker| {
            let assertions = commands::check_assertions(checker);
            commands::check_command(checker, command, &assertions)
        })
    }

    fn check<T>(mut self, check: impl FnOnce(&mut TypeChecker<'a>) -> T) -> Extended<T> {
        let checked = check(&mut self.0);
        let TypeChecker { program, mut findings, .. } = self.0;
        findings.settle_errors();
        if findings.errors.is_empty() { Ok((program, checked)) } else { Err(findings.errors) }
    }
}
