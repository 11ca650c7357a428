//! A question for the solver.

use kodkod_circuit::Integers;

use super::{Bounds, Instance};
use crate::error::Error;
use crate::logic::{Formula, Relation, Term, Variable};

/// Is there a value for each relation, within the bounds, that meets all constraints?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// What each relation must and may hold.
    pub bounds: Bounds,
    /// What must hold in the first state.
    pub constraints: Vec<Formula>,
    /// The width of numbers, from 0 to 32. The default is 4.
    pub bitwidth: u32,
    /// Whether numbers wrap around at the bitwidth, which is the default, or are exact.
    pub integers: Integers,
    /// Makes a number that overflows undefined rather than wrapped. So is a division by zero, of exact numbers too.
    ///
    /// A comparison that uses such a number is undefined, connectives follow Kleene's tables, a quantifier over
    /// integers skips the bindings for which its body is undefined, and an instance makes each constraint true.
    /// A quantifier is over integers if its bound is [`Expr::ints`](crate::Expr::ints) or an intersection with it.
    pub no_overflow: bool,
    /// How many states a trace may have. The default is one.
    pub steps: Steps,
    /// Existential variables whose witnesses, like relations, tell instances apart.
    pub parameters: Vec<Variable>,
}

impl Problem {
    /// A problem without constraints.
    pub fn new(bounds: Bounds) -> Problem {
        let steps = Steps::between(1, 1);
        Problem {
            bounds,
            constraints: Vec::new(),
            bitwidth: 4,
            integers: Integers::Wrap,
            no_overflow: false,
            steps,
            parameters: Vec::new(),
        }
    }

    /// Whether a constraint asks to optimise.
    #[doc(hidden)]
    pub fn optimises(&self) -> bool {
        self.terms().any(|constraint| constraint.traits().improves)
    }

    /// The constraints.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.constraints.iter().map(|constraint| &constraint.0)
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.terms().try_for_each(Term::validate)
    }

    /// The relations of `instance` whose bounds leave a choice.
    pub(crate) fn undecided_relations(&self, instance: &Instance) -> Vec<Relation> {
        let bounds = self.bounds.entries().iter();
        let undecided = bounds.filter(|bound| !bound.is_exact() && instance.values.contains_key(&bound.relation));
        undecided.map(|bound| bound.relation.clone()).collect()
    }
}

/// A range of trace lengths, counted in states. Shorter traces are tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steps {
    min: usize,
    max: usize,
}

impl Steps {
    /// From `min` to `max` states, both included. A trace has one state at least.
    pub fn between(min: usize, max: usize) -> Steps {
        Steps { min: min.max(1), max }
    }

    /// The shortest length.
    pub fn min(self) -> usize {
        self.min
    }

    /// The greatest length. `usize::MAX` searches until the deadline.
    pub fn max(self) -> usize {
        self.max
    }

    pub(crate) fn is_empty(self) -> bool {
        self.min > self.max
    }
}
