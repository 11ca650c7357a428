//! Checking each instance with the evaluator before anyone sees it.
//!
//! The constraints are read as they were given, so that a fault in `prepare` is caught like any other.

use kodkod_circuit::{Assignment, Integers, Stop, with_stack};

use crate::error::Error;
use crate::evaluate::{Confirmation, Evaluator};
use crate::logic::{Term, depth_of};
use crate::model::{Bound, Instance, Problem, Upper};
use crate::translate::Translator;

/// The instance that `assignment` encodes, if it meets the bounds and all that is first-order in the constraints and
/// `assumptions`.
pub(super) fn check(
    problem: &Problem,
    translator: &Translator,
    assignment: &mut Assignment,
    assumptions: &[Term],
    stop: &Stop,
) -> Result<Instance, Error> {
    let mut instance = translator.decoder().instance(assignment);
    if let Some(bound) = problem.bounds.entries().iter().find(|bound| !is_within(&instance, bound)) {
        return Err(Error::Internal(format!("the instance found is outside the bounds of {:?}", bound.relation)));
    }
    let requirements = Requirements { problem, translator, assumptions };
    let mut evaluator = Evaluator::new(&instance, stop.clone());
    evaluator.no_overflow = problem.no_overflow;
    if !requirements.hold(&mut evaluator)? {
        return Err(Error::Internal("the instance found does not meet the constraints".to_owned()));
    }
    if evaluator.has_wrapped() && !problem.no_overflow {
        // The instance stands either way. This only finds out whether it owes that to wrap-around.
        let mut exact = Evaluator::new(&instance, stop.clone());
        exact.integers = Integers::Exact;
        let still_holds = match requirements.hold(&mut exact) {
            Err(Error::Limit(_)) => false,
            holds => holds?,
        };
        instance.bitwidth_needed = (!still_holds).then_some(exact.widest.max(evaluator.widest));
    }
    Ok(instance)
}

/// All that an instance must meet, apart from its bounds.
struct Requirements<'a> {
    problem: &'a Problem,
    translator: &'a Translator,
    assumptions: &'a [Term],
}

impl Requirements<'_> {
    /// Looks at each, even after one has failed, so that `evaluator` meets the widest number.
    fn hold(&self, evaluator: &mut Evaluator) -> Result<bool, Error> {
        with_stack(depth_of(self.problem.terms().chain(self.assumptions)), || {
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
            if formula.traits().higher_order {
                continue;
            }
            if !with_stack(formula.traits().depth, || evaluator.holds(&formula, 0))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn is_within(instance: &Instance, bound: &Bound) -> bool {
    instance.values[&bound.relation].iter().all(|value| {
        let is_below_upper = match &bound.upper {
            Upper::Listed(upper) => value.is_subset(upper),
            // Such a bound promises nothing unless a constraint repeats it.
            Upper::Within(_) => true,
        };
        is_below_upper && bound.lower.is_subset(value)
    })
}
