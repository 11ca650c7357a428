//! The running commentary of `--verbose`.

use std::sync::Arc;

use alloy_star::{Command, Progress, ProgressCallback, Round, Tuples};

use crate::output::terminal;
use crate::output::words::{count, duration};

/// Writes each step at once, under the command's name, as commands may run side by side.
pub(crate) fn commentary(command: &Command) -> ProgressCallback {
    let name = command.name().to_owned();
    Arc::new(move |progress| {
        let lines: String = lines(progress).iter().map(|line| format!("[{name}] {line}\n")).collect();
        terminal::tell(&lines);
    })
}

fn lines(progress: &Progress) -> Vec<String> {
    match progress {
        Progress::Translating => vec!["translating".to_owned()],
        Progress::Solving { states, variables, clauses, .. } => {
            let sizes = [count(*states, "state"), count(*variables, "variable"), count(*clauses, "clause")];
            vec![format!("solving: {}", sizes.join(", "))]
        }
        Progress::Round(round) => round_lines(round),
        Progress::Certifying => vec!["certifying".to_owned()],
        _ => Vec::new(),
    }
}

fn round_lines(round: &Round) -> Vec<String> {
    let indent = "  ".repeat(round.depth);
    let verdict = if round.verified { "stands" } else { "is refuted" };
    let search = duration(round.search_time);
    let verify = duration(round.verify_time);
    let values = |role: &str, values: &[(String, Tuples)]| -> Vec<String> {
        values.iter().map(|(name, value)| format!("{indent}  {role} {name} = {value}")).collect()
    };
    let heading = format!("{indent}round {}: the candidate {verdict} (search {search}, check {verify})", round.number);
    [vec![heading], values("candidate", &round.candidate), values("counterexample", &round.counterexample)].concat()
}
