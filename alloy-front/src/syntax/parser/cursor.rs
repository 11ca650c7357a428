//! The place of the parser among the tokens, and the small pieces that all rules share.

use crate::diagnostic::Report;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{Expr, File, Name, Open};
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer::{self, Lexeme};
use crate::syntax::operator::Op;
use crate::syntax::token::Token;

pub(super) type Parsed<T> = Result<T, Report>;

pub(super) struct Parser<'a> {
    pub text: &'a str,
    pub tokens: Vec<Lexeme>,
    pub at: usize,
    pub depth: usize,
    pub dialect: Dialect,
    pub file: File,
    pub implied_opens: Vec<Open>,
    /// The first use of `seq`.
    pub seq: Option<Span>,
    /// The names declared by `atomsig`.
    pub atoms: Vec<Expr>,
    /// Whether sets may be written as they are printed: `{a, b}` and `{}`.
    pub reads_values: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, tokens: Vec<Lexeme>, dialect: Dialect) -> Self {
        let first = tokens[0].span;
        let file = File {
            start: Span::new(first.file, first.range().start..first.range().start),
            name: None,
            parameters: Vec::new(),
            function_parameters: Vec::new(),
            opens: Vec::new(),
            sigs: Vec::new(),
            functions: Vec::new(),
            macros: Vec::new(),
            facts: Vec::new(),
            fact_names: Vec::new(),
            assertions: Vec::new(),
            commands: Vec::new(),
            paragraphs: Vec::new(),
            size: tokens.len(),
            mentions_meta: false,
            warnings: Vec::new(),
        };
        Parser {
            text,
            tokens,
            at: 0,
            depth: 0,
            dialect,
            file,
            implied_opens: Vec::new(),
            seq: None,
            atoms: Vec::new(),
            reads_values: false,
        }
    }

    pub(super) fn peek(&self) -> Token {
        self.tokens[self.at].token
    }

    pub(super) fn ahead(&self, distance: usize) -> Token {
        self.tokens.get(self.at + distance).map_or(Token::End, |lexeme| lexeme.token)
    }

    pub(super) fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    /// The last token consumed.
    pub(super) fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)].token
    }

    /// The place of the last token consumed.
    pub(super) fn previous_span(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    /// From `start` to the last token consumed.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    pub(super) fn spelling(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    pub(super) fn advance(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(self.peek() != Token::End);
        span
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    /// Consumes a word that has a meaning here and is a name elsewhere.
    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.spelling() == word && self.eat(Token::Name)
    }

    pub(super) fn expect(&mut self, token: Token, expected: &str) -> Parsed<Span> {
        if self.peek() == token { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    pub(super) fn close(&mut self, closing: Token, expected: &str, opening: Span) -> Parsed<Span> {
        self.expect(closing, expected).map_err(|error| error.label(opening, "opened here"))
    }

    pub(super) fn unexpected(&self, expected: &str) -> Report {
        let found = match self.peek() {
            Token::End => "the end of the file".to_owned(),
            _ => format!("`{}`", self.spelling()),
        };
        let report = Report::new(self.span(), format!("expected {expected}, found {found}"));
        match self.peek() {
            Token::Op(Op::Prime) => report.note("in Alloy 6 `'` means the next state; a name may hold `\"` instead"),
            _ => report,
        }
    }

    /// Runs one level of recursion, within the limit on nesting.
    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            return Err(too_deep(self.span()));
        }
        self.depth += 1;
        let parsed = limits::with_stack(|| parse(self));
        self.depth -= 1;
        parsed
    }

    pub(super) fn separated<T>(
        &mut self,
        separator: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `[a, b]`, which may be empty.
    pub(super) fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.expect(Token::OpenBracket, "`[`")?;
        let items = if self.peek() == Token::CloseBracket { Vec::new() } else { self.separated(Token::Comma, item)? };
        self.close(Token::CloseBracket, "`,` or `]`", opening)?;
        Ok(items)
    }

    pub(super) fn word(&mut self) -> Parsed<Name> {
        if self.peek() != Token::Name {
            let report = self.unexpected("a name");
            let is_word = self.spelling().starts_with(char::is_alphabetic);
            return Err(if is_word {
                report.note(format!("`{}` is a reserved word", self.spelling()))
            } else {
                report
            });
        }
        let text = lexer::plain_name(self.spelling());
        self.file.mentions_meta |= text.contains('$');
        Ok(Name::new(text, self.advance()))
    }

    /// The name in a declaration.
    pub(super) fn new_name(&mut self) -> Parsed<Name> {
        let name = self.word()?;
        if name.text.contains('$') {
            return Err(Report::new(name.span, "a declared name cannot hold `$`"));
        }
        Ok(name)
    }

    pub(super) fn at_name(&self) -> bool {
        self.peek() == Token::Name || (matches!(self.peek(), Token::This | Token::Seq) && self.ahead(1) == Token::Slash)
    }

    /// A name with any qualifiers, such as `this/A` or `graph/rel/dom`.
    pub(super) fn qualified_name(&mut self) -> Parsed<Name> {
        let first = match self.peek() {
            Token::This | Token::Seq if self.at_name() => Name::new(self.spelling(), self.advance()),
            _ => self.word()?,
        };
        let mut text = String::from(first.text);
        while self.eat(Token::Slash) {
            let is_index = text == "seq" && self.spelling() == "Int";
            let segment = if is_index { Name::new("Int", self.advance()) } else { self.word()? };
            text.extend(["/", &segment.text]);
        }
        let name = Name::new(text, self.since(first.span));
        if name.text.starts_with("seq/") && &*name.text != "seq/Int" {
            self.seq.get_or_insert(name.span);
        }
        Ok(name)
    }

    /// A name where only a sig will do, so perhaps a built-in one.
    pub(super) fn sig_name(&mut self) -> Parsed<Name> {
        if self.peek() != Token::BuiltinSig {
            return self.qualified_name();
        }
        let name = Name::new(self.spelling(), self.advance());
        // Alloy* has `Int(0..2)`, whose range restricts nothing.
        let has_range = self.peek() == Token::OpenParen && (2..4).any(|at| self.at_range_dots(at));
        if &*name.text == "Int" && has_range && self.dialect == Dialect::Alloy4 {
            let opening = self.advance();
            self.count()?;
            self.close(Token::CloseParen, "`)`", opening)?;
        }
        Ok(name)
    }

    pub(super) fn at_range_dots(&self, distance: usize) -> bool {
        self.ahead(distance) == Token::Dot && self.ahead(distance + 1) == Token::Dot
    }

    pub(super) fn at_number(&self) -> bool {
        matches!(self.ahead(usize::from(self.peek() == Token::MINUS)), Token::Number(_))
    }

    /// A number, perhaps negative.
    pub(super) fn number(&mut self) -> Parsed<i32> {
        let start = self.span();
        let sign = if self.at_number() && self.eat(Token::MINUS) { -1 } else { 1 };
        let Token::Number(magnitude) = self.peek() else { return Err(self.unexpected("a number")) };
        self.advance();
        i32::try_from(sign * magnitude)
            .map_err(|_| Report::new(self.since(start), "this number does not fit a signed 32-bit integer"))
    }
}

pub(super) fn too_deep(span: Span) -> Report {
    Report::past_parsing(span, format!("this expression is nested deeper than the limit of {} levels", limits::NESTING))
}
