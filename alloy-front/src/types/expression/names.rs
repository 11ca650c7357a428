//! What a name can mean: a variable, else a macro, else any visible sig, field, pred or fun.

use std::rc::Rc;

use super::crowds::CROWD;
use super::draft::{Draft, Meaning, Shape};
use super::{Local, Place};
use crate::diagnostic::Report;
use crate::ids::{FieldId, FunctionId, ModuleId, SigId, VariableId};
use crate::modules::{Found, Item};
use crate::source::Span;
use crate::syntax::Op;
use crate::types::mentions::Mention;
use crate::types::{Checker, Kind, Term};

/// Where a declared name is used, as far as its meanings depend on that.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub module: ModuleId,
    pub span: Span,
    /// The sig around it, and its `this`.
    pub sig: Option<(SigId, VariableId)>,
    /// Whether a field of that sig means `this.f`.
    pub implies_this: bool,
}

impl Checker<'_> {
    pub(super) fn name(&mut self, name: &str, span: Span) -> Draft {
        if let Some(known) = self.known_name(name, span) {
            return known;
        }
        let current = name.strip_prefix('_').filter(|_| self.context.is_improvement);
        match current.and_then(|current| self.known_name(current, span)) {
            Some(current) => self.previous(&current, span),
            None => {
                let value = self.outside_name(name, span).or_else(|| self.truth_value(name, span));
                value.unwrap_or_else(|| self.unknown_name(name, span))
            }
        }
    }

    /// `@name`, which skips variables and macros and gets no implicit `this`.
    pub(super) fn global_name(&mut self, name: &str, span: Span) -> Draft {
        self.declared_name(name, span, false).unwrap_or_else(|| self.unknown_name(name, span))
    }

    fn known_name(&mut self, name: &str, span: Span) -> Option<Draft> {
        let Some((_, local)) = self.context.locals.iter().rfind(|(local, _)| *local == name) else {
            return self.macro_name(name, span).or_else(|| self.declared_name(name, span, true));
        };
        let (draft, declaration) = match local.clone() {
            Local::Variable(variable) => {
                self.is_used[variable.index()] = true;
                (self.variable(variable, span), self.program.variable(variable).span)
            }
            Local::Substitute(draft, declaration) => (draft, declaration),
        };
        self.mentions.push(Mention { span, declaration });
        Some(draft)
    }

    pub(super) fn outside_name(&mut self, name: &str, span: Span) -> Option<Draft> {
        let ty = self.program.lattice.collect((self.outside)(name)?.into_iter().map(Into::into));
        let variable = self.add_variable(name, span, ty);
        self.program.outside.push(variable);
        Some(self.variable(variable, span))
    }

    fn variable(&self, variable: VariableId, span: Span) -> Draft {
        Draft::done(Term::new(Kind::Variable(variable), self.program.variable(variable).ty.clone(), span))
    }

    fn previous(&self, current: &Draft, span: Span) -> Draft {
        if let Shape::Crowd(used) = &current.shape {
            return self.previous(&self.whole_crowd(used), span);
        }
        let Shape::Choice(name, meanings) = &current.shape else {
            return self.operator(Op::Previous, vec![current.clone()], span);
        };
        let previous = |meaning: &Meaning| Meaning { draft: self.previous(&meaning.draft, span), ..meaning.clone() };
        self.choice(name, meanings.iter().map(previous).collect(), span)
    }

    fn declared_name(&mut self, name: &str, span: Span, implies_this: bool) -> Option<Draft> {
        if let Some(builtin) = SigId::builtin(name) {
            return Some(Draft::done(self.sig_term(builtin, span)));
        }
        let at = Use { module: self.context.module, span, sig: self.context.sig, implies_this };
        // Elsewhere what may be mentioned differs from use to use.
        let key = (self.context.place == Place::Anywhere).then(|| (at.module, name.into()));
        if let Some(crowd) = key.as_ref().and_then(|key| self.crowds.get(key)) {
            return Some(self.use_crowd(Rc::clone(crowd), at));
        }
        let items = self.items_named(name);
        if let Some(key) = key.filter(|_| items.len() >= CROWD) {
            let crowd = Rc::new(self.crowd(name, items, at));
            self.crowds.insert(key, Rc::clone(&crowd));
            return Some(self.use_crowd(crowd, at));
        }
        let meanings = self.meanings(items, at);
        if let [only] = &meanings[..] {
            self.mentions.extend(only.mention);
        }
        (!meanings.is_empty()).then(|| self.choice(name, meanings, span))
    }

    fn items_named(&self, name: &str) -> Found {
        let find = |wanted: &dyn Fn(Item) -> bool| self.names.lookup(self.context.module, name, wanted);
        let is_field = |item| matches!(item, Item::Field(_));
        // A qualified name means a field only for want of anything else.
        let found = find(&|item| self.may_mention(item) && !(is_field(item) && name.contains('/')));
        if found.is_empty() { find(&|item| self.may_mention(item)) } else { found }
    }

    /// Outside a sig, each item has just one meaning.
    pub(super) fn meanings(&self, items: impl IntoIterator<Item = (ModuleId, Item)>, at: Use) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        for (module, item) in items {
            let loses_ties = self.modules.is_integer_library(module);
            let mention = self.mention(at.module, at.span, module, item);
            let mut add =
                |draft, is_far_fetched| meanings.push(Meaning { draft, item, mention, is_far_fetched, loses_ties });
            match item {
                Item::Sig(sig) => add(Draft::done(self.sig_term(sig, at.span)), false),
                Item::Field(field) => add(self.field(field, at), self.is_foreign(field, at.sig)),
                Item::Function(function) => {
                    self.call_on_this(function, at).into_iter().for_each(|call| add(call, true));
                    add(self.call(function, Vec::new(), at.span), false);
                }
                Item::Macro(_) | Item::Assertion(_) => {}
            }
        }
        meanings
    }

    pub(super) fn choice(&self, name: &str, mut meanings: Vec<Meaning>, span: Span) -> Draft {
        if meanings.len() == 1 {
            return meanings.remove(0).draft;
        }
        let ty = self.program.lattice.union(meanings.iter().map(|meaning| &meaning.draft.ty));
        Draft::new(Shape::Choice(name.into(), meanings), ty, span)
    }

    fn may_mention(&self, item: Item) -> bool {
        match item {
            Item::Sig(_) => true,
            Item::Field(field) => self.context.place != Place::FieldBound || !self.is_foreign(field, self.context.sig),
            Item::Function(_) => self.context.place == Place::Anywhere,
            Item::Macro(_) | Item::Assertion(_) => false,
        }
    }

    /// Whether there is a sig `around` that neither declares nor inherits the field.
    pub(super) fn is_foreign(&self, field: FieldId, around: Option<(SigId, VariableId)>) -> bool {
        around.is_some_and(|(sig, _)| !self.program.descends(sig, self.program.field(field).owner))
    }

    fn field(&self, field: FieldId, at: Use) -> Draft {
        let whole = Draft::done(Term::new(Kind::Field(field), self.field_types[field.index()].clone(), at.span));
        match at.sig {
            Some((_, this)) if at.implies_this && !self.is_foreign(field, at.sig) => {
                self.operator(Op::Join, vec![self.variable(this, at.span), whole], at.span)
            }
            _ => whole,
        }
    }

    /// Inside a sig, the call with `this` for its first argument, if that fits.
    fn call_on_this(&self, function: FunctionId, at: Use) -> Option<Draft> {
        let (_, this) = at.sig?;
        let first = self.program.variable(*self.program.function(function).parameters.first()?);
        let fits = self.program.lattice.overlap(&first.ty, &self.program.variable(this).ty);
        fits.then(|| self.call(function, vec![self.variable(this, at.span)], at.span))
    }

    fn unknown_name(&mut self, name: &str, span: Span) -> Draft {
        let module = self.context.module;
        let (qualifier, unqualified) = name.rsplit_once('/').unwrap_or(("this", name));
        let unknown = Report::new(span, format!("nothing named `{name}` is visible here"));
        let error = match self.names.lookup(module, name, |_| true).first() {
            Some((_, Item::Function(_))) => Report::new(span, format!("a declaration cannot call `{name}`"))
                .note("constrain it in a fact, or make the pred or fun a macro"),
            Some((_, Item::Assertion(_))) => Report::new(span, format!("the assertion `{name}` can only be checked"))
                .note("make it a pred to use it in a formula"),
            _ if self.has_enough_errors() => unknown,
            _ if self.context.place == Place::FieldBound && self.is_a_field_somewhere(name) => {
                unknown.note("a field's bound can mention only the earlier fields of its sig and inherited ones")
            }
            _ if name == "this" => unknown.note("`this` exists only in a sig, or in a pred or fun with a receiver"),
            _ if self.names.follow(module, qualifier).is_none() => {
                self.advise_on_qualifier(unknown, qualifier, unqualified)
            }
            _ if self.names.is_private_elsewhere(module, unqualified) => unknown.note("it is private to its module"),
            _ => self.advise_on_name(unknown, unqualified),
        };
        self.unknown_names.push(name.into());
        self.fail(error, span)
    }

    fn is_a_field_somewhere(&self, name: &str) -> bool {
        let decls = self.modules.iter().flat_map(|(_, tree)| &tree.sigs).flat_map(|sig| &sig.fields);
        decls.flat_map(|decl| &decl.names).any(|field| *field.text == *name)
    }

    /// An item as messages name it, and where it is declared.
    pub(super) fn describe_item(&self, item: Item) -> (String, Option<Span>) {
        match item {
            Item::Sig(id) if id != SigId::NONE => {
                let sig = self.program.sig(id);
                (format!("the sig `{}`", sig.name), Some(sig.span))
            }
            Item::Field(id) => {
                let field = self.program.field(id);
                (format!("the field `{} <: {}`", self.program.sig(field.owner).name, field.name), Some(field.span))
            }
            Item::Function(id) => {
                let function = self.program.function(id);
                let keyword = if function.result.is_some() { "fun" } else { "pred" };
                (format!("the {keyword} `{}`", function.name), Some(function.span))
            }
            _ => ("`none`".to_owned(), None),
        }
    }
}
