//! Rows of a table that are read one way, and may have been meant another.

use alloy_front::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::source::{Row, Source};

/// What databases, spreadsheets and statistics packages write for no value.
const PLACEHOLDERS: [&str; 7] = ["NULL", "null", "NA", "N/A", "#N/A", "NaN", "\\N"];

/// Spreadsheets often end with a row of sums.
pub(super) fn total(source: &Source, rows: &[Row]) -> Option<Diagnostic> {
    let (cells, row) = rows.last()?;
    let label = cells.first()?.trim_end_matches(':').to_lowercase();
    let is_total = ["total", "totals", "grand total", "sum"].contains(&&*label);
    is_total.then(|| source.warning(row.clone(), "this row looks like a total; it is read as data"))
}

pub(super) fn placeholder(source: &Source, rows: &[Row]) -> Option<Diagnostic> {
    let mut values = rows.iter().filter_map(|(cells, row)| Some((cells.get(1..)?.last()?, row)));
    let (value, row) = values.find(|(value, _)| PLACEHOLDERS.contains(&value.as_str()))?;
    let warning = source.warning(row.clone(), format!("`{value}` is read as a value like any other"));
    Some(warning.with_note("for no value, leave the cell empty"))
}

/// A note below a table is saved as a row with empty cells.
pub(super) fn footnote(source: &Source, rows: &[Row], unfinished: &[Row]) -> Option<Diagnostic> {
    let end = rows.last()?.1.end;
    let words = |name: &String| name.split_whitespace().count();
    let most_words = rows.iter().filter_map(|(cells, _)| cells.first()).map(words).max()?;
    let mut below = unfinished.iter().filter(|(_, row)| row.start > end);
    let mut previous_end = end;
    let (cells, row) = below.find(|(cells, row)| {
        let stands_apart = source.text()[previous_end..row.start].matches('\n').count() > 1;
        previous_end = row.end;
        stands_apart || cells[0].contains(": ") || words(&cells[0]) > most_words + 1
    })?;
    let is_known = rows.iter().any(|(others, _)| others.contains(&cells[0]));
    (!is_known).then(|| source.warning(row.clone(), "this row looks like a note; it is read as data"))
}

/// Whether `first` gives the numbers of nodes and edges, as many edge lists do. Matrix Market has that of nodes twice.
pub(super) fn counts_the_rest(first: &[String], others: &[Row]) -> bool {
    let numbers = |cells: &[String]| cells.iter().map(|cell| cell.parse().ok()).collect::<Option<Vec<usize>>>();
    let counts = numbers(first).unwrap_or_default();
    let (&[nodes, edges] | &[nodes, _, edges]) = &counts[..] else { return false };
    let names: FxHashSet<&String> = others.iter().flat_map(|(cells, _)| cells.iter().take(2)).collect();
    let greatest = names.iter().filter_map(|name| name.parse::<usize>().ok()).max();
    // Numbered nodes may start from 0 or from 1.
    let counts_nodes = match greatest {
        Some(greatest) => nodes == greatest || nodes == greatest.saturating_add(1),
        None => nodes == names.len(),
    };
    let holds_nodes = names.len() <= nodes && greatest.is_none_or(|greatest| greatest <= nodes);
    let edges_is_no_node = greatest.is_some_and(|greatest| edges > greatest.saturating_add(1));
    let fits_by_edges = edges == others.len() && holds_nodes;
    let fits_by_nodes = counts_nodes && (is_edge_count(edges, others.len()) || edges_is_no_node);
    !others.is_empty() && (fits_by_edges || fits_by_nodes)
}

/// Whether a file that lists this many edges may state their number so. Some list each both ways, and count it once or twice.
pub(super) fn is_edge_count(stated: usize, listed: usize) -> bool {
    stated == listed || stated == 2 * listed || stated.checked_mul(2) == Some(listed)
}

/// Whether nearly each of `rows` shares a name with another, as the edges of a graph do.
pub(super) fn hang_together(rows: &[Row]) -> bool {
    const LEAST_LINKED_PERCENT: usize = 90;
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    for cell in rows.iter().flat_map(|(cells, _)| cells) {
        *uses.entry(cell).or_default() += 1;
    }
    let linked = rows.iter().filter(|(cells, _)| cells.iter().any(|cell| uses[cell.as_str()] > 1)).count();
    rows.len() > 1 && 100 * linked >= LEAST_LINKED_PERCENT * rows.len()
}
