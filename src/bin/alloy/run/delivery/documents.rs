//! Gathers instances for the formats that are documents, and meanwhile prints a line for each command.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use alloy_star::{Command, Instance, Search};

use crate::lock::lock;
use crate::output::words::keyword;
use crate::run::report::{Ending, Report, Shown, values_as_text, verdict};

/// By model and command, whichever finishes first.
#[derive(Default)]
pub(super) struct Documents(Mutex<BTreeMap<(PathBuf, usize), Found>>);

/// What a command found, and in a few words how its search ended.
pub(super) struct Found {
    pub(super) command: Command,
    pub(super) instances: Vec<Instance>,
    pub(super) verdict: String,
    pub(super) time_left: Option<Duration>,
}

impl Found {
    pub(super) fn model(&self) -> &Path {
        self.command.location().path()
    }
}

impl Documents {
    pub(super) fn into_found(self) -> Vec<Found> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner).into_values().collect()
    }

    fn update(&self, command: &Command, change: impl FnOnce(&mut Found)) {
        let mut all = lock(&self.0);
        let nothing =
            || Found { command: command.clone(), instances: Vec::new(), verdict: String::new(), time_left: None };
        let key = (command.location().path().to_owned(), command.index());
        change(all.entry(key).or_insert_with(nothing));
    }
}

impl Report for Documents {
    fn start(&self, _: &Command) -> String {
        String::new()
    }

    fn instance(&self, command: &Command, _: &Search, shown: &Shown) -> String {
        self.update(command, |found| found.instances.push(shown.instance.clone()));
        values_as_text(&shown.values)
    }

    fn end(&self, command: &Command, search: &Search, ending: &Ending) -> String {
        let verdict = verdict(command, search, ending);
        let line = format!("{} {}: {verdict}\n", keyword(command), command.name());
        self.update(command, |found| {
            found.instances.extend(search.best_so_far().filter(|_| ending.found == 0).cloned());
            found.verdict = verdict;
            found.time_left = ending.time_left;
        });
        line + &values_as_text(&ending.best_values)
    }
}
