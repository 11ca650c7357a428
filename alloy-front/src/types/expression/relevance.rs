//! The second pass over an operator: the part of each operand's type that can affect the wanted part of the result.

use super::operators::{Demand, demand};
use crate::ids::SigId;
use crate::syntax::Op;
use crate::types::lattice::{Arities, Lattice, Product, Type};

impl Lattice {
    /// The relevant type of each operand of `op`.
    pub(in crate::types) fn relevant(&self, op: Op, types: &[&Type], wanted: &Type) -> Vec<Type> {
        let each_within = |wanted: &Type| types.iter().map(|ty| self.intersection(ty, wanted)).collect();
        match (op, types) {
            (Op::Equal, [left, right]) if self.overlap(left, right) => vec![self.intersection(left, right); 2],
            (Op::Equal | Op::Disjoint, _) => {
                let arities = types.iter().fold(Arities::MAX, |common, ty| common & ty.arities());
                types.iter().map(|ty| ty.with_arities(arities)).collect()
            }
            (Op::In | Op::NotIn, [left, right]) => {
                vec![left.with_arities(right.arities()), self.intersection(left, right)]
            }
            (Op::IfElse, [_, then, otherwise]) => {
                let branch = |ty| self.intersection(ty, wanted).or_formula(wanted.is_formula());
                vec![Type::formula(), branch(then), branch(otherwise)]
            }
            (Op::Union | Op::Override | Op::Intersection, _) => each_within(wanted),
            (Op::Difference, _) => {
                let mut relevant: Vec<Type> = each_within(wanted);
                relevant[0] = wanted.clone();
                relevant
            }
            (Op::Product(..) | Op::Sequence, [left, right]) => self.factors(left, right, wanted).into(),
            (Op::Join, [left, right]) => self.joined(left, right, wanted).into(),
            (Op::RestrictDomain, [set, relation]) => self.restricted(set, relation, wanted, false).into(),
            (Op::RestrictRange, [relation, set]) => {
                self.restricted(set, relation, wanted, true).into_iter().rev().collect()
            }
            (Op::Transpose, [relation]) => vec![self.intersection(relation, &wanted.transpose())],
            (Op::Closure | Op::ReflexiveClosure, [relation]) => vec![self.on_paths(&relation.with_arity(2), wanted)],
            (Op::Bound(_) | Op::Prime | Op::Previous | Op::Exactly | Op::Plain, _) => vec![wanted.clone()],
            (Op::Sum, _) => vec![Type::int()],
            _ => types.iter().enumerate().map(|(index, ty)| demanded(ty, demand(op, index))).collect(),
        }
    }

    /// Calls `visit` with each two products of the operands and each product of `wanted`.
    fn for_each_case(
        &self,
        left: &Type,
        right: &Type,
        wanted: &Type,
        mut visit: impl FnMut(&Product, &Product, &Product),
    ) {
        for a in left.inhabited() {
            for b in right.inhabited() {
                for result in wanted.inhabited() {
                    visit(a, b, result);
                }
            }
        }
    }

    fn factors(&self, left: &Type, right: &Type, wanted: &Type) -> [Type; 2] {
        let mut parts = Parts::default();
        self.for_each_case(left, right, wanted, |a, b, result| {
            if result.len() == a.len() + b.len() {
                let (start, end) = result.split_at(a.len());
                parts.add(self.meet_products(a, start), self.meet_products(b, end));
            }
        });
        parts.into_types(self).unwrap_or_else(|| [left.clone(), right.clone()])
    }

    fn joined(&self, left: &Type, right: &Type, wanted: &Type) -> [Type; 2] {
        let link = |a: &Product, b: &Product| self.meet(a[a.len() - 1], b[0]);
        let mut parts = Parts::default();
        self.for_each_case(left, right, wanted, |a, b, result| {
            if result.len() + 2 == a.len() + b.len() {
                let (start, end) = result.split_at(a.len() - 1);
                let mut a_part = self.meet_products(a, start);
                let mut b_part = self.meet_products(&b[1..], end);
                a_part.push(link(a, b));
                b_part.insert(0, link(a, b));
                parts.add(a_part, b_part);
            }
        });
        // If nothing is relevant, fall back on what at least connects, and then on what has the right arity.
        let fallback = |must_connect: bool| {
            let fits = |a: &Product, b: &Product| {
                wanted.has_arity(a.len() + b.len() - 2) && (!must_connect || link(a, b) != SigId::NONE)
            };
            let lefts = left.filter(|a| right.products().iter().any(|b| fits(a, b)));
            let rights = right.filter(|b| left.products().iter().any(|a| fits(a, b)));
            lefts.is_relation().then_some([lefts, rights])
        };
        let relevant = parts.into_types(self).or_else(|| fallback(true)).or_else(|| fallback(false));
        relevant.unwrap_or_else(|| [left.clone(), right.clone()])
    }

    /// The relevant parts of the set and of the relation.
    fn restricted(&self, set: &Type, relation: &Type, wanted: &Type, at_end: bool) -> [Type; 2] {
        let kept = self.intersection(&self.restrict(relation, set, at_end), wanted);
        if !kept.has_tuples() {
            return [set.with_arity(1), relation.with_arities(wanted.arities())];
        }
        let restricted_column =
            self.columns(&kept, |product| if at_end { &product[product.len() - 1..] } else { &product[..1] });
        [restricted_column, kept]
    }

    /// The pairs that can lie on a path between the ends of a wanted pair.
    fn on_paths(&self, pairs: &Type, wanted: &Type) -> Type {
        let paths = self.closure(pairs);
        let on_path = |step: &Product, ends: &Product| {
            let leads = |from: SigId, to: SigId| {
                self.meet(from, to) != SigId::NONE || self.overlap(&paths, &Type::of(&[from, to]))
            };
            ends.len() == 2 && leads(ends[0], step[0]) && leads(step[1], ends[1])
        };
        let relevant = pairs.filter(|step| wanted.inhabited().any(|ends| on_path(step, ends)));
        if relevant.is_relation() { relevant } else { pairs.clone() }
    }
}

fn demanded(ty: &Type, demand: Demand) -> Type {
    match demand {
        Demand::Formula => Type::formula(),
        Demand::Number => Type::int(),
        Demand::Arity(arity) => ty.with_arity(arity),
        Demand::Relation | Demand::Anything => ty.without_formula(),
    }
}

/// The relevant products of two operands.
#[derive(Default)]
struct Parts {
    left: Vec<Product>,
    right: Vec<Product>,
}

impl Parts {
    fn add(&mut self, left: Product, right: Product) {
        if !left.contains(&SigId::NONE) && !right.contains(&SigId::NONE) {
            self.left.push(left);
            self.right.push(right);
        }
    }

    fn into_types(self, lattice: &Lattice) -> Option<[Type; 2]> {
        if self.left.is_empty() {
            return None;
        }
        Some([lattice.collect(self.left), lattice.collect(self.right)])
    }
}
