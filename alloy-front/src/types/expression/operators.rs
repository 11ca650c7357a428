//! The typing rules of the operators: whether operands fit, and the type of the result.

use crate::ids::SigId;
use crate::limits;
use crate::syntax::{Multiplicity, Op};
use crate::types::lattice::{Arities, Lattice, Type};

/// The type of the result, if operands of these `types` fit the operator.
pub(super) fn operator_type(lattice: &Lattice, op: Op, types: &[&Type]) -> Result<Type, Misfit> {
    match (op, types.len()) {
        (Op::Sum, 0) => return Err(Misfit::Arguments("`int` and `sum` take one argument")),
        (Op::Disjoint, ..2) => return Err(Misfit::Arguments("`disj` takes two or more arguments")),
        (Op::TotalOrder, ..=2 | 4..) => return Err(Misfit::Arguments("`pred/totalOrder` takes three arguments")),
        _ => {}
    }
    if let Some(index) = (0..types.len()).find(|index| !meets(types[*index], demand(op, *index))) {
        return Err(Misfit::Operand(index, demand(op, index)));
    }

    let ty = match op {
        Op::In | Op::NotIn | Op::Equal | Op::Disjoint => common_arities(types).map(|_| Type::formula())?,
        Op::And | Op::Or | Op::Not | Op::Implies | Op::Iff | Op::Temporal(_) | Op::Fix => Type::formula(),
        Op::Compare(_) | Op::Test(_) | Op::TotalOrder => Type::formula(),
        Op::Count | Op::Sum | Op::Arithmetic(_) => Type::int(),
        Op::IfElse => {
            let arities = types[1].arities() & types[2].arities();
            let either = lattice.union(types[1..].iter().copied()).with_arities(arities);
            let either = either.or_formula(types[1].is_formula() && types[2].is_formula());
            if either.is_invalid() {
                return Err(Misfit::Arities(2));
            }
            either
        }
        Op::Union | Op::Override => lattice.union(types.iter().copied()).with_arities(common_arities(types)?),
        Op::Difference => types[0].with_arities(common_arities(types)?),
        Op::Intersection => {
            let first = types[0].with_arities(common_arities(types)?);
            types[1..].iter().fold(first, |common, ty| lattice.intersection(&common, ty))
        }
        Op::Product(..) | Op::Sequence => lattice.product(types[0], types[1]),
        Op::Join => Some(lattice.join(types[0], types[1])).filter(Type::is_relation).ok_or(Misfit::JoinOfSets)?,
        Op::RestrictDomain => lattice.restrict(types[1], types[0], false),
        Op::RestrictRange => lattice.restrict(types[0], types[1], true),
        Op::Transpose => types[0].transpose(),
        Op::Closure => lattice.closure(types[0]),
        Op::ReflexiveClosure => Type::of(&[SigId::UNIV, SigId::UNIV]),
        Op::Bound(Multiplicity::Set) | Op::Prime | Op::Previous | Op::Exactly | Op::Plain => types[0].without_formula(),
        Op::Bound(_) => types[0].with_arity(1),
    };
    if ty.products().iter().any(|product| product.len() > limits::ARITY) { Err(Misfit::TooWide) } else { Ok(ty) }
}

/// What an operator asks of one operand, whatever the others are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    Formula,
    Number,
    Relation,
    Arity(usize),
    /// A branch of `=> else`.
    Anything,
}

pub(super) fn demand(op: Op, operand: usize) -> Demand {
    match (op, operand) {
        (Op::And | Op::Or | Op::Not | Op::Implies | Op::Iff | Op::Temporal(_) | Op::Fix, _) | (Op::IfElse, 0) => {
            Demand::Formula
        }
        (Op::IfElse, _) => Demand::Anything,
        (Op::Compare(_) | Op::Arithmetic(_), _) => Demand::Number,
        (Op::Transpose | Op::Closure | Op::ReflexiveClosure, _) | (Op::TotalOrder, 2) => Demand::Arity(2),
        (Op::Bound(Multiplicity::Set), _) => Demand::Relation,
        (Op::Sum | Op::TotalOrder | Op::Bound(_), _) | (Op::RestrictDomain, 0) | (Op::RestrictRange, 1) => {
            Demand::Arity(1)
        }
        _ => Demand::Relation,
    }
}

/// Why operands do not fit an operator.
pub(super) enum Misfit {
    Operand(usize, Demand),
    /// The operand at this place has no arity in common with those before it.
    Arities(usize),
    /// A built-in that is written like a call has too few or too many arguments.
    Arguments(&'static str),
    JoinOfSets,
    TooWide,
}

pub(super) fn too_wide() -> String {
    format!("this relation has more columns than the limit of {}", limits::ARITY)
}

fn meets(ty: &Type, demand: Demand) -> bool {
    match demand {
        Demand::Formula => ty.is_formula(),
        Demand::Number => ty.has_numbers(),
        Demand::Relation => ty.is_relation(),
        Demand::Arity(arity) => ty.has_arity(arity),
        Demand::Anything => true,
    }
}

/// The arities that all of `types` may have.
fn common_arities(types: &[&Type]) -> Result<Arities, Misfit> {
    let mut common = Arities::MAX;
    for (index, ty) in types.iter().enumerate() {
        common &= ty.arities();
        if common == 0 {
            return Err(Misfit::Arities(index));
        }
    }
    Ok(common)
}
