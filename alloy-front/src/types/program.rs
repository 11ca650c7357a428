//! The result of type checking.

use rustc_hash::FxHashSet;

use super::lattice::Lattice;
use super::orderings::Ordering;
use super::{Decl, Field, Sig, Term, Type};
use crate::ids::{FieldId, FunctionId, SigId, VariableId};
use crate::source::Span;
use crate::syntax::ast::{CommandKind, Scope};

/// A model with all its modules merged. Each list of declarations is indexed by the id of its kind.
#[derive(Clone, Default)]
pub(crate) struct Program {
    pub sigs: Vec<Sig>,
    /// Every sig after those that it extends or lies in.
    pub parents_first: Vec<SigId>,
    /// The sigs passed for an `exactly` parameter of a module.
    pub exact_sigs: Vec<SigId>,
    pub fields: Vec<Field>,
    /// In an order in which a bound mentions only earlier fields.
    pub field_decls: Vec<FieldDecl>,
    pub functions: Vec<Function>,
    pub variables: Vec<Variable>,
    pub sig_facts: Vec<SigFact>,
    pub facts: Vec<Term>,
    pub orderings: Vec<Ordering>,
    /// Each is a chain `a => b => c`, usually of one link.
    pub commands: Vec<Vec<Goal>>,
    /// The variables that stand for atoms and skolems, which text from outside the model may name.
    pub outside: Vec<VariableId>,
    pub(super) lattice: Lattice,
}

impl Program {
    pub(crate) fn sig(&self, id: SigId) -> &Sig {
        &self.sigs[id.index()]
    }

    pub(crate) fn field(&self, id: FieldId) -> &Field {
        &self.fields[id.index()]
    }

    pub(crate) fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }

    pub(crate) fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }

    /// Whether `sig` is `ancestor`, or is declared to extend it or lie in it, at any remove.
    pub(crate) fn descends(&self, sig: SigId, ancestor: SigId) -> bool {
        reachable(sig, |sig| self.sig(sig).supersets()).any(|sig| sig == ancestor)
    }

    /// A sig and those that it extends, up to its top-level one.
    pub(crate) fn lineage(&self, sig: SigId) -> impl Iterator<Item = SigId> {
        std::iter::successors(Some(sig), |sig| self.sig(*sig).parent.filter(|parent| *parent != SigId::UNIV))
    }

    /// The top-level sig that `sig` is or extends.
    pub(crate) fn family(&self, sig: SigId) -> SigId {
        self.lineage(sig).last().unwrap_or(sig)
    }

    /// Whether `sig` is `ancestor` or extends it, at any remove.
    pub(crate) fn extends(&self, sig: SigId, ancestor: SigId) -> bool {
        self.lineage(sig).any(|sig| sig == ancestor)
    }

    /// A type as the end of a sentence: "this is …".
    pub(crate) fn show(&self, ty: &Type) -> String {
        match (ty.is_formula(), ty.products().is_empty()) {
            (true, true) => "a formula".to_owned(),
            (true, false) => format!("a formula or of type `{}`", self.products(ty)),
            (false, _) => format!("of type `{}`", self.products(ty)),
        }
    }

    /// The type of a relation, such as `A -> B + A -> C`.
    pub(super) fn products(&self, ty: &Type) -> String {
        const SHOWN: usize = 6;
        let name = |sig: &SigId| if *sig == SigId::NONE { "none" } else { &self.sig(*sig).name };
        let products = ty.products().iter().take(SHOWN);
        let mut parts: Vec<_> =
            products.map(|columns| columns.iter().map(name).collect::<Vec<_>>().join(" -> ")).collect();
        parts.extend((ty.products().len() > SHOWN).then(|| "…".to_owned()));
        parts.join(" + ")
    }
}

/// `start` and each sig that steps to `next` ones lead to, once. Subset sigs form graphs of any depth.
pub(crate) fn reachable<I: IntoIterator<Item = SigId>>(
    start: SigId,
    next: impl Fn(SigId) -> I,
) -> impl Iterator<Item = SigId> {
    let (mut pending, mut seen) = (vec![start], FxHashSet::default());
    std::iter::from_fn(move || {
        let sig = pending.pop()?;
        pending.extend(next(sig).into_iter().filter(|next| seen.insert(*next)));
        Some(sig)
    })
}

/// `disj f, g: bound` in one sig.
#[derive(Clone)]
pub(crate) struct FieldDecl {
    pub owner: SigId,
    pub this: VariableId,
    pub fields: Vec<FieldId>,
    pub bound: Term,
    pub is_disjoint: bool,
    pub has_disjoint_images: bool,
    pub span: Span,
}

/// A fun, or without a result a pred.
#[derive(Clone)]
pub(crate) struct Function {
    pub name: Box<str>,
    pub span: Span,
    pub decls: Vec<Decl>,
    /// The variables of `decls`, in order.
    pub parameters: Vec<VariableId>,
    pub result: Option<Term>,
    pub body: Term,
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub name: Box<str>,
    pub span: Span,
    pub ty: Type,
}

/// A formula that holds for each atom `this` of a sig, in every state.
#[derive(Clone)]
pub(crate) struct SigFact {
    pub sig: SigId,
    pub this: VariableId,
    pub body: Term,
}

/// One `run` or `check`.
#[derive(Clone)]
pub(crate) struct Goal {
    pub kind: CommandKind,
    pub label: Option<Box<str>>,
    pub target: Target,
    pub scope: Scope<SigId>,
    pub expect: Option<bool>,
    pub span: Span,
}

#[derive(Clone)]
pub(crate) enum Target {
    /// What must hold. For a `check`, it is the negated assertion.
    Formula(Term),
    /// A pred or fun that must hold for some arguments.
    Function(FunctionId),
}
