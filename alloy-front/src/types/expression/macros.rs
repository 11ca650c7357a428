//! Macros, which are untyped: the body is checked anew at each use, in its own module.

use super::context::{Context, Local};
use super::draft::{Bindings, Draft, MacroUse, Shape};
use super::drafter::Drafter;
use crate::diagnostic::Report;
use crate::limits;
use crate::modules::Item;
use crate::source::Span;
use crate::types::lattice::Type;

impl<'a> Drafter<'_, 'a> {
    pub(super) fn macro_name(&mut self, name: &str, span: Span) -> Option<Draft> {
        if !self.names.may_be_macro(name) {
            return None;
        }
        match self.names.lookup(self.context.module, name, |item| matches!(item, Item::Macro(_)))[..] {
            [] => None,
            [(module, Item::Macro(index))] => {
                let mention = self.view().mention(self.context.module, span, module, Item::Macro(index));
                self.findings.mentions.extend(mention);
                Some(self.use_macro(MacroUse { module, index, arguments: Vec::new() }, span))
            }
            _ => {
                let error = Report::new(span, format!("several modules declare a macro named `{name}`"))
                    .note(format!("choose one with `this/{name}` or `alias/{name}`"));
                Some(self.fail(error, span))
            }
        }
    }

    pub(super) fn pass_to_macro(&mut self, partial: &MacroUse, argument: &Draft, span: Span) -> Draft {
        let mut longer = partial.clone();
        longer.arguments.push(argument.clone());
        self.use_macro(longer, span)
    }

    /// Expands the macro if it has all its arguments.
    fn use_macro(&mut self, used: MacroUse, span: Span) -> Draft {
        let definition = &self.modules.tree(used.module).macros[used.index];
        if used.arguments.len() < definition.parameters.len() {
            return Draft::new(Shape::Macro(used), Type::invalid(), span);
        }
        if self.context.macro_depth >= limits::MACRO_DEPTH {
            let message = format!("macros use each other deeper than the limit of {} levels", limits::MACRO_DEPTH);
            self.budget.exhaust();
            return self.fail(Report::new(span, message).note("a macro cannot be recursive"), span);
        }
        let Context { place, macro_depth, .. } = self.context;
        let mut inner = Context { place, macro_depth: macro_depth + 1, is_repeated: true, ..Context::new(used.module) };
        let mut values = Vec::new();
        for (name, argument) in definition.parameters.iter().zip(&used.arguments) {
            if argument.awaits_arguments() {
                inner.locals.push((&name.text, Local::Substitute(argument.clone(), name.span)));
            } else {
                let value = self.resolver().resolve(argument, &argument.ty);
                let variable = self.program.add_variable(&name.text, name.span, value.ty.clone());
                inner.bind_variable(&name.text, variable);
                values.push((variable, value));
            }
        }
        let outer = std::mem::replace(&mut self.context, inner);
        let earlier_errors = self.findings.errors.len();
        let body = self.draft_plain(&definition.body);
        self.findings.blame_macro_use(earlier_errors, span);
        self.context = outer;
        values.retain(|(variable, _)| self.findings.used_variables.contains(variable));
        Draft::within(Bindings { values, is_macro: true }, body, span)
    }
}
