//! Evaluating terms on an instance, straight from their definitions.
//!
//! This checks every answer, so it shares no code with the translator and stays as plain as large instances allow.

mod numbers;
mod paths;
mod sets;
mod three_valued;
mod witnesses;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use kodkod_circuit::{Integers, Stop, with_stack};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::paths::Paths;
use self::three_valued::Truth;
pub(crate) use self::witnesses::Confirmation;
use crate::error::Error;
use crate::logic::{Expr, Formula, IntExpr, Op, Term, Variable};
use crate::model::{Atom, Instance, TupleSet};
use crate::options::Options;

/// The most tuples whose subsets are tried one by one.
const MAX_ENUMERATED_TUPLES: usize = 20;
/// A memo with this many entries is emptied, which bounds the memory that a check takes.
const MAX_REMEMBERED: usize = 1 << 20;
/// A formula or number of this depth at most, without a quantifier, is evaluated again rather than remembered.
const MAX_CHEAP_DEPTH: u32 = 4;
/// The work between two looks at the clock and the memory.
const STEPS_BETWEEN_POLLS: usize = 1024;

type Tuples = Arc<TupleSet>;

impl Instance {
    /// The value of `expr` at a position of the trace.
    ///
    /// # Errors
    /// If the term is ill-formed, mentions a relation without a value, or is too large to evaluate.
    pub fn evaluate(&self, expr: &Expr, position: usize) -> Result<TupleSet, Error> {
        self.run(&expr.0, |evaluator| evaluator.tuples(&expr.0, position)).map(Arc::unwrap_or_clone)
    }

    /// The value of `number` at a position of the trace. In all evaluations, numbers wrap around unless they are exact.
    ///
    /// # Errors
    /// As for [`Instance::evaluate`], or if the value does not fit in 64 bits.
    pub fn evaluate_int(&self, number: &IntExpr, position: usize) -> Result<i64, Error> {
        let value = self.run(&number.0, |evaluator| evaluator.number(&number.0, position))?;
        i64::try_from(&value).map_err(|_| Error::Limit(format!("{value} does not fit in 64 bits")))
    }

    /// As [`Instance::evaluate_int`], in decimal digits, for a number of any size.
    #[doc(hidden)]
    pub fn evaluate_digits(&self, number: &IntExpr, position: usize) -> Result<String, Error> {
        self.run(&number.0, |evaluator| evaluator.number(&number.0, position)).map(|value| value.to_string())
    }

    /// Whether `formula` holds at a position of the trace. A quantifier over sets tries each set, within a small limit.
    ///
    /// # Errors
    /// As for [`Instance::evaluate`].
    pub fn holds(&self, formula: &Formula, position: usize) -> Result<bool, Error> {
        self.run(&formula.0, |evaluator| evaluator.holds(&formula.0, position))
    }

    /// Makes later evaluations heed the deadline, the cancellation handle and the memory limit of `options`.
    pub fn set_limits(&mut self, options: &Options) {
        self.limits = Some(options.stop());
    }

