//! The first pass, and the entry to both: from a syntax tree to a draft, which a [`Resolver`] turns into a term.

use super::budget::Budget;
use super::context::Context;
use super::draft::{Draft, EnclosingSig, Shape};
use super::overload_set::OverloadSets;
use super::resolver::Resolver;
use super::view::View;
use crate::diagnostic::Report;
use crate::ids::{SigId, VariableId};
use crate::limits;
use crate::modules::{Modules, Namespaces};
use crate::source::{Files, Span};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::{Constant, Multiplicity, Op};
use crate::types::findings::Findings;
use crate::types::lattice::Type;
use crate::types::outside::Outside;
use crate::types::program::Program;
use crate::types::run_ons;
use crate::types::term::{Kind, Term};

/// Checks the expressions of one paragraph. To the program it only adds variables.
pub(in crate::types) struct Drafter<'c, 'a> {
    pub modules: &'a Modules,
    pub files: &'a Files,
    pub names: &'c Namespaces,
    /// For text from outside the model.
    pub outside: Option<Outside<'a>>,
    pub program: &'c mut Program,
    pub findings: &'c mut Findings,
    pub budget: &'c mut Budget,
    pub overload_sets: &'c mut OverloadSets,
    pub context: Context<'a>,
}

impl<'a> Drafter<'_, 'a> {
    pub(in crate::types) fn formula(&mut self, expr: &'a Expr) -> Term {
        let draft = self.draft(expr);
        self.resolver().resolve_expecting(&draft, &Type::formula(), "a formula")
    }

    pub(in crate::types) fn relation(&mut self, expr: &'a Expr) -> Term {
        let draft = self.draft(expr);
        self.resolver().resolve_expecting(&draft, &draft.ty.without_formula(), "a set or relation")
    }

    /// A formula if it can be one, else a relation.
    pub(in crate::types) fn expression(&mut self, expr: &'a Expr) -> Term {
        if matches!(expr.kind, ExprKind::EmptyBraces) {
            return Term::empty_relation(1, expr.span);
        }
        let draft = self.draft(expr);
        let wanted = if draft.ty.is_formula() { Type::formula() } else { draft.ty.clone() };
        self.resolver().resolve_expecting(&draft, &wanted, "an expression")
    }

    /// The bound of a declaration. A bound of one column without a multiplicity means `one`.
    pub(in crate::types) fn bound(&mut self, expr: &'a Expr) -> Term {
        let draft = self.draft_bound(expr);
        let bound = self.resolver().resolve_expecting(&draft, &draft.ty.without_formula(), "a set or relation");
        if bound.arity() != 1 || matches!(bound.kind, Kind::Operator(Op::Bound(_) | Op::Exactly, _)) {
            return bound;
        }
        Term::new(Kind::Operator(Op::Bound(Multiplicity::One), vec![bound.clone()]), bound.ty.clone(), bound.span)
    }

    /// Moves into `sig`, and returns its `this`.
    pub(in crate::types) fn enter_sig(&mut self, sig: SigId) -> VariableId {
        let this = self.program.add_variable("this", self.program.sig(sig).span, self.program.sig_type(sig));
        self.context.sig = Some(EnclosingSig { id: sig, this });
        self.context.bind_variable("this", this);
        this
    }

    pub(super) fn view(&self) -> View<'_> {
        View {
            modules: self.modules,
            files: self.files,
            names: self.names,
            program: self.program,
            context: &self.context,
        }
    }

    pub(super) fn resolver(&mut self) -> Resolver<'_> {
        let view = View {
            modules: self.modules,
            files: self.files,
            names: self.names,
            program: self.program,
            context: &self.context,
        };
        Resolver::new(view, self.findings, self.budget)
    }

    pub(super) fn fail(&mut self, error: Report, span: Span) -> Draft {
        self.findings.errors.push(error);
        Draft::done(Term::invalid(span))
    }

    /// The first pass, where no multiplicity may stand.
    pub(super) fn draft(&mut self, expr: &'a Expr) -> Draft {
        if expr.has_multiplicity() {
            let error =
                Report::new(expr.span, "a multiplicity can stand only in a declaration or on the right of `in`");
            return self.fail(error, expr.span);
        }
        self.draft_bound(expr)
    }

    /// The first pass, where Alloy accepts a multiplicity and ignores it.
    pub(super) fn draft_plain(&mut self, expr: &'a Expr) -> Draft {
        let draft = self.draft_bound(expr);
        if !expr.has_multiplicity() {
            return draft;
        }
        let warning = Report::new(expr.span, "this multiplicity has no effect")
            .note("a multiplicity does not pass through braces or macros");
        self.findings.warnings.push(warning);
        self.view().operator(Op::Plain, vec![draft], expr.span)
    }

    /// The first pass, where a multiplicity may stand.
    fn draft_bound(&mut self, expr: &'a Expr) -> Draft {
        if !self.budget.descend(expr.span, self.context.is_repeated, &mut self.findings.errors) {
            return Draft::done(Term::invalid(expr.span));
        }
        let draft = limits::with_stack(|| self.draft_kind(&expr.kind, expr.span));
        self.budget.ascend();
        if self.context.is_repeated && matches!(draft.shape, Shape::Operator(..)) {
            self.budget.spend_on_operator(&draft.ty);
        }
        draft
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
                    self.findings.run_ons.extend(run_ons::find(self.files, operands, span));
                }
                let mut drafts = Vec::with_capacity(operands.len());
                for (index, operand) in operands.iter().enumerate() {
                    drafts.push(self.draft_operand(*op, index, operand));
                }
                self.view().operator(*op, drafts, span)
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
