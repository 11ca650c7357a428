//! The tightest expressions: names, literals, blocks, and chains of `.` and `[ ]`.

use super::cursor::{Parsed, Parser};
use super::expressions::{Binders, Precedence};
use crate::diagnostic::Report;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::lexer;
use crate::syntax::operator::{Constant, Op};
use crate::syntax::token::Token;

impl Parser<'_> {
    /// `a.b[c].d`. A box is a join the other way round: `a[b, c]` is `c.(b.a)`.
    pub(super) fn joins(&mut self, binders: Binders) -> Parsed<Expr> {
        let mut chain = self.link(binders)?;
        loop {
            if self.peek() == Token::OpenBracket {
                let arguments = self.bracketed(Self::expression)?;
                let span = self.since(chain.span);
                for argument in arguments {
                    chain = self.join(argument, chain, span)?;
                }
            } else if self.eat(Token::Dot) {
                let right = self.link(binders.after(Precedence::Join))?;
                chain = self.join(chain, right, self.previous_span())?;
            } else {
                return Ok(chain);
            }
        }
    }

    /// One element of a chain. A built-in that is written like a call starts out without operands.
    fn link(&mut self, binders: Binders) -> Parsed<Expr> {
        let builtin = match self.peek() {
            Token::Disj => Op::Disjoint,
            Token::Op(Op::TotalOrder) => Op::TotalOrder,
            Token::Int | Token::Sum if !self.at_binder() => Op::Sum,
            _ => return self.operand(Precedence::Closure, binders),
        };
        Ok(Expr::new(ExprKind::Operator(builtin, Vec::new()), self.advance()))
    }

    fn join(&self, left: Expr, mut right: Expr, span: Span) -> Parsed<Expr> {
        match &mut right.kind {
            ExprKind::Operator(op @ (Op::Disjoint | Op::TotalOrder | Op::Sum), operands)
                if *op != Op::Sum || operands.is_empty() =>
            {
                operands.push(left);
                self.operator(*op, std::mem::take(operands), span.to(right.span))
            }
            _ => self.operator(Op::Join, vec![left, right], span),
        }
    }

    pub(super) fn primed(&mut self) -> Parsed<Expr> {
        let mut expr = self.atom()?;
        while self.peek() == Token::Op(Op::Prime) {
            let prime = self.advance();
            expr = self.operator(Op::Prime, vec![expr], prime)?;
        }
        Ok(expr)
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.peek() {
            Token::OpenBrace if self.at_decl(1) => {
                self.advance();
                return self.comprehension(start);
            }
            Token::OpenBrace if self.reads_values && self.ahead(1) == Token::CloseBrace => {
                self.at += 2;
                ExprKind::EmptyBraces
            }
            Token::OpenBrace => return self.block(),
            Token::OpenParen => return self.parenthesised(),
            _ if self.at_number() => ExprKind::Constant(Constant::Number(self.number()?)),
            _ if self.at_name() || self.peek() == Token::BuiltinSig => ExprKind::Name(self.sig_name()?.text),
            Token::At => {
                self.advance();
                ExprKind::GlobalName(self.qualified_name()?.text)
            }
            token => {
                let kind = match token {
                    Token::This => ExprKind::Name("this".into()),
                    Token::Constant(constant) => ExprKind::Constant(constant),
                    Token::String => ExprKind::String(lexer::unescape(self.spelling()).into()),
                    Token::Cell => ExprKind::Cell(self.spelling().into()),
                    Token::MINUS => {
                        let error = self.unexpected("an expression");
                        return Err(error.note("there is no unary minus: write `negate[x]`"));
                    }
                    _ => return Err(self.unexpected("an expression")),
                };
                self.advance();
                kind
            }
        };
        Ok(Expr::new(kind, self.since(start)))
    }

    fn parenthesised(&mut self) -> Parsed<Expr> {
        let follows_name = self.previous() == Token::Name;
        let opening = self.advance();
        let mut inner = self.expression()?;
        self.close(Token::CloseParen, "`)`", opening).map_err(|error| match self.peek() {
            Token::Comma if follows_name => error.note("a call takes square brackets: `p[a, b]`"),
            _ => error,
        })?;
        if matches!(inner.kind, ExprKind::Operator(..)) {
            inner.span = self.since(opening);
        }
        Ok(inner)
    }

    /// `{ f g }`: the conjunction of the formulas in it, or the value of its one expression.
    pub(super) fn block(&mut self) -> Parsed<Expr> {
        let opening = self.expect(Token::OpenBrace, "`{`")?;
        let mut items: Vec<Expr> = Vec::new();
        while !self.eat(Token::CloseBrace) {
            if self.peek().starts_paragraph() || self.peek() == Token::End {
                self.close(Token::CloseBrace, "`}`", opening)?;
            }
            let start = self.span();
            if !items.is_empty() && !self.line_break_between(self.previous_span(), start) {
                let warning = Report::new(start, "this formula is joined by an unwritten `and` to the one before it")
                    .note("write `and`, or start a new line");
                self.file.warnings.push(warning);
            }
            items.push(self.expression()?);
            if self.reads_values && items.len() == 1 && self.peek() == Token::Comma {
                return self.listing(opening, items);
            }
        }
        let span = self.since(opening);
        match <[Expr; 1]>::try_from(items) {
            Ok([only]) => self.node(ExprKind::Braces(Box::new(only)), span),
            Err(items) => self.node(ExprKind::Operator(Op::And, items), span),
        }
    }

    /// `{a, b}`, from its first comma on.
    fn listing(&mut self, opening: Span, mut members: Vec<Expr>) -> Parsed<Expr> {
        while self.eat(Token::Comma) {
            members.push(self.expression()?);
        }
        self.close(Token::CloseBrace, "`,` or `}`", opening)?;
        self.operator(Op::Union, members, self.since(opening))
    }

    pub(super) fn line_break_between(&self, earlier: Span, later: Span) -> bool {
        self.text.get(earlier.range().end..later.range().start).is_some_and(|gap| gap.contains('\n'))
    }
}
