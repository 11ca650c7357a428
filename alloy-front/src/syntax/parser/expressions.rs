//! Prefix and infix operators, by precedence climbing.

use super::cursor::{Parsed, Parser, too_deep};
use super::declarations::into_bound;
use crate::diagnostic::Report;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::operator::{Arithmetic, Comparison, Multiplicity, Op, Tense};
use crate::syntax::token::Token;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Or,
    Iff,
    Implies,
    And,
    Until,
    Not,
    Compare,
    Shift,
    Sum,
    Times,
    Count,
    Override,
    Intersection,
    Arrow,
    Domain,
    Range,
    Join,
    Closure,
}

/// Where a binder without parentheses may stand in an operand. Alloy's grammar allows it in few places.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binders {
    /// As the whole operand, or at its end.
    Anywhere,
    /// Only as the whole operand: `p and all x: A | q`, but not `p and not all x: A | q`.
    Whole,
    /// Only at the end of a larger operand: `n = m + sum x: A | e`, but not `n = sum x: A | e`.
    AtEnd,
    Nowhere,
}

impl Binders {
    /// The rule for the last operand of an operator of this level.
    pub(super) fn after(self, level: Precedence) -> Self {
        match (self, level) {
            (Self::Whole | Self::Nowhere, _) => Self::Nowhere,
            (_, Precedence::Compare) => Self::AtEnd,
            (_, Precedence::Implies | Precedence::Not | Precedence::Count | Precedence::Closure) => Self::Anywhere,
            _ => Self::Whole,
        }
    }
}

struct Infix {
    op: Op,
    level: Precedence,
    /// The loosest operator that the right operand may hold.
    right: Precedence,
    is_negated: bool,
    tokens: usize,
}

