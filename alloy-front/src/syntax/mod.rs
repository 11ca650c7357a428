//! From text to a syntax tree, in either dialect.

pub(crate) mod ast;
mod dialect;
pub(crate) mod habits;
mod lexer;
mod listings;
mod markdown;
mod operator;
mod parser;
mod token;

pub use dialect::Dialect;
pub(crate) use listings::unescaped;
pub(crate) use operator::{Arithmetic, Comparison, Constant, Multiplicity, Op, Quantifier, Tense};
pub(crate) use parser::snippet::{parse_command, parse_expression, parse_scope};
pub(crate) use token::is_temporal_keyword;

use crate::diagnostic::Report;
use crate::source::{FileId, Files};

/// Parses one file. After an error it resumes at the next paragraph, so that one run finds several,
/// and the tree holds the other paragraphs.
pub(crate) fn parse(files: &Files, file: FileId, dialect: Dialect) -> (ast::File, Vec<Report>) {
    let text = files.text(file);
    let code = markdown::code_ranges(files.path(file), text);
    let lexed = lexer::lex(text, code, file, dialect, &listings::Cells::default());
    parser::parse(text, lexed, dialect)
}
