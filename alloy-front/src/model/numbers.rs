//! What the bitwidth may do to a command's numbers: which atoms they need, and what to warn of.

use kodkod_circuit::Interval;
use kodkod_core::ranges::{Excess, atoms_wanted, numbers_that_may_wrap};
use kodkod_core::{Instance, Integers, Problem};

use super::checked::Model;
use crate::diagnostic::{Diagnostic, Label, Severity, publish_all};
use crate::lowering::Lowered;
use crate::scopes::{self, WIDEST_WITH_ALL_ATOMS};

/// The most expressions that one warning points at.
const MAX_LABELS: usize = 3;
/// The advice that holds whatever the scope.
const EXACT_IS_THE_CURE: &str = "`--integers exact` computes without wrap-around";

/// Numbers that may leave the bitwidth, or have no atom. There is one at least.
#[derive(Debug)]
pub struct Suspects(pub(super) Vec<Excess>);

impl Suspects {
    /// The numbers of `problem` that wrap-around may change.
    pub fn of_wrapping(problem: &Problem) -> Option<Suspects> {
        Suspects::among(numbers_that_may_wrap(problem))
    }

    /// Whether one has a say in which instance is the best.
    pub fn is_optimised(&self) -> bool {
        self.0.iter().any(|excess| excess.is_optimised)
    }

    pub(super) fn among(excesses: Vec<Excess>) -> Option<Suspects> {
        (!excesses.is_empty()).then_some(Suspects(excesses))
    }
}

impl Model {
    /// A warning that points at the `suspects` of `lowered` and names the cure for wrap-around.
    pub fn wrap_around_warning(&self, lowered: &Lowered, suspects: Option<&Suspects>, message: String) -> Diagnostic {
        let bitwidth = lowered.problem().bitwidth;
        let warning = self.pointing_at(lowered, suspects, message, &format!("integers have {bitwidth} bits here"));
        match self.sufficient_bitwidth(lowered, numbers_that_may_wrap) {
            Some(bits) => warning.with_note(format!("{EXACT_IS_THE_CURE}, and so does a scope of `{bits} Int`")),
            None => warning.with_note(EXACT_IS_THE_CURE),
        }
    }

    /// The same stage of the same command, with exact integers. Its instances extend the `earlier` one.
    ///
    /// # Errors
    /// As for [`Model::lower`].
    pub fn with_exact_integers(
        &self,
        lowered: &Lowered,
        earlier: Option<(&Lowered, &Instance)>,
    ) -> Result<Lowered, Diagnostic> {
        let mut stage = lowered.stage.clone();
        stage.options.integers = Some(Integers::Exact);
        self.lower_stage(stage, earlier)
    }

    /// The numbers to give atoms to, if the bitwidth follows from data and some of them have none in `lowered`.
    pub(super) fn further_atoms(&self, lowered: &Lowered) -> Option<Interval> {
        let problem = lowered.problem();
        let is_open_to_us = problem.integers == Integers::Exact
            && lowered.stage.variation.numbers.is_none()
            && scopes::follows_data(self.goal(&lowered.stage), &self.data);
        let wanted = is_open_to_us.then(|| atoms_wanted(problem, scopes::numbers_of(&self.data)))?;
        (!Interval::of_bitwidth(problem.bitwidth).contains(wanted)).then_some(wanted)
    }

    /// Warns of each literal and count that the bitwidth cannot hold.
    pub(super) fn warn_of_large_numbers(&self, lowered: &mut Lowered) {
        if lowered.numbers.too_large.is_empty() {
            return;
        }
        let cure = match self.sufficient_bitwidth(lowered, numbers_that_may_wrap) {
            Some(bits) => format!("`{bits} Int` in the scope would do"),
            None => EXACT_IS_THE_CURE.to_owned(),
        };
        let reports = lowered.numbers.too_large.iter().map(|report| report.clone().note(&cure)).collect();
        lowered.warnings.extend(publish_all(reports, Severity::Warning, &self.files));
    }

    /// A bitwidth at which `find` finds nothing, even at the command's largest scope. More atoms can make for larger
    /// numbers, so the candidate is tried.
    pub(super) fn sufficient_bitwidth(&self, lowered: &Lowered, find: fn(&Problem) -> Vec<Excess>) -> Option<u32> {
        let integers = &lowered.scopes.integers;
        if !integers.is_complete() && integers.bitwidth > 0 {
            return None;
        }
        let mut stage = lowered.stage.clone();
        stage.variation.round = scopes::growth_steps(&self.program, self.goal(&stage));
        if stage.variation.round == usize::MAX {
            return None;
        }
        let largest = self.lower_as_stated(stage.clone(), None).ok()?;
        let mut bits = largest.numbers.bitwidth_needed.max(largest.problem().bitwidth + 1);
        for excess in find(largest.problem()) {
            if excess.is_open {
                return None;
            }
            bits = bits.max(excess.range.bitwidth()?);
        }
        if bits > WIDEST_WITH_ALL_ATOMS {
            return None;
        }
        stage.variation.numbers = Some(Interval::of_bitwidth(bits));
        let widened = self.lower_as_stated(stage, None).ok()?;
        find(widened.problem()).is_empty().then_some(bits)
    }

    pub(super) fn pointing_at(
        &self,
        lowered: &Lowered,
        suspects: Option<&Suspects>,
        message: String,
        scope: &str,
    ) -> Diagnostic {
        let mut warning = Diagnostic::new(Severity::Warning, message);
        for excess in suspects.iter().flat_map(|suspects| &suspects.0) {
            let place = match lowered.numbers.spans.get(&excess.number) {
                Some(span) => self.files.locate(*span),
                None => lowered.origins()[excess.constraint].clone(),
            };
            let is_new =
                |label: &Label| label.location.path() != place.path() || label.location.range() != place.range();
            if warning.labels.len() < MAX_LABELS && warning.labels.iter().all(is_new) {
                warning = warning.with_label(place, describe(excess, lowered));
            }
        }
        warning.with_label(self.files.locate(self.goal(&lowered.stage).span), scope)
    }
}

fn describe(excess: &Excess, lowered: &Lowered) -> String {
    let problem = lowered.problem();
    let is_shift = problem.integers == Integers::Wrap && Interval::of_bitwidth(problem.bitwidth).contains(excess.range);
    match excess.range.extreme() {
        _ if is_shift => "this shift depends on the bitwidth".to_owned(),
        Some(extreme) => format!("this may reach {extreme}"),
        None => "this may be very large".to_owned(),
    }
}
