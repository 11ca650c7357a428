//! Texts that hold one piece of a model.

use super::cursor::{Parsed, Parser};
use crate::source::{FileId, Files};
use crate::syntax::ast::{Command, Expr, ExprKind, Name, ScopeClause};
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer;
use crate::syntax::listings::{self, Cells};
use crate::syntax::operator::Op;
use crate::syntax::token::Token;

/// An expression, or formulas in a row as in a block. It may hold printed sets, in which `is_atom` tells the names.
pub(crate) fn parse_expression(
    files: &Files,
    file: FileId,
    dialect: Dialect,
    is_atom: &dyn Fn(&str) -> bool,
) -> Parsed<Expr> {
    whole(files, file, dialect, &listings::cells(files.text(file), is_atom), |parser| {
        parser.reads_values = true;
        let start = parser.span();
        let mut items = vec![parser.expression()?];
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
pub(crate) fn parse_scope(files: &Files, file: FileId, dialect: Dialect) -> Parsed<ScopeClause<Name>> {
    whole(files, file, dialect, &Cells::default(), |parser| {
        let start = parser.span();
        parser.eat(Token::For);
        parser.scope_after_for(start)
    })
}

pub(crate) fn parse_command(files: &Files, file: FileId, dialect: Dialect) -> Parsed<Command> {
    whole(files, file, dialect, &Cells::default(), |parser| parser.command())
}

fn whole<T>(
    files: &Files,
    file: FileId,
    dialect: Dialect,
    cells: &Cells,
    parse: impl FnOnce(&mut Parser) -> Parsed<T>,
) -> Parsed<T> {
    let text = files.text(file);
    let lexed = lexer::lex(text, Vec::from_iter(Some(0..text.len())), file, dialect, cells);
    if let Some(error) = lexed.errors.into_iter().next() {
        return Err(error);
    }
    let mut parser = Parser::new(text, lexed.tokens, dialect);
    let parsed = parse(&mut parser).and_then(|parsed| parser.expect(Token::End, "the end").map(|_| parsed));
    parsed.map_err(|error| parser.advise(error, 0))
}
