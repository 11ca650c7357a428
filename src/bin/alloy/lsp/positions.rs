//! Between our columns and the protocol's UTF-16 offsets.

use alloy_star::Location;
use lsp_types::{Position, Range};

pub(super) fn range(location: &Location) -> Range {
    let at = |line: usize, offset: usize| Position::new(line as u32 - 1, column(&location.source()[..offset]));
    let bytes = location.range();
    Range::new(at(location.start().line, bytes.start), at(location.end().line, bytes.end))
}

/// The position at the end of `text`.
pub(super) fn after(text: &str) -> Position {
    Position::new(text.matches('\n').count() as u32, column(text))
}

fn column(before: &str) -> u32 {
    before.rsplit('\n').next().unwrap_or_default().encode_utf16().count() as u32
}

/// Whether the cursor is in the location or at either end of it.
pub(super) fn touches(location: &Location, cursor: Position) -> bool {
    let lines = location.start().line..=location.end().line;
    if !lines.contains(&(cursor.line as usize + 1)) {
        return false;
    }
    let Range { start, end } = range(location);
    (start..=end).contains(&cursor)
}

/// The byte offset of a position in text whose lines end with `\n`. One past the end of a line means that end.
pub(super) fn offset(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let mut units = 0;
    for (place, character) in text[start..].char_indices() {
        units += character.len_utf16();
        if character == '\n' || units > position.character as usize {
            return start + place;
        }
    }
    text.len()
}
