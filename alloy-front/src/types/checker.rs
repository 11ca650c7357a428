//! All that lasts from one paragraph to the next.

use super::expression::budget::Budget;
use super::expression::context::Context;
use super::expression::drafter::Drafter;
use super::expression::overload_set::OverloadSets;
use super::findings::Findings;
use super::outside::Outside;
use super::program::Program;
use crate::ids::ModuleId;
use crate::modules::{Modules, Namespaces};
use crate::source::Files;

/// It does no checking itself. Each step borrows the parts that it needs, and expressions go to a [`Drafter`].
pub(super) struct TypeChecker<'a> {
    pub modules: &'a Modules,
    pub files: &'a Files,
    pub names: Namespaces,
    /// As far as it is checked.
    pub program: Program,
    pub findings: Findings,
    outside: Option<Outside<'a>>,
    budget: Budget,
    overload_sets: OverloadSets,
}

impl<'a> TypeChecker<'a> {
    /// A checker that adds to `program`.
    pub(super) fn new(
        modules: &'a Modules,
        files: &'a Files,
        names: Namespaces,
        program: Program,
        outside: Option<Outside<'a>>,
    ) -> Self {
        Self {
            modules,
            files,
            names,
            program,
            findings: Findings::default(),
            outside,
            budget: Budget::default(),
            overload_sets: OverloadSets::default(),
        }
    }

    /// For expressions at the top level of `module`.
    pub(super) fn in_module(&mut self, module: ModuleId) -> Drafter<'_, 'a> {
        self.at(Context::new(module))
    }

    /// For expressions that stand in `context`.
    pub(super) fn at(&mut self, context: Context<'a>) -> Drafter<'_, 'a> {
        Drafter {
            modules: self.modules,
            files: self.files,
            names: &self.names,
            outside: self.outside,
            program: &mut self.program,
            findings: &mut self.findings,
            budget: &mut self.budget,
            overload_sets: &mut self.overload_sets,
            context,
        }
    }
}
