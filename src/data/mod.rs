//! Partial instances: from values, files and earlier instances to tables of names.

mod columns;
mod delimited;
mod dimacs;
mod doubts;
#[cfg(feature = "petgraph")]
mod graph;
mod header;
mod json;
mod read;
mod rows;
mod source;
mod undirected;
mod xml;

use std::sync::Arc;

use alloy_front::{Coverage, Diagnostic, Severity, Table};
use serde::Serialize;

use crate::error::Error;
use crate::model::Command;
pub use header::Header;

/// A partial instance: tuples that sigs and fields must or may hold, in the caller's own atom names.
///
/// A relation is named as in `Node`, `Node.edge` or just `edge`. A parameter of the pred being run can be given too.
/// A row is a name, a number, or a tuple, array or struct of those. A fault shows in
/// [`Command::with_data`](crate::Command::with_data).
///
/// ```
/// use alloy_star::{Data, Model, Options};
///
/// let model = Model::parse("sig City { road: set City }  pred hub[c: City] { City - c in c.road }  run hub")?;
/// let map = Data::new().exactly("road", [("Oslo", "Bergen"), ("Oslo", "Bodø"), ("Bergen", "Oslo")]);
/// let found = model.command("hub")?.with_data(&map)?.solve(&Options::default())?.expect("there is a hub");
/// assert_eq!(found.skolem("$hub_c").expect("a parameter").atoms(), ["Oslo"]);
/// # Ok::<(), alloy_star::Error>(())
/// ```
///
/// It deserializes from the JSON that [`Data::parse`] reads.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Data {
    tables: Vec<Arc<Table>>,
    warnings: Vec<Diagnostic>,
    fault: Option<Diagnostic>,
}

impl Data {
    /// Nothing is given yet.
    pub fn new() -> Data {
        Data::default()
    }

    /// `relation` holds `rows` and no others.
    pub fn exactly(self, relation: &str, rows: impl IntoIterator<Item = impl Serialize>) -> Data {
        self.with_rows(relation, Coverage::Exactly, rows)
    }

    /// `relation` holds `rows`, and perhaps others.
    pub fn at_least(self, relation: &str, rows: impl IntoIterator<Item = impl Serialize>) -> Data {
        self.with_rows(relation, Coverage::AtLeast, rows)
    }

    /// `relation` holds no others than `rows`.
    pub fn at_most(self, relation: &str, rows: impl IntoIterator<Item = impl Serialize>) -> Data {
        self.with_rows(relation, Coverage::AtMost, rows)
    }

    /// All that this and `other` say.
    pub fn and(mut self, other: Data) -> Data {
        self.tables.extend(other.tables);
        self.warnings.extend(other.warnings);
        Data { fault: self.fault.or(other.fault), ..self }
    }

    /// Only what this says of `relations`. Use it to feed part of an instance to the next command.
    pub fn only(mut self, relations: &[&str]) -> Data {
        let names = |table: &Table, name: &str| table.relation == name || table.relation.ends_with(&format!(".{name}"));
        if let Some(missing) = relations.iter().find(|name| !self.tables.iter().any(|table| names(table, name))) {
            self.fault.get_or_insert(Diagnostic::new(Severity::Error, format!("the data says nothing of `{missing}`")));
        }
        self.tables.retain(|table| relations.iter().any(|name| names(table, name)));
        self
    }

    /// What was doubtful in the files, such as a first row that may be a header.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn tables(&self) -> Result<&[Arc<Table>], Error> {
        self.fault.clone().map_or(Ok(&self.tables), |fault| Err(fault.into()))
    }

    fn of(tables: impl IntoIterator<Item = Table>, warnings: Vec<Diagnostic>) -> Data {
        Data { tables: tables.into_iter().map(Arc::new).collect(), warnings, fault: None }
    }

    fn faulty(message: String) -> Data {
        Data { fault: Some(Diagnostic::new(Severity::Error, message)), ..Data::new() }
    }

    fn with_rows(self, relation: &str, coverage: Coverage, rows: impl IntoIterator<Item = impl Serialize>) -> Data {
        self.and(match rows::table_of(relation, coverage, rows) {
            Ok(table) => Data::of([table], Vec::new()),
            Err(cause) => Data::faulty(format!("a row for `{relation}` is no tuple of names and numbers: {cause}")),
        })
    }
}

impl Command {
    /// This command within a partial instance, beside any given before.
    ///
    /// The data becomes bounds. The scopes, and a bitwidth that the command leaves open, grow to fit it.
    ///
    /// # Errors
    /// [`Error::Invalid`], with the row, if the data does not fit the model or contradicts itself.
    pub fn with_data(&self, data: &Data) -> Result<Command, Error> {
        self.with_tables(data.tables()?)
    }
}

/// Numbers the tables of each state, and marks those of the last with the state that follows it.
fn trace(states: Vec<Vec<Table>>, loop_start: Option<usize>) -> Vec<Table> {
    let length = states.len();
    let mut all = Vec::new();
    for (state, tables) in states.into_iter().enumerate() {
        for mut table in tables {
            table.state = state;
            table.loop_start = loop_start.filter(|_| state + 1 == length);
            all.push(table);
        }
    }
    all
}
