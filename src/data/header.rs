//! Telling a title and a header from the rows of a table.

use alloy_front::{Diagnostic, Sig};

use super::columns::{Columns, holds_numbers};
use super::doubts;
use super::rows::filled;
use super::source::{Row, Source};

/// Whether the first row of a table names its columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Header {
    /// It does if its cells name the relation or its columns, or are usual words such as `source` and `to`.
    /// If it merely looks unlike the other rows, it is data, with a warning.
    #[default]
    Detect,
    /// It does.
    Present,
    /// It is data.
    Absent,
}

/// Usual names for the first column, for the last, and for any.
const FIRST_WORDS: &[&str] = &["source", "src", "from", "start", "origin", "tail", "parent", "key"];
const LAST_WORDS: &[&str] = &["target", "dst", "dest", "destination", "to", "end", "head", "child", "value"];
const OTHER_WORDS: &[&str] = &["id", "name", "label", "node", "vertex", "atom", "weight", "cost", "index", "type"];
/// Often the names of columns, but too often those of atoms to settle it.
const DOUBTFUL_WORDS: &[&str] = &[
    "employee",
    "manager",
    "boss",
    "person",
    "user",
    "owner",
    "member",
    "group",
    "team",
    "role",
    "student",
    "teacher",
    "course",
    "customer",
    "supplier",
    "product",
    "item",
    "price",
    "city",
    "town",
    "country",
    "task",
    "job",
    "caller",
    "callee",
    "sender",
    "receiver",
    "follower",
    "friend",
    "package",
    "dependency",
    "module",
    "before",
    "after",
];
/// The most rows that a title may have.
const TITLE_ROWS: usize = 6;
/// The note on each doubt about a header.
const ADVICE: &str = "settle it with `--header yes` or `--header no`";

/// Takes the title and the header off `rows`, puts the columns in the order that the header gives, and says what it doubts.
pub(super) fn remove(source: &Source, columns: &Columns, header: Header, rows: &mut Vec<Row>) -> Vec<Diagnostic> {
    let title = rows.drain(..title_length(source, columns, header, rows));
    let mut warnings: Vec<_> = title.map(|(_, row)| source.warning(row, "this row is skipped as a title")).collect();
    let Some(((first, range), others)) = rows.split_first() else { return warnings };
    let is_header = match header {
        Header::Present | Header::Absent => header == Header::Present,
        Header::Detect if is_named_row(columns, first, others) => true,
        Header::Detect if columns.narrowest() > 1 && doubts::counts_the_rest(first, others) => {
            let message = "this row looks like the numbers of nodes and edges; it is read as data";
            warnings.push(source.warning(range.clone(), message).with_note(ADVICE));
            false
        }
        Header::Detect => {
            let is_header = cannot_be_data(columns, first, others);
            if is_header || looks_unlike(columns, first, others) {
                let reading = if is_header { "a header" } else { "data" };
                let message = format!("this row looks unlike the others; it is read as {reading}");
                warnings.push(source.warning(range.clone(), message).with_note(ADVICE));
            }
            is_header
        }
    };
    if is_header {
        warnings.extend(follow(source, columns, rows));
    }
    warnings
}

/// A title is the rows of one cell above a wider table, or what stands apart above a header.
fn title_length(source: &Source, columns: &Columns, header: Header, rows: &[Row]) -> usize {
    let is_header =
        |place: usize| header != Header::Absent && is_named_row(columns, &rows[place].0, &rows[place + 1..]);
    if rows.first().is_some_and(|(cells, _)| cells.len() >= columns.narrowest()) && is_header(0) {
        return 0;
    }
    let mut lengths = 1..rows.len().min(TITLE_ROWS + 1);
    if let Some(length) =
        lengths.clone().find(|&length| is_header(length) && is_set_apart(source, columns, rows, length))
    {
        return length;
    }
    let is_wide = |&place: &usize| filled(&rows[place].0) > 1 && columns.narrowest() > 1;
    let Some(length) = lengths.find(is_wide) else { return 0 };
    let (title, table) = rows.split_at(length);
    // `Bob,` is rather a row without a value, if there is more of Bob below.
    let is_title = title.iter().all(|(cells, _)| filled(cells) == 1 && !recurs(cells, table));
    if is_title { length } else { 0 }
}

