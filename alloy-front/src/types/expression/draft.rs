//! Expressions after the first pass, while names in them may still have several meanings.

use std::ops::Deref;
use std::rc::Rc;

use super::overload_set::OverloadSet;
use crate::diagnostic::Report;
use crate::ids::{FunctionId, ModuleId, SigId, VariableId};
use crate::limits;
use crate::modules::Item;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::findings::Mention;
use crate::types::lattice::{Lattice, Type};
use crate::types::term::Term;

/// Cloning is cheap, so the meanings of an overloaded name share their arguments.
///
/// A draft of invalid type holds its error back: another meaning of an enclosing name may avoid it.
#[derive(Clone)]
pub(in crate::types) struct Draft(Rc<DraftNode>);

pub(in crate::types) struct DraftNode {
    pub(super) shape: Shape,
    pub(super) ty: Type,
    pub(super) span: Span,
}

pub(super) enum Shape {
    /// Nothing is left to decide, and any error in it has been reported.
    Done(Term),
    Operator(Op, Vec<Draft>),
    /// It is invalid while arguments are missing or do not fit.
    Call(FunctionId, Vec<Draft>),
    /// A macro that lacks arguments.
    Macro(MacroUse),
    Let(Bindings, Draft),
    /// A name and its meanings, each with whatever has been joined onto the name.
    Choice(Rc<str>, Vec<Meaning>),
    /// A name with so many meanings that they are drafted only as needed.
    Overloaded(Box<OverloadUse>),
    /// What a printed value may stand for, likeliest first. There is one at least.
    Readings(Vec<Draft>),
    Misfit(Box<Report>),
}

/// The sig in whose fields or fact an expression stands.
#[derive(Clone, Copy)]
pub(in crate::types) struct EnclosingSig {
    pub id: SigId,
    pub this: VariableId,
}

/// Where a declared name is used, as far as its meanings depend on that.
#[derive(Clone, Copy)]
pub(super) struct NameUse {
    pub module: ModuleId,
    pub span: Span,
    pub sig: Option<EnclosingSig>,
    /// Whether a field of that sig means `this.f`.
    pub implies_this: bool,
}

/// One use of a name that has an [`OverloadSet`].
pub(super) struct OverloadUse {
    pub set: Rc<OverloadSet>,
    pub at: NameUse,
    /// The places in the set of the items that can take the `this` of the enclosing sig.
    pub own: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct MacroUse {
    pub module: ModuleId,
    pub index: usize,
    pub arguments: Vec<Draft>,
}

#[derive(Clone)]
pub(super) struct Bindings {
    pub values: Vec<(VariableId, Term)>,
    /// Whether they are the arguments of a macro.
    pub is_macro: bool,
}

/// One thing that an overloaded name may stand for.
#[derive(Clone)]
pub(super) struct Meaning {
    pub draft: Draft,
    pub item: Item,
    pub mention: Option<Mention>,
    /// Inside a sig: a field of another sig, or a call with `this` filled in.
    pub is_far_fetched: bool,
    /// From the bundled `util/integer`.
    pub loses_ties: bool,
}

impl Draft {
    pub(super) fn new(shape: Shape, ty: Type, span: Span) -> Self {
        Self(Rc::new(DraftNode { shape, ty, span }))
    }

    pub(super) fn done(term: Term) -> Self {
        let ty = term.ty.clone();
        let span = term.span;
        Self::new(Shape::Done(term), ty, span)
    }

    /// A name with these meanings.
    pub(super) fn choice(lattice: &Lattice, name: &str, mut meanings: Vec<Meaning>, span: Span) -> Self {
        if meanings.len() == 1 {
            return meanings.remove(0).draft;
        }
        let ty = lattice.union(meanings.iter().map(|meaning| &meaning.draft.ty));
        Self::new(Shape::Choice(name.into(), meanings), ty, span)
    }

    /// `body` under some bindings.
    pub(super) fn within(bindings: Bindings, body: Draft, span: Span) -> Self {
        let ty = body.ty.clone();
        Self::new(Shape::Let(bindings, body), ty, span)
    }

    /// The same in braces, through which an argument can reach a macro but not a pred or fun.
    pub(super) fn closed(self) -> Self {
        if !self.awaits_arguments() || matches!(self.shape, Shape::Macro(_) | Shape::Let(..)) {
            return self;
        }
        let span = self.span;
        Self::new(Shape::Operator(Op::Plain, vec![self]), Type::invalid(), span)
    }

    /// Whether it is a pred, fun or macro that has no value until it gets more arguments.
    pub(super) fn awaits_arguments(&self) -> bool {
        match &self.shape {
            Shape::Call(..) | Shape::Macro(_) | Shape::Overloaded(_) => self.ty.is_invalid(),
            Shape::Choice(_, meanings) => {
                self.ty.is_invalid() && meanings.iter().any(|each| each.draft.awaits_arguments())
            }
            Shape::Let(_, body) => body.awaits_arguments(),
            _ => false,
        }
    }
}

impl Deref for Draft {
    type Target = DraftNode;

    fn deref(&self) -> &DraftNode {
        &self.0
    }
}

impl Drop for DraftNode {
    // Dropping is a recursive walk too.
    fn drop(&mut self) {
        if !matches!(self.shape, Shape::Done(_)) {
            limits::with_stack(|| self.shape = Shape::Operator(Op::And, Vec::new()));
        }
    }
}