    fn run<T>(&self, term: &Term, evaluate: impl FnOnce(&mut Evaluator) -> Result<T, Error>) -> Result<T, Error> {
        term.validate()?;
        let stop = self.limits.clone().unwrap_or_default();
        with_stack(term.traits().depth, || evaluate(&mut Evaluator::new(self, stop)))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum VariableValue {
    Atom(Atom),
    Tuples(Tuples),
}

/// A term at a position, with the values of its free variables.
type MemoKey = (Term, usize, SmallVec<[VariableValue; 2]>);
type Memo<T> = FxHashMap<MemoKey, T>;

#[derive(Default)]
struct Memos {
    truths: Memo<bool>,
    sets: Memo<Tuples>,
    numbers: Memo<BigInt>,
    paths: Memo<Rc<Paths>>,
    kleene_truths: Memo<Truth>,
    defined: Memo<bool>,
    true_by_witnesses: Memo<bool>,
    false_by_witnesses: Memo<bool>,
}

pub(crate) struct Evaluator<'a> {
    instance: &'a Instance,
    bindings: Vec<(Variable, VariableValue)>,
    memos: Memos,
    stop: Stop,
    steps: usize,
    witnesses: FxHashMap<Variable, Vec<Tuples>>,
    witnesses_tried: usize,
    pub(crate) integers: Integers,
    /// Whether a number that overflows is undefined. A formula then holds only if it is true.
    pub(crate) no_overflow: bool,
    /// Whether a shift has dropped bits of its count, or has read a negative number as unsigned.
    shifted_by_bitwidth: bool,
    /// The least width that holds every exact result so far.
    pub(crate) widest: u32,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(instance: &'a Instance, stop: Stop) -> Self {
        Evaluator {
            instance,
            bindings: Vec::new(),
            memos: Memos::default(),
            stop,
            steps: 0,
            witnesses: FxHashMap::default(),
            witnesses_tried: 0,
            integers: instance.integers,
            no_overflow: false,
            shifted_by_bitwidth: false,
            widest: 0,
        }
    }

    /// Whether some number so far is not what it would be with exact integers.
    pub(crate) fn has_wrapped(&self) -> bool {
        self.integers == Integers::Wrap && (self.widest > self.instance.bitwidth || self.shifted_by_bitwidth)
    }

    pub(crate) fn holds(&mut self, term: &Term, at: usize) -> Result<bool, Error> {
        if self.is_three_valued(term) {
            return Ok(self.truth(term, at)? == Truth::True);
        }
        self.remembered(term, at, |memos| &mut memos.truths, Self::decide)
    }

    fn decide(&mut self, term: &Term, at: usize) -> Result<bool, Error> {
        Ok(match (term.op(), term.args()) {
            (Op::Not, [operand]) => !self.holds(operand, at)?,
            (Op::And, parts) => every(parts, |part| self.holds(part, at))?,
            (Op::Or, parts) => some(parts, |part| self.holds(part, at))?,
            (Op::Implies, [a, b]) => !self.holds(a, at)? || self.holds(b, at)?,
            (Op::Iff, [a, b]) => self.holds(a, at)? == self.holds(b, at)?,
            (Op::IfElse, _) => self.branch(term, at).and_then(|taken| self.holds(taken, at))?,
            (Op::Subset, [a, b]) => self.is_subset(a, b, at)?,
            (Op::Equal, [a, b]) => self.tuples(a, at)? == self.tuples(b, at)?,
            (Op::AtLeast(n), [set]) => self.tuples(set, at)?.len() >= *n,
            (Op::Less, [a, b]) => self.number(a, at)? < self.number(b, at)?,
            (Op::SameNumber, [a, b]) => self.number(a, at)? == self.number(b, at)?,
            (Op::Overflows, [number]) => self.overflows(number, at)?,
            (Op::All(variable) | Op::AllSubsets(variable), [bound, domain, body]) => {
                let values = self.values_of(term, bound, at)?;
                let holds = |this: &mut Self| {
                    let is_in_domain = domain.is_true() || this.holds(domain, at)?;
                    Ok(!is_in_domain || this.holds(body, at)?)
                };
                every(values, |value| self.with(variable, value, holds))?
            }
            (Op::TotalOrder | Op::Improve, [meaning, ..]) => self.holds(meaning, at)?,
            (Op::Next, [operand]) => self.holds(operand, at + 1)?,
            (Op::Before, [operand]) => at > 0 && self.holds(operand, at - 1)?,
            (Op::Until, _) => self.reaches_goal(term, self.positions_from(term, at))?,
            (Op::Since, _) => self.reaches_goal(term, (0..=at).rev())?,
            (op, _) => return Err(Error::Internal(format!("{op:?} is not a formula"))),
        })
    }

    /// Whether the right operand holds at one of `positions`, and the left one at all that come before it.
    fn reaches_goal(&mut self, term: &Term, positions: impl Iterator<Item = usize>) -> Result<bool, Error> {
        for at in positions {
            if self.holds(term.arg(1), at)? {
                return Ok(true);
            }
            if !self.holds(term.arg(0), at)? {
                break;
            }
        }
        Ok(false)
    }

    /// The positions from `at` on, until `term` has gone through all its values.
    fn positions_from(&self, term: &Term, at: usize) -> Range<usize> {
        let last_lap_start = at.max(self.periodic_from(term));
        at..last_lap_start + self.period()
    }

    fn period(&self) -> usize {
        self.instance.states - self.instance.loop_start
    }

    /// The position from which the value of `term` repeats with each lap.
    fn periodic_from(&self, term: &Term) -> usize {
        self.instance.loop_start + term.traits().past_depth as usize * self.period()
    }

    fn branch<'t>(&mut self, if_else: &'t Term, at: usize) -> Result<&'t Term, Error> {
        Ok(if_else.arg(if self.holds(if_else.arg(0), at)? { 1 } else { 2 }))
    }

    fn values_of(&mut self, binder: &Term, bound: &Term, at: usize) -> Result<Vec<VariableValue>, Error> {
        let bound = self.tuples(bound, at)?;
        if !matches!(binder.op(), Op::AllSubsets(_)) {
            return Ok(bound.atoms().iter().copied().map(VariableValue::Atom).collect());
        }
        if bound.len() > MAX_ENUMERATED_TUPLES {
            let limit = format!(
                "the subsets of {} tuples are too many to evaluate; the limit is {MAX_ENUMERATED_TUPLES}",
                bound.len()
            );
            return Err(Error::Limit(limit));
        }
        // Each bit of `members` stands for the tuple in that place.
        let subset = |members: usize| {
            let mut places = 0..;
            bound.filter(|_| places.next().is_some_and(|place| members >> place & 1 == 1))
        };
        Ok((0..1 << bound.len()).map(|members| VariableValue::Tuples(subset(members).into())).collect())
    }

    fn with<T>(
        &mut self,
        variable: &Variable,
        value: VariableValue,
        evaluate: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.spend(1)?;
        self.bindings.push((variable.clone(), value));
        let result = evaluate(self);
        self.bindings.pop();
        result
    }

    /// Counts work toward the next look at the clock and the memory.
    fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.steps += work;
        if self.steps < STEPS_BETWEEN_POLLS {
            return Ok(());
        }
        self.steps = 0;
        Ok(self.stop.afford(work * size_of::<Atom>())?)
    }

    fn value_of(&self, variable: &Variable) -> &VariableValue {
        let found = self.bindings.iter().rev().find(|(bound, _)| bound == variable);
        &found.expect("terms are checked to be closed").1
    }

    /// What `evaluate` gives, reused if the term is shared or ignores a variable in scope.
    fn remembered<T: Clone>(
        &mut self,
        term: &Term,
        at: usize,
        memo: fn(&mut Memos) -> &mut Memo<T>,
        evaluate: fn(&mut Self, &Term, usize) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let at = self.first_position_like(term, at);
        if !self.is_worth_remembering(term) {
            return evaluate(self, term, at);
        }
        let values = term.free().iter().map(|variable| self.value_of(variable).clone());
        let key = (term.clone(), at, values.collect());
        if let Some(known) = memo(&mut self.memos).get(&key) {
            return Ok(known.clone());
        }
        let result = evaluate(self, term, at)?;
        let memo = memo(&mut self.memos);
        if memo.len() >= MAX_REMEMBERED {
            memo.clear();
        }
        memo.insert(key, result.clone());
        Ok(result)
    }

    /// The earliest position at which `term` is certain to have the same value as `at`.
    fn first_position_like(&self, term: &Term, at: usize) -> usize {
        if !term.traits().is_temporal() {
            return 0;
        }
        let start = self.periodic_from(term);
        if at < start { at } else { start + (at - start) % self.period() }
    }

    fn is_worth_remembering(&self, term: &Term) -> bool {
        let traits = term.traits();
        if term.free().is_empty() || traits.sees_loop || *term.op() == Op::Closure {
            return true;
        }
        let is_one_off = term.free().len() == self.bindings.len() && !term.is_shared();
        let is_cheap = term.arity() == 0 && traits.depth <= MAX_CHEAP_DEPTH && traits.binder_depth == 0;
        !is_one_off && !is_cheap
    }
}

fn every<T>(
    items: impl IntoIterator<Item = T>,
    mut holds: impl FnMut(T) -> Result<bool, Error>,
) -> Result<bool, Error> {
    for item in items {
        if !holds(item)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn some<T>(items: impl IntoIterator<Item = T>, mut holds: impl FnMut(T) -> Result<bool, Error>) -> Result<bool, Error> {
    let none_holds = every(items, |item| Ok(!holds(item)?))?;
    Ok(!none_holds)
}