/// Whether the first `length` rows have a blank line after them, or would not do as data.
fn is_set_apart(source: &Source, columns: &Columns, rows: &[Row], length: usize) -> bool {
    let (_, last_above) = &rows[length - 1];
    let (_, first_below) = &rows[length];
    let gap = &source.text()[last_above.end..first_below.start];
    let is_misfit = |(cells, _): &Row| filled(cells) == 1 || !columns.fits(filled(cells));
    gap.matches('\n').count() > 1 || rows[..length].iter().all(is_misfit)
}

/// Whether its cells are words for the columns, and none of them is an atom of the rows below.
fn is_named_row(columns: &Columns, cells: &[String], others: &[Row]) -> bool {
    let picks_columns = || cells.len() > columns.sigs.len() && order(columns, cells).is_some();
    (cells.iter().all(|cell| is_column_word(columns, cell)) || picks_columns()) && !recurs(cells, others)
}

/// Whether one of `cells` is also in another row that is no copy of them.
fn recurs(cells: &[String], others: &[Row]) -> bool {
    let shares_a_cell = |other: &[String]| other.iter().any(|cell| cells.contains(cell));
    others.iter().any(|(other, _)| other != cells && shares_a_cell(other))
}

pub(super) fn are_column_words(columns: &Columns, cells: &[String]) -> bool {
    cells.iter().all(|cell| is_column_word(columns, cell.trim()))
}

fn is_column_word(columns: &Columns, cell: &str) -> bool {
    let is_word = |word: &str| {
        let mut known = [FIRST_WORDS, LAST_WORDS, OTHER_WORDS].concat().into_iter().chain(columns.relation.split('.'));
        known.any(|name| spells(word, name)) || columns.sigs.iter().any(|sigs| names_sig(word, sigs))
    };
    let mut words = cell.split([' ', '_', '-', '.', '#']).filter(|word| !word.is_empty()).peekable();
    is_word(cell) || (words.peek().is_some() && words.all(is_word))
}

fn names_sig(word: &str, sigs: &[&Sig]) -> bool {
    sigs.iter().any(|sig| spells(word, &sig.name))
}

/// The atom `a` of a sig `A` is not a name for it, so one letter has to match in case.
fn spells(word: &str, name: &str) -> bool {
    let lowercase = word.to_lowercase();
    let forms = [Some(&*lowercase), lowercase.strip_suffix('s'), lowercase.strip_suffix("id")];
    word == name || (name.chars().count() > 1 && forms.contains(&Some(&name.to_lowercase())))
}

/// Whether it has a word where all other rows have the number that the model asks for.
fn cannot_be_data(columns: &Columns, first: &[String], others: &[Row]) -> bool {
    let kinds = columns.last(first.len()).iter().enumerate();
    let mut numeric = kinds.filter(|(_, sigs)| holds_numbers(sigs)).map(|(column, _)| column);
    numeric.any(|column| shape(&first[column]) == Shape::Letters && common_shape(others, column) == Some(Shape::Number))
}

fn looks_unlike(columns: &Columns, first: &[String], others: &[Row]) -> bool {
    let differs =
        |(column, cell): (usize, &String)| common_shape(others, column).is_some_and(|common| common != shape(cell));
    let is_odd = first.iter().any(|cell| is_column_word(columns, cell)) || first.iter().enumerate().any(differs);
    let stands_out = (is_odd || are_odd_words(first, others)) && !recurs(first, others);
    stands_out || are_column_words(columns, first)
}

