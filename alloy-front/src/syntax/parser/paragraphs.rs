//! The top level of a file: its header, opens, sigs, facts, functions and macros.

use super::cursor::{Parsed, Parser};
use crate::diagnostic::Report;
use crate::limits;
use crate::syntax::ast::{
    Assertion, Decl, Expr, ExprKind, File, Function, Macro, Name, Open, Parameter, Parents, Qualifiers, Sig,
    SigMultiplicity,
};
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer;
use crate::syntax::operator::{Comparison, Multiplicity, Op};
use crate::syntax::token::Token;

/// What a misspelt start of a paragraph is compared with.
const PARAGRAPH_WORDS: [&str; 12] =
    ["abstract", "assert", "check", "enum", "fact", "fun", "let", "module", "open", "pred", "run", "sig"];

impl Parser<'_> {
    pub(super) fn paragraph(&mut self) -> Parsed<()> {
        let is_private = self.peek() == Token::Private
            && matches!(self.ahead(1), Token::Open | Token::Enum | Token::Fun | Token::Pred | Token::Let)
            && self.eat(Token::Private);
        match self.peek() {
            Token::Module => self.header(),
            Token::Open => self.open(is_private),
            Token::Enum => self.enumeration(is_private),
            Token::Fun | Token::Pred => self.function(is_private),
            Token::Let => self.macro_definition(),
            Token::Fact | Token::Assert => self.fact_or_assertion(),
            Token::AtomSig => self.atoms(),
            Token::Sig | Token::Abstract | Token::Private | Token::Var | Token::Multiplicity(_) => self.sig(),
            Token::Run | Token::Check => self.command_chain(),
            _ if self.at_command_label() => self.command_chain(),
            _ => Err(self
                .unexpected("a paragraph such as `sig`, `fact`, `pred` or `run`")
                .suggest(self.spelling(), PARAGRAPH_WORDS)),
        }
    }

    /// Recovers from an error in the paragraph that began at token `start`.
    pub(super) fn skip_to_paragraph(&mut self, start: usize) {
        if self.at == start {
            self.advance();
        }
        while self.peek() != Token::End && !self.at_fresh_paragraph() {
            self.advance();
        }
    }

    /// A reserved word inside a line or before `:` is more likely a misused name than a new paragraph.
    fn at_fresh_paragraph(&self) -> bool {
        let is_keyword = self.peek().starts_paragraph() && self.ahead(1) != Token::Colon;
        let is_qualified_sig =
            matches!(self.peek(), Token::Multiplicity(_) | Token::Var) && self.ahead(1) == Token::Sig;
        (is_keyword || is_qualified_sig) && self.line_break_between(self.previous_span(), self.span())
    }

    pub(super) fn finish(mut self) -> File {
        if let Some(span) = self.seq {
            let alias = Some(Name::new("seq", span));
            self.implied_opens.push(Open { alias, ..Open::implied("util/sequniv", span) });
        }
        self.implied_opens.sort_by_key(|open| open.path.span);
        self.file.opens.append(&mut self.implied_opens);
        if let [first, .., last] = &self.atoms[..] {
            let span = first.span.to(last.span);
            self.file.facts.push(Expr::new(ExprKind::Operator(Op::Disjoint, self.atoms), span));
        }
        self.file
    }

    /// Whether a paragraph other than `module` and `open` has been read.
    fn has_declarations(&self) -> bool {
        let File { sigs, functions, macros, facts, assertions, commands, .. } = &self.file;
        sigs.len() + functions.len() + macros.len() + facts.len() + assertions.len() + commands.len() > 0
    }

    fn header(&mut self) -> Parsed<()> {
        if let Some(earlier) = &self.file.name {
            let error = Report::new(self.span(), "a file has only one `module` line");
            return Err(error.label(earlier.span, "the module is named here"));
        }
        if self.has_declarations() {
            return Err(Report::new(self.span(), "`module` must come before every paragraph but `open`"));
        }
        self.advance();
        self.file.name = Some(self.qualified_name()?);
        let opening = self.span();
        if self.eat(Token::OpenBracket) {
            self.file.parameters = self.separated(Token::Comma, |parser| {
                let is_exact = parser.eat(Token::Exactly);
                Ok(Parameter { name: parser.new_name()?, is_exact })
            })?;
            self.close(Token::CloseBracket, "`,` or `]`", opening)?;
        }
        if self.eat(Token::Op(Op::Compare(Comparison::Less))) {
            self.file.function_parameters = self.separated(Token::Comma, Self::new_name)?;
            self.expect(Token::Op(Op::Compare(Comparison::Greater)), "`,` or `>`")?;
        }
        Ok(())
    }

    fn open(&mut self, is_private: bool) -> Parsed<()> {
        let keyword = self.advance();
        if self.has_declarations() {
            return Err(Report::new(keyword, "every `open` must come before the other paragraphs"));
        }
        let start = self.span();
        let mut folders = String::new();
        while self.dialect == Dialect::Alloy4 && self.at_range_dots(0) && self.ahead(2) == Token::Slash {
            self.at += 3;
            folders.push_str("../");
        }
        let path = Name::new(folders + &self.qualified_name()?.text, self.since(start));
        let arguments = if self.peek() == Token::OpenBracket { self.bracketed(Self::sig_name)? } else { Vec::new() };
        let alias = if self.eat(Token::As) { Some(self.new_name()?) } else { None };
        self.file.opens.push(Open { path, arguments, alias, is_private, is_written: true });
        Ok(())
    }

    fn sig(&mut self) -> Parsed<()> {
        let qualifiers = self.qualifiers()?;
        let names = self.separated(Token::Comma, Self::new_name)?;
        let body = self.at;
        let parents = if self.eat(Token::Extends) {
            Parents::Extends(self.sig_name()?)
        } else if self.eat(Token::Op(Op::In)) {
            Parents::In(self.separated(Token::Op(Op::Union), Self::sig_name)?)
        } else if self.eat(Token::EQUALS) {
            Parents::Equals(self.separated(Token::Op(Op::Union), Self::sig_name)?)
        } else {
            Parents::None
        };
        let opening = self.expect(Token::OpenBrace, "`{`, `extends` or `in`")?;
        let fields = self.decls_until(Token::CloseBrace, "`,` or `}`", opening)?;
        let fact = if self.peek() == Token::OpenBrace { Some(self.block()?) } else { None };
        self.file.size += (names.len() - 1) * (self.at - body);
        if self.file.size > limits::TOKENS {
            return Err(Report::past_parsing(names[0].span, limits::too_many_tokens())
                .note("each sig of a list has its own copy of the fields and the fact"));
        }
        self.file.sigs.push(Sig { names, qualifiers, parents, fields, fact });
        Ok(())
    }

    /// The words before `sig`, and `sig` itself.
    fn qualifiers(&mut self) -> Parsed<Qualifiers> {
        let mut qualifiers = Qualifiers::default();
        while !self.eat(Token::Sig) {
            let is_repeated = match self.peek() {
                Token::Abstract => std::mem::replace(&mut qualifiers.is_abstract, true),
                Token::Private => std::mem::replace(&mut qualifiers.is_private, true),
                Token::Var => std::mem::replace(&mut qualifiers.is_var, true),
                Token::Multiplicity(Multiplicity::One) => {
                    qualifiers.multiplicity.replace(SigMultiplicity::One).is_some()
                }
                Token::Multiplicity(Multiplicity::Lone) => {
                    qualifiers.multiplicity.replace(SigMultiplicity::Lone).is_some()
                }
                Token::Multiplicity(Multiplicity::Some) => {
                    qualifiers.multiplicity.replace(SigMultiplicity::Some).is_some()
                }
                _ => return Err(self.unexpected("`sig`")),
            };
            if is_repeated {
                let message = "a sig takes each qualifier once, and only one of `one`, `lone` and `some`";
                return Err(Report::new(self.span(), message));
            }
            self.advance();
        }
        Ok(qualifiers)
    }

    /// `enum E { a, b }` is an abstract sig with `one` children, ordered by `util/ordering`.
    fn enumeration(&mut self, is_private: bool) -> Parsed<()> {
        self.advance();
        let name = self.new_name()?;
        let opening = self.expect(Token::OpenBrace, "`{`")?;
        let members = self.separated(Token::Comma, Self::new_name)?;
        self.close(Token::CloseBrace, "`,` or `}`", opening)?;
        let argument = Name::new(format!("this/{}", name.text), name.span);
        self.implied_opens.push(Open { arguments: vec![argument], ..Open::implied("util/ordering", name.span) });
        let qualifiers = Qualifiers { is_abstract: true, is_enum: true, is_private, ..Qualifiers::default() };
        self.file.sigs.push(Sig { names: vec![name.clone()], qualifiers, ..Sig::default() });
        self.push_singletons(members, Parents::Extends(name), is_private);
        Ok(())
    }

    /// `atomsig X, Y: A` declares single atoms of `A`, which differ from all others declared this way.
    fn atoms(&mut self) -> Parsed<()> {
        self.advance();
        let names = self.separated(Token::Comma, Self::new_name)?;
        self.expect(Token::Colon, "`:`")?;
        let parents = Parents::In(self.separated(Token::Op(Op::Union), Self::sig_name)?);
        for name in &names {
            let qualified = format!("this/{}", name.text);
            self.atoms.push(Expr::new(ExprKind::Name(qualified.into()), name.span));
        }
        self.push_singletons(names, parents, false);
        Ok(())
    }

    fn push_singletons(&mut self, names: Vec<Name>, parents: Parents, is_private: bool) {
        let qualifiers = Qualifiers { multiplicity: Some(SigMultiplicity::One), is_private, ..Qualifiers::default() };
        self.file.sigs.push(Sig { names, qualifiers, parents, ..Sig::default() });
    }

    fn fact_or_assertion(&mut self) -> Parsed<()> {
        let is_fact = self.peek() == Token::Fact;
        self.advance();
        let name = match self.peek() {
            Token::OpenBrace => None,
            Token::String => Some(Name::new(lexer::unescape(self.spelling()), self.advance())),
            _ if is_fact => Some(self.qualified_name()?),
            _ => Some(self.new_name()?),
        };
        let body = self.block()?;
        if is_fact {
            self.file.facts.push(body);
            self.file.fact_names.extend(name);
        } else {
            self.file.assertions.push(Assertion { name, body });
        }
        Ok(())
    }

    fn function(&mut self, is_private: bool) -> Parsed<()> {
        let is_pred = self.peek() == Token::Pred;
        self.advance();
        let mut parameters = Vec::new();
        if matches!(self.ahead(1), Token::Dot | Token::Slash) {
            parameters.push(receiver(self.sig_name()?));
            self.expect(Token::Dot, "`.`")?;
        }
        let name = self.new_name()?;
        if let Some((closing, expected)) = self.parameter_brackets() {
            let opening = self.advance();
            parameters.extend(self.decls_until(closing, expected, opening)?);
        }
        let result = if is_pred {
            None
        } else {
            self.expect(Token::Colon, "`:` and the fun's result")?;
            Some(self.bound()?)
        };
        let body = self.block()?;
        self.file.functions.push(Function { name, parameters, result, body, is_private });
        Ok(())
    }

    /// What closes the list of parameters that starts here, if one does.
    fn parameter_brackets(&self) -> Option<(Token, &'static str)> {
        match self.peek() {
            Token::OpenBracket => Some((Token::CloseBracket, "`,` or `]`")),
            Token::OpenParen => Some((Token::CloseParen, "`,` or `)`")),
            _ => None,
        }
    }

    fn macro_definition(&mut self) -> Parsed<()> {
        self.advance();
        let name = self.new_name()?;
        let mut parameters = Vec::new();
        if let Some((closing, expected)) = self.parameter_brackets() {
            let opening = self.advance();
            if self.peek() != closing {
                parameters = self.separated(Token::Comma, Self::new_name)?;
            }
            self.close(closing, expected, opening)?;
        }
        let body = if self.eat(Token::EQUALS) { self.expression()? } else { self.block()? };
        self.file.macros.push(Macro { name, parameters, body });
        Ok(())
    }
}

/// The parameter `this: A` of `pred A.p`.
fn receiver(sig: Name) -> Decl {
    Decl {
        names: vec![Name::new("this", sig.span)],
        bound: Expr::new(ExprKind::Name(sig.text), sig.span),
        is_disjoint: false,
        disjoint_images: None,
        is_private: false,
        is_var: false,
    }
}
