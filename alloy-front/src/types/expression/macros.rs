//! Macros, which are untyped: the body is checked anew at each use, in its own module.

use super::draft::{Bindings, Draft, MacroUse, Shape};
use super::{Context, Local};
use crate::diagnostic::{Report, counted};
use crate::limits;
use crate::modules::Item;
use crate::source::Span;
use crate::syntax::ast;
use crate::types::{Checker, Type};

impl<'a> Checker<'a> {
    pub(super) fn macro_name(&mut self, name: &str, span: Span) -> Option<Draft> {
        if !self.names.may_be_macro(name) {
            return None;
        }
        match self.names.lookup(self.context.module, name, |item| matches!(item, Item::Macro(_)))[..] {
            [] => None,
            [(module, Item::Macro(index))] => {
                self.mentions.extend(self.mention(self.context.module, span, module, Item::Macro(index)));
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

    fn definition(&self, used: &MacroUse) -> &'a ast::Macro {
        &self.modules.tree(used.module).macros[used.index]
    }

    /// Expands the macro if it has all its arguments.
    fn use_macro(&mut self, used: MacroUse, span: Span) -> Draft {
        let definition = self.definition(&used);
        if used.arguments.len() < definition.parameters.len() {
            return Draft::new(Shape::Macro(used), Type::invalid(), span);
        }
        if self.context.macro_depth >= limits::MACRO_DEPTH {
            let message = format!("macros use each other deeper than the limit of {} levels", limits::MACRO_DEPTH);
            self.expanded = usize::MAX;
            return self.fail(Report::new(span, message).note("a macro cannot be recursive"), span);
        }
        let Context { place, macro_depth, .. } = self.context;
        let mut inner = Context { place, macro_depth: macro_depth + 1, is_repeated: true, ..Context::new(used.module) };
        let mut values = Vec::new();
        for (name, argument) in definition.parameters.iter().zip(&used.arguments) {
            if argument.awaits_arguments() {
                inner.locals.push((&name.text, Local::Substitute(argument.clone(), name.span)));
            } else {
                let value = self.resolve(argument, &argument.ty);
                let variable = self.add_variable(&name.text, name.span, value.ty.clone());
                inner.bind_variable(&name.text, variable);
                values.push((variable, value));
            }
        }
        let outer = std::mem::replace(&mut self.context, inner);
        let body = self.within_macro(span, |checker| checker.draft_plain(&definition.body));
        self.context = outer;
        values.retain(|(variable, _)| self.is_used[variable.index()]);
        Draft::new(Shape::Let(Bindings { values, is_macro: true }, body.clone()), body.ty.clone(), span)
    }

    /// Makes the errors that `check` finds in the body of a macro point at its use too.
    pub(super) fn within_macro<T>(&mut self, used_at: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = self.errors.len();
        let checked = check(self);
        let found = self.errors.split_off(earlier).into_iter().take(limits::ERRORS);
        self.errors.extend(found.map(|error| error.label(used_at, "in this use of a macro")));
        checked
    }

    pub(super) fn macro_fault(&self, partial: &MacroUse, span: Span) -> Report {
        let ast::Macro { name, parameters, .. } = self.definition(partial);
        let needed = counted(parameters.len(), "argument");
        Report::new(span, format!("the macro `{}` takes {needed}, but is given {}", name.text, partial.arguments.len()))
            .label(name.span, "declared here")
    }
}
