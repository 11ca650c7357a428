//! Sigs, fields and orderings, as users of a model see them.

use crate::ids::{FieldId, SigId};
use crate::source::{Location, Span};
use crate::syntax::ast::SigMultiplicity;

/// A set of atoms that a model declares, or one that is built in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sig {
    /// Its own id.
    pub id: SigId,
    /// Its name, after the alias of its module unless that is the root: `Node`, `ord/Ord`.
    pub name: String,
    /// The sig that it extends, which is `univ` for a top-level sig. `univ` and subset sigs have none.
    pub parent: Option<SigId>,
    /// For a subset sig, the sigs whose union it lies in.
    pub subset_of: Vec<SigId>,
    /// The sigs that extend it.
    pub children: Vec<SigId>,
    /// The fields that it declares.
    pub fields: Vec<FieldId>,
    /// The `one`, `lone` or `some` before it.
    pub multiplicity: Option<SigMultiplicity>,
    /// Whether it is `univ`, `Int`, `seq/Int` or `String`.
    pub is_builtin: bool,
    /// Whether it is a meta sig, such as `sig$` or `A$f`.
    pub is_meta: bool,
    /// Whether it is declared `abstract`.
    pub is_abstract: bool,
    /// Whether it is declared `private`.
    pub is_private: bool,
    /// Whether it is declared `var`.
    pub is_var: bool,
    /// Whether it is an `enum`.
    pub is_enum: bool,
    /// Whether it is a subset sig that holds all of its parents, as in `sig S = A + B`.
    pub is_exact: bool,
    /// Its name in its declaration. Built-in and meta sigs have none.
    pub location: Option<Location>,
    /// What to point at for it: its name, or what made it exist.
    pub(crate) span: Span,
}

impl Sig {
    /// A top-level sig without qualifiers.
    pub(super) fn new(id: SigId, name: String, span: Span) -> Self {
        Self {
            id,
            name,
            parent: Some(SigId::UNIV),
            subset_of: Vec::new(),
            children: Vec::new(),
            fields: Vec::new(),
            multiplicity: None,
            is_builtin: false,
            is_meta: false,
            is_abstract: false,
            is_private: false,
            is_var: false,
            is_enum: false,
            is_exact: false,
            location: None,
            span,
        }
    }

    /// Whether it has atoms of its own, and so a scope: it is neither built in nor a subset sig.
    pub(crate) fn takes_scope(&self) -> bool {
        !self.is_builtin && self.parent.is_some()
    }

    pub(crate) fn is_top_level(&self) -> bool {
        self.parent == Some(SigId::UNIV)
    }

    /// Whether it is the same single atom in every state.
    pub(crate) fn is_singleton(&self) -> bool {
        self.multiplicity == Some(SigMultiplicity::One) && !self.is_var
    }

    /// The sigs that it extends or lies in.
    pub(crate) fn supersets(&self) -> impl Iterator<Item = SigId> {
        self.parent.iter().chain(&self.subset_of).copied()
    }
}

/// A relation that a sig declares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    /// Its own id.
    pub id: FieldId,
    /// Its name, without that of its sig.
    pub name: String,
    /// The sig that declares it.
    pub owner: SigId,
    /// Its type: a union of products of sigs that are not subset sigs. The first column is the owner's.
    pub types: Vec<Vec<SigId>>,
    /// Whether it is declared `private`.
    pub is_private: bool,
    /// Whether it is declared `var`.
    pub is_var: bool,
    /// Whether it is a field of a meta sig, such as `value`.
    pub is_meta: bool,
    /// Its name in its declaration. A meta field has none.
    pub location: Option<Location>,
    pub(crate) span: Span,
}

/// A fact `pred/totalOrder[elem, Ord.First, Ord.Next]` on a private `one` sig of an opened module.
///
/// It is known by what it says, not by its names, so a copy of `util/ordering` counts too.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ordering {
    /// The alias of the module.
    pub alias: String,
    /// The field that holds the least atom, after its owner.
    pub first: FieldId,
    /// The field that leads from each atom to the next, after its owner.
    pub next: FieldId,
}
