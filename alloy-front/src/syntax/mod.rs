//! From text to a syntax tree, in either dialect.

pub(crate) mod ast;
pub(crate) mod habits;
mod lexer;
mod listings;
mod markdown;
mod operator;
mod parser;
mod token;

pub(crate) use listings::unescaped;
pub(crate) use operator::{Arithmetic, Comparison, Constant, Multiplicity, Op, Quantifier, Tense};
pub(crate) use parser::snippet::{parse_command, parse_expression, parse_scope};
pub(crate) use token::is_temporal_keyword;

use crate::diagnostic::Report;
use crate::source::{FileId, Files};

/// A version of the Alloy language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Alloy 6: `'` is the next-state operator, and words such as `var` and `always` are reserved.
    Alloy6,
    /// Alloy 4 with the additions of Alloy*: `'` may be part of a name, and there is no time.
    Alloy4,
}

/// Parses one file. After an error it resumes at the next paragraph, so that one run finds several,
/// and the tree holds the other paragraphs.
pub(crate) fn parse(files: &Files, file: FileId, dialect: Dialect) -> (ast::File, Vec<Report>) {
    let text = files.text(file);
    let lexed =
        lexer::lex(text, markdown::code_ranges(files.path(file), text), file, dialect, &listings::Cells::default());
    parser::parse(text, lexed, dialect)
}
