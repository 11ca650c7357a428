//! What stands for each sig and field in the problem.

use kodkod_core::{Expr, Relation, TupleSet};
use rustc_hash::FxHashMap;

use crate::ids::{FieldId, SigId};
use crate::scopes::Scopes;
use crate::types::Program;

/// The sigs and fields of a program under some scopes. Each is empty until it is declared.
pub(super) struct Relations<'a> {
    pub program: &'a Program,
    pub scopes: &'a Scopes,
    pub sigs: Vec<Declared>,
    pub fields: Vec<Declared>,
    /// The atoms that each subset sig may hold.
    pub subset_bounds: FxHashMap<SigId, TupleSet>,
    /// By the value of the field.
    pub singleton_fields: FxHashMap<Expr, SingletonField>,
}

/// A sig or a field in the problem.
#[derive(Clone)]
pub(super) struct Declared {
    pub value: Expr,
    /// The relation that holds it, unless it is made of others. That of a singleton's field lacks the first column.
    pub relation: Option<Relation>,
}

/// A field of a `one` sig, whose value is `owner -> image`.
pub(super) struct SingletonField {
    pub owner: Expr,
    pub image: Expr,
}

impl<'a> Relations<'a> {
    pub(super) fn new(program: &'a Program, scopes: &'a Scopes) -> Self {
        let undeclared = Declared { value: Expr::none(1), relation: None };
        Self {
            program,
            scopes,
            sigs: vec![undeclared.clone(); program.sigs.len()],
            fields: vec![undeclared; program.fields.len()],
            subset_bounds: FxHashMap::default(),
            singleton_fields: FxHashMap::default(),
        }
    }

    pub(super) fn field(&self, field: FieldId) -> Expr {
        self.fields[field.index()].value.clone()
    }

    pub(super) fn sig(&self, sig: SigId) -> Expr {
        self.sigs.get(sig.index()).map_or_else(|| Expr::none(1), |declared| declared.value.clone())
    }

    pub(super) fn union_of_sigs(&self, sigs: &[SigId]) -> Expr {
        if sigs.is_empty() { Expr::none(1) } else { Expr::union_of(sigs.iter().map(|sig| self.sig(*sig))) }
    }

    /// All that a column of this type can hold. For `Int`, that includes numbers that only a subset sig has.
    pub(super) fn column(&self, sig: SigId) -> Expr {
        if sig != SigId::INT {
            return self.union_of_sigs(&[sig]);
        }
        let mut sigs: Vec<SigId> = self.scopes.integers.subsets.iter().map(|(subset, _)| *subset).collect();
        sigs.push(sig);
        self.union_of_sigs(&sigs)
    }

    pub(super) fn upper_bound(&self, sig: SigId) -> TupleSet {
        let layout = &self.scopes.layout;
        match sig {
            SigId::UNIV => TupleSet::from_atoms(layout.universe.atoms()),
            SigId::INT => layout.numbers(&self.scopes.integers.atoms),
            SigId::SEQ_INT => layout.numbers(self.scopes.integers.atoms.range(0..self.scopes.sequence_length as i32)),
            SigId::STRING => TupleSet::from_atoms(layout.strings.values().copied()),
            _ => self.subset_bounds.get(&sig).cloned().unwrap_or_else(|| self.scopes.extent(sig).upper_bound()),
        }
    }

    /// `value` without its first column if it is the field of a singleton, and otherwise `value`.
    pub(super) fn without_singleton<'v>(&'v self, value: &'v Expr) -> &'v Expr {
        self.singleton_fields.get(value).map_or(value, |field| &field.image)
    }

    /// `left.right`, which for a singleton and its field is the stored relation itself.
    pub(super) fn join(&self, left: &Expr, right: &Expr) -> Expr {
        match self.singleton_fields.get(right) {
            Some(field) if field.owner == *left => field.image.clone(),
            _ => left.join(right),
        }
    }
}

pub(super) fn new_relation(name: &str, arity: usize, is_var: bool) -> Relation {
    if is_var { Relation::varying(name, arity) } else { Relation::new(name, arity) }
}
