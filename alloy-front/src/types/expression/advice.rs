//! Notes that say what an author probably meant.

use super::context::Place;
use super::view::View;
use crate::diagnostic::Report;
use crate::ids::{FunctionId, SigId};
use crate::modules::{Item, advice_to_open};
use crate::source::Span;
use crate::syntax::{Op, habits};
use crate::types::lattice::Type;
use crate::types::term::{Kind, Term};

impl View<'_> {
    /// The error for a name that means nothing here. Without `wants_advice`, no time goes into looking for any.
    pub(super) fn explain_unknown_name(&self, name: &str, span: Span, wants_advice: bool) -> Report {
        let module = self.context.module;
        let (qualifier, unqualified) = name.rsplit_once('/').unwrap_or(("this", name));
        let unknown = Report::new(span, format!("nothing named `{name}` is visible here"));
        match self.names.lookup(module, name, |_| true).first() {
            Some((_, Item::Function(_))) => Report::new(span, format!("a declaration cannot call `{name}`"))
                .note("constrain it in a fact, or make the pred or fun a macro"),
            Some((_, Item::Assertion(_))) => Report::new(span, format!("the assertion `{name}` can only be checked"))
                .note("make it a pred to use it in a formula"),
            _ if !wants_advice => unknown,
            _ if self.context.place == Place::FieldBound && self.is_a_field_somewhere(name) => {
                unknown.note("a field's bound can mention only the earlier fields of its sig and inherited ones")
            }
            _ if name == "this" => unknown.note("`this` exists only in a sig, or in a pred or fun with a receiver"),
            _ if self.names.follow(module, qualifier).is_none() => {
                self.advise_on_qualifier(unknown, qualifier, unqualified)
            }
            _ if self.names.is_private_elsewhere(module, unqualified) => unknown.note("it is private to its module"),
            _ => self.advise_on_name(unknown, unqualified),
        }
    }

    fn is_a_field_somewhere(&self, name: &str) -> bool {
        let decls = self.modules.iter().flat_map(|(_, tree)| &tree.sigs).flat_map(|sig| &sig.fields);
        decls.flat_map(|decl| &decl.names).any(|field| *field.text == *name)
    }

    /// For an unqualified name that nothing declares: a similar name, a module to open, or Alloy's word for it.
    fn advise_on_name(&self, error: Report, name: &str) -> Report {
        let locals = self.context.locals.iter().map(|(local, _)| *local);
        let declared = self.names.visible_names(self.context.module, |item| !matches!(item, Item::Assertion(_)));
        let known: Vec<&str> = locals.chain(declared).chain(SigId::BUILTIN).collect();
        let differs_in_case = known.iter().any(|known| *known != name && known.eq_ignore_ascii_case(name));
        let error = error.suggest(name, known);
        if differs_in_case {
            return error;
        }
        error.notes(advice_to_open(name).or_else(|| habits::for_name(name).map(str::to_owned)))
    }

    /// For `a/b` where no module is opened as `a`.
    fn advise_on_qualifier(&self, error: Report, qualifier: &str, name: &str) -> Report {
        let is_local = self.context.local(qualifier).is_some();
        let is_value = is_local || !self.names.lookup(self.context.module, qualifier, |_| true).is_empty();
        let advice = if is_value { Some(habits::DIVIDE.to_owned()) } else { advice_to_open(name) };
        error.note(format!("no module is opened as `{qualifier}`")).notes(advice)
    }

    /// For a pred or fun that does not fit. One of `util/integer` may stand in for its namesake in an unopened module.
    pub(super) fn advice_on_function(&self, function: FunctionId) -> Option<String> {
        let (module, definition) = self.modules.function(function);
        let name = &definition.name.text;
        if !self.modules.is_integer_library(module) {
            return None;
        }
        let advice = advice_to_open(name)?;
        Some(format!("this `{name}` is that of the integers; {advice}"))
    }

    /// For a join or the like that is always empty.
    pub(super) fn advice_on_empty(&self, operands: &[Term]) -> Option<String> {
        operands.iter().rev().find_map(|mut operand| {
            while let Kind::Operator(Op::Closure | Op::ReflexiveClosure | Op::Transpose, inner) = &operand.kind {
                operand = &inner[0];
            }
            let on_call = || match operand.kind {
                Kind::Call(function, _) => self.advice_on_function(function),
                _ => None,
            };
            self.advice_on_field(self.files.snippet(operand.span)).or_else(on_call)
        })
    }

    /// For an operand that does not fit, if it is written as the bare name of a field of the sig around it.
    pub(super) fn advice_on_field(&self, name: &str) -> Option<String> {
        let around = self.context.sig?;
        let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '"');
        if !is_name || self.context.local(name).is_some() {
            return None;
        }
        let is_own = |item| matches!(item, Item::Field(field) if !self.is_foreign(field, Some(around)));
        let found = self.names.lookup(self.context.module, name, is_own);
        (!found.is_empty()).then(|| format!("`{name}` means `this.{name}` here; write `@{name}` for the whole field"))
    }

    /// For a formula that stands at `span` as an operand of `op`, which takes none.
    pub(super) fn advice_on_formula(&self, op: Op, span: Span) -> Option<&'static str> {
        Some(match op {
            _ if self.files.snippet(span) == "{}" => "`{}` is a formula that always holds; the empty set is `none`",
            Op::Equal => "formulas are compared with `iff`",
            Op::Product(..) => "`->` makes tuples; between formulas, write `implies`",
            Op::Intersection => "between formulas, write `and`",
            Op::Union => "between formulas, write `or`",
            Op::Transpose => "before a formula, write `not`",
            Op::Prime => "before a formula, write `after`",
            Op::Compare(_) => "comparisons do not chain: write `a < b and b < c`",
            _ => return None,
        })
    }

    /// For a set where a formula should be.
    pub(super) fn advice_on_truth(&self, found: &Type) -> Option<&'static str> {
        let is_boolean = |sig: SigId| {
            let family = self.program.sig(self.program.family(sig));
            self.files.is_bundled(family.span.file) && self.files.snippet(family.span) == "Bool"
        };
        let may_be_boolean = found.inhabited().any(|product| product.len() == 1 && is_boolean(product[0]));
        may_be_boolean.then_some("a `Bool` is an atom: write `b = True`")
    }
}
