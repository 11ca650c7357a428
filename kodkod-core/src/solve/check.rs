//! Checking each instance with the evaluator before anyone sees it.

use crate::circuit::Assignment;
use crate::control::{Stop, with_stack};
use crate::evaluate::Evaluator;
use crate::logic::{Term, depth_of};
use crate::model::{Bound, Upper};
use crate::translate::Translator;
use crate::{Error, Instance, Problem, TupleSet};

/// Wide enough that no number of a model wraps, and narrow enough that no product outgrows the evaluator.
const AMPLE_BITWIDTH: u32 = 60;

/// The instance that `assignment` encodes, if it meets the bounds, the first-order constraints and `assumptions`.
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
    let conjuncts = translator.conjuncts().iter().map(|conjunct| conjunct.formula().0);
    let terms: Vec<Term> =
        conjuncts.chain(assumptions.iter().cloned()).filter(|term| !term.traits().higher_order).collect();
    let mut evaluator = Evaluator::new(&instance, stop.clone());
    if !all_hold(&mut evaluator, &terms)? {
        return Err(Error::Internal("the instance found does not meet the constraints".to_owned()));
    }
    if evaluator.widest > instance.bitwidth && !problem.no_overflow {
        let mut unwrapped = Evaluator::new(&instance, stop.clone());
        unwrapped.bitwidth = AMPLE_BITWIDTH;
        let still_holds = all_hold(&mut unwrapped, &terms)?;
        instance.bitwidth_needed = (!still_holds).then_some(unwrapped.widest.max(evaluator.widest));
    }
    Ok(instance)
}

fn all_hold(evaluator: &mut Evaluator, terms: &[Term]) -> Result<bool, Error> {
    with_stack(depth_of(terms), || terms.iter().try_fold(true, |so_far, term| Ok(evaluator.holds(term, 0)? && so_far)))
}

fn is_within(instance: &Instance, bound: &Bound) -> bool {
    instance.values[&bound.relation].iter().all(|value| {
        let fits = |upper: &TupleSet| value.iter().all(|tuple| upper.contains(tuple));
        bound.lower.iter().all(|tuple| value.contains(tuple))
            && !matches!(&bound.upper, Upper::Listed(upper) if !fits(upper))
    })
}
