//! From text to tokens.

use std::ops::Range;

use super::dialect::Dialect;
use super::habits;
use super::listings::Cells;
use super::operator::Op;
use super::token::{self, Token};
use crate::diagnostic::Report;
use crate::limits;
use crate::source::{FileId, Span};

/// The tokens of a file, which end with [`Token::End`], and the complaints about the invalid ones.
pub(super) struct Lexed {
    pub tokens: Vec<Lexeme>,
    pub errors: Vec<Report>,
}

/// A token and its place.
#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Span,
}

pub(super) fn lex(text: &str, code: Vec<Range<usize>>, file: FileId, dialect: Dialect, cells: &Cells) -> Lexed {
    let lexed = Lexed { tokens: Vec::new(), errors: Vec::new() };
    let mut lexer = Lexer { text, at: 0, file, dialect, lexed };
    for range in code {
        lexer.text = &text[..range.end];
        lexer.at = range.start;
        while let Some(first) = lexer.rest().chars().next() {
            if lexer.lexed.tokens.len() >= limits::TOKENS {
                let place = Span::new(file, lexer.at..lexer.at);
                let errors = vec![Report::past_parsing(place, limits::too_many_tokens())];
                return Lexed { tokens: vec![Lexeme { token: Token::End, span: place }], errors };
            }
            match cells.get(&lexer.at) {
                Some(length) => lexer.push(Token::Cell, *length),
                None => lexer.step(first),
            }
        }
    }
    let end = lexer.lexed.tokens.last().map_or(0, |last| last.span.range().end);
    lexer.lexed.tokens.push(Lexeme { token: Token::End, span: Span::new(file, end..end) });
    lexer.lexed
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    file: FileId,
    dialect: Dialect,
    lexed: Lexed,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn push(&mut self, token: Token, length: usize) {
        self.lexed.tokens.push(Lexeme { token, span: Span::new(self.file, self.at..self.at + length) });
        self.at += length;
    }

    fn refuse(&mut self, length: usize, message: impl Into<String>, advice: Option<String>) {
        let report = Report::new(Span::new(self.file, self.at..self.at + length), message);
        if self.lexed.errors.len() < limits::ERRORS {
            self.lexed.errors.push(report.notes(advice));
        }
        self.push(Token::Invalid, length);
    }

    fn step(&mut self, first: char) {
        let rest = self.rest();
        if first.is_whitespace() || is_invisible(first) {
            self.at += first.len_utf8();
        } else if starts_name(first) {
            self.word();
        } else if first.is_ascii_digit() {
            self.number();
        } else if rest.starts_with("//") || rest.starts_with("--") {
            self.at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            self.block_comment(comment);
        } else if matches!(first, '"' | '“' | '”') {
            self.string(first);
        } else if rest.starts_with(r"/\") || rest.starts_with(r"\/") {
            let advice = habits::for_symbol(self.text, self.at).map(str::to_owned);
            self.refuse(2, format!("`{}` is not an operator", &rest[..2]), advice);
        } else if let Some((token, length)) = token::symbol(rest) {
            self.push(token, length);
        } else if let Some(negated) = negated_symbol(first) {
            self.push(Token::Op(Op::Not), 0);
            self.push(Token::Op(negated), first.len_utf8());
        } else {
            let message = format!("unexpected character `{}` (U+{:04X})", first.escape_debug(), u32::from(first));
            let replacement = || token::replacement(first).map(|replacement| format!("write {replacement}"));
            let advice = habits::for_symbol(self.text, self.at).map(str::to_owned).or_else(replacement);
            self.refuse(first.len_utf8(), message, advice);
        }
    }

    fn block_comment(&mut self, comment: &str) {
        if let Some(length) = comment.find("*/") {
            self.at += length + "/**/".len();
        } else {
            self.refuse(2, "this comment is never closed", Some("end it with `*/`".into()));
            self.at = self.text.len();
        }
    }

    /// The name characters that `text` starts with.
    fn name_at(&self, text: &'a str) -> &'a str {
        let continues = |c: char| match c {
            '"' | '”' | '″' | '\u{300}'..='\u{36f}' => true,
            '\'' | '‘' | '’' | '′' => self.dialect == Dialect::Alloy4,
            _ => starts_name(c) || c.is_numeric() || is_invisible(c) || is_combining_mark(c),
        };
        &text[..text.find(|c| !continues(c)).unwrap_or(text.len())]
    }

    fn word(&mut self) {
        let word = self.name_at(self.rest());
        let token = token::keyword(&plain_name(word), self.dialect).unwrap_or(Token::Name);
        if matches!(token, Token::Fun | Token::Pred)
            && let Some(after) = self.rest()[word.len()..].strip_prefix('/')
        {
            let suffix = self.name_at(after);
            if let Some(builtin) = token::builtin(token, suffix, self.dialect) {
                return self.push(builtin, word.len() + 1 + suffix.len());
            }
        }
        self.push(token, word.len());
    }

    fn number(&mut self) {
        let rest = self.rest();
        let word = &rest[..rest.find(|c: char| !starts_name(c) && !c.is_ascii_digit()).unwrap_or(rest.len())];
        match number_value(word, self.dialect) {
            Ok(value) => self.push(Token::Number(value), word.len()),
            Err(message) => self.refuse(word.len(), message, None),
        }
    }

    fn string(&mut self, opening: char) {
        let rest = self.rest();
        let mut characters = rest.char_indices().skip(1).take_while(|(_, character)| *character != '\n');
        let mut fault = None;
        while let Some((at, character)) = characters.next() {
            if character == '\\' && !matches!(characters.next(), Some((_, '\\' | '"' | 'n'))) {
                fault = Some(r#"a string allows only the escapes `\\`, `\"` and `\n`"#);
            } else if character == '"' || (opening != '"' && character == '”') {
                let length = at + character.len_utf8();
                if at == opening.len_utf8() {
                    fault = Some("a string cannot be empty");
                } else if !self.name_at(&rest[length..]).is_empty() {
                    fault = Some("a string cannot be followed directly by a name or a number");
                }
                return match fault {
                    Some(message) => self.refuse(length, message, None),
                    None => self.push(Token::String, length),
                };
            }
        }
        self.refuse(rest.find('\n').unwrap_or(rest.len()), "this string is not closed on its line", None);
    }
}

fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(c, '_' | '$')
        || (!c.is_ascii() && (c.is_alphabetic() || is_currency(c)) && token::single_symbol(c).is_none())
}

/// Alloy takes Java's names, which may hold currency signs.
fn is_currency(c: char) -> bool {
    matches!(c, '¢'..='¥' | '\u{20a0}'..='\u{20c0}')
}

fn is_combining_mark(c: char) -> bool {
    !c.is_ascii() && unicode_ident::is_xid_continue(c) && c != '·' && token::single_symbol(c).is_none()
}

/// Zero-width spaces and joiners, direction marks, soft hyphens and stray byte order marks.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn negated_symbol(symbol: char) -> Option<Op> {
    match symbol {
        '≠' => Some(Op::Equal),
        '∉' | '⊈' => Some(Op::In),
        _ => None,
    }
}