/// Whether a row of words stands out from others: by what they say, by their capitals, or as the only one on its own.
fn are_odd_words(first: &[String], others: &[Row]) -> bool {
    /// With fewer rows, one column may have the same capitals throughout by chance.
    const ENOUGH_ROWS: usize = 3;
    let capitals = |cell: &str| (cell.starts_with(char::is_uppercase), cell.contains(char::is_lowercase));
    let differs =
        |(column, cell): (usize, &String)| cells_in(others, column).all(|other| capitals(other) != capitals(cell));
    let differing = first.iter().enumerate().filter(|&cell| differs(cell)).count();
    let has_odd_capitals = differing == first.len() || (differing > 0 && others.len() >= ENOUGH_ROWS);
    let mut words = first.iter().flat_map(|cell| cell.split([' ', '_', '-', '.']));
    let has_usual_word = words.any(|word| DOUBTFUL_WORDS.iter().any(|usual| spells(word, usual)));
    let are_words = first.iter().all(|cell| shape(cell) != Shape::Number);
    let is_alone =
        || first.len() > 1 && first.iter().all(|cell| shape(cell) == Shape::Letters) && doubts::hang_together(others);
    are_words && !others.is_empty() && (has_odd_capitals || has_usual_word || is_alone())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Number,
    Letters,
    Mixed,
}

fn shape(cell: &str) -> Shape {
    match (cell.contains(|character: char| character.is_ascii_digit()), cell.contains(char::is_alphabetic)) {
        (true, false) => Shape::Number,
        (false, _) => Shape::Letters,
        (true, true) => Shape::Mixed,
    }
}

fn common_shape(rows: &[Row], column: usize) -> Option<Shape> {
    let mut shapes = cells_in(rows, column).map(shape);
    let first = shapes.next()?;
    shapes.all(|shape| shape == first).then_some(first)
}

/// The cells of a column that are not empty.
fn cells_in(rows: &[Row], column: usize) -> impl Iterator<Item = &str> {
    let cells = rows.iter().filter_map(move |(cells, _)| cells.get(column));
    cells.map(String::as_str).filter(|cell| !cell.is_empty())
}

/// For each column of the relation, the cell of a header such as `to,from,note` that names it, if just one does.
fn order(columns: &Columns, names: &[String]) -> Option<Vec<usize>> {
    let sigs = columns.last(names.len());
    let last = sigs.len().checked_sub(1)?;
    let field = columns.relation.rsplit('.').next()?;
    let is_in = |words: &[&str], name: &str| words.iter().any(|word| spells(name, word));
    let column_of = |name: &String| {
        let mut by_sig = (0..sigs.len()).filter(|&column| names_sig(name, &sigs[column]));
        match (by_sig.next(), by_sig.next()) {
            (Some(column), None) => Some(column),
            _ if spells(name, field) => Some(last),
            (Some(first), _) => Some(first),
            // A field may as well lead from child to parent as the other way.
            _ if is_in(&["parent", "child", "head", "tail"], name) => None,
            _ if is_in(FIRST_WORDS, name) => Some(0),
            _ => is_in(LAST_WORDS, name).then_some(last),
        }
    };
    let named: Vec<Option<usize>> = names.iter().map(column_of).collect();
    let cell_for = |column| {
        let mut cells = (0..names.len()).filter(|&cell| named[cell] == Some(column));
        let first = cells.next()?;
        cells.next().is_none().then_some(first)
    };
    (0..sigs.len()).map(cell_for).collect()
}

/// Takes the header off `rows`, and keeps the columns that it names, in the relation's order.
fn follow(source: &Source, columns: &Columns, rows: &mut Vec<Row>) -> Option<Diagnostic> {
    let (names, range) = rows.remove(0);
    // Files that were joined repeat it.
    rows.retain(|(cells, _)| *cells != names);
    let order = order(columns, &names)?;
    for (cells, _) in rows.iter_mut().filter(|(cells, _)| cells.len() <= names.len()) {
        let take = |&cell: &usize| cells.get_mut(cell).map(std::mem::take).unwrap_or_default();
        *cells = order.iter().map(take).collect();
    }
    let read: Vec<_> = order.iter().map(|&cell| format!("`{}`", names[cell])).collect();
    (order.len() < names.len()).then(|| source.warning(range, format!("only {} are read", read.join(" and "))))
}
