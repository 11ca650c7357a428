//! What a name can mean: a variable, else a macro, else any visible sig, field, pred or fun.

use std::rc::Rc;

use super::context::{Local, Place};
use super::draft::{Draft, Meaning, NameUse, Shape};
use super::drafter::Drafter;
use super::overload_set::FEWEST_OVERLOADS;
use super::view::View;
use crate::ids::SigId;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::findings::Mention;

impl Drafter<'_, '_> {
    pub(super) fn name(&mut self, name: &str, span: Span) -> Draft {
        if let Some(known) = self.known_name(name, span) {
            return known;
        }
        if self.context.is_improvement
            && let Some(current) = name.strip_prefix('_')
            && let Some(current) = self.known_name(current, span)
        {
            return previous(self.view(), &current, span);
        }
        let value = self.outside_name(name, span).or_else(|| self.truth_value(name, span));
        value.unwrap_or_else(|| self.unknown_name(name, span))
    }

    /// `@name`, which skips variables and macros and gets no implicit `this`.
    pub(super) fn global_name(&mut self, name: &str, span: Span) -> Draft {
        self.declared_name(name, span, false).unwrap_or_else(|| self.unknown_name(name, span))
    }

    fn known_name(&mut self, name: &str, span: Span) -> Option<Draft> {
        let Some(local) = self.context.local(name) else {
            return self.macro_name(name, span).or_else(|| self.declared_name(name, span, true));
        };
        let (draft, declaration) = match local.clone() {
            Local::Variable(variable) => {
                self.findings.used_variables.insert(variable);
                (Draft::done(self.program.variable_term(variable, span)), self.program.variable(variable).span)
            }
            Local::Substitute(draft, declaration) => (draft, declaration),
        };
        self.findings.mentions.push(Mention { span, declaration });
        Some(draft)
    }

    pub(super) fn outside_name(&mut self, name: &str, span: Span) -> Option<Draft> {
        let products = (self.outside?.type_of)(name)?;
        let ty = self.program.lattice.collect(products.into_iter().map(Into::into));
        let variable = self.program.add_variable(name, span, ty);
        self.program.outside.push(variable);
        Some(Draft::done(self.program.variable_term(variable, span)))
    }

    fn declared_name(&mut self, name: &str, span: Span, implies_this: bool) -> Option<Draft> {
        if let Some(builtin) = SigId::builtin(name) {
            return Some(Draft::done(self.program.sig_term(builtin, span)));
        }
        let at = NameUse { module: self.context.module, span, sig: self.context.sig, implies_this };
        // Elsewhere what may be mentioned differs from use to use.
        let may_share_set = self.context.place == Place::Anywhere;
        if may_share_set && let Some(set) = self.overload_sets.get(self.program, at.module, name) {
            return Some(self.view().use_overload_set(set, at));
        }
        let items = self.view().items_named(name);
        if may_share_set && items.len() >= FEWEST_OVERLOADS {
            let set = Rc::new(self.view().overload_set(name, items, at));
            self.overload_sets.insert(at.module, Rc::clone(&set));
            return Some(self.view().use_overload_set(set, at));
        }
        let meanings = self.view().meanings(items, at);
        match &meanings[..] {
            [] => return None,
            [only] => self.findings.mentions.extend(only.mention),
            _ => {}
        }
        Some(Draft::choice(&self.program.lattice, name, meanings, span))
    }

    fn unknown_name(&mut self, name: &str, span: Span) -> Draft {
        let error = self.view().explain_unknown_name(name, span, !self.findings.has_enough_errors());
        self.findings.unknown_names.push(name.into());
        self.fail(error, span)
    }
}

/// `_x`: the value of `x` in the instance to improve on, for each meaning of `x`.
fn previous(view: View, current: &Draft, span: Span) -> Draft {
    match &current.shape {
        Shape::Overloaded(used) => previous(view, &view.all_overloads(used), span),
        Shape::Choice(name, meanings) => {
            let of_meaning =
                |meaning: &Meaning| Meaning { draft: previous(view, &meaning.draft, span), ..meaning.clone() };
            Draft::choice(&view.program.lattice, name, meanings.iter().map(of_meaning).collect(), span)
        }
        _ => view.operator(Op::Previous, vec![current.clone()], span),
    }
}
