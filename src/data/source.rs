//! The text of a file of data, and messages that point into it.

use std::ops::Range;
use std::path::Path;

use alloy_front::{Coverage, Diagnostic, Location, Severity, Table};

use crate::load::{decode, read_file};

/// The cells of a row, and its bytes in the source.
pub(super) type Row = (Vec<String>, Range<usize>);

pub(super) struct Source {
    whole: Location,
    guessed_encoding: Option<&'static str>,
    damaged_line: Option<usize>,
}

impl Source {
    pub(super) fn new(path: impl AsRef<Path>, text: &str) -> Source {
        let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        Source { whole: Location::of_text(path.as_ref(), text), guessed_encoding: None, damaged_line: None }
    }

    pub(super) fn read(path: &Path) -> Result<Source, Diagnostic> {
        let refuse = |why: &str| Diagnostic::new(Severity::Error, format!("cannot read `{}`: {why}", path.display()));
        let bytes = read_file(path).map_err(|error| refuse(&error.to_string()))?;
        let decoded = decode(&bytes)
            .map_err(|_| refuse("it is not text").with_note("save a workbook as CSV, and unpack a compressed file"))?;
        Ok(Source {
            guessed_encoding: decoded.guessed_encoding,
            damaged_line: decoded.damaged_line,
            ..Source::new(path, &decoded.text)
        })
    }

    pub(super) fn remark_on_encoding(&self) -> Option<Diagnostic> {
        let path = self.whole.path().display();
        let guess =
            self.guessed_encoding.map(|encoding| format!("`{path}` is not UTF-8, so it was read as {encoding}"));
        let Some(line) = self.damaged_line.and_then(|line| self.text().lines().nth(line - 1)) else {
            let note = Diagnostic::new(Severity::Note, guess?);
            // A line that depends on the guess lets the reader judge it.
            let sample = self.text().lines().find(|line| !line.is_ascii()).unwrap_or(self.text());
            return Some(note.with_label(self.locate(self.range_of(sample)), ""));
        };
        Some(match guess {
            Some(guess) => self.warning(self.range_of(line), "this line has a byte that is not UTF-8").with_note(guess),
            None => self.warning(self.range_of(line), "this line has a damaged character, which is read as U+FFFD"),
        })
    }

    pub(super) fn text(&self) -> &str {
        self.whole.source()
    }

    pub(super) fn has_extension(&self, extensions: &[&str]) -> bool {
        self.whole.path().extension().is_some_and(|own| extensions.iter().any(|other| own.eq_ignore_ascii_case(other)))
    }

    /// The lines that are not blank, without the blanks around them.
    pub(super) fn lines(&self) -> impl Iterator<Item = &str> {
        self.text().lines().map(str::trim).filter(|line| !line.is_empty())
    }

    pub(super) fn first_line(&self) -> Range<usize> {
        self.lines().next().map_or(0..0, |line| self.range_of(line))
    }

    /// Where a slice of [`Source::text`] lies in it.
    pub(super) fn range_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text().as_ptr().addr();
        start..start + part.len()
    }

    /// The place that a parser reports, with both numbers counted from 1.
    pub(super) fn point(&self, line: usize, byte: usize) -> Range<usize> {
        let line = self.text().lines().take(line).last().unwrap_or(self.text());
        let starts = line.char_indices().map(|(start, _)| start);
        let place = starts.take_while(|&start| start < byte).last().unwrap_or(0);
        self.range_of(&line[place..place])
    }

    pub(super) fn table(&self, relation: &str, coverage: Coverage, range: Range<usize>, rows: Vec<Row>) -> Table {
        let mut table = Table::new(relation, coverage, self.locate(range));
        table.rows = rows;
        table
    }

    /// An exact table that is all that the file holds.
    pub(super) fn whole_table(&self, relation: &str, rows: Vec<Row>) -> Table {
        self.table(relation, Coverage::Exactly, self.range_of(self.text().trim()), rows)
    }

    pub(super) fn error(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message).with_label(self.locate(range), "")
    }

    pub(super) fn warning(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message).with_label(self.locate(range), "")
    }

    fn locate(&self, range: Range<usize>) -> Location {
        self.whole.with_range(range).unwrap_or_else(|| self.whole.clone())
    }
}
