//! The meanings of a declared name: a draft for each visible sig, field, pred or fun.

use super::context::Place;
use super::draft::{Draft, Meaning, NameUse};
use super::view::View;
use crate::ids::{FieldId, FunctionId, ModuleId};
use crate::modules::{Item, Items};
use crate::syntax::Op;

impl View<'_> {
    pub(super) fn items_named(&self, name: &str) -> Items {
        let find = |wanted: &dyn Fn(Item) -> bool| self.names.lookup(self.context.module, name, wanted);
        let is_field = |item| matches!(item, Item::Field(_));
        // A qualified name means a field only for want of anything else.
        let found = find(&|item| self.may_mention(item) && !(is_field(item) && name.contains('/')));
        if found.is_empty() { find(&|item| self.may_mention(item)) } else { found }
    }

    fn may_mention(&self, item: Item) -> bool {
        match item {
            Item::Sig(_) => true,
            Item::Field(field) => self.context.place != Place::FieldBound || !self.is_foreign(field, self.context.sig),
            Item::Function(_) => self.context.place == Place::Anywhere,
            Item::Macro(_) | Item::Assertion(_) => false,
        }
    }

    /// Outside a sig, each item has just one meaning.
    pub(super) fn meanings(&self, items: impl IntoIterator<Item = (ModuleId, Item)>, at: NameUse) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        for (module, item) in items {
            let loses_ties = self.modules.is_integer_library(module);
            let mention = self.mention(at.module, at.span, module, item);
            let mut add =
                |draft, is_far_fetched| meanings.push(Meaning { draft, item, mention, is_far_fetched, loses_ties });
            match item {
                Item::Sig(sig) => add(Draft::done(self.program.sig_term(sig, at.span)), false),
                Item::Field(field) => add(self.field(field, at), self.is_foreign(field, at.sig)),
                Item::Function(function) => {
                    if let Some(call) = self.call_on_this(function, at) {
                        add(call, true);
                    }
                    add(self.call(function, Vec::new(), at.span), false);
                }
                Item::Macro(_) | Item::Assertion(_) => {}
            }
        }
        meanings
    }

    fn field(&self, field: FieldId, at: NameUse) -> Draft {
        let whole = Draft::done(self.program.field_term(field, at.span));
        match at.sig {
            Some(around) if at.implies_this && !self.is_foreign(field, at.sig) => {
                let this = Draft::done(self.program.variable_term(around.this, at.span));
                self.operator(Op::Join, vec![this, whole], at.span)
            }
            _ => whole,
        }
    }

    /// Inside a sig, the call with `this` for its first argument, if that fits.
    fn call_on_this(&self, function: FunctionId, at: NameUse) -> Option<Draft> {
        let this = at.sig?.this;
        let first = self.program.variable(*self.program.function(function).parameters.first()?);
        let fits = self.program.lattice.overlap(&first.ty, &self.program.variable(this).ty);
        fits.then(|| self.call(function, vec![Draft::done(self.program.variable_term(this, at.span))], at.span))
    }
}
