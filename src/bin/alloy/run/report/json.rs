//! Results as one JSON line for each command. The outcome follows the instances, so that they can stream.

use std::path::Path;
use std::time::Duration;

use alloy_star::{Certificate, Command, Covered, Error, Instance, Search, Statistics, Value};
use serde::Serialize;

use super::{Ending, Evaluations, Report, Shown, StopReason};
use crate::output::json::{self, JsonLine, Place};
use crate::output::words::keyword;

pub(crate) struct Json<'a> {
    pub(crate) file: &'a Path,
}

impl Report for Json<'_> {
    fn start(&self, command: &Command) -> String {
        JsonLine::about(self.file)
            .key("index", &command.index())
            .key("name", &command.name())
            .key("kind", &keyword(command))
            .key("expect", &command.expect().map(u8::from))
            .open_array("instances")
    }

    fn instance(&self, _: &Command, _: &Search, shown: &Shown) -> String {
        let entry = json::text(&Entry::new(shown.instance, &shown.values));
        if shown.number == 1 { entry } else { format!(",{entry}") }
    }

    fn end(&self, _: &Command, search: &Search, ending: &Ending) -> String {
        let outcome = |outcome| JsonLine::continued().key("outcome", &outcome);
        let mut line = match &ending.stop {
            StopReason::Enough | StopReason::Exhausted => outcome(if ending.found > 0 { "sat" } else { "unsat" }),
            StopReason::CutShort(error) => outcome("timeout").key("stopped", &Stopped::new(error, search.statistics())),
            StopReason::Failed(diagnostics) => outcome("error").first_error(diagnostics),
        };
        if let Some(best) = search.best_so_far() {
            line = line.key("best_so_far", &Entry::new(best, &ending.best_values));
        }
        if let Some(certificate) = search.certificate() {
            line = line.key("certificate", &Certified::new(certificate));
        }
        if let Some(core) = &ending.core {
            let places: Vec<_> = core.locations().iter().map(Place::of).collect();
            line = line.key("core", &places).key("core_minimal", &core.is_minimal()).key("vacuous", &core.is_vacuous());
        }
        let warnings = [search.warnings(), &ending.warnings].concat();
        line = line.diagnostics("warnings", &warnings).key("stats", &Stats::new(search.statistics()));
        format!("]{}", line.end())
    }
}

#[derive(Serialize)]
struct Entry<'a> {
    #[serde(flatten)]
    instance: &'a Instance,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    evaluations: Vec<Evaluation<'a>>,
}

impl<'a> Entry<'a> {
    fn new(instance: &'a Instance, values: &'a Evaluations) -> Entry<'a> {
        let evaluations = values.iter().map(|(expression, value)| Evaluation { expression, value }).collect();
        Entry { instance, evaluations }
    }
}

#[derive(Serialize)]
struct Evaluation<'a> {
    expression: &'a str,
    value: &'a Value,
}

#[derive(Serialize)]
struct Stopped {
    reason: &'static str,
    message: String,
    states_exhausted: usize,
}

impl Stopped {
    fn new(error: &Error, statistics: &Statistics) -> Stopped {
        let reason = match error {
            Error::TimedOut => "time",
            Error::Cancelled => "cancelled",
            Error::StepLimit(_) => "steps",
            Error::OutOfMemory(_) => "memory",
            _ => "limit",
        };
        Stopped { reason, message: error.to_string(), states_exhausted: statistics.states_exhausted }
    }
}

#[derive(Serialize)]
struct Certified {
    covers: &'static str,
    variables: usize,
    clauses: usize,
    proof_steps: u64,
}

impl Certified {
    fn new(certificate: &Certificate) -> Certified {
        let covers = match certificate.covers() {
            Covered::Problem => "problem",
            Covered::LastCandidateProblem => "last_candidate_problem",
            _ => "last_verification",
        };
        Certified {
            covers,
            variables: certificate.variables(),
            clauses: certificate.clauses(),
            proof_steps: certificate.proof_steps(),
        }
    }
}

#[derive(Serialize)]
struct Stats {
    total_ms: f64,
    translate_ms: f64,
    variables: usize,
    clauses: usize,
    candidates: usize,
}

impl Stats {
    fn new(statistics: &Statistics) -> Stats {
        let milliseconds = |time: Duration| time.as_micros() as f64 / 1000.0;
        let &Statistics { total_time, translate_time, variables, clauses, candidates, .. } = statistics;
        let total_ms = milliseconds(total_time);
        let translate_ms = milliseconds(translate_time);
        Stats { total_ms, translate_ms, variables, clauses, candidates }
    }
}
