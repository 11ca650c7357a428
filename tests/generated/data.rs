//! A partial instance, and its JSON.

use serde_json::json;

use crate::tree::Model;

#[derive(Clone, Default)]
pub(crate) struct Data {
    pub tables: Vec<Table>,
    /// Without one, the tables speak of the first state only.
    pub lasso: Option<Lasso>,
}

#[derive(Clone, Copy)]
pub(crate) struct Lasso {
    pub states: usize,
    pub loop_start: usize,
}

#[derive(Clone)]
pub(crate) struct Table {
    /// A sig or a field.
    pub relation: String,
    pub coverage: Coverage,
    pub state: usize,
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    Exactly,
    AtLeast,
    AtMost,
}

pub(crate) type Row = Vec<Cell>;

#[derive(Clone, PartialEq)]
pub(crate) enum Cell {
    /// `family` is its top-level sig.
    Atom {
        family: String,
        name: String,
    },
    Number(i32),
    /// With its quotes.
    String(&'static str),
}

impl Coverage {
    pub(crate) fn is_lower(self) -> bool {
        self != Coverage::AtMost
    }

    pub(crate) fn is_upper(self) -> bool {
        self != Coverage::AtLeast
    }
}

impl Data {
    pub(crate) fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.tables.iter().flat_map(|table| table.rows.iter().flatten())
    }
}

impl Model {
    pub(crate) fn data_json(&self) -> Option<String> {
        if self.data.tables.is_empty() {
            return None;
        }
        let Some(Lasso { states, loop_start }) = self.data.lasso else { return Some(self.state_json(0)) };
        let states: Vec<String> = (0..states).map(|state| self.state_json(state)).collect();
        Some(format!(r#"{{"states": [{}], "loop": {loop_start}}}"#, states.join(", ")))
    }

    /// A relation with two tables has its key twice, which a map of `serde_json` cannot hold.
    fn state_json(&self, state: usize) -> String {
        let mut sigs = Vec::new();
        let mut fields = Vec::new();
        for table in self.data.tables.iter().filter(|table| table.state == state) {
            match self.fields.iter().find(|field| field.name == table.relation) {
                Some(field) => fields.push(format!(r#""{}": {}"#, self.full_name(field), table.json())),
                None => sigs.push(format!(r#""{}": {}"#, table.relation, table.json())),
            }
        }
        format!(r#"{{"sigs": {{{}}}, "fields": {{{}}}}}"#, sigs.join(", "), fields.join(", "))
    }
}

impl Table {
    fn json(&self) -> serde_json::Value {
        let rows: Vec<Vec<_>> = self.rows.iter().map(|row| row.iter().map(Cell::json).collect()).collect();
        match self.coverage {
            Coverage::Exactly => json!(rows),
            Coverage::AtLeast => json!({ "at_least": rows }),
            Coverage::AtMost => json!({ "at_most": rows }),
        }
    }
}

impl Cell {
    fn json(&self) -> serde_json::Value {
        match self {
            Cell::Atom { name, .. } => json!(name),
            Cell::Number(number) => json!(number),
            Cell::String(quoted) => json!(quoted.trim_matches('"')),
        }
    }
}
