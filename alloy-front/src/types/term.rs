//! Typed terms. Each knows its place and what each name in it means.

use std::ops::Deref;
use std::sync::Arc;

use super::lattice::Type;
use crate::ids::{FieldId, FunctionId, SigId, VariableId};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Constant, Op, Quantifier};

/// A formula, a relation or a number. Cloning is cheap.
#[derive(Clone)]
pub(crate) struct Term(Arc<TermNode>);

pub(crate) struct TermNode {
    pub kind: Kind,
    pub ty: Type,
    pub span: Span,
}

pub(crate) enum Kind {
    Sig(SigId),
    Field(FieldId),
    Variable(VariableId),
    Constant(Constant),
    String(Box<str>),
    Operator(Op, Vec<Term>),
    Call(FunctionId, Vec<Term>),
    /// A variable, its value, and the body. The arguments of a macro are bound this way too.
    Let(VariableId, Term, Term),
    Binder(Box<Binder>),
}

pub(crate) struct Binder {
    pub quantifier: Quantifier,
    pub decls: Vec<Decl>,
    pub domain: Option<Term>,
    pub body: Term,
}

/// `disj a, b: bound`. A bound of one column always states its multiplicity.
#[derive(Clone)]
pub(crate) struct Decl {
    pub variables: Vec<VariableId>,
    pub bound: Term,
    pub is_disjoint: bool,
    /// The `disj` of `x: disj e`, which is an error for a command that reaches it.
    pub disjoint_images: Option<Span>,
}

impl Term {
    pub(super) fn new(kind: Kind, ty: Type, span: Span) -> Self {
        Self(Arc::new(TermNode { kind, ty, span }))
    }

    /// Stands in for an expression whose error has been reported.
    pub(super) fn invalid(span: Span) -> Self {
        Self::new(Kind::Sig(SigId::NONE), Type::invalid(), span)
    }

    pub(super) fn connective(op: Op, operands: Vec<Term>, span: Span) -> Self {
        Self::new(Kind::Operator(op, operands), Type::formula(), span)
    }

    /// `none -> … -> none`
    pub(super) fn empty_relation(arity: usize, span: Span) -> Self {
        let none = Self::new(Kind::Sig(SigId::NONE), Type::of(&[SigId::NONE]), span);
        let mut relation = none.clone();
        for columns in 2..=arity {
            let ty = Type::of(&vec![SigId::NONE; columns]);
            relation = Self::new(Kind::Operator(Op::ARROW, vec![relation, none.clone()]), ty, span);
        }
        relation
    }

    /// Its value, if it is a number as written.
    pub(crate) fn literal(&self) -> Option<i32> {
        match self.kind {
            Kind::Constant(Constant::Number(number)) => Some(number),
            _ => None,
        }
    }

    /// Its operands, if its operator is `op`.
    pub(crate) fn operands_of(&self, op: Op) -> Option<&[Term]> {
        match &self.kind {
            Kind::Operator(own, operands) if *own == op => Some(operands),
            _ => None,
        }
    }

    /// The number of columns of a relation.
    pub(crate) fn arity(&self) -> usize {
        self.ty.products().first().map_or(0, |columns| columns.len())
    }

    /// This term and all inside it. Calls are not followed.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            match &term.kind {
                Kind::Operator(_, operands) | Kind::Call(_, operands) => pending.extend(operands.iter().rev()),
                Kind::Let(_, value, body) => pending.extend([body, value]),
                Kind::Binder(binder) => {
                    pending.extend([&binder.body].into_iter().chain(&binder.domain));
                    pending.extend(binder.decls.iter().rev().map(|decl| &decl.bound));
                }
                _ => {}
            }
            Some(term)
        })
    }

    /// The formulas that it joins by `and`, at any depth, from left to right.
    pub(crate) fn conjuncts(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                let next = pending.pop()?;
                match next.operands_of(Op::And) {
                    Some(parts) => pending.extend(parts.iter().rev()),
                    None => return Some(next),
                }
            }
        })
    }

    pub(crate) fn mentions(&self, variable: VariableId) -> bool {
        self.subterms().any(|term| matches!(term.kind, Kind::Variable(other) if other == variable))
    }

    /// Whether it states a multiplicity, at its top or inside its arrows.
    pub(super) fn has_multiplicity(&self) -> bool {
        match &self.kind {
            Kind::Operator(Op::ARROW, operands) => operands.iter().any(Self::has_multiplicity),
            Kind::Operator(op, _) => op.states_multiplicity(),
            _ => false,
        }
    }

    /// The terms directly inside it.
    pub(super) fn parts(&self) -> Vec<&Term> {
        match &self.kind {
            Kind::Operator(_, operands) | Kind::Call(_, operands) => operands.iter().collect(),
            Kind::Let(_, value, body) => vec![value, body],
            Kind::Binder(binder) => {
                let bounds = binder.decls.iter().map(|decl| &decl.bound);
                bounds.chain(&binder.domain).chain([&binder.body]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether its own operator is one of time.
    pub(crate) fn is_temporal_operator(&self) -> bool {
        matches!(self.kind, Kind::Operator(Op::Temporal(_) | Op::Prime, _))
    }
}

impl Deref for Term {
    type Target = TermNode;

    fn deref(&self) -> &TermNode {
        &self.0
    }
}

impl Drop for TermNode {
    // Dropping is a recursive walk too.
    fn drop(&mut self) {
        if matches!(self.kind, Kind::Operator(..) | Kind::Call(..) | Kind::Let(..) | Kind::Binder(_)) {
            limits::with_stack(|| self.kind = Kind::Sig(SigId::NONE));
        }
    }
}
