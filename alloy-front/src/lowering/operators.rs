//! The operators on formulas and relations.

use std::rc::Rc;

use kodkod_core::{Expr, Formula, Integers};

use super::builder::Outcome;
use super::formulas::disjoint;
use super::lowerer::Lowerer;
use super::multiplicities::has_size;
use super::numbers;
use super::value::{Mixed, TermValue};
use crate::ids::SigId;
use crate::source::Span;
use crate::syntax::{Constant, Op, Tense};
use crate::types::{Kind, Term};

impl Lowerer<'_> {
    pub(super) fn operator(&mut self, op: Op, operands: &[Term], span: Span) -> Outcome<TermValue> {
        match (op, operands) {
            (Op::In, [member, bound]) => {
                let member = self.relation(member)?;
                return Ok(TermValue::Formula(self.bound(bound)?.contains(&member)));
            }
            (Op::TotalOrder, [set, first, next]) => {
                let set = self.relation(set)?;
                let first = self.relation(first)?;
                let next = self.relation(next)?;
                let order = self.orders.total_order(self.files, &self.relations, [&set, &first, &next], span);
                return Ok(TermValue::Formula(order));
            }
            (Op::Count, [counted]) => self.warn_if_count_wraps(counted, span),
            _ => {}
        }
        let values = match self.least_integer(op, operands) {
            Some(least) if operands.len() == 2 => return Ok(least),
            Some(least) => [least].into_iter().chain(self.operands(op, &operands[2..])?).collect(),
            None => self.operands(op, operands)?,
        };
        if op == Op::Count && values[0].is_number() {
            self.warn_of_counted_number(span);
        }
        let key = (op, values);
        if let Some(known) = self.cache.operators.get(&key) {
            return Ok(known.clone());
        }
        let (_, values) = &key;
        let value = if matches!(op, Op::Compare(_) | Op::Arithmetic(_)) {
            let numbers = self.as_numbers(values, operands);
            self.apply(op, &numbers)?
        } else {
            self.apply(op, values)?
        };
        self.cache.operators.insert(key, value.clone());
        Ok(value)
    }

    /// Lowers the operands. One of a join or intersection may range past `univ`, since the other cuts it down.
    fn operands(&mut self, op: Op, operands: &[Term]) -> Outcome<Vec<TermValue>> {
        let mut may_be_loose = matches!(op, Op::Join | Op::Intersection);
        let mut values = Vec::with_capacity(operands.len());
        for operand in operands {
            if may_be_loose && let Some(loose) = self.loosely(operand)? {
                may_be_loose = false;
                values.push(TermValue::Relation(loose));
            } else {
                values.push(self.value(operand)?);
            }
        }
        Ok(values)
    }

    /// `univ`, `iden` or `*r` over all atoms, used or not, which is cheaper as it is constant.
    fn loosely(&mut self, term: &Term) -> Outcome<Option<Expr>> {
        if !self.univ_holds_all_values {
            return Ok(None);
        }
        Ok(match &term.kind {
            Kind::Sig(SigId::UNIV) => Some(Expr::univ()),
            Kind::Constant(Constant::Iden) => Some(Expr::iden()),
            Kind::Operator(Op::ReflexiveClosure, operands) => Some(self.relation(&operands[0])?.reflexive_closure()),
            _ => None,
        })
    }

    fn apply(&mut self, op: Op, values: &[TermValue]) -> Outcome<TermValue> {
        let formula = |index: usize| values[index].clone().into_formula();
        let relation = |index: usize| values[index].clone().into_relation();
        let number = |index: usize| values[index].clone().into_number();
        let formulas = (0..values.len()).map(formula);
        let relations = (0..values.len()).map(relation);
        Ok(match op {
            Op::And => TermValue::Formula(self.orders.conjoin(formulas.collect())),
            Op::Or => TermValue::Formula(Formula::any_of(formulas)),
            Op::Not => TermValue::Formula(formula(0).not()),
            Op::Implies => TermValue::Formula(formula(0).implies(&formula(1))),
            Op::Iff => TermValue::Formula(formula(0).iff(&formula(1))),
            Op::IfElse => self.choose(&formula(0), values[1].clone(), values[2].clone()),
            Op::Temporal(tense) => TermValue::Formula(temporal(tense, formula)),
            Op::Fix => TermValue::Formula(formula(0).improving(&formula(1))),
            Op::In => TermValue::Formula(relation(0).subset_of(&relation(1))),
            Op::NotIn => TermValue::Formula(relation(0).subset_of(&relation(1)).not()),
            Op::Equal => TermValue::Formula(equal(&values[0], &values[1])),
            Op::Compare(comparison) => TermValue::Formula(numbers::compare(comparison, &number(0), &number(1))),
            Op::Test(size) => TermValue::Formula(Formula::all_of(has_size(&relation(0), size))),
            Op::Disjoint => TermValue::Formula(disjoint(&relations.collect::<Vec<_>>())),
            Op::TotalOrder => TermValue::Formula(Formula::total_order(&relation(2), &relation(0), &relation(1))),
            Op::Union => TermValue::Relation(Expr::union_of(relations)),
            Op::Difference => TermValue::Relation(relation(0).difference(&Expr::union_of(relations.skip(1)))),
            Op::Intersection => TermValue::Relation(intersection(&relations.collect::<Vec<_>>())),
            Op::Override => TermValue::Relation(relation(0).overridden_by(&relation(1))),
            Op::Product(..) | Op::Sequence => TermValue::Relation(relation(0).product(&relation(1))),
            Op::Join => TermValue::Relation(self.relations.join(&relation(0), &relation(1))),
            Op::RestrictDomain => TermValue::Relation(relation(1).restrict_domain(&relation(0))),
            Op::RestrictRange => TermValue::Relation(relation(0).restrict_range(&relation(1))),
            Op::Transpose => TermValue::Relation(relation(0).transpose()),
            Op::Closure => TermValue::Relation(relation(0).closure()),
            Op::ReflexiveClosure => {
                TermValue::Relation(relation(0).closure().union(&self.builtin(Constant::Iden)?.into_relation()))
            }
            Op::Prime => primed(values[0].clone()),
            Op::Previous => TermValue::Relation(relation(0).incumbent()),
            Op::Bound(_) | Op::Exactly | Op::Plain => values[0].clone(),
            Op::Count => TermValue::Number(relation(0).count()),
            Op::Sum => TermValue::Singleton(number(0)),
            Op::Arithmetic(arithmetic) => TermValue::Number(numbers::compute(arithmetic, number)),
        })
    }

    fn choose(&self, condition: &Formula, then: TermValue, otherwise: TermValue) -> TermValue {
        let is_exact = self.builder.problem.integers == Integers::Exact;
        match then {
            TermValue::Formula(then) => TermValue::Formula(condition.choose(&then, &otherwise.into_formula())),
            // As in Alloy, a bare number makes the other branch a sum.
            TermValue::Number(then) => TermValue::Number(condition.choose_int(&then, &otherwise.into_number())),
            TermValue::Singleton(then) if otherwise.is_number() && (is_exact || self.scopes.integers.is_complete()) => {
                TermValue::Singleton(condition.choose_int(&then, &otherwise.into_number()))
            }
            _ if is_exact && (then.when_number().is_some() || otherwise.when_number().is_some()) => {
                mixed(condition, then, otherwise)
            }
            _ => TermValue::Relation(condition.choose_expr(&then.into_relation(), &otherwise.into_relation())),
        }
    }
}

