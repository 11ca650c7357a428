//! `--given`: the files of data that commands are solved within.

use std::path::Path;

use alloy_star::{Command, Data, Diagnostic, Header, Model, Severity};
use clap::builder::{BoolishValueParser, TypedValueParser};

use crate::output::diagnostics;

/// What `--undirected` stands for without a value.
const EVERY_RELATION: &str = "*";

#[derive(clap::Args, Default)]
pub(crate) struct Given {
    /// Solve within data: JSON or XML, or one relation as CSV, TSV, an edge list or a DIMACS graph; may be repeated
    #[arg(short, long, value_name = "FILE|RELATION=FILE")]
    given: Vec<String>,

    /// Whether the first row of each table is a header [default: if it names the columns]
    #[arg(long, value_name = "yes|no", requires = "given", hide_possible_values = true, value_parser = header())]
    header: Option<Header>,

    /// Read each edge of a table or an edge list both ways; with `=RELATION`, only those of that relation
    #[arg(long, value_name = "RELATION", requires = "given", num_args = 0..=1, require_equals = true,
        default_missing_value = EVERY_RELATION)]
    undirected: Vec<String>,
}

impl Given {
    /// Puts `commands` within the data, and gives the warnings about it.
    pub(crate) fn apply(&self, model: &Model, commands: &mut [Command]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let data = self.read(model)?;
        if !self.given.is_empty() {
            // A doubt about a header may be what explains the error.
            let with_warnings = |error| [&diagnostics::of(error), data.warnings()].concat();
            for command in commands {
                *command = command.with_data(&data).map_err(with_warnings)?;
            }
        }
        Ok(data.warnings().to_vec())
    }

    fn read(&self, model: &Model) -> Result<Data, Vec<Diagnostic>> {
        let relations = || self.given.iter().filter_map(|argument| split(argument).0);
        let is_unmatched =
            |name: &&String| *name != EVERY_RELATION && !relations().any(|relation| means(name, relation));
        if let Some(name) = self.undirected.iter().find(is_unmatched) {
            let message = format!("`--undirected` names `{name}`, but no `--given {name}=FILE` does");
            return Err(vec![Diagnostic::new(Severity::Error, message)]);
        }
        let mut as_written = Data::new();
        let mut both_ways = Data::new();
        for (relation, path) in self.given.iter().map(|argument| split(argument)) {
            let read = match relation {
                Some(relation) => Data::load_relation(model, relation, path, self.header.unwrap_or_default()),
                None => Data::load(path),
            };
            let read = read.map_err(diagnostics::of)?;
            if relation.is_some_and(|relation| self.undirected.iter().any(|name| means(name, relation))) {
                both_ways = both_ways.and(read);
            } else {
                as_written = as_written.and(read);
            }
        }
        Ok(if self.undirected.is_empty() { as_written } else { both_ways.undirected(model).and(as_written) })
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.given.iter().map(|argument| split(argument).1)
    }
}

/// Whether a value of `--undirected` stands for `relation`. Either may lack the name of its sig.
fn means(name: &str, relation: &str) -> bool {
    let ends_in = |whole: &str, end: &str| whole.ends_with(&format!(".{end}"));
    [EVERY_RELATION, relation].contains(&name) || ends_in(name, relation) || ends_in(relation, name)
}

/// A file may have `=` in its own name.
fn split(argument: &str) -> (Option<&str>, &Path) {
    match argument.split_once('=') {
        Some((relation, path)) if !Path::new(argument).exists() => (Some(relation.trim()), Path::new(path)),
        _ => (None, Path::new(argument)),
    }
}

fn header() -> impl TypedValueParser<Value = Header> {
    BoolishValueParser::new().map(|is_present| if is_present { Header::Present } else { Header::Absent })
}
