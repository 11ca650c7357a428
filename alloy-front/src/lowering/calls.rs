//! Calls, which are substitutions: the declarations of parameters and results serve only typing.

use kodkod_core::{Expr, Formula, IntExpr};
use rustc_hash::FxHashMap;

use super::terms::Value;
use super::{Lowerer, Outcome};
use crate::diagnostic::Report;
use crate::ids::{FunctionId, SigId};
use crate::limits;
use crate::source::Span;
use crate::types::Term;

/// The most calls that a message lists on the way to a recursive one.
const CALLS_SHOWN: usize = 8;

#[derive(Default)]
pub(super) struct Calls {
    /// The calls being expanded, outermost first.
    stack: Vec<(FunctionId, Span)>,
    /// For each function whose body has been entered, how often it is on the stack.
    active: FxHashMap<FunctionId, u32>,
    is_repeating: bool,
    /// The terms lowered in bodies that had been lowered before.
    repeated_work: usize,
    recursive_calls: usize,
    results: FxHashMap<(FunctionId, Vec<Value>), Value>,
}

impl Calls {
    /// Where the calls being expanded are written, innermost first.
    pub(super) fn sites(&self) -> impl Iterator<Item = Span> {
        self.stack.iter().rev().map(|(_, site)| *site)
    }

    /// Counts one lowered term against the limit on expansion.
    pub(super) fn count_work(&mut self, span: Span) -> Outcome<()> {
        self.repeated_work += usize::from(self.is_repeating);
        if self.repeated_work <= limits::EXPANSION {
            return Ok(());
        }
        let outermost = self.stack.first().map_or(span, |(_, call)| *call);
        Err(Report::new(outermost, format!("calls expand to more than the limit of {} expressions", limits::EXPANSION)))
    }
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, id: FunctionId, arguments: &[Term], span: Span) -> Outcome<Value> {
        let arguments = arguments.iter().map(|argument| self.value(argument).map(Value::passed));
        let key = (id, arguments.collect::<Outcome<Vec<Value>>>()?);
        if let Some(known) = self.calls.results.get(&key) {
            return Ok(known.clone());
        }
        let (active, recursive_calls) = (self.calls.active.get(&id).copied().unwrap_or(0), self.calls.recursive_calls);
        if active > 0 {
            self.calls.recursive_calls += 1;
            if active > self.unrolls.ok_or_else(|| self.recursion_error(id, span))? {
                return Ok(self.cut_off(id));
            }
        }
        let value = self.expand(id, &key.1, span)?;
        // Under recursion a result also depends on how deep the call is.
        if self.calls.recursive_calls == recursive_calls {
            self.calls.results.insert(key, value.clone());
        }
        Ok(value)
    }

    fn expand(&mut self, id: FunctionId, arguments: &[Value], span: Span) -> Outcome<Value> {
        let function = self.program.function(id);
        let is_repeat = self.calls.active.contains_key(&id);
        let was_repeating = std::mem::replace(&mut self.calls.is_repeating, is_repeat);
        let outer_label = self.label.replace(&function.name);
        *self.calls.active.entry(id).or_default() += 1;
        self.calls.stack.push((id, span));

        let bindings = function.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
        let value = self.with_variables(bindings, |lowerer| lowerer.value(&function.body))?;

        self.calls.stack.pop();
        *self.calls.active.entry(id).or_default() -= 1;
        (self.label, self.calls.is_repeating) = (outer_label, was_repeating);
        Ok(value.passed())
    }

    /// The value of a call past the limit on unrolling.
    fn cut_off(&self, id: FunctionId) -> Value {
        let is_int = |result: &Term| result.ty.products().iter().any(|columns| columns[..] == [SigId::INT]);
        match &self.program.function(id).result {
            None => Value::Formula(Formula::constant(false)),
            Some(result) if is_int(result) => Value::Singleton(IntExpr::constant(0)),
            Some(result) => Value::Relation(Expr::none(result.arity())),
        }
    }

    fn recursion_error(&self, id: FunctionId, span: Span) -> Report {
        let error = Report::new(span, format!("`{}` calls itself", self.program.function(id).name))
            .note("recursion needs a limit on unrolling, such as `--unrolls 3`");
        self.calls.stack.iter().rev().take(CALLS_SHOWN).fold(error, |error, (caller, call)| {
            error.label(*call, format!("reached through this call of `{}`", self.program.function(*caller).name))
        })
    }
}
