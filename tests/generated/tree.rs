//! The models that the generator writes and the oracle reads. Operators and keywords are spelled as in Alloy.

use alloy_star::Change;

use crate::data::Data;

pub(crate) type Word = &'static str;

/// The strings of a model that has any. Its formulas use the first two, and its data the third as well.
pub(crate) const STRINGS: [&str; 3] = ["\"x\"", "\"y\"", "\"z\""];

/// A formula, a relation or a number.
#[derive(Clone)]
pub(crate) enum Term {
    Name(String),
    /// A field of a module, written without its alias, so that only the type of its sig tells which is meant.
    Overloaded {
        field: String,
        owner: String,
    },
    Number(i32),
    Prefix(Word, Box<Term>),
    Infix(Box<Term>, Word, Box<Term>),
    Next(Box<Term>),
    Call(String, Vec<Term>),
    If(Box<[Term; 3]>),
    Let(String, Box<Term>, Box<Term>),
    /// A quantifier, `sum`, or `{}` for a comprehension.
    Binder(Word, Variables, Box<Term>),
    Within(Box<Term>, Box<Bound>),
}

#[derive(Clone)]
pub(crate) struct Variables {
    pub disjoint: bool,
    pub names: Vec<String>,
    pub bound: Box<Bound>,
}

/// What stands right of a colon.
#[derive(Clone)]
pub(crate) enum Bound {
    Set(Word, Term),
    Arrow(Term, Word, Word, Term),
    Sequence(Term),
}

/// What its opens bring is listed with its own paragraphs, under names with an alias.
#[derive(Clone, Default)]
pub(crate) struct Model {
    pub seed: u64,
    /// The module that the opens instantiate. Its first sig stands for its parameter.
    pub module: Option<Box<Model>>,
    pub opens: Vec<Open>,
    /// Parents come before their children.
    pub sigs: Vec<Sig>,
    pub fields: Vec<Field>,
    pub definitions: Vec<Definition>,
    pub facts: Vec<Term>,
    /// Whether a fact mentions the strings of the formulas, so that each command has them all.
    pub has_strings: bool,
    /// All commands share these, so that the oracle lists the instances once.
    pub scope: Scope,
    pub data: Data,
    pub arithmetic: Arithmetic,
    pub commands: Vec<Command>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Arithmetic {
    pub is_exact: bool,
    pub no_overflow: bool,
}

#[derive(Clone)]
pub(crate) struct Open {
    pub alias: String,
    pub argument: usize,
    pub facts: Vec<Term>,
}

#[derive(Clone, Default)]
pub(crate) struct Sig {
    pub name: String,
    pub place: Place,
    /// `one`, `lone`, `some` or nothing.
    pub multiplicity: Word,
    pub is_abstract: bool,
    pub is_enum: bool,
    pub is_var: bool,
    pub is_ordered: bool,
    /// Whether it is an `exactly` parameter, or the argument for one.
    pub is_exact: bool,
    pub fact: Option<Term>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Place {
    #[default]
    Top,
    Extends(usize),
    In(usize),
}

#[derive(Clone)]
pub(crate) struct Field {
    pub name: String,
    pub owner: usize,
    pub is_var: bool,
    pub disjoint: bool,
    pub bound: Bound,
}

/// A pred, a fun or a macro.
#[derive(Clone)]
pub(crate) struct Definition {
    pub name: String,
    pub parameter: String,
    /// What comes before the body.
    pub header: String,
    pub body: Term,
}

#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub overall: Option<usize>,
    pub sigs: Vec<(usize, Size)>,
    pub bitwidth: Option<u32>,
    pub sequence: Option<usize>,
    /// The least and the greatest number of states.
    pub steps: Option<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub atoms: usize,
    pub exact: bool,
}

#[derive(Clone)]
pub(crate) struct Command {
    pub is_check: bool,
    pub body: Term,
    /// The number that a `fix` makes as large as it can.
    pub objective: Option<Term>,
    pub session: Session,
    /// Picks among the checks that take turns.
    pub turn: usize,
}

/// What is asked for after the first instance.
#[derive(Clone, Default)]
pub(crate) struct Session {
    pub changes: Vec<Change>,
    pub is_minimal: bool,
    pub keeps_symmetry: bool,
    /// Whether `alloy repl` is asked too.
    pub uses_prompt: bool,
}

impl Term {
    pub(crate) fn name(name: impl Into<String>) -> Term {
        Term::Name(name.into())
    }

    pub(crate) fn prefix(operator: Word, operand: Term) -> Term {
        Term::Prefix(operator, Box::new(operand))
    }

    pub(crate) fn infix(left: Term, operator: Word, right: Term) -> Term {
        Term::Infix(Box::new(left), operator, Box::new(right))
    }

    pub(crate) fn call(name: impl Into<String>, arguments: impl Into<Vec<Term>>) -> Term {
        Term::Call(name.into(), arguments.into())
    }

