//! The walk over a term. Operators, calls, quantifiers, bounds and numbers each add their case in a file of their own.

use kodkod_core::{Expr, Formula, IntExpr, TupleSet};
use rustc_hash::FxHashMap;

use super::builder::{Outcome, ProblemBuilder};
use super::call_stack::CallStack;
use super::number_notes::NumberNotes;
use super::orders::Orders;
use super::relations::Relations;
use super::value::TermValue;
use crate::diagnostic::Report;
use crate::ids::{FunctionId, SigId, VariableId};
use crate::limits;
use crate::scopes::Scopes;
use crate::source::Files;
use crate::syntax::{Constant, Op};
use crate::types::{Goal, Kind, Program, Term};

/// Lowers terms. It keeps what a term may depend on beside its text: the values of variables, and the calls around it.
pub(super) struct Lowerer<'a> {
    pub program: &'a Program,
    pub files: &'a Files,
    pub scopes: &'a Scopes,
    pub relations: Relations<'a>,
    pub builder: ProblemBuilder,
    /// False if a `var` sig can drop an atom that a variable keeps, or a sig holds numbers outside `Int`.
    pub univ_holds_all_values: bool,
    /// The latest value of each variable.
    pub variables: FxHashMap<VariableId, TermValue>,
    /// What the names of skolems start with.
    pub label: Option<&'a str>,
    pub calls: CallStack,
    pub numbers: NumberNotes,
    pub orders: Orders,
    pub cache: TermCache,
    /// The levels of nesting around the term being lowered.
    depth: usize,
}

/// Makes terms that are written alike identical, so that calls with them are expanded once.
#[derive(Default)]
pub(super) struct TermCache {
    pub operators: FxHashMap<(Op, Vec<TermValue>), TermValue>,
    pub calls: FxHashMap<(FunctionId, Vec<TermValue>), TermValue>,
    constants: FxHashMap<Constant, TermValue>,
    strings: FxHashMap<Box<str>, TermValue>,
}

impl<'a> Lowerer<'a> {
    pub(super) fn new(
        files: &'a Files,
        goal: &'a Goal,
        relations: Relations<'a>,
        builder: ProblemBuilder,
        unrolls: Option<u32>,
    ) -> Self {
        let Relations { program, scopes, .. } = relations;
        let may_drop_atoms = program.sigs.iter().any(|sig| sig.is_var && sig.is_top_level());
        Self {
            program,
            files,
            scopes,
            relations,
            builder,
            univ_holds_all_values: scopes.layout.strays.is_empty() && !may_drop_atoms,
            variables: FxHashMap::default(),
            label: goal.label.as_deref().and_then(|label| label.rsplit('/').next()),
            calls: CallStack::new(unrolls),
            numbers: NumberNotes::default(),
            orders: Orders::default(),
            cache: TermCache::default(),
            depth: 0,
        }
    }

    pub(super) fn formula(&mut self, term: &Term) -> Outcome<Formula> {
        self.value(term).map(TermValue::into_formula)
    }

    pub(super) fn relation(&mut self, term: &Term) -> Outcome<Expr> {
        self.value(term).map(TermValue::into_relation)
    }

    pub(super) fn value(&mut self, term: &Term) -> Outcome<TermValue> {
        if self.depth >= limits::EXPANDED_NESTING {
            let message = format!("calls nest this deeper than the limit of {} levels", limits::EXPANDED_NESTING);
            return Err(Report::new(term.span, message));
        }
        self.calls.count_work(term.span)?;
        self.depth += 1;
        let value = limits::with_stack(|| self.value_of_kind(term));
        self.depth -= 1;
        value.inspect(|value| self.note_number(value, term.span))
    }

    fn value_of_kind(&mut self, term: &Term) -> Outcome<TermValue> {
        match &term.kind {
            Kind::Sig(sig) => Ok(TermValue::Relation(self.relations.sig(*sig))),
            Kind::Field(field) => Ok(TermValue::Relation(self.relations.field(*field))),
            Kind::Variable(variable) => Ok(self.variable(*variable)),
            Kind::Constant(constant) => {
                if let Constant::Number(number) = constant {
                    self.warn_if_literal_wraps(*number, term.span);
                }
                self.builtin(*constant)
            }
            Kind::String(text) => self.string(text),
            Kind::Operator(op, operands) => self.operator(*op, operands, term.span),
            Kind::Call(function, arguments) => self.call(*function, arguments, term.span),
            Kind::Let(variable, value, body) => {
                let value = self.value(value)?;
                self.with_variables(vec![(*variable, value)], |lowerer| lowerer.value(body))
            }
            Kind::Binder(binder) => self.binder(binder),
        }
    }

    /// Type checking leaves no variable outside its binder.
    pub(super) fn variable(&self, variable: VariableId) -> TermValue {
        self.variables.get(&variable).cloned().unwrap_or_else(|| TermValue::Relation(Expr::none(1)))
    }

    /// Binds variables while `lower` runs. Under recursion they have outer values, which then return.
    pub(super) fn with_variables<T>(
        &mut self,
        bindings: Vec<(VariableId, TermValue)>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut outer = Vec::new();
        for (variable, value) in bindings {
            if let Some(shadowed) = self.variables.insert(variable, value) {
                outer.push((variable, shadowed));
            }
        }
        let lowered = lower(self);
        self.variables.extend(outer);
        lowered
    }

    pub(super) fn builtin(&mut self, constant: Constant) -> Outcome<TermValue> {
        if let Some(known) = self.cache.constants.get(&constant) {
            return Ok(known.clone());
        }
        let atoms = &self.scopes.integers.atoms;
        let end = |end: Option<&i32>| {
            end.map_or(TermValue::Relation(Expr::none(1)), |number| {
                TermValue::Number(IntExpr::constant((*number).into()))
            })
        };
        let value = match constant {
            Constant::Number(literal) => TermValue::Singleton(IntExpr::constant(literal.into())),
            Constant::Min => end(atoms.first()),
            Constant::Max => end(atoms.last()),
            Constant::Iden => TermValue::Relation(Expr::iden().restrict_domain(&self.relations.sig(SigId::UNIV))),
            Constant::Next => {
                let integers = self.relations.upper_bound(SigId::INT);
                let steps = self.builder.accepted(TupleSet::from_tuples(2, integers.atoms().windows(2)))?;
                TermValue::Relation(self.builder.constant("Int/next", steps)?)
            }
        };
        self.cache.constants.insert(constant, value.clone());
        Ok(value)
    }

    /// `fun/next`
    pub(super) fn successor(&mut self) -> Outcome<Expr> {
        self.builtin(Constant::Next).map(TermValue::into_relation)
    }

    fn string(&mut self, text: &str) -> Outcome<TermValue> {
        if let Some(known) = self.cache.strings.get(text) {
            return Ok(known.clone());
        }
        let atom = TupleSet::from_atoms(self.scopes.layout.strings.get(text).copied());
        let value = TermValue::Relation(self.builder.constant(&format!("\"{text}\""), atom)?);
        self.cache.strings.insert(text.into(), value.clone());
        Ok(value)
    }
}
