//! CSV, TSV and edge lists, as spreadsheets and people write them.

use alloy_front::Diagnostic;

use super::columns::Columns;
use super::header::{self, Header};
use super::rows::{filled, records};
use super::source::{Row, Source};
use super::{Data, doubts};

/// Of two that fit equally well the later wins, as a comma is the likeliest to stand inside a value.
const DELIMITERS: [u8; 4] = *b",|;\t";
/// The rows that the delimiter is judged by.
const SAMPLE: usize = 200;

pub(super) fn read(source: &Source, columns: &Columns, header: Header) -> Result<Data, Diagnostic> {
    if source.has_extension(&["json", "xml"]) {
        let error = source.error(source.first_line(), "this file is not a table");
        return Err(error.with_note("give JSON and XML without the name of a relation"));
    }
    let delimiter = delimiter(source, columns);
    let mut rows: Vec<Row> = match delimiter {
        Some(delimiter) => cleaned(source, delimiter).collect(),
        None => source.lines().filter(|line| !is_comment(line)).map(|line| words(source, line)).collect(),
    };
    if let Some((_, range)) = rows.iter().find(|(_, range)| is_unclosed(&source.text()[range.clone()])) {
        let line = source.text()[range.clone()].lines().next().unwrap_or_default();
        return Err(source.error(source.range_of(line), "a quote in this row is not closed"));
    }
    let skipped = delimiter.and_then(|delimiter| skipped_rows(source, columns, delimiter, rows.first()));
    drop_empty_columns(&mut rows);
    let mut warnings = header::remove(source, columns, header, &mut rows);
    let unfinished =
        delimiter.map(|delimiter| take_unfinished(source, columns, delimiter, &mut rows)).unwrap_or_default();
    warnings.extend(skipped);
    warnings.extend(doubts::total(source, &rows));
    warnings.extend(doubts::placeholder(source, &rows));
    warnings.extend(doubts::footnote(source, &rows, &unfinished));
    if rows.is_empty() && unfinished.is_empty() {
        warnings.push(source.warning(0..0, format!("`{}` is given no rows", columns.relation)));
    }
    let mut table = source.whole_table(columns.relation, rows);
    table.unfinished_rows = unfinished;
    Ok(Data::of([table], warnings))
}

/// Takes out the rows that have all their delimiters but lack their last values, as `Bob,` does, and pads them.
fn take_unfinished(source: &Source, columns: &Columns, delimiter: u8, rows: &mut Vec<Row>) -> Vec<Row> {
    let width = widest(rows).clamp(columns.narrowest(), columns.sigs.len());
    let is_unfinished = |(cells, range): &mut Row| {
        let used = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let written = || records(&source.text()[range.clone()], delimiter).next().map_or(0, |(all, _)| all.len());
        (1..width).contains(&used) && !columns.fits(used) && written() >= width
    };
    let mut unfinished: Vec<Row> = rows.extract_if(.., is_unfinished).collect();
    for (cells, _) in unfinished.iter_mut() {
        cells.resize(width, String::new());
    }
    unfinished
}

/// Warns of comments that would do as rows, such as `# 1 Main St,b`. Those above the `first` row are mostly prose.
fn skipped_rows(source: &Source, columns: &Columns, delimiter: u8, first: Option<&Row>) -> Option<Diagnostic> {
    if !source.lines().any(is_comment) {
        return None;
    }
    let mut skipped = records(source.text(), delimiter).filter(|(cells, range)| {
        let line = source.text()[range.clone()].trim();
        let filled = cells.iter().filter(|cell| !bare(cell).is_empty()).count();
        let has_words = line.contains(char::is_alphanumeric) && !line.starts_with("```");
        let is_as_wide = first.is_some_and(|(first, _)| first.len() == filled) || columns.fits(filled);
        let is_above = first.is_some_and(|(_, first)| range.start < first.start);
        let is_prose = || filled == 1 || cells[1..].iter().any(|cell| cell.starts_with(' '));
        let is_header = || header::are_column_words(columns, &cells[1..]);
        is_comment(line) && has_words && is_as_wide && !(is_above && (is_prose() || is_header()))
    });
    let warning = source.warning(skipped.next()?.1, "this line is skipped as a comment, though it would do as a row");
    let warning = warning.with_note("if it is data, put its first cell in quotes");
    Some(match skipped.count() {
        0 => warning,
        others => warning.with_note(format!("the same goes for {others} more")),
    })
}