    /// A copy with what `replace` gives for each name. The name of a call must stay a name.
    pub(crate) fn substituted(&self, replace: &dyn Fn(&str) -> Term) -> Term {
        let copy = |term: &Term| Box::new(term.substituted(replace));
        match self {
            Term::Name(name) => replace(name),
            Term::Overloaded { .. } | Term::Number(_) => self.clone(),
            Term::Prefix(operator, operand) => Term::Prefix(operator, copy(operand)),
            Term::Infix(left, operator, right) => Term::Infix(copy(left), operator, copy(right)),
            Term::Next(operand) => Term::Next(copy(operand)),
            Term::Call(name, arguments) => {
                Term::Call(replace(name).to_string(), arguments.iter().map(|argument| *copy(argument)).collect())
            }
            Term::If(parts) => Term::If(Box::new(parts.each_ref().map(|part| *copy(part)))),
            Term::Let(name, value, body) => Term::Let(name.clone(), copy(value), copy(body)),
            Term::Binder(binder, variables, body) => {
                let bound = Box::new(variables.bound.substituted(replace));
                Term::Binder(binder, Variables { bound, ..variables.clone() }, copy(body))
            }
            Term::Within(relation, bound) => Term::Within(copy(relation), Box::new(bound.substituted(replace))),
        }
    }
}

impl Bound {
    pub(crate) fn substituted(&self, replace: &dyn Fn(&str) -> Term) -> Bound {
        match self {
            Bound::Set(multiplicity, set) => Bound::Set(multiplicity, set.substituted(replace)),
            Bound::Arrow(from, sources, targets, to) => {
                Bound::Arrow(from.substituted(replace), sources, targets, to.substituted(replace))
            }
            Bound::Sequence(elements) => Bound::Sequence(elements.substituted(replace)),
        }
    }
}

/// Whether a name is that of something from a module.
pub(crate) fn has_alias(name: &str) -> bool {
    name.contains('/')
}

pub(crate) fn without_alias(name: &str) -> &str {
    name.rsplit('/').next().unwrap()
}

impl Model {
    /// The sigs that extend `sig`.
    pub(crate) fn children(&self, sig: usize) -> impl Iterator<Item = usize> {
        (0..self.sigs.len()).filter(move |&child| self.sigs[child].place == Place::Extends(sig))
    }

    /// `sig` and the sigs above it, nearest first.
    pub(crate) fn lineage(&self, sig: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(sig), |&sig| match self.sigs[sig].place {
            Place::Top => None,
            Place::Extends(parent) | Place::In(parent) => Some(parent),
        })
    }

    pub(crate) fn top(&self, sig: usize) -> usize {
        self.lineage(sig).last().unwrap()
    }

    /// `sig`, or for a subset sig the one with atoms of its own that it lies in.
    pub(crate) fn underlying(&self, sig: usize) -> usize {
        self.lineage(sig).find(|&sig| !matches!(self.sigs[sig].place, Place::In(_))).unwrap()
    }

    pub(crate) fn sig_named(&self, name: &str) -> Option<usize> {
        self.sigs.iter().position(|sig| sig.name == name)
    }

    /// The model's own sig that a column of a field's bound draws on. It comes first in the term.
    pub(crate) fn sig_in(&self, column: &Term) -> Option<usize> {
        match column {
            Term::Infix(left, ..) => self.sig_in(left),
            _ => self.sig_named(&column.to_string()),
        }
    }

    /// That sig for each column of a field.
    pub(crate) fn column_sigs(&self, field: &Field) -> Vec<Option<usize>> {
        let owner = Some(field.owner);
        match &field.bound {
            Bound::Set(_, set) => vec![owner, self.sig_in(set)],
            Bound::Arrow(from, _, _, to) => vec![owner, self.sig_in(from), self.sig_in(to)],
            Bound::Sequence(elements) => vec![owner, None, self.sig_in(elements)],
        }
    }

    /// The name by which instances and data know a field.
    pub(crate) fn full_name(&self, field: &Field) -> String {
        format!("{}.{}", self.sigs[field.owner].name, without_alias(&field.name))
    }

    /// With data and no scope on `Int`, they are.
    pub(crate) fn are_integers_exact_by_default(&self) -> bool {
        !self.data.tables.is_empty() && self.scope.bitwidth.is_none()
    }

    pub(crate) fn needs_exact_flag(&self) -> bool {
        self.arithmetic.is_exact && !self.are_integers_exact_by_default()
    }

    pub(crate) fn is_var(&self, relation: &str) -> bool {
        self.sigs.iter().any(|sig| sig.is_var && sig.name == relation)
            || self.fields.iter().any(|field| field.is_var && field.name == relation)
    }

    /// The fields that mean `this.f` inside `sig`.
    pub(crate) fn fields_within(&self, sig: usize) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(move |field| self.lineage(sig).any(|above| above == field.owner))
    }
}
