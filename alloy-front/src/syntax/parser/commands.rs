//! `run` and `check`, and their scopes.

use super::cursor::{Parsed, Parser};
use crate::diagnostic::Report;
use crate::source::Span;
use crate::syntax::ast::{
    Amount, Command, CommandKind, Count, High, IntegerAtoms, Name, ScopeClause, ScopeEntry, Subject, Target,
};
use crate::syntax::operator::Op;
use crate::syntax::token::Token;

impl Parser<'_> {
    pub(super) fn command_chain(&mut self) -> Parsed<()> {
        let chain = self.separated(Token::Op(Op::Implies), Self::command)?;
        self.file.commands.push(chain);
        Ok(())
    }

    /// Whether `label: run` or `label: check` starts here.
    pub(super) fn at_command_label(&self) -> bool {
        self.peek() == Token::Name
            && self.ahead(1) == Token::Colon
            && matches!(self.ahead(2), Token::Run | Token::Check)
    }

    /// Whether a name follows that belongs to this command rather than labelling the next.
    fn at_own_name(&self) -> bool {
        self.at_name() && !self.at_command_label()
    }

    pub(super) fn command(&mut self) -> Parsed<Command> {
        let start = self.span();
        let mut label = None;
        if self.at_command_label() {
            label = Some(self.new_name()?);
            self.advance();
        }
        let kind = match self.peek() {
            Token::Run => CommandKind::Run,
            Token::Check => CommandKind::Check,
            _ => return Err(self.unexpected("`run` or `check`")),
        };
        self.advance();
        let name = if self.peek() == Token::OpenBrace { None } else { Some(self.qualified_name()?) };
        let target = match &name {
            Some(_) if self.at_own_name() => Target::Named(self.qualified_name()?),
            Some(name) if self.peek() != Token::OpenBrace => Target::Named(name.clone()),
            _ => Target::Block(self.block()?),
        };
        let scope = self.scope()?;
        let expect = if self.eat(Token::Expect) { Some(self.number()?) } else { None };
        let expect = expect.filter(|&number| number >= 0).map(|number| number > 0);
        Ok(Command { kind, label: label.or(name), target, scope, expect, span: self.since(start) })
    }

    fn scope(&mut self) -> Parsed<ScopeClause<Name>> {
        let start = self.span();
        if self.eat(Token::For) { self.scope_after_for(start) } else { Ok(ScopeClause::default()) }
    }

    pub(super) fn scope_after_for(&mut self, start: Span) -> Parsed<ScopeClause<Name>> {
        let mut scope = ScopeClause::default();
        if let Token::Number(_) = self.peek() {
            let number = self.number()?;
            if self.at_subject() || matches!(self.peek(), Token::Dot | Token::Colon) {
                self.at -= 1;
            } else {
                scope.overall = usize::try_from(number).ok();
            }
        }
        if scope.overall.is_none() || self.eat(Token::But) {
            scope.entries = self.separated(Token::Comma, Self::scope_entry)?;
        }
        scope.span = Some(self.since(start));
        Ok(scope)
    }

    fn at_subject(&self) -> bool {
        self.at_own_name() || matches!(self.peek(), Token::BuiltinSig | Token::Int | Token::Seq | Token::Steps)
    }

    fn scope_entry(&mut self) -> Parsed<ScopeEntry<Name>> {
        let start = self.span();
        let amount = if self.peek() == Token::OpenBrace { self.integers()? } else { Amount::Count(self.count()?) };
        let keyword = match self.peek() {
            _ if self.at_name() => None,
            Token::Int => Some(Subject::Int),
            Token::BuiltinSig if self.spelling() == "Int" => Some(Subject::Int),
            Token::Seq => Some(Subject::Seq),
            Token::Steps => Some(Subject::Steps),
            _ => None,
        };
        let subject = match keyword {
            Some(subject) => {
                self.advance();
                subject
            }
            None => Subject::Sig(self.sig_name()?),
        };
        Ok(ScopeEntry { subject, amount, span: self.since(start) })
    }

    /// `exactly low..high:step`
    pub(super) fn count(&mut self) -> Parsed<Count> {
        let start = self.span();
        let says_exactly = self.eat(Token::Exactly);
        let low = self.number()?;
        let mut count = Count { says_exactly, low, high: High::Absent, step: 1 };
        if self.at_range_dots(0) {
            self.at += 2;
            count.high = if self.at_number() { High::At(self.number()?) } else { High::Unbounded };
        }
        if self.eat(Token::Colon) {
            count.step = self.number()?;
            if count.high == High::Absent {
                count.high = High::Unbounded;
            }
        }
        if count.step < 1 || matches!(count.high, High::At(high) if high < low) {
            return Err(Report::new(self.since(start), "a range must go upwards, in steps of at least 1"));
        }
        Ok(count)
    }

    /// `{bitwidth: 8, atoms: [0..3, literals]}`
    fn integers(&mut self) -> Parsed<Amount> {
        let opening = self.advance();
        let mut bitwidth = None;
        let mut atoms = None;
        self.separated(Token::Comma, |parser| {
            let key = parser.spelling();
            if !["bitwidth", "atoms", "of_bw"].iter().any(|key| parser.eat_word(key)) {
                return Err(parser.unexpected("`bitwidth` or `atoms`"));
            }
            parser.expect(Token::Colon, "`:`")?;
            match key {
                "bitwidth" => bitwidth = Some(parser.bitwidth()?),
                "atoms" if parser.eat_word("bitwidth") => atoms = None,
                "atoms" if parser.peek() == Token::OpenBracket => atoms = Some(parser.bracketed(Self::integer_atoms)?),
                "atoms" => atoms = Some(vec![parser.integer_atoms()?]),
                _ => _ = parser.bitwidth()?,
            }
            Ok(())
        })?;
        self.close(Token::CloseBrace, "`,` or `}`", opening)?;
        Ok(Amount::Integers { bitwidth, atoms })
    }

    fn bitwidth(&mut self) -> Parsed<u32> {
        let bits = u32::try_from(self.number()?).ok().filter(|bits| *bits <= i32::BITS);
        bits.ok_or_else(|| Report::new(self.previous_span(), "a bitwidth must lie between 0 and 32"))
    }

    fn integer_atoms(&mut self) -> Parsed<IntegerAtoms> {
        if self.eat_word("literals") {
            return Ok(IntegerAtoms::Literals);
        }
        if self.eat_word("bw") {
            let opening = self.expect(Token::OpenParen, "`(`")?;
            let range = IntegerAtoms::of_bitwidth(self.bitwidth()?);
            self.close(Token::CloseParen, "`)`", opening)?;
            return Ok(range);
        }
        let Count { low, high, step, .. } = self.count()?;
        match high {
            High::Absent => Ok(IntegerAtoms::Range { low, high: low, step }),
            High::At(high) => Ok(IntegerAtoms::Range { low, high, step }),
            High::Unbounded => Err(self.unexpected("the end of the range")),
        }
    }
}