/// A name as it was before typesetting: without ligatures, curly quotes or invisible characters.
pub(super) fn plain_name(word: &str) -> std::borrow::Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let mut plain = String::new();
    for character in word.chars().filter(|&c| !is_invisible(c)) {
        match character {
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            'ﬅ' | 'ﬆ' => plain.push_str("st"),
            '‘' | '’' | '′' => plain.push('\''),
            '”' | '″' => plain.push('"'),
            _ => plain.push(character),
        }
    }
    plain.into()
}

/// The text that a string token stands for.
pub(super) fn unescape(literal: &str) -> String {
    let mut characters = literal.chars();
    characters.next();
    characters.next_back();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.extend(match character {
            '\\' => characters.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
            _ => Some(character),
        });
    }
    text
}

/// The value of a word that starts with a digit. The parser checks its range, which depends on the sign.
fn number_value(word: &str, dialect: Dialect) -> Result<i64, &'static str> {
    let (radix, digits) = match word.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, word),
    };
    let is_digit = |c: char| c.is_digit(radix) || (c == '_' && radix != 10);
    if !digits.chars().all(is_digit) || digits.chars().all(|c| c == '_') {
        return Err("a number cannot run into a letter, and a name cannot start with a digit");
    }
    if radix == 16 && dialect == Dialect::Alloy6 && digits.split('_').any(|group| group.len() % 2 == 1) {
        return Err("hexadecimal digits come in pairs, as in `0x0F`");
    }
    let value = i64::from_str_radix(&digits.replace('_', ""), radix).unwrap_or(i64::MAX);
    // Alloy* reads 32 hexadecimal bits as two's complement.
    match u32::try_from(value) {
        Ok(bits) if radix == 16 && dialect == Dialect::Alloy4 => Ok(bits.cast_signed().into()),
        _ => Ok(value),
    }
}
