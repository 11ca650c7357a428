//! Checking each instance with the evaluator before anyone sees it.
//!
//! The constraints are read as they were given, so that a fault in `prepare` is caught like any other.

use kodkod_circuit::{Assignment, Integers, Stop, with_stack};

use crate::evaluate::{Confirmation, Evaluator};
use crate::logic::{Term, depth_of};
use crate::model::{Bound, Upper};
use crate::translate::Translator;
use crate::{Error, Instance, Problem, TupleSet};

/// The instance that `assignment` encodes, if it meets the bounds and all that is first-order in the constraints and
/// `assumptions`.
pub(super) fn check(
    problem: &Problem,
    translator: &Translator,
    assignment: &mut Assignment,
    assumptions: &[Term],
    stop: &Stop,
) -> Result<Instance, Error> {
    let mut instance = translator.decode(assignment);
    if let Some(bound) = problem.bounds.entries().iter().find(|bound| !is_within(&instance, bound)) {
        return Err(Error::Internal(format!("the instance found is outside the bounds of {:?}", bound.relation)));
    }
    let constraints = Constraints { problem, translator, assumptions };
    let mut evaluator = Evaluator::new(&instance, stop.clone());
    evaluator.no_overflow = problem.no_overflow;
    if !constraints.hold(&mut evaluator)? {
        return Err(Error::Internal("the instance found does not meet the constraints".to_owned()));
    }
    if evaluator.has_wrapped() && !problem.no_overflow {
        let mut exact = Evaluator::new(&instance, stop.clone());
        exact.integers = Integers::Exact;
        let still_holds = match constraints.hold(&mut exact) {
            Err(Error::Limit(_)) => false,
            holds => holds?,
        };
        instance.bitwidth_needed = (!still_holds).then_some(exact.widest.max(evaluator.widest));
    }
    Ok(instance)
}

struct Constraints<'a> {
    problem: &'a Problem,
    translator: &'a Translator,
    assumptions: &'a [Term],
}

impl Constraints<'_> {
    /// Looks at each, even after one has failed, so that `evaluator` meets the widest number.
    fn hold(&self, evaluator: &mut Evaluator) -> Result<bool, Error> {
        let given = self.problem.constraints.iter().map(|constraint| &constraint.0);
        with_stack(depth_of(given.chain(self.assumptions)), || {
            let mut all_hold = true;
            for origin in 0..self.problem.constraints.len() {
                all_hold &= self.holds(origin, evaluator)?;
            }
            for assumption in self.assumptions.iter().filter(|assumption| !assumption.traits().higher_order) {
                all_hold &= evaluator.holds(assumption, 0)?;
            }
            Ok(all_hold)
        })
    }

    fn holds(&self, origin: usize, evaluator: &mut Evaluator) -> Result<bool, Error> {
        match evaluator.confirm(&self.problem.constraints[origin].0)? {
            Confirmation::Confirmed => Ok(true),
            Confirmation::Refuted => Ok(false),
            Confirmation::GaveUp => self.holds_in_normal_form(origin, evaluator),
        }
    }

    /// There, each witness stands in its own place.
    fn holds_in_normal_form(&self, origin: usize, evaluator: &mut Evaluator) -> Result<bool, Error> {
        for conjunct in self.translator.conjuncts().iter().filter(|conjunct| conjunct.origin == origin) {
            let formula = conjunct.formula().0;
            if !formula.traits().higher_order && !with_stack(formula.traits().depth, || evaluator.holds(&formula, 0))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn is_within(instance: &Instance, bound: &Bound) -> bool {
    instance.values[&bound.relation].iter().all(|value| {
        let fits = |upper: &TupleSet| value.iter().all(|tuple| upper.contains(tuple));
        bound.lower.iter().all(|tuple| value.contains(tuple))
            && !matches!(&bound.upper, Upper::Listed(upper) if !fits(upper))
    })
}
