//! The shape of each set and the range of each number, from the bounds and the premises.

use std::rc::Rc;
use std::sync::Arc;

use kodkod_circuit::{Interval, with_stack};
use rustc_hash::FxHashMap;

use super::premises::{Premises, admits_only_functions};
use super::shape::SetShape;
use crate::logic::{Op, Relation, Term, TermMap, Variable};
use crate::model::{Atom, Problem, TupleSet, Upper};

/// How many summands may be estimated one by one, in all. A sum past that takes its widest summand each time.
const MAX_SEPARATE_SUMMANDS: usize = 1 << 16;

pub(super) struct Estimator<'a> {
    problem: &'a Problem,
    premises: Rc<Premises>,
    every_atom: Arc<TupleSet>,
    every_int: Arc<TupleSet>,
    /// What to take for the members of a set that may hold any integer, if not all of them.
    open_values: Option<Interval>,
    /// Relations and variables by name, as their terms need not be shared.
    leaves: FxHashMap<Op, SetShape>,
    memo: Estimates,
    summand: Option<Summand>,
    separate_summands: usize,
}

#[derive(Clone, Copy)]
pub(super) struct NumberRange {
    pub(super) values: Interval,
    /// Whether it reads a set that may hold any integer.
    pub(super) is_open: bool,
}

impl NumberRange {
    fn closed(values: Interval) -> NumberRange {
        NumberRange { values, is_open: false }
    }

    fn combined(self, other: NumberRange, combine: impl FnOnce(Interval, Interval) -> Interval) -> NumberRange {
        NumberRange { values: combine(self.values, other.values), is_open: self.is_open || other.is_open }
    }
}

#[derive(Default)]
struct Estimates {
    shapes: TermMap<SetShape>,
    ranges: TermMap<NumberRange>,
}

/// The variable of a sum, held at one atom.
struct Summand {
    variable: Variable,
    atom: Atom,
    memo: Estimates,
}

impl<'a> Estimator<'a> {
    pub(super) fn new(problem: &'a Problem, open_values: Option<Interval>) -> Self {
        let universe = problem.bounds.universe();
        let every_atom = TupleSet::from_atoms(universe.atoms());
        Estimator {
            problem,
            premises: Rc::new(Premises::of(problem)),
            every_int: every_atom.filter(|atom| universe.int_value(atom[0]).is_some()).into(),
            every_atom: every_atom.into(),
            open_values,
            leaves: FxHashMap::default(),
            memo: Estimates::default(),
            summand: None,
            separate_summands: 0,
        }
    }

    fn memo_for(&mut self, term: &Term) -> &mut Estimates {
        match &mut self.summand {
            Some(summand) if term.free().contains(&summand.variable) => &mut summand.memo,
            _ => &mut self.memo,
        }
    }

    pub(super) fn range(&mut self, number: &Term) -> NumberRange {
        if let Some(known) = self.memo_for(number).ranges.get(number) {
            return *known;
        }
        let range = self.new_range(number);
        self.memo_for(number).ranges.insert(number.clone(), range);
        range
    }

    fn new_range(&mut self, number: &Term) -> NumberRange {
        match (number.op(), number.args()) {
            (Op::Literal(value), _) => NumberRange::closed(Interval::point(*value)),
            (Op::Count, [set]) => {
                let shape = self.shape(set);
                let is_open = shape.size() >= self.every_int.len() && self.has_every_int(shape.column(set.arity() - 1));
                NumberRange { values: Interval::new(0, shape.size() as i128), is_open }
            }
            (Op::SumOfAtoms, [set]) => self.sum_of_atoms(set),
            (Op::SumOver(variable), [bound, summand]) => self.sum_over(variable, bound, summand),
            (Op::Arithmetic(op), [a, b]) => self.range(a).combined(self.range(b), |a, b| a.apply(*op, b)),
            (Op::IfElse, [_, then, otherwise]) => self.range(then).combined(self.range(otherwise), Interval::hull),
            (Op::Next, [operand]) => self.range(operand),
            _ => NumberRange::closed(Interval::new(i128::MIN, i128::MAX)),
        }
    }

