//! The models that the generator writes and the oracle reads. Operators and keywords are spelled as in Alloy.

pub(crate) type Word = &'static str;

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
#[derive(Default)]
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
    /// All commands share it, so that the oracle lists the instances once.
    pub scope: Scope,
    pub commands: Vec<Command>,
}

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

    /// The fields that mean `this.f` inside `sig`.
    pub(crate) fn fields_within(&self, sig: usize) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(move |field| self.lineage(sig).any(|above| above == field.owner))
    }
}
