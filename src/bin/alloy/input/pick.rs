//! Finding the commands that a name, a pattern or an index stands for.

use alloy_star::{Command, Diagnostic, Model, Severity};
use wildmatch::WildMatch;

pub(crate) fn matches(pattern: &str, command: &Command) -> bool {
    match pattern.parse::<usize>() {
        Ok(index) => command.index() == index,
        Err(_) => WildMatch::new(pattern).matches(command.name()),
    }
}

/// The one command that `pattern` matches or, without a pattern, that the model has.
pub(crate) fn only(model: &Model, pattern: Option<&str>) -> Result<Command, Diagnostic> {
    let pattern = pattern.unwrap_or("*");
    let matching: Vec<_> = model.commands().filter(|command| matches(pattern, command)).collect();
    match &matching[..] {
        [command] => Ok(command.clone()),
        [] => Err(no_match(pattern, Some(model))),
        _ => {
            let error = Diagnostic::new(Severity::Error, "pick one command, by its name or index");
            Err(error.with_note(listing(matching.into_iter())))
        }
    }
}

/// The error for a pattern that matches nothing. It lists the commands if there is one model to list them of.
pub(crate) fn no_match(pattern: &str, model: Option<&Model>) -> Diagnostic {
    let error = Diagnostic::new(Severity::Error, format!("no command matches `{pattern}`"));
    match model {
        Some(model) => error.with_note(listing(model.commands())),
        None => error,
    }
}

fn listing(commands: impl Iterator<Item = Command>) -> String {
    let names: Vec<_> = commands.map(|command| format!("{} {}", command.index(), command.name())).collect();
    format!("the commands are: {}", names.join(", "))
}
