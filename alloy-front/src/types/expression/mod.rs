//! Checking an expression, in two passes.
//!
//! Bottom up, an expression becomes a [`Draft`], in which an overloaded name has all its meanings. Top down, each
//! operator tells its operands which part of their type can affect its result, and that picks one meaning.

mod advice;
mod binders;
mod calls;
mod crowds;
mod draft;
mod macros;
mod names;
mod operators;
mod relevance;
mod resolve;
mod run_ons;
mod values;
mod warnings;

use super::program::Variable;
use super::{Checker, Kind, Term, Type};
use crate::diagnostic::Report;
use crate::ids::{ModuleId, SigId, VariableId};
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::{Constant, Multiplicity, Op};
pub(super) use crowds::Crowds;
use draft::{Draft, Shape};
pub(super) use run_ons::RunOn;

/// As many pairs of products count as one expression against the limit on expansion.
const PAIRS_PER_EXPRESSION: usize = 128;

/// Where an expression stands, which decides what it may mention.
pub(super) struct Context<'a> {
    pub module: ModuleId,
    pub place: Place,
    /// The sig whose fields mean `this.f`, and its `this`.
    pub sig: Option<(SigId, VariableId)>,
    /// The names bound around the expression, innermost last.
    pub locals: Vec<(&'a str, Local)>,
    /// The macros being expanded around it.
    pub macro_depth: usize,
    /// Whether it is being checked once for each of several uses.
    pub is_repeated: bool,
    /// Whether `_x` means the previous value of `x`.
    pub is_improvement: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Anywhere,
    /// The bound of a parameter or a result: no calls.
    Signature,
    /// No calls, and no fields of other sigs.
    FieldBound,
}

#[derive(Clone)]
pub(super) enum Local {
    Variable(VariableId),
    /// An argument of a macro that still lacks arguments of its own, or the atom that a meta variable stands for.
    /// It comes with the place of its name.
    Substitute(Draft, Span),
}

impl<'a> Context<'a> {
    pub(super) fn new(module: ModuleId) -> Self {
        let (place, locals) = (Place::Anywhere, Vec::new());
        Self { module, place, sig: None, locals, macro_depth: 0, is_repeated: false, is_improvement: false }
    }

    pub(super) fn bind_variable(&mut self, name: &'a str, variable: VariableId) {
        self.locals.push((name, Local::Variable(variable)));
    }
}

impl<'a> Checker<'a> {
    pub(super) fn formula(&mut self, expr: &'a Expr) -> Term {
        let draft = self.draft(expr);
        self.resolve_expecting(&draft, &Type::formula(), "a formula")
    }

    pub(super) fn relation(&mut self, expr: &'a Expr) -> Term {
        let draft = self.draft(expr);
        self.resolve_expecting(&draft, &draft.ty.without_formula(), "a set or relation")
    }

    /// A formula if it can be one, else a relation.
    pub(super) fn expression(&mut self, expr: &'a Expr) -> Term {
        if matches!(expr.kind, ExprKind::EmptyBraces) {
            return self.empty_relation(1, expr.span);
        }
        let draft = self.draft(expr);
        let wanted = if draft.ty.is_formula() { Type::formula() } else { draft.ty.clone() };
        self.resolve_expecting(&draft, &wanted, "an expression")
    }

    /// The bound of a declaration. A bound of one column without a multiplicity means `one`.
    pub(super) fn bound(&mut self, expr: &'a Expr) -> Term {
        let draft = self.draft_bound(expr);
        let bound = self.resolve_expecting(&draft, &draft.ty.without_formula(), "a set or relation");
        if bound.arity() != 1 || matches!(bound.kind, Kind::Operator(Op::Bound(_) | Op::Exactly, _)) {
            return bound;
        }
        Term::new(Kind::Operator(Op::Bound(Multiplicity::One), vec![bound.clone()]), bound.ty.clone(), bound.span)
    }

    /// Makes `context` the current one, inside `sig`, and returns its `this`.
    pub(super) fn enter_sig(&mut self, context: Context<'a>, sig: SigId) -> VariableId {
        let this = self.add_variable("this", self.program.sig(sig).span, self.sig_type(sig));
        self.context = Context { sig: Some((sig, this)), ..context };
        self.context.bind_variable("this", this);
        this
    }

    pub(super) fn add_variable(&mut self, name: &str, span: Span, ty: Type) -> VariableId {
        self.program.variables.push(Variable { name: name.into(), span, ty });
        self.is_used.push(false);
        VariableId::new(self.is_used.len() - 1)
    }

    pub(super) fn sig_term(&self, sig: SigId, span: Span) -> Term {
        Term::new(Kind::Sig(sig), self.sig_type(sig), span)
    }

    fn fail(&mut self, error: Report, span: Span) -> Draft {
        self.errors.push(error);
        Draft::done(Term::invalid(span))
    }

    /// The first pass, where no multiplicity may stand.
    fn draft(&mut self, expr: &'a Expr) -> Draft {
        if expr.has_multiplicity() {
            let error =
                Report::new(expr.span, "a multiplicity can stand only in a declaration or on the right of `in`");
            return self.fail(error, expr.span);
        }
        self.draft_bound(expr)
    }

