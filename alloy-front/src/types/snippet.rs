//! Checking further expressions, scopes and commands once a model is checked.

use super::expression::Context;
use super::{Checker, Goal, Program, Term, Type};
use crate::diagnostic::Report;
use crate::ids::{ModuleId, SigId};
use crate::limits;
use crate::modules::{Modules, Namespaces};
use crate::source::Files;
use crate::syntax::ast::{self, Name, Scope};

/// What checking knows of a model beside its [`Program`].
pub(crate) struct Environment {
    pub(super) modules: Modules,
    pub(super) names: Namespaces,
    pub(super) sig_types: Vec<Type>,
    pub(super) field_types: Vec<Type>,
    pub(super) meta_roots: Vec<SigId>,
}

/// Gives the type, as a union of products, of a name that the model does not declare: that of an atom or a skolem.
pub(crate) type Outside<'a> = &'a dyn Fn(&str) -> Option<Vec<Vec<SigId>>>;

/// Gives the atoms that are printed as some text, each by a name that [`Outside`] knows.
pub(crate) type AtomsNamed<'a> = &'a dyn Fn(&str) -> Vec<String>;

/// Checks one piece of text as if it stood in the root module.
pub(crate) struct SnippetChecker<'a>(Checker<'a>);

/// A checked piece, and the program with the variables that it needs.
type Checked<T> = Result<(Program, T), Vec<Report>>;

impl Environment {
    pub(crate) fn checker<'a>(
        &'a self,
        program: &Program,
        files: &'a Files,
        outside: Outside<'a>,
    ) -> SnippetChecker<'a> {
        SnippetChecker(Checker {
            program: program.clone(),
            sig_types: self.sig_types.clone(),
            field_types: self.field_types.clone(),
            meta_roots: self.meta_roots.clone(),
            is_used: vec![false; program.variables.len()],
            outside,
            ..Checker::new(&self.modules, self.names.clone(), files)
        })
    }
}

impl Drop for Environment {
    // Dropping a syntax tree is a recursive walk.
    fn drop(&mut self) {
        limits::with_ample_stack(|| self.modules = Modules::default());
    }
}

impl<'a> SnippetChecker<'a> {
    /// Lets the text hold values as they are printed.
    pub(crate) fn with_values(self, atoms_named: AtomsNamed<'a>) -> Self {
        Self(Checker { atoms_named, reads_values: true, ..self.0 })
    }

    pub(crate) fn formula(self, expr: &'a ast::Expr) -> Checked<Term> {
        self.check(|checker| checker.formula(expr))
    }

    /// A formula, a relation or a number.
    pub(crate) fn expression(self, expr: &'a ast::Expr) -> Checked<Term> {
        self.check(|checker| checker.expression(expr))
    }

    pub(crate) fn scope(self, scope: &Scope<Name>) -> Checked<Scope<SigId>> {
        self.check(|checker| checker.scope(scope))
    }

    pub(crate) fn command(self, command: &'a ast::Command) -> Checked<Goal> {
        self.check(|checker| {
            let assertions = checker.check_assertions();
            checker.context = Context::new(ModuleId::ROOT);
            checker.goal(command, &assertions)
        })
    }

    fn check<T>(mut self, check: impl FnOnce(&mut Checker<'a>) -> T) -> Checked<T> {
        let checked = check(&mut self.0);
        self.0.settle_errors();
        let Checker { program, errors, .. } = self.0;
        if errors.is_empty() { Ok((program, checked)) } else { Err(errors) }
    }
}
