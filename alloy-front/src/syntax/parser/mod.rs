//! From tokens to a syntax tree, by recursive descent. This file has the cursor and the small shared pieces.

mod advice;
mod commands;
mod declarations;
mod expressions;
mod operands;
mod paragraphs;
pub(super) mod snippet;

use super::ast::{Expr, File, Name, Open};
use super::lexer::{self, Lexed};
use super::token::Token;
use super::{Dialect, Op};
use crate::diagnostic::Report;
use crate::limits;
use crate::source::Span;

type Parsed<T> = Result<T, Report>;

pub(super) fn parse(text: &str, lexed: Lexed, dialect: Dialect) -> (File, Vec<Report>) {
    let Lexed { tokens, mut errors } = lexed;
    let mut parser = Parser::new(text, tokens, dialect);
    while parser.peek() != Token::End && errors.len() < limits::ERRORS {
        let start = parser.at;
        if let Err(error) = parser.paragraph() {
            if !parser.tokens[start..=parser.at].iter().any(|(token, _)| *token == Token::Invalid) {
                errors.push(parser.advise(error, start));
            }
            parser.skip_to_paragraph(start);
        }
        parser.file.paragraphs.push(parser.since(parser.tokens[start].1));
    }
    errors.sort_by_key(Report::span);
    (parser.finish(), errors)
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Span)>,
    at: usize,
    depth: usize,
    dialect: Dialect,
    file: File,
    implied_opens: Vec<Open>,
    /// The first use of `seq`.
    seq: Option<Span>,
    /// The names declared by `atomsig`.
    atoms: Vec<Expr>,
    /// Whether sets may be written as they are printed: `{a, b}` and `{}`.
    reads_values: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, tokens: Vec<(Token, Span)>, dialect: Dialect) -> Self {
        let first = tokens[0].1;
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

    fn peek(&self) -> Token {
        self.tokens[self.at].0
    }

    fn ahead(&self, distance: usize) -> Token {
        self.tokens.get(self.at + distance).map_or(Token::End, |(token, _)| *token)
    }

    fn span(&self) -> Span {
        self.tokens[self.at].1
    }

    /// The last token consumed.
    fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)].0
    }

    /// The place of the last token consumed.
    fn previous_span(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].1
    }

    /// From `start` to the last token consumed.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    fn spelling(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(self.peek() != Token::End);
        span
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    /// Consumes a word that has a meaning here and is a name elsewhere.
    fn eat_word(&mut self, word: &str) -> bool {
        self.spelling() == word && self.eat(Token::Name)
    }

    fn expect(&mut self, token: Token, expected: &str) -> Parsed<Span> {
        if self.peek() == token { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    fn close(&mut self, closing: Token, expected: &str, opening: Span) -> Parsed<Span> {
        self.expect(closing, expected).map_err(|error| error.label(opening, "opened here"))
    }

    fn unexpected(&self, expected: &str) -> Report {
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
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            return Err(too_deep(self.span()));
        }
        self.depth += 1;
        let parsed = limits::with_stack(|| parse(self));
        self.depth -= 1;
        parsed
    }

    fn separated<T>(&mut self, separator: Token, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `[a, b]`, which may be empty.
    fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.expect(Token::OpenBracket, "`[`")?;
        let items = if self.peek() == Token::CloseBracket { Vec::new() } else { self.separated(Token::Comma, item)? };
        self.close(Token::CloseBracket, "`,` or `]`", opening)?;
        Ok(items)
    }

    fn word(&mut self) -> Parsed<Name> {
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
    fn new_name(&mut self) -> Parsed<Name> {
        let name = self.word()?;
        if name.text.contains('$') {
            return Err(Report::new(name.span, "a declared name cannot hold `$`"));
        }
        Ok(name)
    }

    fn at_name(&self) -> bool {
        self.peek() == Token::Name || (matches!(self.peek(), Token::This | Token::Seq) && self.ahead(1) == Token::Slash)
    }

    /// A name with any qualifiers, such as `this/A` or `graph/rel/dom`.
    fn qualified_name(&mut self) -> Parsed<Name> {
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
    fn sig_name(&mut self) -> Parsed<Name> {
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

    fn at_range_dots(&self, distance: usize) -> bool {
        self.ahead(distance) == Token::Dot && self.ahead(distance + 1) == Token::Dot
    }

    fn at_number(&self) -> bool {
        matches!(self.ahead(usize::from(self.peek() == Token::MINUS)), Token::Number(_))
    }

    /// A number, perhaps negative.
    fn number(&mut self) -> Parsed<i32> {
        let start = self.span();
        let sign = if self.at_number() && self.eat(Token::MINUS) { -1 } else { 1 };
        let Token::Number(magnitude) = self.peek() else { return Err(self.unexpected("a number")) };
        self.advance();
        i32::try_from(sign * magnitude)
            .map_err(|_| Report::new(self.since(start), "this number does not fit a signed 32-bit integer"))
    }
}

fn too_deep(span: Span) -> Report {
    Report::past_parsing(span, format!("this expression is nested deeper than the limit of {} levels", limits::NESTING))
}
