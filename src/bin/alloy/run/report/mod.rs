//! What is said of a command, and when: as text or JSON, in a JUnit report, in a summary, and with `--verbose`.

pub(super) mod json;
pub(super) mod junit;
pub(super) mod summary;
pub(super) mod text;
pub(super) mod verbose;

use std::time::Duration;

use alloy_star::{Command, CommandKind, Core, Covered, Diagnostic, Error, Instance, Search, Value};

use crate::output::status::Status;
use crate::output::words::{count, judgement, noun};
use crate::output::{diagnostics, terminal};

/// A format for results. Each method gives the next piece of standard output.
pub(crate) trait Report {
    /// Comes first, and is printed with whatever comes next.
    fn start(&self, command: &Command) -> String;

    /// Comes for each instance as it is found.
    fn instance(&self, command: &Command, search: &Search, shown: &Shown) -> String;

    /// Comes once, last.
    fn end(&self, command: &Command, search: &Search, ending: &Ending) -> String;
}

/// An instance to show.
pub(crate) struct Shown<'a> {
    /// Counts from 1.
    pub(crate) number: usize,
    pub(crate) instance: &'a Instance,
    pub(crate) values: Evaluations,
}

/// Each expression of `--eval`, with its value.
pub(crate) type Evaluations = Vec<(String, Value)>;

pub(crate) fn values_as_text(values: &Evaluations) -> String {
    values.iter().map(|(expression, value)| terminal::printable(&format!("{expression} = {value}\n"))).collect()
}

/// How a search ended.
pub(crate) struct Ending {
    /// The number of instances found.
    pub(crate) found: usize,
    pub(crate) first: Option<Instance>,
    pub(crate) stop: StopReason,
    /// The values in the best instance so far, if there is one and they came quickly.
    pub(crate) best_values: Evaluations,
    /// What the evaluations have to warn of.
    pub(crate) warnings: Vec<Diagnostic>,
    /// Why none was found, if that was asked.
    pub(crate) core: Option<Core>,
    /// What is left of the time-out.
    pub(crate) time_left: Option<Duration>,
}

pub(crate) enum StopReason {
    /// As many instances were found as were asked for.
    Enough,
    /// There are no more.
    Exhausted,
    /// There may be more, but time or room ran out.
    CutShort(Error),
    Failed(Vec<Diagnostic>),
}

impl StopReason {
    pub(crate) fn after(error: Error, command: &Command) -> StopReason {
        if error.is_cut_short() {
            StopReason::CutShort(error)
        } else {
            StopReason::Failed(diagnostics::in_command(command, error))
        }
    }
}

impl Ending {
    pub(crate) fn status(&self, command: &Command) -> Status {
        match self.stop {
            StopReason::Failed(_) => Status::Error,
            StopReason::CutShort(_) => Status::CutShort,
            StopReason::Enough | StopReason::Exhausted => outcome_status(command, self.found > 0),
        }
    }
}

/// Without `expect`, a `run` should have an instance and a `check` no counterexample.
pub(crate) fn outcome_status(command: &Command, found_any: bool) -> Status {
    let wanted = command.expect().unwrap_or(command.kind() == CommandKind::Run);
    if found_any == wanted { Status::Success } else { Status::Unexpected }
}

/// How a search ended, in one line.
pub(crate) fn verdict(command: &Command, search: &Search, ending: &Ending) -> String {
    let noun = noun(command);
    let found = count(ending.found, noun);
    let judgement = judgement(command, ending.found > 0).to_owned() + certified(search);
    match (&ending.stop, ending.found) {
        (StopReason::Enough, _) => format!("found {found}{judgement}"),
        (StopReason::Exhausted, 0) => format!("no {noun} within the scope{judgement}"),
        (StopReason::Exhausted, _) => format!("found {found}{judgement}, and that is all"),
        (StopReason::CutShort(error), 0) if search.best_so_far().is_some() => {
            format!("no answer, as {error}; the best {noun} so far is not proved to be the best")
        }
        (StopReason::CutShort(error), 0) => format!("no answer, as {error}"),
        (StopReason::CutShort(error), _) => format!("stopped at {found}, as {error}; there may be more"),
        (StopReason::Failed(_), 0) => "no answer, because of an error".to_owned(),
        (StopReason::Failed(_), _) => format!("stopped at {found} by an error"),
    }
}

/// What is added to a verdict that has a certificate.
pub(crate) fn certified(search: &Search) -> &'static str {
    match search.certificate().map(|certificate| certificate.covers()) {
        None => "",
        Some(Covered::Problem) => "; certified",
        Some(Covered::LastCandidateProblem) => "; the last candidate problem is certified",
        Some(_) => "; the last verification is certified",
    }
}
