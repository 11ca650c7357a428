//! Results in plain words and tables.

use std::path::Path;

use alloy_star::{Command, Instance, Search};
use anstyle::{AnsiColor, Style};

use super::{Ending, Evaluations, Report, Shown, StopReason, certified, outcome_status, values_as_text};
use crate::output::diagnostics::render_result;
use crate::output::status::Status;
use crate::output::terminal::printable;
use crate::output::words::{count, duration, finding, judgement, keyword, noun};

pub(crate) struct Text {
    pub(crate) colour: bool,
    /// Whether more than one instance was asked for.
    pub(crate) enumerating: bool,
}

impl Report for Text {
    fn start(&self, command: &Command) -> String {
        let style = self.style(Style::new().bold());
        format!("{style}{} {}{style:#}: ", keyword(command), command.name())
    }

    fn instance(&self, command: &Command, search: &Search, shown: &Shown) -> String {
        let number = shown.number;
        let mut text = if number == 1 { self.answer(command, search, true) } else { String::new() };
        if self.enumerating {
            text += &format!("\n── {} {number} ──\n", noun(command));
        }
        text + &values_or_tables(shown.instance, &shown.values)
    }

    fn end(&self, command: &Command, search: &Search, ending: &Ending) -> String {
        let noun = noun(command);
        let found = ending.found;
        let text = match &ending.stop {
            StopReason::Exhausted if found == 0 => {
                let core = ending.core.as_ref().map(|core| render_result(&[core.to_diagnostic()]));
                self.answer(command, search, false) + &core.unwrap_or_default()
            }
            StopReason::Enough if !self.enumerating => String::new(),
            StopReason::Enough => format!("\nStopped at {}; there may be more.\n", count(found, noun)),
            StopReason::Exhausted => format!("\nThat is all: {}.\n", count(found, noun)),
            StopReason::CutShort(error) if found == 0 => {
                self.verdict(search, Status::CutShort, &format!("no answer, as {error}"))
                    + &how_far(command, search, ending)
            }
            StopReason::CutShort(error) => {
                let words = format!("\nStopped at {}, as {error}; there may be more", count(found, noun));
                self.verdict(search, Status::CutShort, &words)
            }
            StopReason::Failed(_) if found == 0 => {
                self.verdict(search, Status::Error, "no answer, because of an error")
            }
            StopReason::Failed(_) => self.verdict(search, Status::Error, "\nStopped by an error"),
        };
        // Tables need a blank line after them; bare verdicts read better as a list.
        if found > 0 || search.best_so_far().is_some() { text + "\n" } else { text }
    }
}

impl Text {
    /// Comes before the commands of a model, when there are several models.
    pub(crate) fn heading(&self, file: &Path) -> String {
        let style = self.style(Style::new().bold().underline());
        format!("\n{style}{}{style:#}\n", printable(&file.to_string_lossy()))
    }

    fn answer(&self, command: &Command, search: &Search, found_any: bool) -> String {
        let words = finding(command, found_any) + judgement(command, found_any) + certified(search);
        self.verdict(search, outcome_status(command, found_any), &words)
    }

    fn verdict(&self, search: &Search, status: Status, words: &str) -> String {
        let colour = match status {
            Status::Success => AnsiColor::Green,
            Status::CutShort | Status::Interrupted => AnsiColor::Yellow,
            Status::Unexpected | Status::Error => AnsiColor::Red,
        };
        let style = self.style(colour.on_default());
        format!("{style}{words}{style:#} ({})\n", duration(search.statistics().total_time))
    }

    fn style(&self, style: Style) -> Style {
        if self.colour { style } else { Style::new() }
    }
}

/// What a search that was cut short has to show for itself.
fn how_far(command: &Command, search: &Search, ending: &Ending) -> String {
    match (search.best_so_far(), search.statistics().states_exhausted) {
        (Some(best), _) => {
            let shown = values_or_tables(best, &ending.best_values);
            format!("The best found so far, which is not proved to be the best:\n{shown}")
        }
        (None, 0) => String::new(),
        (None, states) => {
            format!("No {} has up to {}; a longer one may exist.\n", noun(command), count(states, "state"))
        }
    }
}

fn values_or_tables(instance: &Instance, values: &Evaluations) -> String {
    if values.is_empty() { instance.to_string() } else { values_as_text(values) }
}
