//! Whether an answer may rest on the bitwidth, and the warning if so.
//!
//! Ranges clear most commands at once. The rest are solved again with exact integers, within a small budget of work.

use std::time::Instant;

use alloy_front::{CommandKind, Diagnostic, Lowered, Suspects};
use kodkod_core::{Assumed, Integers, Problem, SatSolver, Steps};

use super::options::Options;
use crate::instance::Instance;
use crate::model::Command;

/// The work allowed for a second opinion on "no instance": some tens of milliseconds, which settle all but a few
/// commands of the public suites.
const NO_INSTANCE_BUDGET: u64 = 1_500_000;
/// That for an instance. Its relations are known, so verifying it is either quick or as long as the first search.
const INSTANCE_BUDGET: u64 = 100_000;

/// One stage of a command, just solved.
pub(super) struct Audit<'a> {
    pub(super) command: &'a Command,
    pub(super) lowered: &'a Lowered,
    pub(super) options: &'a Options,
    pub(super) deadline: Option<Instant>,
}

impl Audit<'_> {
    /// The warning for a stage that has no instance.
    pub(super) fn of_no_instance(&self) -> Option<Diagnostic> {
        let problem = self.lowered.problem();
        let model = self.command.checked();
        let name = self.command.name();
        let (article, noun) = match self.command.kind() {
            CommandKind::Check => ("a", "counterexample"),
            _ => ("an", "instance"),
        };
        if problem.integers == Integers::Exact {
            return self.of_nothing_for_lack_of_atoms(noun);
        }
        if problem.no_overflow {
            return None;
        }
        let suspects = Suspects::of_wrapping(problem)?;
        let message = match self.has_exact_instance(None) {
            Some(false) => return None,
            Some(true) => format!("integer wrap-around hides {article} {noun} of `{name}`"),
            None => format!("integer wrap-around may hide {article} {noun} of `{name}`"),
        };
        Some(model.wrap_around_warning(self.lowered, Some(&suspects), message))
    }

    /// The warning for a stage that cannot extend the `earlier` one's instance, which thus becomes the answer.
    pub(super) fn of_no_extension(&self, earlier: (&Lowered, &kodkod_core::Instance)) -> Option<Diagnostic> {
        let problem = self.lowered.problem();
        let model = self.command.checked();
        let name = self.command.name();
        if problem.integers == Integers::Exact {
            let message = format!("`{name}` may stop before its last stage only because a number has no atom");
            return model.missing_atom_warning(self.lowered, message);
        }
        if problem.no_overflow {
            return None;
        }
        let suspects = Suspects::of_wrapping(problem)?;
        let verb = match self.has_exact_instance(Some(earlier)) {
            Some(false) => return None,
            Some(true) => "hides",
            None => "may hide",
        };
        let message = format!("integer wrap-around {verb} an instance of a later stage of `{name}`");
        Some(model.wrap_around_warning(self.lowered, Some(&suspects), message))
    }

    /// The warning for an instance whose first-order constraints hold only by wrap-around.
    pub(super) fn of_instance(&self, instance: &Instance) -> Option<Diagnostic> {
        instance.bitwidth_needed()?;
        Some(self.found_depends("depends", Suspects::of_wrapping(self.lowered.problem()).as_ref()))
    }

    /// The warning for an instance that is the best, or relies on a quantifier over sets. No evaluation covers those.
    pub(super) fn of_higher_order_instance(&self, instance: &Instance) -> Option<Diagnostic> {
        let problem = self.lowered.problem();
        if problem.integers == Integers::Exact || problem.no_overflow {
            return None;
        }
        let suspects = Suspects::of_wrapping(problem)?;
        let holds_exactly = match pinned(problem, instance.found()).filter(|_| !suspects.is_optimised()) {
            Some(pinned) if Suspects::of_wrapping(&pinned).is_none() => Some(true),
            Some(pinned) => self.has_instance_within(pinned, INSTANCE_BUDGET),
            None => None,
        };
        match holds_exactly {
            Some(true) => None,
            Some(false) => Some(self.found_depends("depends", Some(&suspects))),
            None => Some(self.found_depends("may depend", Some(&suspects))),
        }
    }

    fn found_depends(&self, verb: &str, suspects: Option<&Suspects>) -> Diagnostic {
        let message = format!("what `{}` found {verb} on integer wrap-around", self.command.name());
        self.command.checked().wrap_around_warning(self.lowered, suspects, message)
    }

    fn has_exact_instance(&self, earlier: Option<(&Lowered, &kodkod_core::Instance)>) -> Option<bool> {
        let exact = self.command.checked().with_exact_integers(self.lowered, earlier).ok()?;
        self.has_instance(self.command.with_built(exact).ok()?.problem().clone())
    }

    /// Whether `problem` has an instance with exact integers, if that is quickly seen.
    pub(super) fn has_instance(&self, problem: Problem) -> Option<bool> {
        self.has_instance_within(problem, NO_INSTANCE_BUDGET)
    }

    fn has_instance_within(&self, mut problem: Problem, budget: u64) -> Option<bool> {
        problem.integers = Integers::Exact;
        if problem.steps.min() <= problem.steps.max() && problem.steps.max() < usize::MAX {
            // A shorter trace can be unrolled to the greatest length.
            problem.steps = Steps::between(problem.steps.max(), problem.steps.max());
        }
        let quiet = Options {
            solver: SatSolver::Batsat,
            max_memory: self.options.max_memory,
            cancellation: self.options.cancellation.clone(),
            ..Options::default()
        };
        let mut options = quiet.for_solving(problem.bounds.universe(), self.deadline);
        options.engine.budget = Some(budget);
        let answer = hol::solver(&problem, &options).ok()?.solve_assuming(&[]).ok()?;
        Some(matches!(answer, Assumed::Instance(_)))
    }
}

/// `problem` with each relation fixed to its value in `instance`, if nothing varies.
fn pinned(problem: &Problem, instance: &kodkod_core::Instance) -> Option<Problem> {
    let mut pinned = problem.clone();
    for relation in problem.bounds.relations() {
        let value = instance.tuples(relation, 0).filter(|_| !relation.varies())?;
        pinned.bounds.bound_exactly(relation, value.clone()).ok()?;
    }
    Some(pinned)
}
