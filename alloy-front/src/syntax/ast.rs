//! The syntax tree of one file. Names in it are not resolved yet.

use super::operator::{Constant, Op, Quantifier};
use crate::diagnostic::Report;
use crate::source::Span;

/// A name as written. A qualified one keeps its slashes.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: Box<str>,
    pub span: Span,
}

impl Name {
    pub(crate) fn new(text: impl Into<Box<str>>, span: Span) -> Self {
        Self { text: text.into(), span }
    }

    /// What follows the last slash.
    pub(crate) fn last_segment(&self) -> &str {
        self.text.rsplit('/').next().unwrap_or_default()
    }
}

#[derive(Debug)]
pub(crate) struct File {
    /// An empty span at the start of the code.
    pub start: Span,
    pub name: Option<Name>,
    pub parameters: Vec<Parameter>,
    /// Those of `module m<p, f>`, which stand for preds and funs. Their arguments follow the sigs.
    pub function_parameters: Vec<Name>,
    /// The written opens, then those that `enum` and `seq` imply.
    pub opens: Vec<Open>,
    pub sigs: Vec<Sig>,
    pub functions: Vec<Function>,
    pub macros: Vec<Macro>,
    pub facts: Vec<Expr>,
    pub fact_names: Vec<Name>,
    pub assertions: Vec<Assertion>,
    /// Each is a chain `a => b => c`, usually of one link.
    pub commands: Vec<Vec<Command>>,
    /// The text of each paragraph, in order.
    pub paragraphs: Vec<Span>,
    /// Its number of tokens. The body of `sig A, B { … }` counts for each name.
    pub size: usize,
    /// Whether some name holds a `$`.
    pub mentions_meta: bool,
    pub warnings: Vec<Report>,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub is_exact: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Open {
    pub path: Name,
    pub arguments: Vec<Name>,
    pub alias: Option<Name>,
    pub is_private: bool,
    pub is_written: bool,
}

impl Open {
    /// An open that the author did not write.
    pub(crate) fn implied(path: &str, span: Span) -> Self {
        Self { path: Name::new(path, span), arguments: Vec::new(), alias: None, is_private: false, is_written: false }
    }
}

/// How many atoms a sig must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SigMultiplicity {
    /// Exactly one.
    One,
    /// At most one.
    Lone,
    /// At least one.
    Some,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Qualifiers {
    pub multiplicity: Option<SigMultiplicity>,
    pub is_abstract: bool,
    pub is_private: bool,
    pub is_var: bool,
    pub is_enum: bool,
}

#[derive(Debug, Default)]
pub(crate) enum Parents {
    #[default]
    None,
    Extends(Name),
    In(Vec<Name>),
    Equals(Vec<Name>),
}

/// `sig A, B { … } { … }`: each name gets a copy of the fields and the fact.
#[derive(Debug, Default)]
pub(crate) struct Sig {
    pub names: Vec<Name>,
    pub qualifiers: Qualifiers,
    pub parents: Parents,
    pub fields: Vec<Decl>,
    pub fact: Option<Expr>,
}

/// `disj a, b: bound`, for fields, parameters and quantified variables.
#[derive(Debug)]
pub(crate) struct Decl {
    pub names: Vec<Name>,
    pub bound: Expr,
    pub is_disjoint: bool,
    /// The `disj` of `f: disj e`.
    pub disjoint_images: Option<Span>,
    pub is_private: bool,
    pub is_var: bool,
}

impl Decl {
    pub(crate) fn is_definition(&self) -> bool {
        matches!(self.bound.kind, ExprKind::Operator(Op::Exactly, _))
    }
}

/// A fun, or without a result a pred. A receiver is the parameter `this`.
#[derive(Debug)]
pub(crate) struct Function {
    pub name: Name,
    pub parameters: Vec<Decl>,
    pub result: Option<Expr>,
    pub body: Expr,
    pub is_private: bool,
}

#[derive(Debug)]
pub(crate) struct Macro {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Expr,
}

#[derive(Debug)]
pub(crate) struct Assertion {
    pub name: Option<Name>,
    pub body: Expr,
}

/// Whether a command looks for an instance or for a counterexample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CommandKind {
    /// `run`: find an instance of a predicate.
    Run,
    /// `check`: find a counterexample to an assertion.
    Check,
}

impl CommandKind {
    pub(crate) fn keyword(self) -> &'static str {
        if self == Self::Run { "run" } else { "check" }
    }

    /// The name of the command at `index`.
    pub(crate) fn command_name(self, label: Option<&str>, index: usize) -> String {
        label.map_or_else(|| format!("{}${}", self.keyword(), index + 1), str::to_owned)
    }
}

