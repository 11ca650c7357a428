//! Names that differ only by what looks like a slip.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::data::{Cell, GivenData, List};
use super::numbers::whole_number;
use crate::diagnostic::{Report, counted};
use crate::ids::SigId;
use crate::printable::is_unprintable;
use crate::source::Span;

/// The accents of Latin, Greek and Cyrillic letters.
const ACCENTS: std::ops::RangeInclusive<char> = '\u{300}'..='\u{36f}';

/// Warns of atoms of one top-level sig, and of strings, that were probably meant to be the same.
pub(super) fn warnings(data: &GivenData) -> Vec<Report> {
    // Names like `a$0` and `A$0` were made by a solver.
    let typed = data.atoms.all.iter().filter(|atom| !atom.name.contains('$'));
    let atoms = typed.map(|atom| Written { family: atom.family, name: &atom.name, row: atom.span });
    [warning("atoms", atoms), warning("strings", first_strings(data))].into_iter().flatten().collect()
}

/// A name in the data, with the row that first has it.
#[derive(Clone, Copy)]
struct Written<'a> {
    family: SigId,
    name: &'a str,
    row: Span,
}

/// Each string once, if there are several to compare.
fn first_strings(data: &GivenData) -> Vec<Written<'_>> {
    let mut strings = Vec::new();
    if data.strings.len() < 2 {
        return strings;
    }
    let mut seen = FxHashSet::default();
    for (cells, row) in data.lists.iter().flat_map(List::tuples) {
        for cell in cells {
            if let Cell::String(place) = *cell
                && seen.insert(place)
            {
                strings.push(Written { family: SigId::STRING, name: &data.strings[place], row });
            }
        }
    }
    strings
}

/// One warning for all pairs of `names` that are alike within a top-level sig.
fn warning<'a>(noun: &str, names: impl IntoIterator<Item = Written<'a>>) -> Option<Report> {
    /// The most further pairs that the warning spells out.
    const MOST_NAMED: usize = 5;
    let mut earlier = FxHashMap::default();
    let mut pairs = Vec::new();
    for written in names {
        let first = *earlier.entry((written.family, skeleton(written.name))).or_insert(written);
        if first.name != written.name {
            pairs.push((first, written));
        }
    }
    let ((first, second), others) = pairs.split_first()?;
    let mut report =
        Report::new(second.row, format!("`{}` and `{}` look alike, but are two {noun}", second.name, first.name))
            .label(first.row, format!("`{}` is given here", first.name))
            .note("if they are meant to be one, spell them the same");
    for (first, second) in others.iter().take(MOST_NAMED) {
        report = report.note(format!("so are `{}` and `{}`", second.name, first.name));
    }
    if others.len() > MOST_NAMED {
        report = report.note(format!("and {}", counted(others.len() - MOST_NAMED, "more pair")));
    }
    Some(report)
}

/// A name without its case, accents, blanks, invisible characters and closing punctuation. That of a number is its value.
fn skeleton(name: &str) -> String {
    if let Some(number) = whole_number(name) {
        return number.to_string();
    }
    let is_plain = |it: &char| (it.is_whitespace() || !is_unprintable(*it)) && !ACCENTS.contains(it);
    let plain: String = name.nfkd().filter(is_plain).flat_map(char::to_lowercase).collect();
    let words: Vec<&str> = plain.trim_end_matches(['.', ',', ';', ':']).split_whitespace().collect();
    // `1 12` and `11 2` are no slip.
    words.join(if plain.contains(char::is_numeric) { " " } else { "" })
}
