//! A command's scope, taken apart the way Alloy 6 reports it.

use alloy_star::{Command, CommandKind};

/// A part that the command leaves open is `None`.
#[derive(Default)]
pub(super) struct ScopeParts {
    pub(super) overall: Option<i32>,
    pub(super) bitwidth: Option<i32>,
    pub(super) sequences: Option<i32>,
    pub(super) min_steps: Option<i32>,
    /// `i32::MAX` for `1.. steps`.
    pub(super) max_steps: Option<i32>,
    /// The other entries, as written.
    pub(super) sigs: Vec<String>,
}

impl ScopeParts {
    /// Reads the command's display form, `Run NAME for OVERALL but ENTRY, ENTRY expect N`.
    pub(super) fn of(command: &Command) -> ScopeParts {
        let text = command.to_string();
        let text = text.split_once(" for ").map_or("", |(_, scope)| scope);
        let text = text.split_once(" expect ").map_or(text, |(scope, _)| scope);
        let mut scope = ScopeParts::default();
        for entry in text.split(" but ").flat_map(|part| part.split(", ")).filter(|entry| !entry.is_empty()) {
            if scope.take(entry).is_none() {
                scope.sigs.push(entry.to_owned());
            }
        }
        scope
    }

    /// Takes an entry that is not about a sig.
    fn take(&mut self, entry: &str) -> Option<()> {
        let number = |text: &str| text.trim().parse().ok();
        match entry.rsplit_once(' ') {
            None => self.overall = Some(number(entry)?),
            Some((amount, "Int" | "int")) => self.bitwidth = Some(number(amount)?),
            Some((amount, "seq")) => self.sequences = Some(number(amount)?),
            Some((amount, "steps")) => {
                let exact = amount.strip_prefix("exactly");
                let amount = exact.unwrap_or(amount);
                if let Some((low, high)) = amount.split_once("..") {
                    self.min_steps = number(low);
                    self.max_steps = number(high).or(Some(i32::MAX));
                } else {
                    self.min_steps = exact.and_then(number);
                    self.max_steps = number(amount);
                }
            }
            Some(_) => return None,
        }
        Some(())
    }

    /// The command as Alloy 6 prints it: the built-in entries come first, and no comma comes before the steps.
    pub(super) fn title(&self, command: &Command) -> String {
        let bitwidth = self.bitwidth.map(|bits| format!("{bits} int"));
        let sequences = self.sequences.map(|length| format!("{length} seq"));
        let numbers = joined([bitwidth, sequences], ", ");
        let steps = self.max_steps.map(|max| match (self.min_steps, max) {
            (None, _) => format!("{max} steps"),
            (Some(min), i32::MAX) => format!("{min}.. steps"),
            (Some(min), _) => format!("{min}..{max} steps"),
        });
        let built_in = joined([Some(numbers), steps], " ");
        let entries = joined([Some(built_in), Some(self.sigs.join(", "))], ", ");
        let scope = joined([self.overall.map(|overall| overall.to_string()), Some(entries)], " but ");
        let verb = if command.kind() == CommandKind::Run { "Run" } else { "Check" };
        let name = format!("{verb} {}", command.name());
        let expect = command.expect().map(|expect| format!("expect {}", u8::from(expect)));
        let scoped = joined([Some(name), Some(scope)], " for ");
        joined([Some(scoped), expect], " ")
    }
}

fn joined(parts: [Option<String>; 2], separator: &str) -> String {
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}
