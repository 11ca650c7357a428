//! Data from files, from text and from earlier instances: picking the reader for each.

use std::path::Path;

use alloy_front::Diagnostic;
use serde::{Deserialize, Deserializer, Serialize};

use super::columns::Columns;
use super::header::Header;
use super::source::Source;
use super::{Data, delimited, dimacs, json, xml};
use crate::error::Error;
use crate::instance::{Instance, State};
use crate::model::Model;

impl Data {
    /// Reads a file that holds a line of `alloy run --json`, an instance or a state of one, or Alloy's instance XML.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the file cannot be read or has a fault.
    pub fn load(path: impl AsRef<Path>) -> Result<Data, Error> {
        let source = Source::read(path.as_ref())?;
        with_remark(&source, json_or_xml(&source))
    }

    /// Reads the text of such a file, as in `{"sigs":{"Node":["a","b"]},"fields":{"edge":{"at_least":[["a","b"]]}}}`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault.
    pub fn parse(text: &str) -> Result<Data, Error> {
        let source = Source::new("<data>", text);
        with_remark(&source, json_or_xml(&source))
    }

    /// Reads all tuples of one relation of `model` from CSV, TSV, an edge list or a DIMACS graph.
    ///
    /// A DIMACS graph gives its edges both ways, or its node weights to a relation from nodes to `Int`. Each row of
    /// another file is one tuple, unless [`Data::undirected`] adds its reverse.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the file cannot be read or has a fault.
    pub fn load_relation(model: &Model, relation: &str, path: impl AsRef<Path>, header: Header) -> Result<Data, Error> {
        let source = Source::read(path.as_ref())?;
        let columns = Columns::of(model, relation);
        let read = if dimacs::is_graph(&source) {
            dimacs::read(&source, &columns)
        } else {
            delimited::read(&source, &columns, header)
        };
        with_remark(&source, read)
    }

    fn through_json(value: &impl Serialize) -> Data {
        match serde_json::to_string(value) {
            Ok(text) => Data::parse(&text).unwrap_or_else(|cause| Data::faulty(cause.to_string())),
            Err(cause) => Data::faulty(cause.to_string()),
        }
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
        let json = serde_json::Value::deserialize(deserializer)?;
        Data::parse(&json.to_string()).map_err(serde::de::Error::custom)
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

/// What was read from `source`, with any remark on its encoding.
fn with_remark(source: &Source, read: Result<Data, Diagnostic>) -> Result<Data, Error> {
    let remark = source.remark_on_encoding();
    match read {
        Ok(mut data) => {
            data.warnings.extend(remark);
            Ok(data)
        }
        Err(error) => Err(Error::Invalid([error].into_iter().chain(remark).collect())),
    }
}
