//! What can be seen from one place in the text.

use super::context::Context;
use super::draft::EnclosingSig;
use crate::ids::{FieldId, ModuleId};
use crate::modules::{Item, Modules, Namespaces};
use crate::source::{Files, Span};
use crate::types::findings::Mention;
use crate::types::mentions::Locator;
use crate::types::program::Program;

/// The declarations so far and the names around an expression. Nothing can be changed through it.
///
/// Both passes use it to build drafts and to word their messages.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub modules: &'a Modules,
    pub files: &'a Files,
    pub names: &'a Namespaces,
    pub program: &'a Program,
    pub context: &'a Context<'a>,
}

impl View<'_> {
    /// The mention of an `item` of `module` at `span`.
    pub(super) fn mention(&self, from: ModuleId, span: Span, module: ModuleId, item: Item) -> Option<Mention> {
        Locator { modules: self.modules, files: self.files, program: self.program }.mention(from, span, module, item)
    }

    /// Whether there is a sig `around` that neither declares nor inherits the field.
    pub(super) fn is_foreign(&self, field: FieldId, around: Option<EnclosingSig>) -> bool {
        around.is_some_and(|around| !self.program.descends(around.id, self.program.field(field).owner))
    }
}