/// The character between cells; none if blanks part them.
fn delimiter(source: &Source, columns: &Columns) -> Option<u8> {
    if let Some(stated) = source.lines().next().and_then(stated_delimiter) {
        return Some(stated);
    }
    let score = |delimiter: u8| {
        let sample: Vec<Row> = cleaned(source, delimiter).take(SAMPLE).collect();
        let has_delimiter = |(_, range): &&Row| source.text().as_bytes()[range.clone()].contains(&delimiter);
        let split = sample.iter().filter(has_delimiter).count();
        let fitting = sample.iter().filter(|(cells, _)| columns.fits(filled(cells))).count();
        let splits_half = split > 0 && 2 * split >= sample.len();
        splits_half.then_some(((fitting, split), delimiter))
    };
    match DELIMITERS.into_iter().filter_map(score).max_by_key(|&(score, _)| score) {
        Some((_, delimiter)) => Some(delimiter),
        None if columns.narrowest() <= 1 => Some(b','),
        None => None,
    }
}

/// Excel's first line `sep=;`.
fn stated_delimiter(line: &str) -> Option<u8> {
    match line.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        [] => Some(b'\t'),
        &[delimiter] => Some(delimiter),
        _ => None,
    }
}

/// The rows that say something, without padding.
fn cleaned(source: &Source, delimiter: u8) -> impl Iterator<Item = Row> {
    records(source.text(), delimiter).filter_map(|(cells, range)| {
        let mut cells: Vec<String> = cells.iter().map(|cell| bare(cell).to_owned()).collect();
        let last_filled = cells.iter().rposition(|cell| !cell.is_empty())?;
        cells.truncate(last_filled + 1);
        let line = source.text()[range.clone()].trim();
        (!is_comment(line) && stated_delimiter(line).is_none()).then_some((cells, range))
    })
}

/// A row of an edge list. NetworkX ends each with the edge's attributes.
fn words(source: &Source, line: &str) -> Row {
    let text = line.trim_end_matches("{}");
    let quoted = if text.contains('"') { shlex::split(text) } else { None };
    let cells = quoted.unwrap_or_else(|| text.split_whitespace().map(str::to_owned).collect());
    (cells.into_iter().filter(|cell| cell != "->").collect(), source.range_of(line))
}

/// A cell without blanks, and without the quotes of ` "a"` and `="007"`, which are not CSV's own.
fn bare(cell: &str) -> &str {
    let cell =
        cell.trim_matches(|character: char| character.is_whitespace() || ['\u{200b}', '\u{feff}'].contains(&character));
    let opened = cell.strip_prefix("=\"").or(cell.strip_prefix('"'));
    opened.and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// A name may begin with such a mark, as `#1` does, but not with a mark and a blank.
fn is_comment(line: &str) -> bool {
    // The fence of a table that was copied from Markdown.
    if line.starts_with("```") {
        return true;
    }
    let rest = ["#", "%", "//"].iter().find_map(|mark| line.strip_prefix(mark));
    rest.is_some_and(|rest| rest.chars().next().is_none_or(|next| next.is_whitespace() || "#%".contains(next)))
}

/// A quote that is not closed swallows the rows after it.
fn is_unclosed(row: &str) -> bool {
    (row.contains('\n') || row.starts_with('"')) && row.matches('"').count() % 2 == 1
}

fn drop_empty_columns(rows: &mut [Row]) {
    let mut is_used = vec![false; widest(rows)];
    for (cells, _) in &*rows {
        for (is_used, cell) in is_used.iter_mut().zip(cells) {
            *is_used |= !cell.is_empty();
        }
    }
    for (cells, _) in rows {
        let mut is_used = is_used.iter();
        cells.retain(|_| is_used.next() == Some(&true));
    }
}

fn widest(rows: &[Row]) -> usize {
    rows.iter().map(|(cells, _)| cells.len()).max().unwrap_or(0)
}
