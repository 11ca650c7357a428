//! Edges that go both ways.

use std::sync::Arc;

use alloy_front::{Diagnostic, Severity, Table};
use rustc_hash::FxHashSet;

use super::Data;
use super::columns::Columns;
use crate::model::Model;

impl Data {
    /// This data with each edge given both ways: a row `a, b` also gives `b, a`.
    ///
    /// The ends of an edge are the first two columns that `model` lets hold the same atoms, so that a weight stays in
    /// its place. A relation without such columns stays as it is, and there is a [warning](Data::warnings) if all do.
    ///
    /// ```
    /// use alloy_star::{Data, Model, Options};
    ///
    /// let model = Model::parse("sig City { road: set City }  run twoWay { road = ~road }")?;
    /// let map = Data::new().exactly("road", [("Oslo", "Bergen")]).undirected(&model);
    /// assert!(model.command("twoWay")?.with_data(&map)?.solve(&Options::default())?.is_some());
    /// # Ok::<(), alloy_star::Error>(())
    /// ```
    pub fn undirected(mut self, model: &Model) -> Data {
        let mut has_edges = false;
        for table in &mut self.tables {
            let columns = Columns::of(model, &table.relation);
            let Some(ends) = columns.ends() else { continue };
            has_edges = true;
            *table = Arc::new(mirrored(table, columns.sigs.len(), ends));
        }
        if !has_edges {
            let warning = Diagnostic::new(Severity::Warning, "no relation was made undirected");
            self.warnings.push(warning.with_note("that takes a table for a field with two columns of the same sig"));
        }
        self
    }
}

/// `table` with the reverse of each row, for a relation of `arity` columns.
fn mirrored(table: &Table, arity: usize, [from, to]: [usize; 2]) -> Table {
    let mut result = table.clone();
    let listed: FxHashSet<&[String]> = table.rows.iter().map(|(cells, _)| &cells[..]).collect();
    for (number, (cells, range)) in table.rows.iter().enumerate() {
        // The owner may be left out. A row of any other width is reported later.
        let Some(left_out) = arity.checked_sub(cells.len()).filter(|&left_out| left_out <= from) else { continue };
        let mut order: Vec<usize> = (0..cells.len()).collect();
        order.swap(from - left_out, to - left_out);
        let reverse: Vec<String> = order.iter().map(|&column| cells[column].clone()).collect();
        let kinds: Vec<_> = order.iter().map(|&column| table.kinds.get(&(number, column))).collect();
        if listed.contains(&reverse[..]) && kinds.iter().all(Option::is_none) {
            continue;
        }
        for (column, kind) in kinds.into_iter().enumerate() {
            result.kinds.extend(kind.map(|kind| ((result.rows.len(), column), kind.clone())));
        }
        result.rows.push((reverse, range.clone()));
    }
    result
}
