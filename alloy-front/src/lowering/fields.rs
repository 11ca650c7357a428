//! Fields: their relations and bounds, and the constraints that their declarations stand for.

use kodkod_core::{Expr, Formula};

use super::builder::Outcome;
use super::formulas::{disjoint, first_column};
use super::given;
use super::lowerer::Lowerer;
use super::multiplicities::ColumnVariables;
use super::relations::{Declared, Relations, SingletonField, new_relation};
use crate::given::TableTarget;
use crate::ids::FieldId;
use crate::syntax::Op;
use crate::types::{FieldDecl, Kind, Program, Term, Type};

pub(super) fn declare(lowerer: &mut Lowerer) -> Outcome<()> {
    let program = lowerer.program;
    // A definition may call a fun that mentions any field, so all fields exist before any is constrained.
    for decl in &program.field_decls {
        for field in &decl.fields {
            declare_field(lowerer, decl, *field)?;
        }
    }
    for decl in program.field_decls.iter().filter(|decl| !is_alias(program, decl)) {
        constrain(lowerer, decl)?;
    }
    Ok(())
}

/// An alias is another name for its definition, and needs no relation.
fn is_alias(program: &Program, decl: &FieldDecl) -> bool {
    program.sig(decl.owner).is_singleton() && decl.is_definition() && is_plain(&decl.bound)
}

fn declare_field(lowerer: &mut Lowerer, decl: &FieldDecl, id: FieldId) -> Outcome<()> {
    let images = if is_plain(&decl.bound) {
        lowerer.relation(&decl.bound)?
    } else {
        all_of_type(&lowerer.relations, &decl.bound.ty)
    };
    let Lowerer { program, scopes, relations, builder, .. } = lowerer;
    let sig = program.sig(decl.owner);
    let field = program.field(id);
    let owner = relations.sig(decl.owner);
    let mut declared = if is_alias(program, decl) {
        Declared { value: images, relation: None }
    } else {
        let arity = decl.bound.arity() + usize::from(!sig.is_singleton());
        let stored = new_relation(&format!("{}.{}", sig.name, field.name), arity, field.is_var);
        let within = if sig.is_singleton() { images } else { owner.product(&images) };
        builder.change_bounds(|bounds| bounds.bound_by(&stored, &within))?;
        given::narrow_bounds(scopes, builder, TableTarget::Field(id), &stored, &within)?;
        Declared { value: stored.expr(), relation: Some(stored) }
    };
    if sig.is_singleton() {
        let image = declared.value;
        declared.value = owner.product(&image);
        relations.singleton_fields.insert(declared.value.clone(), SingletonField { owner, image });
    }
    relations.fields[id.index()] = declared;
    Ok(())
}

fn all_of_type(relations: &Relations, ty: &Type) -> Expr {
    Expr::union_of(ty.inhabited().map(|columns| {
        let first = relations.column(columns[0]);
        columns[1..].iter().fold(first, |left, sig| left.product(&relations.column(*sig)))
    }))
}

fn constrain(lowerer: &mut Lowerer, decl: &FieldDecl) -> Outcome<()> {
    let quantified = lowerer.bind_this(decl.owner, decl.this);
    let this = lowerer.variable(decl.this).into_relation();
    let bound = lowerer.bound(&decl.bound)?;

    let Lowerer { relations, builder, .. } = lowerer;
    let mut require = |constraint: Formula| builder.require_always(constraint, decl.span);
    let for_each_owner = |formula: Formula| Formula::for_all(quantified.clone(), &formula);
    let owner = relations.sig(decl.owner);
    let is_per_owner = decl.is_definition() || quantified.is_none() || decl.bound.mentions(decl.this);
    let fields: Vec<Expr> = decl.fields.iter().map(|field| relations.field(*field)).collect();
    for field in &fields {
        let image = relations.join(&this, field);
        if is_per_owner {
            if quantified.is_some() {
                require(first_column(field, decl.bound.arity() + 1).subset_of(&owner));
            }
            let fits = if decl.is_definition() { image.equals(&bound.set) } else { image.subset_of(&bound.set) };
            require(for_each_owner(fits));
        } else {
            require(field.subset_of(&owner.product(&bound.set)));
        }
        for multiplicity in bound.multiplicities(&image) {
            require(for_each_owner(multiplicity));
        }
        if decl.has_disjoint_images && quantified.is_some() {
            let tuple = ColumnVariables::of_set(&Expr::univ().join(field), decl.bound.arity());
            require(tuple.for_all(&tuple.preimage(field).lone()));
        }
    }
    if decl.is_disjoint && fields.len() > 1 {
        require(disjoint(&fields));
    }
    Ok(())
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
