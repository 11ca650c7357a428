//! Commands, as users of a model see them.

use std::fmt;

use crate::scopes;
use crate::source::{Files, Location};
use crate::syntax::ast::CommandKind;
use crate::types::{Goal, Program};

/// A `run` or `check` of the root module. It displays as in Alloy: `Run show for 2`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Command {
    /// Its place among the commands, from 0.
    pub index: usize,
    /// Its label, else the name of what it runs or checks, else one like `run$1`.
    pub name: String,
    /// Whether it is a `run` or a `check`.
    pub kind: CommandKind,
    /// Whether its `expect` predicts an instance or counterexample, if it has one.
    pub expect: Option<bool>,
    /// Its text.
    pub location: Location,
    /// Whether it may solve several problems in turn. See [`Model::next_stage`](crate::Model::next_stage).
    pub is_staged: bool,
    scope: String,
}

impl Command {
    pub(crate) fn all(program: &Program, files: &Files) -> Vec<Self> {
        let chains = program.commands.iter().filter_map(|chain| chain.split_last()).enumerate();
        chains.map(|(index, (last, earlier))| Self::new(index, earlier, last, program, files)).collect()
    }

    /// A chain goes by its `last` link.
    fn new(index: usize, earlier: &[Goal], last: &Goal, program: &Program, files: &Files) -> Self {
        let words = |span| files.snippet(span).split_whitespace().collect::<Vec<_>>().join(" ");
        let entries = last.scope.entries.iter().map(|entry| words(entry.span)).collect::<Vec<_>>().join(", ");
        Self {
            index,
            name: last.kind.command_name(last.label.as_deref(), index),
            kind: last.kind,
            expect: last.expect,
            location: files.locate(earlier.first().unwrap_or(last).span.to(last.span)),
            is_staged: !earlier.is_empty() || scopes::growth_steps(program, last) > 0,
            scope: match (last.scope.overall, entries.is_empty()) {
                (None, true) => entries,
                (None, false) => format!(" for {entries}"),
                (Some(overall), true) => format!(" for {overall}"),
                (Some(overall), false) => format!(" for {overall} but {entries}"),
            },
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.kind == CommandKind::Run { "Run" } else { "Check" };
        write!(f, "{verb} {}{}", self.name, self.scope)?;
        self.expect.map_or(Ok(()), |expect| write!(f, " expect {}", u8::from(expect)))
    }
}
