//! Notes that say what an author probably meant.

use crate::diagnostic::Report;
use crate::ids::{FunctionId, SigId};
use crate::modules::{Item, advice_to_open};
use crate::source::Span;
use crate::syntax::{Op, habits};
use crate::types::{Checker, Kind, Term, Type};

impl Checker<'_> {
    /// For an unqualified name that nothing declares: a similar name, a module to open, or Alloy's word for it.
    pub(super) fn advise_on_name(&self, error: Report, name: &str) -> Report {
        let locals = self.context.locals.iter().map(|(local, _)| *local);
        let declared = self.names.visible_names(self.context.module, |item| !matches!(item, Item::Assertion(_)));
        let known: Vec<&str> = locals.chain(declared).chain(SigId::BUILTIN).collect();
        let differs_in_case = known.iter().any(|known| *known != name && known.eq_ignore_ascii_case(name));
        let advice = advice_to_open(name).or_else(|| habits::for_name(name).map(str::to_owned));
        error.suggest(name, known).notes(advice.filter(|_| !differs_in_case))
    }

    /// For `a/b` where no module is opened as `a`.
    pub(super) fn advise_on_qualifier(&self, error: Report, qualifier: &str, name: &str) -> Report {
        let is_local = self.context.locals.iter().any(|(local, _)| *local == qualifier);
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
        if !is_name || self.context.locals.iter().any(|(local, _)| *local == name) {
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
        let mut products = found.inhabited();
        products
            .any(|product| product.len() == 1 && is_boolean(product[0]))
            .then_some("a `Bool` is an atom: write `b = True`")
    }
}
