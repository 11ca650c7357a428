//! The result of type checking.

use rustc_hash::FxHashSet;

use super::lattice::{Lattice, Type};
use super::schema::{Field, Ordering, Sig};
use super::term::{Decl, Kind, Term};
use crate::ids::{FieldId, FunctionId, SigId, VariableId};
use crate::source::Span;
use crate::syntax::Op;
use crate::syntax::ast::{CommandKind, ScopeClause};

/// The most products of a type that a message spells out.
const PRODUCTS_SHOWN: usize = 6;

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
    pub variables: Vec<DeclaredVariable>,
    pub sig_facts: Vec<SigFact>,
    pub facts: Vec<Term>,
    pub orderings: Vec<Ordering>,
    /// Each is a chain `a => b => c`, usually of one link.
    pub commands: Vec<Vec<Goal>>,
    /// The variables that stand for atoms and skolems, which text from outside the model may name.
    pub outside: Vec<VariableId>,
    pub(super) lattice: Lattice,
    /// By sig.
    pub(super) sig_types: Vec<Type>,
    /// By field.
    pub field_types: Vec<Type>,
    /// `sig$` and `field$`, if the model has meta sigs.
    pub(super) meta_roots: Vec<SigId>,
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

    pub(crate) fn variable(&self, id: VariableId) -> &DeclaredVariable {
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

    /// Whether any sig or field is declared `var`.
    pub(crate) fn has_var(&self) -> bool {
        self.sigs.iter().any(|sig| sig.is_var) || self.fields.iter().any(|field| field.is_var)
    }

    /// The terms that bind every command: the facts, those of sigs, and the bounds of fields.
    pub(crate) fn standing_terms(&self) -> impl Iterator<Item = &Term> {
        let sig_facts = self.sig_facts.iter().map(|fact| &fact.body);
        let field_bounds = self.field_decls.iter().map(|decl| &decl.bound);
        self.facts.iter().chain(sig_facts).chain(field_bounds)
    }

    pub(super) fn sig_type(&self, sig: SigId) -> Type {
        self.sig_types.get(sig.index()).cloned().unwrap_or_else(|| Type::of(&[SigId::NONE]))
    }

    pub(super) fn sig_term(&self, sig: SigId, span: Span) -> Term {
        Term::new(Kind::Sig(sig), self.sig_type(sig), span)
    }

    pub(super) fn field_term(&self, field: FieldId, span: Span) -> Term {
        Term::new(Kind::Field(field), self.field_types[field.index()].clone(), span)
    }

    pub(super) fn variable_term(&self, variable: VariableId, span: Span) -> Term {
        Term::new(Kind::Variable(variable), self.variable(variable).ty.clone(), span)
    }

    pub(super) fn add_variable(&mut self, name: &str, span: Span, ty: Type) -> VariableId {
        let id = VariableId::new(self.variables.len());
        self.variables.push(DeclaredVariable { name: name.into(), span, ty });
        id
    }

    /// Enters a field without qualifiers.
    pub(super) fn add_field(&mut self, owner: SigId, name: &str, bound: &Term, span: Span) -> FieldId {
        let id = FieldId::new(self.fields.len());
        let ty = self.lattice.product(&self.sig_type(owner), &bound.ty);
        self.fields.push(Field {
            id,
            name: name.to_owned(),
            owner,
            types: ty.inhabited().map(|product| product.to_vec()).collect(),
            is_private: false,
            is_var: false,
            is_meta: self.sig(owner).is_meta,
            location: None,
            span,
        });
        self.sigs[owner.index()].fields.push(id);
        self.field_types.push(ty);
        id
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
        let name = |sig: &SigId| if *sig == SigId::NONE { "none" } else { &self.sig(*sig).name };
        let mut parts = Vec::new();
        for product in ty.products().iter().take(PRODUCTS_SHOWN) {
            let names: Vec<&str> = product.iter().map(name).collect();
            parts.push(names.join(" -> "));
        }
        if ty.products().len() > PRODUCTS_SHOWN {
            parts.push("…".to_owned());
        }
        parts.join(" + ")
    }
}

/// `start` and each sig that steps to `next` ones lead to, once. Subset sigs form graphs of any depth.
pub(crate) fn reachable<I: IntoIterator<Item = SigId>>(
    start: SigId,
    next: impl Fn(SigId) -> I,
) -> impl Iterator<Item = SigId> {
    let mut pending = vec![start];
    let mut seen = FxHashSet::default();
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

impl FieldDecl {
    /// Whether it is `f = e` rather than `f: e`.
    pub(crate) fn is_definition(&self) -> bool {
        self.bound.operands_of(Op::Exactly).is_some()
    }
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
pub(crate) struct DeclaredVariable {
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
    pub scope: ScopeClause<SigId>,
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
