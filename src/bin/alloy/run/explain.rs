//! `--core`: why a command has no instance.

use std::borrow::Cow;

use alloy_star::{Command, Core, Diagnostic, Options, Search, Severity};
use serde::Serialize;

use crate::output::json::Line;

/// Explains a search that found nothing, in what is left of its time. The outcome stands even if this fails.
pub(super) fn explain(command: &Command, search: &Search, mut options: Options) -> Result<Option<Core>, Diagnostic> {
    options.timeout = options.timeout.map(|timeout| timeout.saturating_sub(search.statistics().total_time));
    command.core(&options).map_err(|error| {
        Diagnostic::new(Severity::Warning, format!("no core was found, as {error}"))
            .with_label(command.location().clone(), "")
    })
}

#[derive(Serialize)]
struct Place<'a> {
    file: Cow<'a, str>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

pub(super) fn json(line: Line, core: &Core) -> Line {
    let places = core.locations().iter().map(|location| {
        let (file, start, end) = (location.path().to_string_lossy(), location.start(), location.end());
        Place { file, line: start.line, column: start.column, end_line: end.line, end_column: end.column }
    });
    line.key("core", &places.collect::<Vec<_>>())
        .key("core_minimal", &core.is_minimal())
        .key("vacuous", &core.is_vacuous())
}
