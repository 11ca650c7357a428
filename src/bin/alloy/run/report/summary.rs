//! How each command fared, and the lines that close a run over several models.

use std::path::Path;
use std::time::Duration;

use alloy_star::{Command, Diagnostic, Search};

use super::{Ending, StopReason, verdict};
use crate::output::status::Status;
use crate::output::terminal::printable;
use crate::output::words::{count, duration, keyword};

/// The fate of a command, or of a model that did not load.
pub(crate) struct Record {
    pub(crate) file: String,
    /// As in `check safe`.
    pub(crate) name: String,
    pub(crate) status: Status,
    pub(crate) time: Duration,
    /// The outcome in one line.
    pub(crate) verdict: String,
    /// The errors, or the instance that should not exist.
    pub(crate) details: String,
    /// What was said of the answer, such as that it rests on wrap-around.
    pub(crate) warnings: String,
}

impl Record {
    pub(crate) fn not_loaded(file: &Path, errors: &[Diagnostic]) -> Record {
        Record {
            file: printable(&file.to_string_lossy()),
            name: "load".to_owned(),
            status: Status::Error,
            time: Duration::ZERO,
            verdict: errors.first().map(|error| printable(&error.message)).unwrap_or_default(),
            details: as_lines(errors),
            warnings: String::new(),
        }
    }

    pub(crate) fn solved(file: &Path, command: &Command, search: &Search, ending: &Ending, in_full: bool) -> Record {
        let status = ending.status(command);
        let name = format!("{} {}", keyword(command), command.name());
        let errors = if let StopReason::Failed(errors) = &ending.stop { errors.as_slice() } else { &[] };
        let mut record =
            Record { name, status, time: search.statistics().total_time, ..Record::not_loaded(file, errors) };
        if errors.is_empty() {
            record.verdict = verdict(command, search, ending);
        }
        if in_full {
            record.warnings = as_lines(search.warnings()) + &as_lines(&ending.warnings);
        }
        if in_full
            && status == Status::Unexpected
            && let Some(instance) = &ending.first
        {
            record.details = instance.to_string();
        }
        record
    }
}

fn as_lines(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| printable(&format!("{diagnostic}\n"))).collect()
}

/// What went wrong, one line each, and then the totals.
pub(crate) fn summary(records: &[Record], models: usize, time: Duration) -> String {
    let faults = records.iter().filter(|record| record.status != Status::Success);
    let faults: String = faults.map(|fault| format!("{}: {}: {}\n", fault.file, fault.name, fault.verdict)).collect();
    let number_of = |status| records.iter().filter(|record| record.status == status).count();
    let totals = [
        format!("{} as expected", number_of(Status::Success)),
        format!("{} not as expected", number_of(Status::Unexpected)),
        format!("{} cut short", number_of(Status::CutShort)),
        count(number_of(Status::Error), "error"),
    ];
    format!("\n{faults}{}: {} ({})\n", count(models, "model"), totals.join(", "), duration(time))
}