impl Parser<'_> {
    /// A whole expression, `;` included.
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let first = self.formula()?;
        self.sequel(first)
    }

    /// `first ; rest` if a `;` follows, and otherwise `first`.
    pub(super) fn sequel(&mut self, first: Expr) -> Parsed<Expr> {
        if self.peek() != Token::Semicolon {
            return Ok(first);
        }
        let semicolon = self.advance();
        let rest = self.nested(Self::expression)?;
        let later = self.operator(Op::Temporal(Tense::After), vec![rest], semicolon)?;
        self.operator(Op::And, vec![first, later], semicolon)
    }

    /// An expression that stops at `;`.
    pub(super) fn formula(&mut self) -> Parsed<Expr> {
        self.operand(Precedence::Or, Binders::Anywhere)
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    pub(super) fn operand(&mut self, loosest: Precedence, binders: Binders) -> Parsed<Expr> {
        self.nested(|parser| {
            if parser.at_binder() {
                return match binders {
                    Binders::Anywhere | Binders::Whole => parser.binder(),
                    Binders::AtEnd | Binders::Nowhere => Err(parser.needs_parentheses()),
                };
            }
            let mut left = parser.prefixed(loosest, binders)?;
            let mut chain = None;
            while let Some(infix) = parser.infix().filter(|infix| infix.level >= loosest) {
                left = parser.apply(left, &infix, chain == Some(infix.op), binders)?;
                chain = infix.op.is_chain().then_some(infix.op);
            }
            Ok(left)
        })
    }

    fn needs_parentheses(&self) -> Report {
        Report::new(self.span(), format!("`{}` cannot stand here without parentheses", self.spelling()))
            .note("put `(` before it and `)` after what it applies to")
    }

    fn prefixed(&mut self, loosest: Precedence, binders: Binders) -> Parsed<Expr> {
        let (op, level, operand_level) = match self.peek() {
            Token::Op(op @ (Op::Transpose | Op::Closure | Op::ReflexiveClosure)) if loosest == Precedence::Closure => {
                (op, Precedence::Closure, Precedence::Closure)
            }
            Token::Op(op @ Op::Not) => (op, Precedence::Not, Precedence::Not),
            Token::Op(op @ Op::Temporal(tense)) if !is_binary(tense) => (op, Precedence::Not, Precedence::Not),
            Token::Multiplicity(Multiplicity::Set) => {
                (Op::Bound(Multiplicity::Set), Precedence::Compare, Precedence::Shift)
            }
            Token::Multiplicity(multiplicity) => (Op::Test(multiplicity), Precedence::Compare, Precedence::Shift),
            Token::Seq if !self.at_name() => (Op::Sequence, Precedence::Compare, Precedence::Shift),
            Token::Op(op @ (Op::Count | Op::Arithmetic(Arithmetic::BitNot | Arithmetic::Negate))) => {
                (op, Precedence::Count, Precedence::Count)
            }
            Token::Sum | Token::Int if self.ahead(1) != Token::OpenBracket => {
                (Op::Sum, Precedence::Count, Precedence::Count)
            }
            _ if loosest == Precedence::Closure => return self.primed(),
            _ => return self.joins(binders),
        };
        if level < loosest {
            return Err(self.needs_parentheses());
        }
        let start = self.advance();
        let mut operands = vec![self.operand(operand_level, binders.after(level))?];
        if op == Op::Sequence {
            self.seq.get_or_insert(start);
            operands.insert(0, Expr::new(ExprKind::Name("seq/Int".into()), start));
        }
        self.operator(op, operands, start)
    }

    /// The infix operator that starts here.
    fn infix(&self) -> Option<Infix> {
        let is_negated = self.peek() == Token::Op(Op::Not);
        let Token::Op(op) = self.ahead(usize::from(is_negated)) else { return self.arrow() };
        let (level, right) = match op {
            Op::Compare(Comparison::Equal) if !is_negated => (Precedence::Sum, Precedence::Times),
            Op::In | Op::Equal | Op::Compare(_) => (Precedence::Compare, Precedence::Shift),
            _ if is_negated => return None,
            Op::Or => (Precedence::Or, Precedence::Iff),
            Op::Iff => (Precedence::Iff, Precedence::Implies),
            Op::Implies => (Precedence::Implies, Precedence::Implies),
            Op::And => (Precedence::And, Precedence::Until),
            Op::Temporal(tense) if is_binary(tense) => (Precedence::Until, Precedence::Not),
            Op::Arithmetic(Arithmetic::BitNot | Arithmetic::Negate) => return None,
            Op::Arithmetic(Arithmetic::Multiply | Arithmetic::Divide | Arithmetic::Remainder) => {
                (Precedence::Times, Precedence::Count)
            }
            // `<<` is looser than `fun/bvshl`, though they mean the same.
            Op::Arithmetic(_) if self.spelling().starts_with(['<', '>']) => (Precedence::Shift, Precedence::Sum),
            Op::Union | Op::Difference | Op::Arithmetic(_) => (Precedence::Sum, Precedence::Times),
            Op::Override => (Precedence::Override, Precedence::Intersection),
            Op::Intersection => (Precedence::Intersection, Precedence::Arrow),
            Op::RestrictDomain => (Precedence::Domain, Precedence::Range),
            Op::RestrictRange => (Precedence::Range, Precedence::Join),
            _ => return None,
        };
        Some(Infix { op, level, right, is_negated, tokens: 1 + usize::from(is_negated) })
    }

    /// `m -> n`, where either multiplicity may be left out.
    fn arrow(&self) -> Option<Infix> {
        let multiplicity = |distance| match self.ahead(distance) {
            Token::Multiplicity(multiplicity) if multiplicity != Multiplicity::No => (multiplicity, 1),
            _ => (Multiplicity::Set, 0),
        };
        let (left, before) = multiplicity(0);
        let (right, after) = multiplicity(before + 1);
        (self.ahead(before) == Token::Arrow).then_some(Infix {
            op: Op::Product(left, right),
            level: Precedence::Arrow,
            right: Precedence::Arrow,
            is_negated: false,
            tokens: before + 1 + after,
        })
    }

    /// Consumes an infix operator and its right operand.
    fn apply(&mut self, mut left: Expr, infix: &Infix, continues_chain: bool, binders: Binders) -> Parsed<Expr> {
        let symbol = self.span();
        self.at += infix.tokens;
        self.warn_of_left_arrow();
        let binders = binders.after(infix.level);
        let right = self.operand(infix.right, binders)?;
        if continues_chain && let ExprKind::Operator(_, operands) = &mut left.kind {
            left.height = left.height.max(right.height + 1);
            left.span = left.span.to(right.span);
            operands.push(right);
            return Ok(left);
        }
        match infix.op {
            Op::Implies if self.eat(Token::Else) => {
                let otherwise = self.operand(infix.right, binders)?;
                self.operator(Op::IfElse, vec![left, right, otherwise], symbol)
            }
            Op::In if infix.is_negated => self.operator(Op::NotIn, vec![left, into_bound(right)], symbol),
            Op::In => self.operator(Op::In, vec![left, into_bound(right)], symbol),
            op if infix.is_negated => {
                let positive = self.operator(op, vec![left, right], symbol)?;
                self.operator(Op::Not, vec![positive], symbol)
            }
            op => self.operator(op, vec![left, right], symbol),
        }
    }

    /// Looks at the operator just consumed.
    fn warn_of_left_arrow(&mut self) {
        let operator = self.previous_span();
        if self.text[operator.range().start..].starts_with("<-") && self.at_number() {
            let warning = Report::new(operator.to(self.span()), "`<-` reads as \"less than minus\"");
            self.file.warnings.push(warning.note("if that is meant, write `< -`; the only arrow is `->`"));
        }
    }

    /// A node that spans `symbol` and the operands.
    pub(super) fn operator(&self, op: Op, operands: Vec<Expr>, symbol: Span) -> Parsed<Expr> {
        let span = operands.iter().fold(symbol, |span, operand| span.to(operand.span));
        self.node(ExprKind::Operator(op, operands), span)
    }

    pub(super) fn node(&self, kind: ExprKind, span: Span) -> Parsed<Expr> {
        let expr = Expr::new(kind, span);
        if expr.height as usize > limits::NESTING { Err(too_deep(self.previous_span())) } else { Ok(expr) }
    }
}

fn is_binary(tense: Tense) -> bool {
    matches!(tense, Tense::Until | Tense::Releases | Tense::Since | Tense::Triggered)
}
