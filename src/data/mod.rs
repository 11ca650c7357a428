//! Partial instances: from values, files and earlier instances to tables of names.

mod columns;
mod delimited;
mod dimacs;
mod doubts;
#[cfg(feature = "petgraph")]
mod graph;
mod header;
mod json;
mod source;
mod undirected;
mod xml;

use std::path::Path;
use std::sync::Arc;

use alloy_front::{Coverage, Table};
use serde::{Deserialize, Deserializer, Serialize};

use crate::{Command, Diagnostic, Error, Instance, Model, Severity, State};
use columns::Columns;
pub use header::Header;
use source::Source;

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

    /// Reads a file that holds a line of `alloy run --json`, an instance or a state of one, or Alloy's instance XML.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the file cannot be read or has a fault.
    pub fn load(path: impl AsRef<Path>) -> Result<Data, Error> {
        Source::read(path.as_ref())?.parse(json_or_xml)
    }

    /// Reads the text of such a file, as in `{"sigs":{"Node":["a","b"]},"fields":{"edge":{"at_least":[["a","b"]]}}}`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault.
    pub fn parse(text: &str) -> Result<Data, Error> {
        Source::new("<data>", text).parse(json_or_xml)
    }

    /// Reads all tuples of one relation of `model` from CSV, TSV, an edge list or a DIMACS graph.
    ///
    /// A DIMACS graph gives its edges both ways, or its node weights to a relation from nodes to `Int`. Each row of
    /// another file is one tuple, unless [`Data::undirected`] adds its reverse.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the file cannot be read or has a fault.
    pub fn load_relation(model: &Model, relation: &str, path: impl AsRef<Path>, header: Header) -> Result<Data, Error> {
        let (source, columns) = (Source::read(path.as_ref())?, Columns::of(model, relation));
        if dimacs::is_graph(&source) {
            source.parse(|source| dimacs::read(source, &columns))
        } else {
            source.parse(|source| delimited::read(source, &columns, header))
        }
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
        self.and(match delimited::table_of(relation, coverage, rows) {
            Ok(table) => Data::of([table], Vec::new()),
            Err(cause) => Data::faulty(format!("a row for `{relation}` is no tuple of names and numbers: {cause}")),
        })
    }

    fn through_json(value: &impl Serialize) -> Data {
        let text = serde_json::to_string(value).map_err(|cause| cause.to_string());
        text.and_then(|text| Data::parse(&text).map_err(|cause| cause.to_string())).unwrap_or_else(Data::faulty)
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

/// All sigs and fields, exactly, along the whole trace.
impl From<&Instance> for Data {
    fn from(instance: &Instance) -> Data {
        Data::through_json(instance)
    }
}

/// All sigs and fields, exactly. Those that are `var` start so.
impl From<&State> for Data {
    fn from(state: &State) -> Data {
        Data::through_json(state)
    }
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Data, D::Error> {
        Data::parse(&serde_json::Value::deserialize(deserializer)?.to_string()).map_err(serde::de::Error::custom)
    }
}

fn json_or_xml(source: &Source) -> Result<Data, Diagnostic> {
    match source.text().trim_start().chars().next() {
        Some('<') => xml::read(source),
        Some('{' | '[') => json::read(source),
        None => Err(source.error(0..0, "this file is empty")),
        _ => Err(source
            .error(source.first_line(), "this is neither JSON nor Alloy's XML")
            .with_note("a table or a graph needs the name of its relation, as in `Node.edge=FILE`")),
    }
}

/// Numbers the tables of each state, and marks those of the last with the state that follows it.
fn trace(states: Vec<Vec<Table>>, loop_start: Option<usize>) -> Vec<Table> {
    let (length, mut all) = (states.len(), Vec::new());
    for (state, tables) in states.into_iter().enumerate() {
        for mut table in tables {
            (table.state, table.loop_start) = (state, loop_start.filter(|_| state + 1 == length));
            all.push(table);
        }
    }
    all
}
