//! Calls, which are substitutions: the declarations of parameters and results serve only typing.

use kodkod_core::{Expr, Formula, IntExpr};

use super::builder::Outcome;
use super::lowerer::Lowerer;
use super::value::TermValue;
use crate::ids::{FunctionId, SigId};
use crate::source::Span;
use crate::types::Term;

impl Lowerer<'_> {
    pub(super) fn call(&mut self, id: FunctionId, arguments: &[Term], span: Span) -> Outcome<TermValue> {
        let arguments = arguments.iter().map(|argument| self.value(argument).map(TermValue::passed));
        let key = (id, arguments.collect::<Outcome<Vec<TermValue>>>()?);
        if let Some(known) = self.cache.calls.get(&key) {
            return Ok(known.clone());
        }
        let recursive_calls_before = self.calls.recursive_calls();
        if !self.calls.admit(self.program, id, span)? {
            return Ok(self.cut_off(id));
        }
        let (_, arguments) = &key;
        let value = self.expand(id, arguments, span)?;
        // Under recursion a result also depends on how deep the call is.
        if self.calls.recursive_calls() == recursive_calls_before {
            self.cache.calls.insert(key, value.clone());
        }
        Ok(value)
    }

    fn expand(&mut self, id: FunctionId, arguments: &[TermValue], span: Span) -> Outcome<TermValue> {
        let function = self.program.function(id);
        let outer_label = self.label.replace(&function.name);
        self.calls.push(id, span);

        let bindings = function.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
        let value = self.with_variables(bindings, |lowerer| lowerer.value(&function.body))?;

        self.calls.pop();
        self.label = outer_label;
        Ok(value.passed())
    }

    /// The value of a call past the limit on unrolling.
    fn cut_off(&self, id: FunctionId) -> TermValue {
        let is_int = |result: &Term| result.ty.products().iter().any(|columns| columns[..] == [SigId::INT]);
        match &self.program.function(id).result {
            None => TermValue::Formula(Formula::constant(false)),
            Some(result) if is_int(result) => TermValue::Singleton(IntExpr::constant(0)),
            Some(result) => TermValue::Relation(Expr::none(result.arity())),
        }
    }
}
