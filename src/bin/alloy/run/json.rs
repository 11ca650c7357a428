//! Results as one JSON line for each command. The outcome follows the instances, so that they can stream.

use std::path::Path;
use std::time::Duration;

use alloy_star::{Command, Error, Instance, Search};
use serde_json::json;

use super::report::{Ending, Report, Stop, keyword};
use crate::json::{self, Line};

pub(super) struct Json<'a> {
    pub(super) file: &'a Path,
}

impl Report for Json<'_> {
    fn start(&self, command: &Command) -> String {
        Line::about(self.file)
            .key("index", &command.index())
            .key("name", &command.name())
            .key("kind", &keyword(command))
            .key("expect", &command.expect().map(u8::from))
            .open_array("instances")
    }

    fn instance(&self, _: &Command, _: &Search, number: usize, instance: &Instance) -> String {
        if number == 1 { json::text(instance) } else { format!(",{}", json::text(instance)) }
    }

    fn end(&self, _: &Command, search: &Search, ending: &Ending) -> String {
        let statistics = search.statistics();
        let mut line = Line::continued();
        line = match &ending.stop {
            Stop::Enough | Stop::Exhausted => line.key("outcome", &if ending.found > 0 { "sat" } else { "unsat" }),
            Stop::Failed(diagnostics) => line.key("outcome", &"error").first_error(diagnostics),
            Stop::CutShort(error) => line.key("outcome", &"timeout").key(
                "stopped",
                &json!({
                    "reason": reason(error),
                    "message": error.to_string(),
                    "states_exhausted": statistics.states_exhausted,
                }),
            ),
        };
        if let Some(best) = search.best_so_far() {
            line = line.key("best_so_far", best);
        }
        let stats = json!({
            "total_ms": milliseconds(statistics.total),
            "translate_ms": milliseconds(statistics.translation),
            "variables": statistics.variables,
            "clauses": statistics.clauses,
            "candidates": statistics.candidates,
        });
        format!("]{}", line.diagnostics("warnings", search.warnings()).key("stats", &stats).end())
    }
}

fn reason(error: &Error) -> &'static str {
    match error {
        Error::TimedOut => "time",
        Error::StepLimit(_) => "steps",
        Error::Cancelled => "cancelled",
        _ => "limit",
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}
