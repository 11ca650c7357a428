//! `--given`: the files of data that commands are solved within.

use std::path::Path;

use alloy_star::{Command, Data, Diagnostic, Header, Model};
use clap::builder::{BoolishValueParser, TypedValueParser};

use crate::output::diagnostics;

#[derive(clap::Args, Default)]
pub(crate) struct Given {
    /// Solve within data: JSON or XML, or one relation as CSV, TSV, an edge list or a DIMACS graph; may be repeated
    #[arg(short, long, value_name = "FILE|RELATION=FILE")]
    given: Vec<String>,

    /// Whether the first row of each table is a header [default: if it names the columns]
    #[arg(long, value_name = "yes|no", requires = "given", hide_possible_values = true, value_parser = header())]
    header: Option<Header>,
}

impl Given {
    /// Puts `commands` within the data, and gives the warnings about it.
    pub(crate) fn apply(&self, model: &Model, commands: &mut [Command]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let mut data = Data::new();
        for (relation, path) in self.given.iter().map(|argument| split(argument)) {
            let read = match relation {
                Some(relation) => Data::load_relation(model, relation, path, self.header.unwrap_or_default()),
                None => Data::load(path),
            };
            data = data.and(read.map_err(diagnostics::of)?);
        }
        for command in commands.iter_mut().filter(|_| !self.given.is_empty()) {
            // A doubt about a header may be what explains the error.
            *command = command.with_data(&data).map_err(|error| [&diagnostics::of(error), data.warnings()].concat())?;
        }
        Ok(data.warnings().to_vec())
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.given.iter().map(|argument| split(argument).1)
    }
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