#[derive(Debug)]
pub(crate) struct Command {
    pub kind: CommandKind,
    pub label: Option<Name>,
    pub target: Target,
    pub scope: ScopeClause<Name>,
    pub expect: Option<bool>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Target {
    Named(Name),
    Block(Expr),
}

/// What follows `for`. `S` stands for a sig: a name at first, and later what it names.
#[derive(Clone, Debug)]
pub(crate) struct ScopeClause<S> {
    pub overall: Option<usize>,
    pub entries: Vec<ScopeEntry<S>>,
    /// From `for` on, if it was written.
    pub span: Option<Span>,
}

impl<S> Default for ScopeClause<S> {
    fn default() -> Self {
        Self { overall: None, entries: Vec::new(), span: None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct ScopeEntry<S> {
    pub subject: Subject<S>,
    pub amount: Amount,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Subject<S> {
    Sig(S),
    Int,
    Seq,
    Steps,
}

#[derive(Clone, Debug)]
pub(crate) enum Amount {
    Count(Count),
    /// `{bitwidth: n, atoms: …}`. Without atoms, every number of the bitwidth has one.
    Integers {
        bitwidth: Option<u32>,
        atoms: Option<Vec<IntegerAtoms>>,
    },
}

/// `exactly low..high:step`, where all but `low` may be left out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Count {
    pub says_exactly: bool,
    pub low: i32,
    pub high: High,
    pub step: i32,
}

impl Count {
    /// `n..n` is another way to write `exactly n`.
    pub(crate) fn is_exact(&self) -> bool {
        self.says_exactly || self.high == High::At(self.low)
    }

    /// Whether it stands for more than one number.
    pub(crate) fn is_range(&self) -> bool {
        self.high != High::Absent && self.high != High::At(self.low)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum High {
    /// A single number.
    Absent,
    At(i32),
    /// `low..`
    Unbounded,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum IntegerAtoms {
    /// Every `step`-th number from `low`, and always `high`.
    Range { low: i32, high: i32, step: i32 },
    /// The numbers written in the command and the facts.
    Literals,
}

impl IntegerAtoms {
    /// Every number of at most 32 bits; none for 0 bits.
    pub(crate) fn of_bitwidth(bits: u32) -> Self {
        let high = bits.checked_sub(1).map_or(-1, |magnitude| ((1_i64 << magnitude) - 1) as i32);
        Self::Range { low: -high - 1, high, step: 1 }
    }
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The levels of nesting in it.
    pub height: u32,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Name(Box<str>),
    /// `@name`
    GlobalName(Box<str>),
    Constant(Constant),
    /// The text of a string literal, unescaped.
    String(Box<str>),
    /// The name of an atom in a printed set. Like the next, it is never in a model's own text.
    Cell(Box<str>),
    /// `{}` where it may be a printed set, or else the formula that it is in a model.
    EmptyBraces,
    Operator(Op, Vec<Expr>),
    /// `{ e }`
    Braces(Box<Expr>),
    Let(Box<Let>),
    Binder(Box<Binder>),
}

#[derive(Debug)]
pub(crate) struct Let {
    pub name: Name,
    pub value: Expr,
    pub body: Expr,
}

#[derive(Debug)]
pub(crate) struct Binder {
    pub quantifier: Quantifier,
    pub decls: Vec<Decl>,
    /// The formula after `when`.
    pub domain: Option<Expr>,
    pub body: Expr,
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        let below = match &kind {
            ExprKind::Name(_) | ExprKind::GlobalName(_) | ExprKind::Constant(_) | ExprKind::String(_) => None,
            ExprKind::Cell(_) | ExprKind::EmptyBraces => None,
            ExprKind::Operator(_, operands) => operands.iter().map(|operand| operand.height).max(),
            ExprKind::Braces(inner) => Some(inner.height),
            ExprKind::Let(binding) => Some(binding.value.height.max(binding.body.height)),
            ExprKind::Binder(binder) => {
                let bounds = binder.decls.iter().map(|decl| &decl.bound);
                let parts = bounds.chain(&binder.domain).chain([&binder.body]).map(|part| part.height).max();
                // Each variable is a quantifier of its own to the engine.
                let variables: u32 = binder.decls.iter().map(|decl| decl.names.len() as u32).sum();
                parts.map(|height| height + variables - 1)
            }
        };
        Self { kind, span, height: below.map_or(0, |height| height + 1) }
    }

    /// Whether it states a multiplicity, at its top or inside its arrows.
    pub(crate) fn has_multiplicity(&self) -> bool {
        match &self.kind {
            ExprKind::Operator(Op::ARROW, operands) => operands.iter().any(Self::has_multiplicity),
            ExprKind::Operator(op, _) => op.states_multiplicity(),
            _ => false,
        }
    }
}
