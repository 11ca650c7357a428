//! Turns of phrase that several subcommands use.

use std::time::Duration;

use alloy_star::{Command, CommandKind};

/// As in "1 error" and "2 errors".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(crate) fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds if seconds < 0.01 => format!("{:.1} ms", seconds * 1000.0),
        seconds if seconds < 1.0 => format!("{:.0} ms", seconds * 1000.0),
        seconds => format!("{seconds:.1} s"),
    }
}

/// The word that the command begins with.
pub(crate) fn keyword(command: &Command) -> &'static str {
    if command.kind() == CommandKind::Run { "run" } else { "check" }
}

/// What the command looks for.
pub(crate) fn noun(command: &Command) -> &'static str {
    if command.kind() == CommandKind::Run { "instance" } else { "counterexample" }
}

/// Whether the command found what it looks for.
pub(crate) fn finding(command: &Command, found_any: bool) -> String {
    match (found_any, command.kind()) {
        (true, CommandKind::Run) => "found an instance".to_owned(),
        (true, _) => "found a counterexample".to_owned(),
        (false, _) => format!("no {} within the scope", noun(command)),
    }
}

/// How an outcome compares with `expect`, as the end of a sentence.
pub(crate) fn judgement(command: &Command, found_any: bool) -> &'static str {
    match command.expect() {
        None => "",
        Some(expected) if expected == found_any => ", as expected",
        Some(true) => ", but one was expected",
        Some(false) => ", but none was expected",
    }
}
