//! Between rows of cells and CSV.

use alloy_front::{Coverage, Location, Table};
use serde::Serialize;

use super::source::Row;

/// The rows of `text`, just as CSV has them.
pub(super) fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    std::iter::from_fn(move || {
        let previous_end = reader.position().byte() as usize;
        // Text in memory, with rows of any length, cannot fail to be read.
        if !reader.read_record(&mut record).unwrap_or(false) {
            return None;
        }
        let end = reader.position().byte() as usize;
        let row = text[previous_end..end].trim_start_matches('\n');
        let start = end - row.len();
        let cells = record.iter().map(str::to_owned).collect();
        Some((cells, start..start + row.trim_end_matches('\n').len()))
    })
}

/// Writes values as CSV, which flattens them to cells and gives messages a text to point into.
pub(super) fn table_of(
    relation: &str,
    coverage: Coverage,
    rows: impl IntoIterator<Item = impl Serialize>,
) -> csv::Result<Table> {
    let mut bytes = Vec::new();
    let mut writer = csv::WriterBuilder::new().has_headers(false).flexible(true).from_writer(&mut bytes);
    for row in rows {
        writer.serialize(row)?;
    }
    drop(writer);
    let text = String::from_utf8_lossy(&bytes);
    let location = Location::of_text(format!("<{relation}>"), text.trim_end_matches('\n'));
    let mut table = Table::new(relation, coverage, location);
    table.rows = records(&text, b',').collect();
    Ok(table)
}

/// How many of `cells` are not empty.
pub(super) fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}