    fn sum_of_atoms(&mut self, set: &Term) -> NumberRange {
        let shape = self.shape(set);
        let is_open = self.has_every_int(shape.column(0));
        if let Some(usual) = self.open_values.filter(|_| is_open) {
            return NumberRange { values: usual.times(Interval::new(0, shape.size() as i128)), is_open };
        }
        let universe = self.problem.bounds.universe();
        let values = shape.column(0).atoms().iter().filter_map(|&atom| universe.int_value(atom));
        NumberRange { values: sum_of_at_most(shape.size(), values.map(Interval::point).collect()), is_open }
    }

    fn has_every_int(&self, column: &TupleSet) -> bool {
        !self.every_int.is_empty()
            && column.len() >= self.every_int.len()
            && self.every_int.iter().all(|atom| column.contains(atom))
    }

    fn sum_over(&mut self, variable: &Variable, bound: &Term, summand: &Term) -> NumberRange {
        let bound = self.shape(bound);
        let widest = self.range(summand);
        let atoms = bound.column(0).atoms();
        let is_nested = self.summand.is_some();
        let is_too_long = self.separate_summands + atoms.len() > MAX_SEPARATE_SUMMANDS;
        // Another quantifier over the same variable could hide this one.
        let is_bound_twice = self.premises.binders_of(variable).len() > 1;
        if is_nested || is_too_long || is_bound_twice || widest.is_open {
            return NumberRange { values: widest.values.times(Interval::new(0, bound.size() as i128)), ..widest };
        }
        self.separate_summands += atoms.len();
        let mut summands = Vec::new();
        for &atom in atoms {
            self.summand = Some(Summand { variable: variable.clone(), atom, memo: Estimates::default() });
            summands.push(self.range(summand).values);
        }
        self.summand = None;
        NumberRange::closed(sum_of_at_most(bound.size(), summands))
    }

    fn shape(&mut self, set: &Term) -> SetShape {
        if let Some(known) = self.memo_for(set).shapes.get(set) {
            return known.clone();
        }
        let mut shape = self.new_shape(set);
        if let Some(size) = self.premises.size_of(set) {
            shape = shape.limited(0, size);
        }
        self.memo_for(set).shapes.insert(set.clone(), shape.clone());
        shape
    }

    fn shapes(&mut self, sets: &[Term]) -> Vec<SetShape> {
        sets.iter().map(|set| self.shape(set)).collect()
    }

    fn new_shape(&mut self, set: &Term) -> SetShape {
        if let Some(atom) = self.held_atom(set) {
            return SetShape::of_atoms([atom]);
        }
        match (set.op(), set.args()) {
            (Op::Relation(_) | Op::Variable(_), _) => self.leaf(set),
            (Op::Iden, _) => self.anything(2).limited(1, 1),
            (Op::Ints | Op::BitsOf, _) => SetShape::of_columns(vec![self.every_int.clone()]),
            (Op::Listed(tuples), _) => SetShape::of_tuples(tuples),
            (Op::Empty(_) | Op::Union | Op::Override, parts) => SetShape::union(set.arity(), &self.shapes(parts)),
            (Op::IfElse, [_, branches @ ..]) => SetShape::either(set.arity(), &self.shapes(branches)),
            (Op::Difference | Op::Next | Op::Incumbent | Op::AsIntegers, [first, ..]) => self.shape(first),
            (Op::Intersection, [a, b]) => self.shape(a).intersection(&self.shape(b)),
            (Op::Product, [a, b]) => self.shape(a).product(&self.shape(b)),
            (Op::Join, [a, b]) => self.listed_row(a, b).unwrap_or_else(|| self.shape(a).join(&self.shape(b))),
            (Op::Transpose, [operand]) => self.shape(operand).project(&[1, 0]),
            (Op::Project(places), [operand]) => self.shape(operand).project(places),
            (Op::Closure, [operand]) => self.shape(operand).columns_only(),
            (Op::Comprehension(variables), bounds) => {
                let bounds = self.shapes(&bounds[..variables.len()]);
                bounds[1..].iter().fold(bounds[0].clone(), |front, bound| front.product(bound))
            }
            (Op::AtomOf, [number]) => {
                let NumberRange { values, is_open } = self.range(number);
                if is_open {
                    return SetShape::of_columns(vec![self.every_int.clone()]).lone();
                }
                let ints = self.problem.bounds.universe().ints_within(values);
                SetShape::of_atoms(ints.map(|(atom, _)| atom)).lone()
            }
            _ => self.anything(set.arity()),
        }
    }

