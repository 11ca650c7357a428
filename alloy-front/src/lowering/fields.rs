//! Fields: their relations and bounds, and the constraints that their declarations stand for.

use kodkod_core::{Expr, Formula};

use super::multiplicities::Columns;
use super::{Declared, Lowerer, Outcome, disjoint, new_relation};
use crate::given::Target;
use crate::ids::FieldId;
use crate::syntax::Op;
use crate::types::{FieldDecl, Kind, Term, Type};

impl Lowerer<'_> {
    pub(super) fn declare_fields(&mut self) -> Outcome<()> {
        // A definition may call a fun that mentions any field, so all fields exist before any is constrained.
        let mut stored = Vec::new();
        for decl in &self.program.field_decls {
            let is_alias = self.program.sig(decl.owner).is_singleton()
                && decl.bound.operands_of(Op::Exactly).is_some()
                && is_plain(&decl.bound);
            for field in &decl.fields {
                self.declare_field(decl, *field, is_alias)?;
            }
            stored.extend((!is_alias).then_some(decl));
        }
        stored.into_iter().try_for_each(|decl| self.constrain_fields(decl))
    }

    /// An alias is another name for its definition, and needs no relation.
    fn declare_field(&mut self, decl: &FieldDecl, id: FieldId, is_alias: bool) -> Outcome<()> {
        let (sig, field, owner) = (self.program.sig(decl.owner), self.program.field(id), self.sig(decl.owner));
        let images = if is_plain(&decl.bound) { self.relation(&decl.bound)? } else { self.all_of_type(&decl.bound.ty) };
        let (mut value, mut relation) = (images.clone(), None);
        if !is_alias {
            let arity = decl.bound.arity() + usize::from(!sig.is_singleton());
            let stored = new_relation(&format!("{}.{}", sig.name, field.name), arity, field.is_var);
            let within = if sig.is_singleton() { images } else { owner.product(&images) };
            let bounded = self.problem.bounds.bound_by(&stored, &within);
            self.accepted(bounded)?;
            self.bound_as_given(Target::Field(id), &stored, &within)?;
            (value, relation) = (stored.expr(), Some(stored));
        }
        if sig.is_singleton() {
            let whole = owner.product(&value);
            self.owned.insert(whole.clone(), (owner, value));
            value = whole;
        }
        self.fields[id.index()] = Declared { value, relation };
        Ok(())
    }

    fn all_of_type(&self, ty: &Type) -> Expr {
        let product = |columns: &[_]| {
            columns[1..].iter().fold(self.column(columns[0]), |left, sig| left.product(&self.column(*sig)))
        };
        Expr::union_of(ty.inhabited().map(|columns| product(columns)))
    }

    fn constrain_fields(&mut self, decl: &FieldDecl) -> Outcome<()> {
        let quantified = self.bind_this(decl.owner, decl.this);
        let for_each_owner = |formula: Formula| Formula::for_all(quantified.clone(), &formula);
        let (owner, this) = (self.sig(decl.owner), self.variable(decl.this).into_relation());
        let bound = self.bound(&decl.bound)?;
        let is_definition = decl.bound.operands_of(Op::Exactly).is_some();
        let is_per_owner = is_definition || quantified.is_none() || decl.bound.mentions(decl.this);
        let fields: Vec<Expr> = decl.fields.iter().map(|field| self.fields[field.index()].value.clone()).collect();
        let mut constraints = Vec::new();
        for field in &fields {
            let image = self.join(&this, field);
            if is_per_owner {
                let owners = (0..decl.bound.arity()).fold(field.clone(), |columns, _| columns.join(&Expr::univ()));
                constraints.extend(quantified.as_ref().map(|_| owners.subset_of(&owner)));
                constraints.push(for_each_owner(if is_definition {
                    image.equals(&bound.set)
                } else {
                    image.subset_of(&bound.set)
                }));
            } else {
                constraints.push(field.subset_of(&owner.product(&bound.set)));
            }
            constraints.extend(bound.multiplicities(&image).into_iter().map(for_each_owner));
            if decl.has_disjoint_images && quantified.is_some() {
                let tuple = Columns::of_set(&Expr::univ().join(field), decl.bound.arity());
                constraints.push(tuple.for_all(&tuple.preimage(field).lone()));
            }
        }
        constraints.extend((decl.is_disjoint && fields.len() > 1).then(|| disjoint(&fields)));
        constraints.into_iter().for_each(|constraint| self.require_always(constraint, decl.span));
        Ok(())
    }

    /// `left.right`, which for a singleton and its field is the stored relation itself.
    pub(super) fn join(&self, left: &Expr, right: &Expr) -> Expr {
        match self.owned.get(right) {
            Some((owner, stored)) if owner == left => stored.clone(),
            _ => left.join(right),
        }
    }
}

/// Whether a bound is made only of sigs and fields, by union, product and join.
fn is_plain(bound: &Term) -> bool {
    bound.subterms().all(|term| match term.kind {
        Kind::Sig(_) | Kind::Field(_) => true,
        Kind::Operator(op, _) => {
            matches!(op, Op::Union | Op::Product(..) | Op::Sequence | Op::Join | Op::Bound(_) | Op::Exactly | Op::Plain)
        }
        _ => false,
    })
}
