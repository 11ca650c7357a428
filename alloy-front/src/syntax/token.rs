//! The tokens, and how each is spelled.

use super::dialect::Dialect;
use super::operator::{Arithmetic, Comparison, Constant, Multiplicity, Op, Tense};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    Number(i64),
    String,
    /// The name of an atom in a printed set, which may hold any characters.
    Cell,
    /// Text that the lexer has already complained about.
    Invalid,
    End,

    /// `univ`, `none`, `Int` or `String`.
    BuiltinSig,
    Constant(Constant),
    Multiplicity(Multiplicity),
    /// An operator with one meaning.
    Op(Op),

    Abstract,
    All,
    As,
    Assert,
    AtomSig,
    But,
    Check,
    Disj,
    Else,
    Enum,
    Exactly,
    Expect,
    Extends,
    Fact,
    Fix,
    For,
    Fun,
    Int,
    Let,
    Module,
    Open,
    Pred,
    Private,
    Run,
    Seq,
    Sig,
    Steps,
    Sum,
    This,
    Var,
    While,

    Arrow,
    At,
    Bar,
    Colon,
    Comma,
    Dot,
    Semicolon,
    Slash,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    OpenParen,
    CloseParen,
}

impl Token {
    /// `-`, which is also the sign of a number.
    pub(super) const MINUS: Self = Self::Op(Op::Difference);
    /// `=`, which also starts a definition.
    pub(super) const EQUALS: Self = Self::Op(Op::Equal);

    /// Whether it can only be the start of a paragraph.
    pub(super) fn starts_paragraph(self) -> bool {
        use Token::{Abstract, Assert, Check, Enum, Fact, Fun, Pred, Run, Sig};
        matches!(self, Abstract | Assert | Check | Enum | Fact | Fun | Pred | Run | Sig)
    }
}

/// The reserved word with this spelling, if the dialect has one.
///
/// Alloy* reserves more words, such as `when` and `atoms`. Those are told from names by their place.
pub(super) fn keyword(word: &str, dialect: Dialect) -> Option<Token> {
    common_keyword(word).or_else(|| match dialect {
        Dialect::Alloy6 => temporal_keyword(word),
        Dialect::Alloy4 => match word {
            "atomsig" => Some(Token::AtomSig),
            "disjoint" => Some(Token::Disj),
            "fix" => Some(Token::Fix),
            "while" | "until" => Some(Token::While),
            _ => None,
        },
    })
}

/// Whether only Alloy 6 reserves this word.
pub(crate) fn is_temporal_keyword(word: &str) -> bool {
    temporal_keyword(word).is_some()
}

fn common_keyword(word: &str) -> Option<Token> {
    Some(match word {
        "abstract" => Token::Abstract,
        "all" => Token::All,
        "and" => Token::Op(Op::And),
        "as" => Token::As,
        "assert" => Token::Assert,
        "but" => Token::But,
        "check" => Token::Check,
        "disj" => Token::Disj,
        "else" => Token::Else,
        "enum" => Token::Enum,
        "exactly" => Token::Exactly,
        "expect" => Token::Expect,
        "extends" => Token::Extends,
        "fact" => Token::Fact,
        "for" => Token::For,
        "fun" => Token::Fun,
        "iden" => Token::Constant(Constant::Iden),
        "iff" => Token::Op(Op::Iff),
        "implies" => Token::Op(Op::Implies),
        "in" => Token::Op(Op::In),
        "int" => Token::Int,
        "let" => Token::Let,
        "lone" => Token::Multiplicity(Multiplicity::Lone),
        "module" => Token::Module,
        "no" => Token::Multiplicity(Multiplicity::No),
        "not" => Token::Op(Op::Not),
        "one" => Token::Multiplicity(Multiplicity::One),
        "open" => Token::Open,
        "or" => Token::Op(Op::Or),
        "pred" => Token::Pred,
        "private" => Token::Private,
        "run" => Token::Run,
        "seq" => Token::Seq,
        "set" => Token::Multiplicity(Multiplicity::Set),
        "sig" => Token::Sig,
        "some" => Token::Multiplicity(Multiplicity::Some),
        "sum" => Token::Sum,
        "this" => Token::This,
        "univ" | "none" | "Int" | "String" => Token::BuiltinSig,
        _ => return None,
    })
}

fn temporal_keyword(word: &str) -> Option<Token> {
    let tense = match word {
        "var" => return Some(Token::Var),
        "steps" => return Some(Token::Steps),
        "always" => Tense::Always,
        "eventually" => Tense::Eventually,
        "after" => Tense::After,
        "historically" => Tense::Historically,
        "once" => Tense::Once,
        "before" => Tense::Before,
        "until" => Tense::Until,
        "releases" => Tense::Releases,
        "since" => Tense::Since,
        "triggered" => Tense::Triggered,
        _ => return None,
    };
    Some(Token::Op(Op::Temporal(tense)))
}