    fn anything(&self, arity: usize) -> SetShape {
        SetShape::of_columns(vec![self.every_atom.clone(); arity])
    }

    fn held_atom(&self, term: &Term) -> Option<Atom> {
        let summand = self.summand.as_ref()?;
        term.is_variable(&summand.variable).then_some(summand.atom)
    }

    /// `atom.relation`, where the bounds list what it may hold.
    fn listed_row(&self, atom: &Term, relation: &Term) -> Option<SetShape> {
        let atom = self.held_atom(atom)?;
        let bound = self.problem.bounds.get(relation.as_relation()?).filter(|bound| bound.is_exact())?;
        let row = bound.lower.starting_with(&[atom]).flat_map(|tuple| &tuple[1..]).copied().collect();
        Some(SetShape::of_tuples(&TupleSet::from_flat(relation.arity() - 1, row)))
    }

    fn leaf(&mut self, leaf: &Term) -> SetShape {
        if let Some(known) = self.leaves.get(leaf.op()) {
            return known.clone();
        }
        // A leaf that is described in terms of itself meets this on the way.
        self.leaves.insert(leaf.op().clone(), self.anything(leaf.arity()));
        // What is remembered of a leaf must hold for every summand.
        let summand = self.summand.take();
        let shape = match leaf.op() {
            Op::Relation(relation) => self.relation(relation),
            Op::Variable(variable) => self.variable(variable),
            _ => self.anything(leaf.arity()),
        };
        self.summand = summand;
        self.leaves.insert(leaf.op().clone(), shape.clone());
        shape
    }

    fn relation(&mut self, relation: &Relation) -> SetShape {
        let Some(bound) = self.problem.bounds.get(relation) else { return self.anything(relation.arity()) };
        let mut shape = match &bound.upper {
            Upper::Listed(tuples) if bound.is_exact() => return SetShape::of_tuples(tuples),
            Upper::Listed(tuples) => SetShape::of_tuples(tuples),
            // The relation lies within what the term may hold, not within any one value of it.
            Upper::Within(within) => {
                let parts = [self.deep_shape(&within.0).columns_only(), SetShape::of_tuples(&bound.lower)];
                SetShape::union(relation.arity(), &parts)
            }
        };
        if self.premises.is_function(relation) {
            shape = shape.limited(relation.arity() - 1, 1);
        }
        self.leaves.insert(Op::Relation(relation.clone()), shape.clone());
        for limit in self.premises.clone().limits_of(relation) {
            shape = shape.intersection(&self.deep_shape(limit));
        }
        shape
    }

    fn variable(&mut self, variable: &Variable) -> SetShape {
        let mut choices = Vec::new();
        for (binder, place) in self.premises.clone().binders_of(variable) {
            let bound = self.deep_shape(binder.arg(*place));
            choices.push(match binder.op() {
                Op::AllSubsets(_) if admits_only_functions(binder, variable) => bound.limited(variable.arity() - 1, 1),
                Op::AllSubsets(_) => bound,
                _ => bound.lone(),
            });
        }
        if choices.is_empty() { self.anything(variable.arity()) } else { SetShape::either(variable.arity(), &choices) }
    }

    /// Leaves may refer to each other in a chain of any length.
    fn deep_shape(&mut self, set: &Term) -> SetShape {
        with_stack(set.traits().depth, || self.shape(set))
    }
}

/// The range of a sum of up to `count` of the `summands`.
fn sum_of_at_most(count: usize, summands: Vec<Interval>) -> Interval {
    let mut lows: Vec<i128> = summands.iter().map(|summand| summand.low.min(0)).collect();
    let mut highs: Vec<i128> = summands.iter().map(|summand| summand.high.max(0)).collect();
    lows.sort_unstable();
    highs.sort_unstable();
    let low = lows.into_iter().take(count).fold(0, i128::saturating_add);
    let high = highs.into_iter().rev().take(count).fold(0, i128::saturating_add);
    Interval::new(low, high)
}
