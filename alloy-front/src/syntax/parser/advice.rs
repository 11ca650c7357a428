//! Advice on a syntax error that a habit from another language explains.

use super::cursor::Parser;
use crate::diagnostic::Report;
use crate::syntax::habits;
use crate::syntax::lexer::Lexeme;
use crate::syntax::operator::Op;
use crate::syntax::token::Token;

/// The advice where fields are separated in another way, or not at all.
const FIELD_SEPARATOR: &str = "fields are separated by `,`";

impl Parser<'_> {
    /// Adds to an error at the current token, in a paragraph or an expression that began at token `start`.
    pub(super) fn advise(&self, error: Report, start: usize) -> Report {
        if error.span() != Some(self.span()) || error.is_past_parsing {
            return error;
        }
        if let Some(advice) = self.advice_on_symbol() {
            return error.instead_note(advice);
        }
        if let Some((word, advice)) = self.foreign_keyword(start) {
            return error.label(self.tokens[word].span, "this reads as a name").instead_note(advice);
        }
        match self.advice_on_punctuation(start) {
            Some(advice) if !error.has_notes() => error.note(advice),
            _ => error,
        }
    }

    fn advice_on_symbol(&self) -> Option<&'static str> {
        let previous = self.previous();
        let is_number = matches!(self.peek(), Token::Number(_) | Token::OpenParen | Token::Op(Op::Count));
        if previous == Token::Slash && is_number {
            return Some(habits::DIVIDE);
        }
        // A `*` or `^` that follows no operand is meant as the closure that it is.
        let is_closure = matches!(self.peek(), Token::Op(Op::Closure | Op::ReflexiveClosure));
        if is_closure && (!ends_operand(previous) || self.line_break_between(self.previous_span(), self.span())) {
            return None;
        }
        habits::for_symbol(self.text, self.span().range().start)
    }

    /// The nearest word such as `forall` or `if` that has an operand right after it, as no name has.
    fn foreign_keyword(&self, start: usize) -> Option<(usize, &'static str)> {
        let is_near = |at: &usize| {
            self.peek() == Token::Else || *at == self.at || !self.line_break_between(self.tokens[*at].span, self.span())
        };
        /// How many tokens to look back. Looking for a line break takes time, and a keyword is seldom further away.
        const REACH: usize = 200;
        let within_reach = (start..=self.at).rev().take(REACH);
        within_reach.take_while(is_near).find_map(|at| {
            let Lexeme { token, span } = self.tokens[at];
            let next = self.tokens.get(at + 1)?;
            let is_used_as_name =
                at > 0 && matches!(self.tokens[at - 1].token, Token::Dot | Token::Colon | Token::Pred | Token::Fun);
            if token != Token::Name
                || is_used_as_name
                || !starts_operand(next.token)
                || self.line_break_between(span, next.span)
            {
                return None;
            }
            Some((at, habits::for_keyword(&self.text[span.range()])?))
        })
    }

    fn advice_on_punctuation(&self, start: usize) -> Option<&'static str> {
        let behind = |distance: usize| self.at.checked_sub(distance).map(|at| self.tokens[at].token);
        let has_read = |wanted| self.tokens[start..self.at].iter().any(|lexeme| lexeme.token == wanted);
        let in_fields = has_read(Token::Sig) && has_read(Token::OpenBrace) && !has_read(Token::CloseBrace);
        let in_pred_heading = has_read(Token::Pred) && !has_read(Token::OpenBrace);
        Some(match (behind(2), behind(1), self.peek()) {
            _ if self.at == start && !self.reads_values => return habits::for_paragraph(self.spelling()),
            (_, Some(Token::Name), Token::OpenParen) => habits::CALL,
            (Some(Token::Name), Some(Token::OpenParen), Token::CloseParen) => {
                "a call without arguments is the bare name"
            }
            (Some(Token::All), Some(Token::Name), Token::Op(Op::In)) => "write `all x: A | …`",
            (_, _, Token::For) if matches!(self.ahead(1), Token::Name | Token::All) => "write `all x: A | …`",
            (_, _, Token::Else) => habits::CONDITIONAL,
            (_, Some(Token::Semicolon), _) => habits::SEMICOLON,
            (_, _, Token::Semicolon | Token::Var) if in_fields => FIELD_SEPARATOR,
            (_, _, Token::Name) if in_fields && self.ahead(1) == Token::Colon => FIELD_SEPARATOR,
            (_, Some(Token::CloseBracket | Token::CloseParen), Token::Colon) if in_pred_heading => {
                "a pred is true or false, and declares no result; a `fun` does"
            }
            (_, Some(Token::Int), _) => "the sig of the integers is `Int`",
            (_, Some(Token::EQUALS | Token::Op(Op::In)), Token::OpenBracket) => {
                "a set is written `a + b`, and the empty one `none`"
            }
            (Some(Token::OpenBrace), _, Token::Comma) => "in a model, a set is written `a + b`",
            (Some(Token::Op(Op::In)), _, Token::Bar) => "a variable is declared with `:`, as in `some x: A | …`",
            _ => return None,
        })
    }
}

fn ends_operand(token: Token) -> bool {
    matches!(token, Token::Name | Token::Number(_) | Token::CloseParen | Token::CloseBracket | Token::Op(Op::Prime))
}

fn starts_operand(token: Token) -> bool {
    use Token::{All, Disj, Multiplicity, Name, Number, OpenParen, This};
    matches!(token, Name | Number(_) | OpenParen | This | All | Disj | Multiplicity(_) | Token::Op(Op::Not | Op::Count))
}
