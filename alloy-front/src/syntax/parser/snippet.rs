//! Texts that hold one piece of a model.

use super::{Parsed, Parser};
use crate::diagnostic::Report;
use crate::source::{FileId, Files};
use crate::syntax::ast::{Command, Expr, ExprKind, Name, Scope};
use crate::syntax::token::Token;
use crate::syntax::{Dialect, Op, lexer};

/// An expression, or formulas in a row as in a block.
pub(crate) fn parse_expression(files: &Files, file: FileId, dialect: Dialect) -> Parsed<Expr> {
    whole(files, file, dialect, |parser| {
        let (start, mut items) = (parser.span(), vec![parser.expression()?]);
        while parser.peek() != Token::End {
            items.push(parser.expression()?);
        }
        match <[Expr; 1]>::try_from(items) {
            Ok([only]) => Ok(only),
            Err(items) => parser.node(ExprKind::Operator(Op::And, items), parser.since(start)),
        }
    })
}

/// A scope, with or without its `for`.
pub(crate) fn parse_scope(files: &Files, file: FileId, dialect: Dialect) -> Parsed<Scope<Name>> {
    whole(files, file, dialect, |parser| {
        let start = parser.span();
        parser.eat(Token::For);
        parser.scope_after_for(start)
    })
}

pub(crate) fn parse_command(files: &Files, file: FileId, dialect: Dialect) -> Parsed<Command> {
    whole(files, file, dialect, |parser| parser.command())
}

fn whole<T>(files: &Files, file: FileId, dialect: Dialect, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
    let text = files.text(file);
    let lexed = lexer::lex(text, Vec::from_iter(Some(0..text.len())), file, dialect);
    lexed.errors.into_iter().next().map_or(Ok(()), Err::<(), Report>)?;
    let mut parser = Parser::new(text, lexed.tokens, dialect);
    let parsed = parse(&mut parser)?;
    parser.expect(Token::End, "the end").map(|_| parsed)
}
