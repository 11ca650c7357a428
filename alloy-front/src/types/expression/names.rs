//! What a name can mean: a variable, else a macro, else any visible sig, field, pred or fun.

use super::draft::{Draft, Meaning, Shape};
use super::{Local, Place};
use crate::diagnostic::Report;
use crate::ids::{FieldId, FunctionId, SigId, VariableId};
use crate::modules::Item;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::symbols::Mention;
use crate::types::{Checker, Kind, Term};

impl Checker<'_> {
    pub(super) fn name(&mut self, name: &str, span: Span) -> Draft {
        if let Some(known) = self.known_name(name, span) {
            return known;
        }
        let current = name.strip_prefix('_').filter(|_| self.context.is_improvement);
        match current.and_then(|current| self.known_name(current, span)) {
            Some(current) => self.previous(&current, span),
            None => self.outside_name(name, span).unwrap_or_else(|| self.unknown_name(name, span)),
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
            Local::Variable(variable) => (self.variable(variable, span), self.program.variable(variable).span),
            Local::Substitute(draft, declaration) => (draft, declaration),
        };
        self.mentions.push(Mention { span, declaration });
        Some(draft)
    }

    fn outside_name(&mut self, name: &str, span: Span) -> Option<Draft> {
        let ty = self.program.lattice.collect((self.outside)(name)?.into_iter().map(Into::into));
        let variable = self.add_variable(name, span, ty);
        self.program.outside.push(variable);
        Some(self.variable(variable, span))
    }

    fn variable(&mut self, variable: VariableId, span: Span) -> Draft {
        self.is_used[variable.index()] = true;
        Draft::done(Term::new(Kind::Variable(variable), self.program.variable(variable).ty.clone(), span))
    }

    fn previous(&self, current: &Draft, span: Span) -> Draft {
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
        let find = |wanted: &dyn Fn(Item) -> bool| self.names.lookup(self.context.module, name, wanted);
        let is_field = |item| matches!(item, Item::Field(_));
        // A qualified name means a field only for want of anything else.
        let mut found = find(&|item| self.may_mention(item) && !(is_field(item) && name.contains('/')));
        if found.is_empty() {
            found = find(&|item| self.may_mention(item));
        }
        let mut meanings = Vec::new();
        for (module, item) in found {
            let loses_ties = self.modules.is_integer_library(module);
            let mention = self.mention(self.context.module, span, module, item);
            let mut add =
                |draft, is_far_fetched| meanings.push(Meaning { draft, item, mention, is_far_fetched, loses_ties });
            match item {
                Item::Sig(sig) => add(Draft::done(self.sig_term(sig, span)), false),
                Item::Field(field) => add(self.field(field, span, implies_this), self.is_foreign(field)),
                Item::Function(function) => {
                    self.call_on_this(function, span).into_iter().for_each(|call| add(call, true));
                    add(self.call(function, Vec::new(), span), false);
                }
                Item::Macro(_) | Item::Assertion(_) => {}
            }
        }
        if let [only] = &meanings[..] {
            self.mentions.extend(only.mention);
        }
        (!meanings.is_empty()).then(|| self.choice(name, meanings, span))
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
            Item::Field(field) => self.context.place != Place::FieldBound || !self.is_foreign(field),
            Item::Function(_) => self.context.place == Place::Anywhere,
            Item::Macro(_) | Item::Assertion(_) => false,
        }
    }

    /// Whether we are inside a sig that neither declares nor inherits the field.
    fn is_foreign(&self, field: FieldId) -> bool {
        let field = self.program.field(field);
        self.context.sig.is_some_and(|(sig, _)| !self.program.descends(sig, field.owner))
    }

    fn field(&mut self, field: FieldId, span: Span, implies_this: bool) -> Draft {
        let whole = Draft::done(Term::new(Kind::Field(field), self.field_types[field.index()].clone(), span));
        match self.context.sig {
            Some((_, this)) if implies_this && !self.is_foreign(field) => {
                let this = self.variable(this, span);
                self.operator(Op::Join, vec![this, whole], span)
            }
            _ => whole,
        }
    }

    /// Inside a sig, the call with `this` for its first argument, if that fits.
    fn call_on_this(&mut self, function: FunctionId, span: Span) -> Option<Draft> {
        let (_, this) = self.context.sig?;
        let first = self.program.variable(*self.program.function(function).parameters.first()?);
        if !self.program.lattice.overlap(&first.ty, &self.program.variable(this).ty) {
            return None;
        }
        let this = self.variable(this, span);
        Some(self.call(function, vec![this], span))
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
            _ if self.context.place == Place::FieldBound && self.is_a_field_somewhere(name) => {
                unknown.note("a field's bound can mention only the earlier fields of its sig and inherited ones")
            }
            _ if name == "this" => unknown.note("`this` exists only in a sig, or in a pred or fun with a receiver"),
            _ if self.names.follow(module, qualifier).is_none() => {
                unknown.note(format!("no module is opened as `{qualifier}`"))
            }
            _ if self.names.is_private_elsewhere(module, unqualified) => unknown.note("it is private to its module"),
            _ if self.errors.len() >= crate::limits::ERRORS => unknown,
            _ => {
                let locals = self.context.locals.iter().map(|(local, _)| *local);
                let declared = self.names.visible_names(module, |item| !matches!(item, Item::Assertion(_)));
                unknown.suggest(unqualified, locals.chain(declared).chain(SigId::BUILTIN))
            }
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
