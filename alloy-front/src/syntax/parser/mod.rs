//! From tokens to a syntax tree, by recursive descent.

mod advice;
mod commands;
mod cursor;
mod declarations;
mod expressions;
mod operands;
mod paragraphs;
pub(super) mod snippet;

use super::ast::File;
use super::dialect::Dialect;
use super::lexer::Lexed;
use super::token::Token;
use crate::diagnostic::Report;
use crate::limits;
use cursor::Parser;

pub(super) fn parse(text: &str, lexed: Lexed, dialect: Dialect) -> (File, Vec<Report>) {
    let Lexed { tokens, mut errors } = lexed;
    let mut parser = Parser::new(text, tokens, dialect);
    while parser.peek() != Token::End && errors.len() < limits::ERRORS {
        let start = parser.at;
        if let Err(error) = parser.paragraph() {
            if !parser.tokens[start..=parser.at].iter().any(|lexeme| lexeme.token == Token::Invalid) {
                errors.push(parser.advise(error, start));
            }
            parser.skip_to_paragraph(start);
        }
        parser.file.paragraphs.push(parser.since(parser.tokens[start].span));
    }
    errors.sort_by_key(Report::span);
    (parser.finish(), errors)
}
