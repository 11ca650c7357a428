//! The walk over a term, and the values that it gives.

use std::rc::Rc;

use kodkod_core::{Expr, Formula, IntExpr, TupleSet};
use rustc_hash::FxHashMap;

use super::{Lowerer, Outcome};
use crate::diagnostic::Report;
use crate::ids::{SigId, VariableId};
use crate::limits;
use crate::syntax::{Constant, Op};
use crate::types::{Kind, Term};

/// A lowered term. Numbers stay numbers until something needs their atom, which may not exist.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Formula(Formula),
    Relation(Expr),
    /// The set of one number, as a literal or a call gives.
    Singleton(IntExpr),
    /// A bare number, as `#` gives. It differs from a singleton only as the first branch of `=> else`.
    Number(IntExpr),
    /// A choice between a number and a set, where integers are exact.
    Mixed(Rc<Mixed>),
}

/// Each reading of a value that is a number only under some condition. That number may have no atom.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Mixed {
    pub is_number: Formula,
    pub number: IntExpr,
    pub relation: Expr,
}

/// Type checking leaves no formula where a relation or number is needed, nor the reverse.
impl Value {
    pub(super) fn into_formula(self) -> Formula {
        match self {
            Self::Formula(formula) => formula,
            other => other.into_relation().some(),
        }
    }

    pub(super) fn into_relation(self) -> Expr {
        match self {
            Self::Relation(relation) => relation,
            Self::Singleton(number) | Self::Number(number) => number.to_atom(),
            Self::Mixed(mixed) => mixed.relation.clone(),
            Self::Formula(formula) => formula.choose_expr(&Expr::univ(), &Expr::none(1)),
        }
    }

    /// A set stands for the sum of its numbers.
    pub(super) fn into_number(self) -> IntExpr {
        match self {
            Self::Singleton(number) | Self::Number(number) => number,
            Self::Mixed(mixed) => mixed.number.clone(),
            other => other.into_relation().sum(),
        }
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self, Self::Singleton(_) | Self::Number(_))
    }

    /// Under which condition this is a number, unless it never is.
    pub(super) fn when_number(&self) -> Option<Formula> {
        match self {
            Self::Mixed(mixed) => Some(mixed.is_number.clone()),
            _ => self.is_number().then(|| Formula::constant(true)),
        }
    }

    /// The value as it enters or leaves a call.
    pub(super) fn passed(self) -> Self {
        match self {
            Self::Number(number) => Self::Singleton(number),
            other => other,
        }
    }
}

/// Makes terms that are written alike identical, so that calls with them are expanded once.
#[derive(Default)]
pub(super) struct Cache {
    pub operators: FxHashMap<(Op, Vec<Value>), Value>,
    pub constants: FxHashMap<Constant, Value>,
    /// For a given relation, its value in each of the first states.
    pub states: FxHashMap<Expr, Vec<Expr>>,
    strings: FxHashMap<Box<str>, Value>,
    depth: usize,
}

impl Lowerer<'_> {
    pub(super) fn formula(&mut self, term: &Term) -> Outcome<Formula> {
        self.value(term).map(Value::into_formula)
    }

    pub(super) fn relation(&mut self, term: &Term) -> Outcome<Expr> {
        self.value(term).map(Value::into_relation)
    }

    pub(super) fn value(&mut self, term: &Term) -> Outcome<Value> {
        if self.terms.depth >= limits::EXPANDED_NESTING {
            let message = format!("calls nest this deeper than the limit of {} levels", limits::EXPANDED_NESTING);
            return Err(Report::new(term.span, message));
        }
        self.calls.count_work(term.span)?;
        self.terms.depth += 1;
        let value = limits::with_stack(|| self.value_of_kind(term));
        self.terms.depth -= 1;
        value.inspect(|value| self.note_number(value, term.span))
    }

    fn value_of_kind(&mut self, term: &Term) -> Outcome<Value> {
        match &term.kind {
            Kind::Sig(sig) => Ok(Value::Relation(self.sig(*sig))),
            Kind::Field(field) => Ok(Value::Relation(self.fields[field.index()].value.clone())),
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
    pub(super) fn variable(&self, variable: VariableId) -> Value {
        self.variables.get(&variable).cloned().unwrap_or_else(|| Value::Relation(Expr::none(1)))
    }

    /// Binds variables while `lower` runs. Under recursion they have outer values, which then return.
    pub(super) fn with_variables<T>(
        &mut self,
        bindings: Vec<(VariableId, Value)>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let bind = |(variable, value): (VariableId, Value)| (variable, self.variables.insert(variable, value));
        let outer: Vec<_> = bindings.into_iter().map(bind).collect();
        let lowered = lower(self);
        self.variables.extend(outer.into_iter().filter_map(|(variable, value)| Some((variable, value?))));
        lowered
    }

    pub(super) fn builtin(&mut self, constant: Constant) -> Outcome<Value> {
        if let Some(known) = self.terms.constants.get(&constant) {
            return Ok(known.clone());
        }
        let atoms = &self.scopes.integers.atoms;
        let end = |end: Option<&i32>| {
            end.map_or(Value::Relation(Expr::none(1)), |number| Value::Number(IntExpr::constant((*number).into())))
        };
        let value = match constant {
            Constant::Number(literal) => Value::Singleton(IntExpr::constant(literal.into())),
            Constant::Min => end(atoms.first()),
            Constant::Max => end(atoms.last()),
            Constant::Iden => Value::Relation(Expr::iden().restrict_domain(&self.sig(SigId::UNIV))),
            Constant::Next => {
                let steps = self.accepted(TupleSet::from_tuples(2, self.upper_bound(SigId::INT).atoms().windows(2)))?;
                Value::Relation(self.constant("Int/next", steps)?.expr())
            }
        };
        self.terms.constants.insert(constant, value.clone());
        Ok(value)
    }

    /// `fun/next`
    pub(super) fn successor(&mut self) -> Outcome<Expr> {
        self.builtin(Constant::Next).map(Value::into_relation)
    }

    fn string(&mut self, text: &str) -> Outcome<Value> {
        if let Some(known) = self.terms.strings.get(text) {
            return Ok(known.clone());
        }
        let atom = TupleSet::from_atoms(self.scopes.layout.strings.get(text).copied());
        let value = Value::Relation(self.constant(&format!("\"{text}\""), atom)?.expr());
        self.terms.strings.insert(text.into(), value.clone());
        Ok(value)
    }
}
