//! `--core`: why a command has no instance.

use alloy_star::{Command, Core, Diagnostic, Options, Search, Severity};

/// Explains a search that found nothing, in what is left of its time. The outcome stands even if this fails.
pub(super) fn explain(command: &Command, search: &Search, mut options: Options) -> Result<Option<Core>, Diagnostic> {
    options.timeout = options.timeout.map(|timeout| timeout.saturating_sub(search.statistics().total_time));
    command.core(&options).map_err(|error| {
        Diagnostic::new(Severity::Warning, format!("no core was found, as {error}"))
            .with_label(command.location().clone(), "")
    })
}
