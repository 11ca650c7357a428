//! Declarations such as `disj a, b: set A`, and the binders that introduce variables.

use super::cursor::{Parsed, Parser};
use crate::diagnostic::Report;
use crate::source::Span;
use crate::syntax::ast::{Binder, Decl, Expr, ExprKind, Let};
use crate::syntax::dialect::Dialect;
use crate::syntax::operator::{Multiplicity, Op, Quantifier};
use crate::syntax::token::Token;

impl Parser<'_> {
    /// Fields or parameters, with any stray commas, and the bracket that ends them.
    pub(super) fn decls_until(&mut self, closing: Token, expected: &str, opening: Span) -> Parsed<Vec<Decl>> {
        let mut decls = Vec::new();
        loop {
            while self.eat(Token::Comma) {}
            if self.eat(closing) {
                return Ok(decls);
            }
            decls.push(self.decl()?);
            if self.peek() != Token::Comma {
                self.close(closing, expected, opening)?;
                return Ok(decls);
            }
        }
    }

    fn decl(&mut self) -> Parsed<Decl> {
        let is_var = self.eat(Token::Var);
        let is_private = self.eat(Token::Private);
        let is_disjoint = self.eat(Token::Disj);
        let names = self.separated(Token::Comma, Self::new_name)?;
        let mut disjoint_images = None;
        let bound = if !is_var && !is_disjoint && self.eat(Token::EQUALS) {
            let value = self.formula()?;
            self.operator(Op::Exactly, vec![value], self.previous_span())?
        } else {
            self.expect(Token::Colon, "`,` or `:`")?;
            disjoint_images = self.eat(Token::Disj).then(|| self.previous_span());
            self.bound()?
        };
        Ok(Decl { names, bound, is_disjoint, disjoint_images, is_private, is_var })
    }

    pub(super) fn bound(&mut self) -> Parsed<Expr> {
        self.formula().map(into_bound)
    }

    /// Whether `[disj] a, b:` starts `distance` tokens ahead.
    pub(super) fn at_decl(&self, mut distance: usize) -> bool {
        for qualifier in [Token::Var, Token::Private, Token::Disj] {
            distance += usize::from(self.ahead(distance) == qualifier);
        }
        while self.ahead(distance) == Token::Name && self.ahead(distance + 1) == Token::Comma {
            distance += 2;
        }
        self.ahead(distance) == Token::Name && self.ahead(distance + 1) == Token::Colon
    }

    /// The quantifier that starts here. In `f: one A, g: B` there is none.
    fn quantifier(&self) -> Option<Quantifier> {
        let quantifier = match self.peek() {
            Token::All => return Some(Quantifier::All),
            Token::Multiplicity(Multiplicity::No) => Quantifier::No,
            Token::Multiplicity(Multiplicity::Some) => Quantifier::Some,
            Token::Multiplicity(Multiplicity::Lone) => Quantifier::Lone,
            Token::Multiplicity(Multiplicity::One) => Quantifier::One,
            Token::Sum => Quantifier::Sum,
            _ => return None,
        };
        let starts_bound = matches!(self.previous(), Token::Colon | Token::Disj);
        (!starts_bound && self.at_decl(1)).then_some(quantifier)
    }

    pub(super) fn at_binder(&self) -> bool {
        matches!(self.peek(), Token::Let | Token::Fix) || self.quantifier().is_some()
    }

    /// A quantifier, `let` or `fix`, whose body runs as far right as it can.
    pub(super) fn binder(&mut self) -> Parsed<Expr> {
        let token = self.peek();
        let quantifier = self.quantifier();
        let start = self.advance();
        match quantifier {
            Some(quantifier) => self.quantified(quantifier, start),
            None if token == Token::Let => self.let_bindings(start),
            None => self.fix(start),
        }
    }

    fn quantified(&mut self, quantifier: Quantifier, start: Span) -> Parsed<Expr> {
        let decls = self.separated(Token::Comma, Self::decl)?;
        let takes_domain = matches!(quantifier, Quantifier::All | Quantifier::Some | Quantifier::No);
        let mut domain = None;
        if self.eat_word("when") {
            if !takes_domain {
                return Err(Report::new(self.previous_span(), "only `all`, `some` and `no` take a `when` domain"));
            }
            domain = Some(self.formula()?);
        }
        // Alloy* also writes `when domain | body` as `| domain | body`.
        let may_be_domain =
            self.dialect == Dialect::Alloy4 && takes_domain && domain.is_none() && self.peek() == Token::Bar;
        let mut body = self.body()?;
        if may_be_domain && self.eat(Token::Bar) {
            domain = Some(std::mem::replace(&mut body, self.formula()?));
        }
        self.node(ExprKind::Binder(Box::new(Binder { quantifier, decls, domain, body })), self.since(start))
    }

    /// `{ x: A | body }`, from its first declaration on.
    pub(super) fn comprehension(&mut self, opening: Span) -> Parsed<Expr> {
        let decls = self.separated(Token::Comma, Self::decl)?;
        let body = match self.peek() {
            Token::CloseBrace => Expr::new(ExprKind::Operator(Op::And, Vec::new()), self.span()),
            _ => self.body().and_then(|body| self.sequel(body))?,
        };
        self.close(Token::CloseBrace, "`}`", opening)?;
        let binder = Binder { quantifier: Quantifier::Comprehension, decls, domain: None, body };
        self.node(ExprKind::Binder(Box::new(binder)), self.since(opening))
    }

    fn let_bindings(&mut self, start: Span) -> Parsed<Expr> {
        let name = self.new_name()?;
        self.expect(Token::EQUALS, "`=`")?;
        let value = self.expression()?;
        let body = if self.eat(Token::Comma) {
            self.nested(|parser| parser.let_bindings(parser.span()))?
        } else {
            self.body()?
        };
        self.node(ExprKind::Let(Box::new(Let { name, value, body })), self.since(start))
    }

    fn fix(&mut self, start: Span) -> Parsed<Expr> {
        let formula = self.formula()?;
        if !self.eat(Token::Bar) {
            self.expect(Token::While, "`while` or `|`")?;
        }
        let improvement = self.formula()?;
        self.operator(Op::Fix, vec![formula, improvement], start)
    }

    fn body(&mut self) -> Parsed<Expr> {
        match self.peek() {
            Token::OpenBrace => self.block(),
            _ => self.expect(Token::Bar, "`|` or `{`").and_then(|_| self.formula()),
        }
    }
}

/// In a declaration and right of `in`, `one A` is a multiplicity rather than a formula.
pub(super) fn into_bound(mut expr: Expr) -> Expr {
    if let ExprKind::Operator(op, _) = &mut expr.kind
        && let Op::Test(multiplicity) = *op
        && multiplicity != Multiplicity::No
    {
        *op = Op::Bound(multiplicity);
    }
    expr
}
