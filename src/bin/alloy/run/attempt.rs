//! One attempt at a command: its instances, with the values of `--eval` in each.

use std::time::{Duration, Instant};

use alloy_star::{Cancellation, Command, Diagnostic, Error, Instance, Options, Search};

use super::args::Args;
use super::report::{Ending, Evaluations, Shown, StopReason};

/// The time that evaluations have beyond the time-out, so that an instance found at the last moment still gets them.
const EVALUATION_GRACE: Duration = Duration::from_millis(200);

/// Takes as many instances from `search` as `args` ask for, and calls `show` for each as it comes.
pub(super) fn enumerate(
    args: &Args,
    command: &Command,
    options: &Options,
    deadline: Option<Instant>,
    search: &mut Search,
    show: impl FnMut(&Search, &Shown),
) -> Ending {
    let mut attempt = Attempt { args, options, deadline, found: 0, first: None, warnings: Vec::new() };
    let mut stop = match attempt.show_instances(search, show) {
        Ok(stop) => stop,
        // Ctrl-C also reaches an external solver, which may die of it before the search is told to stop.
        Err(_) if options.cancellation.is_cancelled() => StopReason::CutShort(Error::Cancelled),
        Err(error) => StopReason::after(error, command),
    };
    let mut best_values = Vec::new();
    match attempt.evaluate_best(search) {
        Ok(values) => best_values = values,
        Err(error) if error.is_cut_short() => {}
        Err(error) => stop = StopReason::after(error, command),
    }
    let time_left = attempt.time_left();
    let Attempt { found, first, warnings, .. } = attempt;
    Ending { found, first, stop, best_values, warnings, core: None, time_left }
}

struct Attempt<'a> {
    args: &'a Args,
    /// For evaluations.
    options: &'a Options,
    deadline: Option<Instant>,
    found: usize,
    first: Option<Instance>,
    warnings: Vec<Diagnostic>,
}

impl Attempt<'_> {
    fn show_instances(
        &mut self,
        search: &mut Search,
        mut show: impl FnMut(&Search, &Shown),
    ) -> Result<StopReason, Error> {
        while self.found < self.args.instance_limit() {
            let Some(instance) = search.next().transpose()? else { return Ok(StopReason::Exhausted) };
            let mut options = self.options.clone();
            options.timeout = self.time_left().map(|time| time + EVALUATION_GRACE);
            let values = self.evaluate(&instance, &options)?;
            self.found += 1;
            show(search, &Shown { number: self.found, instance: &instance, values });
            self.first.get_or_insert(instance);
        }
        Ok(StopReason::Enough)
    }

    /// The search has used up the time or been cancelled, so this has a short time and a handle of its own.
    fn evaluate_best(&mut self, search: &Search) -> Result<Evaluations, Error> {
        let Some(best) = search.best_so_far() else { return Ok(Vec::new()) };
        let mut options = self.options.clone();
        options.cancellation = Cancellation::new();
        options.timeout = Some(EVALUATION_GRACE);
        self.evaluate(best, &options)
    }

    /// An expression is warned of once, however many instances there are.
    fn evaluate(&mut self, instance: &Instance, options: &Options) -> Result<Evaluations, Error> {
        let mut values = Vec::new();
        for text in &self.args.eval {
            let (value, new_warnings) = instance.evaluate_with_warnings(text, 0, options)?;
            let is_about_text = |warning: &Diagnostic| warning.location().is_some_and(|place| place.text() == text);
            if !self.warnings.iter().any(is_about_text) {
                self.warnings.extend(new_warnings);
            }
            values.push((text.clone(), value));
        }
        Ok(values)
    }

    fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}