    /// The first pass, where Alloy accepts a multiplicity and ignores it.
    fn draft_plain(&mut self, expr: &'a Expr) -> Draft {
        let draft = self.draft_bound(expr);
        if !expr.has_multiplicity() {
            return draft;
        }
        let warning = Report::new(expr.span, "this multiplicity has no effect")
            .note("a multiplicity does not pass through braces or macros");
        self.warnings.push(warning);
        self.operator(Op::Plain, vec![draft], expr.span)
    }

    /// The first pass, where a multiplicity may stand.
    fn draft_bound(&mut self, expr: &'a Expr) -> Draft {
        if !self.descend(expr.span, self.context.is_repeated) {
            return Draft::done(Term::invalid(expr.span));
        }
        let draft = limits::with_stack(|| self.draft_kind(&expr.kind, expr.span));
        self.depth -= 1;
        if self.context.is_repeated && matches!(draft.shape, Shape::Operator(..)) {
            // An operator compares each two products, so a wide type is far more work than one expression.
            self.expanded = self.expanded.saturating_add(draft.ty.products().len().pow(2) / PAIRS_PER_EXPRESSION);
        }
        draft
    }

    /// Whether a limit has been reported, after which nothing more is checked.
    fn has_given_up(&self) -> bool {
        self.expanded == usize::MAX
    }

    /// Goes one level deeper unless that passes a limit, which is then reported once.
    fn descend(&mut self, span: Span, is_repeated: bool) -> bool {
        if self.has_given_up() {
            return false;
        }
        self.expanded += usize::from(is_repeated);
        let message = if self.expanded > limits::EXPANSION {
            format!("macros and overloaded names expand to more than the limit of {} expressions", limits::EXPANSION)
        } else if self.depth >= limits::EXPANDED_NESTING {
            format!("macros expand deeper than the limit of {} levels", limits::EXPANDED_NESTING)
        } else {
            self.depth += 1;
            return true;
        };
        self.expanded = usize::MAX;
        self.errors.push(Report::new(span, message));
        false
    }

    fn draft_kind(&mut self, kind: &'a ExprKind, span: Span) -> Draft {
        match kind {
            ExprKind::Name(name) => self.name(name, span),
            ExprKind::GlobalName(name) => self.global_name(name, span),
            ExprKind::Constant(constant) => Draft::done(Term::new(Kind::Constant(*constant), type_of(*constant), span)),
            ExprKind::String(text) => {
                Draft::done(Term::new(Kind::String(text.clone()), Type::of(&[SigId::STRING]), span))
            }
            ExprKind::Cell(name) => self.cell(name, span),
            ExprKind::EmptyBraces => self.empty_braces(span),
            ExprKind::Braces(inner) => self.draft_plain(inner),
            ExprKind::Let(binding) => self.let_binding(binding, span),
            ExprKind::Binder(binder) => Draft::done(self.binder(binder, span)),
            ExprKind::Operator(Op::Join, operands) => {
                let right = self.draft(&operands[1]);
                let right = if matches!(operands[1].kind, ExprKind::Braces(_)) { right.closed() } else { right };
                let is_argument = matches!(right.shape, Shape::Macro(_));
                let left = if is_argument { self.draft_plain(&operands[0]) } else { self.draft(&operands[0]) };
                self.join(&left, &right, span)
            }
            // `set` adds nothing to the multiplicities of an arrow.
            ExprKind::Operator(Op::Bound(Multiplicity::Set), operands) if operands[0].has_multiplicity() => {
                self.draft_bound(&operands[0])
            }
            ExprKind::Operator(op, operands) => {
                if *op == Op::Prime
                    && let Some(skolem) = self.primed_skolem(&operands[0], span)
                {
                    return skolem;
                }
                if *op == Op::And {
                    self.note_run_ons(operands, span);
                }
                let drafts =
                    operands.iter().enumerate().map(|(index, operand)| self.draft_operand(*op, index, operand));
                let drafts = drafts.collect();
                self.operator(*op, drafts, span)
            }
        }
    }

    fn draft_operand(&mut self, op: Op, index: usize, operand: &'a Expr) -> Draft {
        let is_keyword = matches!(operand.kind, ExprKind::Operator(Op::Bound(_), _));
        match (op, index) {
            (Op::In, 1) => self.draft_bound(operand),
            (Op::Product(..) | Op::Sequence, _) if !is_keyword => self.draft_bound(operand),
            (Op::Fix, 1) => {
                let outer = std::mem::replace(&mut self.context.is_improvement, true);
                let improvement = self.draft(operand);
                self.context.is_improvement = outer;
                improvement
            }
            _ => self.draft(operand),
        }
    }
}

fn type_of(constant: Constant) -> Type {
    match constant {
        Constant::Number(_) | Constant::Min | Constant::Max => Type::int(),
        Constant::Iden => Type::of(&[SigId::UNIV, SigId::UNIV]),
        Constant::Next => Type::of(&[SigId::INT, SigId::INT]),
    }
}
