//! The models that the generator writes and the oracle reads. Operators and keywords are spelled as in Alloy.

pub(crate) type Word = &'static str;

/// A formula, a relation or a number.
#[derive(Clone)]
pub(crate) enum Term {
    Name(String),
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

#[derive(Default)]
pub(crate) struct Model {
    pub seed: u64,
    /// Parents come before their children.
    pub sigs: Vec<Sig>,
    pub fields: Vec<Field>,
    pub definitions: Vec<Definition>,
    pub facts: Vec<Term>,
    /// All commands share it, so that the oracle lists the instances once.
    pub scope: Scope,
    pub commands: Vec<Command>,
}

#[derive(Default)]
pub(crate) struct Sig {
    pub name: String,
    pub place: Place,
    /// `one`, `lone`, `some` or nothing.
    pub multiplicity: Word,
    pub is_abstract: bool,
    pub is_enum: bool,
    pub is_var: bool,
    pub is_ordered: bool,
    pub fact: Option<Term>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Place {
    #[default]
    Top,
    Extends(usize),
    In(usize),
}

pub(crate) struct Field {
    pub name: String,
    pub owner: usize,
    pub is_var: bool,
    pub disjoint: bool,
    pub bound: Bound,
}

/// A pred, a fun or a macro.
pub(crate) struct Definition {
    pub name: String,
    pub parameter: String,
    /// What comes before the body.
    pub header: String,
    pub body: Term,
}

#[derive(Default)]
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

pub(crate) struct Command {
    pub is_check: bool,
    pub body: Term,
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

    /// The fields that mean `this.f` inside `sig`.
    pub(crate) fn fields_within(&self, sig: usize) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(move |field| self.lineage(sig).any(|above| above == field.owner))
    }
}