/// The built-in written `fun/word` or `pred/word`.
pub(super) fn builtin(prefix: Token, word: &str, dialect: Dialect) -> Option<Token> {
    if prefix == Token::Pred {
        return (word == "totalOrder").then_some(Token::Op(Op::TotalOrder));
    }
    let arithmetic = match word {
        "min" => return Some(Token::Constant(Constant::Min)),
        "max" => return Some(Token::Constant(Constant::Max)),
        "next" => return Some(Token::Constant(Constant::Next)),
        "add" => Arithmetic::Add,
        "sub" => Arithmetic::Subtract,
        "mul" => Arithmetic::Multiply,
        "div" => Arithmetic::Divide,
        "rem" => Arithmetic::Remainder,
        _ if dialect == Dialect::Alloy6 => return None,
        "bveq" => return Some(Token::Op(Op::Compare(Comparison::Equal))),
        "bvand" => Arithmetic::BitAnd,
        "bvor" => Arithmetic::BitOr,
        "bvxor" => Arithmetic::BitXor,
        "bvnot" => Arithmetic::BitNot,
        "bvneg" => Arithmetic::Negate,
        "bvshl" => Arithmetic::ShiftLeft,
        "bvshr" => Arithmetic::ShiftRightUnsigned,
        "bvsha" => Arithmetic::ShiftRightSigned,
        _ => return None,
    };
    Some(Token::Op(Op::Arithmetic(arithmetic)))
}

/// The punctuation that `text` starts with, and its length in bytes.
pub(super) fn symbol(text: &str) -> Option<(Token, usize)> {
    let op = |op, length| Some((Token::Op(op), length));
    match text.as_bytes() {
        [b'<', b'=', b'>', ..] => op(Op::Iff, 3),
        [b'>', b'>', b'>', ..] => op(Op::Arithmetic(Arithmetic::ShiftRightUnsigned), 3),
        [b'>', b'>', ..] => op(Op::Arithmetic(Arithmetic::ShiftRightSigned), 2),
        [b'<', b'<', ..] => op(Op::Arithmetic(Arithmetic::ShiftLeft), 2),
        [b'=', b'<', ..] | [b'<', b'=', ..] => op(Op::Compare(Comparison::LessOrEqual), 2),
        [b'>', b'=', ..] => op(Op::Compare(Comparison::GreaterOrEqual), 2),
        [b'=', b'>', ..] => op(Op::Implies, 2),
        [b'&', b'&', ..] => op(Op::And, 2),
        [b'|', b'|', ..] => op(Op::Or, 2),
        [b'+', b'+', ..] => op(Op::Override, 2),
        [b'<', b':', ..] => op(Op::RestrictDomain, 2),
        [b':', b'>', ..] => op(Op::RestrictRange, 2),
        [b'-', b'>', ..] => Some((Token::Arrow, 2)),
        [b':', b':', ..] => Some((Token::Dot, 2)),
        _ => text.chars().next().and_then(|first| Some((single_symbol(first)?, first.len_utf8()))),
    }
}

/// One-character punctuation, with the look-alikes that typesetting puts in its place.
pub(super) fn single_symbol(symbol: char) -> Option<Token> {
    Some(match symbol {
        '!' | '¬' => Token::Op(Op::Not),
        '#' => Token::Op(Op::Count),
        '&' | '∩' => Token::Op(Op::Intersection),
        '+' | '∪' => Token::Op(Op::Union),
        '-' | '−' | '‐' | '‑' => Token::MINUS,
        '*' | '∗' => Token::Op(Op::ReflexiveClosure),
        '^' | 'ˆ' => Token::Op(Op::Closure),
        '~' | '˜' | '∼' => Token::Op(Op::Transpose),
        '\'' | '‘' | '’' | '′' => Token::Op(Op::Prime),
        '<' => Token::Op(Op::Compare(Comparison::Less)),
        '>' => Token::Op(Op::Compare(Comparison::Greater)),
        '≤' => Token::Op(Op::Compare(Comparison::LessOrEqual)),
        '≥' => Token::Op(Op::Compare(Comparison::GreaterOrEqual)),
        '∧' => Token::Op(Op::And),
        '∨' => Token::Op(Op::Or),
        '⇒' | '⟹' => Token::Op(Op::Implies),
        '⇔' | '⟺' => Token::Op(Op::Iff),
        '∈' | '⊆' => Token::Op(Op::In),
        '→' | '⟶' => Token::Arrow,
        '=' => Token::EQUALS,
        '@' => Token::At,
        '|' | '∣' => Token::Bar,
        ':' => Token::Colon,
        ',' => Token::Comma,
        '.' => Token::Dot,
        ';' => Token::Semicolon,
        '/' => Token::Slash,
        '{' => Token::OpenBrace,
        '}' => Token::CloseBrace,
        '[' => Token::OpenBracket,
        ']' => Token::CloseBracket,
        '(' => Token::OpenParen,
        ')' => Token::CloseParen,
        _ => return None,
    })
}

/// What to type in place of a pasted character that we do not read.
pub(super) fn replacement(pasted: char) -> Option<&'static str> {
    Some(match pasted {
        '–' | '—' => "`-` for a difference, or `--` to start a comment",
        '∀' => "`all`",
        '∃' => "`some`",
        '∅' => "`none`",
        '×' | '↦' => "`->`",
        '·' | '•' | '⋅' => "`.`",
        '…' => "`..`",
        '`' | '´' => "`'`",
        '\\' | '∖' => "`-`",
        '，' => "`,`",
        '：' => "`:`",
        '（' => "`(`",
        '）' => "`)`",
        _ => return None,
    })
}
