//! Our own JSON: a result line, an instance, or one state.

use std::fmt;

use alloy_front::{Coverage, Diagnostic, Table};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::Data;
use super::source::{Row, Source};

/// The latest version of the format. `docs/formats.md` says when it rises.
const FORMAT_VERSION: u64 = 1;
const STATE_KEYS: [&str; 4] = ["sigs", "fields", "skolems", "format_version"];

pub(super) fn read(source: &Source) -> Result<Data, Diagnostic> {
    let reader = Reader(source);
    let mut instances = Vec::new();
    for line in serde_json::Deserializer::from_str(source.text()).into_iter::<&RawValue>() {
        let line = line.map_err(|cause| reader.malformed(&cause))?;
        let object = reader.object(line)?;
        if let Some(version) = object.get("format_version") {
            reader.check_version(version)?;
        }
        match object.get("instances") {
            Some(listed) => instances.extend(reader.list(listed)?),
            None => instances.push(line),
        }
    }
    let first = instances.first().ok_or_else(|| source.error(source.first_line(), "this file holds no instance"))?;
    let second = instances.get(1).map(|second| source.range_of(second.get()));
    let warning = second.map(|range| source.warning(range, "only the first instance is read, not this one"));
    Ok(Data::of(reader.instance(first)?, Vec::from_iter(warning)))
}

struct Reader<'a>(&'a Source);

impl<'a> Reader<'a> {
    fn check_version(&self, value: &'a RawValue) -> Result<(), Diagnostic> {
        let version: u64 = self.parse(value, "a version number")?;
        let message = format!(
            "this file has format {version}, and needs a later release: this one reads up to format {FORMAT_VERSION}"
        );
        if version > FORMAT_VERSION { Err(self.error(value, message)) } else { Ok(()) }
    }

    fn instance(&self, value: &'a RawValue) -> Result<Vec<Table>, Diagnostic> {
        let object = self.object(value)?;
        let Some(listed) = object.get("states") else { return self.state(value) };
        let states = self.list(listed)?;
        let loop_start = object.get("loop").map(|start| self.parse(start, "the index of a state")).transpose()?;
        if loop_start.unwrap_or(0) >= states.len() {
            return Err(self.error(object.get("loop").unwrap_or(listed), "the trace has no state to loop back to"));
        }
        let mut states: Vec<_> = states.into_iter().map(|state| self.state(state)).collect::<Result<_, _>>()?;
        if let Some(kinds) = object.get("kinds") {
            for (tables, kinds) in states.iter_mut().zip(self.list(kinds)?) {
                self.add_kinds(tables, kinds)?;
            }
        }
        Ok(super::trace(states, loop_start))
    }

    /// Reads the top-level sig of each cell, for the relations of a state in which names do not tell it.
    fn add_kinds(&self, tables: &mut [Table], value: &'a RawValue) -> Result<(), Diagnostic> {
        for (relation, listed) in self.object(value)?.0 {
            let rows: Vec<Vec<String>> = self.parse(listed, "rows of the names of sigs")?;
            for table in tables.iter_mut().filter(|table| table.relation == relation) {
                if !rows.iter().map(Vec::len).eq(table.rows.iter().map(|(cells, _)| cells.len())) {
                    return Err(self.error(listed, format!("these kinds do not match the rows of `{relation}`")));
                }
                for (row, kinds) in rows.iter().enumerate() {
                    table.kinds.extend(kinds.iter().enumerate().map(|(column, kind)| ((row, column), kind.clone())));
                }
            }
        }
        Ok(())
    }

    fn state(&self, value: &'a RawValue) -> Result<Vec<Table>, Diagnostic> {
        let mut tables = Vec::new();
        for (key, relations) in self.object(value)?.0 {
            match &*key {
                "sigs" | "fields" => {
                    for (relation, value) in self.object(relations)?.0 {
                        tables.extend(self.relation(&relation, value)?);
                    }
                }
                _ if STATE_KEYS.contains(&&*key) => {}
                _ => return Err(self.error(relations, format!("a state has `sigs` and `fields`, but no `{key}`"))),
            }
        }
        Ok(tables)
    }

    fn relation(&self, name: &str, value: &'a RawValue) -> Result<Vec<Table>, Diagnostic> {
        if !value.get().starts_with('{') {
            return Ok(vec![self.table(name, Coverage::Exactly, value)?]);
        }
        let bound = |(key, rows): (String, &'a RawValue)| match &*key {
            "at_least" => self.table(name, Coverage::AtLeast, rows),
            "at_most" => self.table(name, Coverage::AtMost, rows),
            _ => Err(self.error(rows, format!("the bounds are `at_least` and `at_most`, not `{key}`"))),
        };
        self.object(value)?.0.into_iter().map(bound).collect()
    }

    fn table(&self, name: &str, coverage: Coverage, rows: &'a RawValue) -> Result<Table, Diagnostic> {
        let parsed = self.list(rows)?.into_iter().map(|row| self.row(row)).collect::<Result<_, _>>()?;
        Ok(self.0.table(name, coverage, self.0.range_of(rows.get()), parsed))
    }

    /// A list of atoms, or one atom alone.
    fn row(&self, row: &'a RawValue) -> Result<Row, Diagnostic> {
        let cells = if row.get().starts_with('[') { self.list(row)? } else { vec![row] };
        let name = |cell: &'a RawValue| match cell.get().as_bytes() {
            [b'-' | b'0'..=b'9', ..] => Ok(cell.get().to_owned()),
            _ => self.parse(cell, "a name or a number"),
        };
        Ok((cells.into_iter().map(name).collect::<Result<_, _>>()?, self.0.range_of(row.get())))
    }

    fn list(&self, value: &'a RawValue) -> Result<Vec<&'a RawValue>, Diagnostic> {
        self.parse(value, "a list")
    }

    fn object(&self, value: &'a RawValue) -> Result<Object<'a>, Diagnostic> {
        self.parse(value, "an object")
    }

    fn parse<T: Deserialize<'a>>(&self, value: &'a RawValue, wanted: &str) -> Result<T, Diagnostic> {
        serde_json::from_str(value.get()).map_err(|_| self.error(value, format!("expected {wanted}")))
    }

    fn error(&self, value: &RawValue, message: impl Into<String>) -> Diagnostic {
        self.0.error(self.0.range_of(value.get()), message)
    }

    fn malformed(&self, cause: &serde_json::Error) -> Diagnostic {
        let message = cause.to_string();
        let reason = message.split(" at line ").next().unwrap_or_default();
        self.0.error(self.0.point(cause.line(), cause.column()), format!("this is not JSON: {reason}"))
    }
}

/// The entries in the order written, repeated keys included, with their values still as text.
struct Object<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Object<'a> {
    fn get(&self, key: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|(own, _)| own == key).map(|&(_, value)| value)
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Object(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