/// A choice that keeps a number intact, though the other branch is a set.
fn mixed(condition: &Formula, then: TermValue, otherwise: TermValue) -> TermValue {
    let is_number = |branch: &TermValue| branch.when_number().unwrap_or_else(|| Formula::constant(false));
    TermValue::Mixed(Rc::new(Mixed {
        is_number: condition.choose(&is_number(&then), &is_number(&otherwise)),
        number: condition.choose_int(&then.clone().into_number(), &otherwise.clone().into_number()),
        relation: condition.choose_expr(&then.into_relation(), &otherwise.into_relation()),
    }))
}

/// Two numbers are compared as numbers, and anything else as sets.
fn equal(left: &TermValue, right: &TermValue) -> Formula {
    let as_numbers = || left.clone().into_number().equals(&right.clone().into_number());
    let as_sets = || left.clone().into_relation().equals(&right.clone().into_relation());
    match left.when_number().zip(right.when_number()) {
        None => as_sets(),
        Some(_) if left.is_number() && right.is_number() => as_numbers(),
        Some((left_is_number, right_is_number)) => {
            left_is_number.and(&right_is_number).choose(&as_numbers(), &as_sets())
        }
    }
}

fn primed(value: TermValue) -> TermValue {
    match value {
        TermValue::Singleton(number) | TermValue::Number(number) => TermValue::Singleton(number.prime()),
        TermValue::Mixed(mixed) => TermValue::Mixed(Rc::new(Mixed {
            is_number: mixed.is_number.after(),
            number: mixed.number.prime(),
            relation: mixed.relation.prime(),
        })),
        other => TermValue::Relation(other.into_relation().prime()),
    }
}

fn temporal(tense: Tense, operand: impl Fn(usize) -> Formula) -> Formula {
    match tense {
        Tense::Always => operand(0).always(),
        Tense::Eventually => operand(0).eventually(),
        Tense::After => operand(0).after(),
        Tense::Historically => operand(0).historically(),
        Tense::Once => operand(0).once(),
        Tense::Before => operand(0).before(),
        Tense::Until => operand(0).until(&operand(1)),
        Tense::Releases => operand(0).releases(&operand(1)),
        Tense::Since => operand(0).since(&operand(1)),
        Tense::Triggered => operand(0).triggered(&operand(1)),
    }
}

/// A balanced tree, so that a long chain is not deep.
fn intersection(relations: &[Expr]) -> Expr {
    match relations.split_at(relations.len() / 2) {
        ([], [only]) => only.clone(),
        (left, right) => intersection(left).intersection(&intersection(right)),
    }
}
