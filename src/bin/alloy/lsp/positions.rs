//! Between our paths and columns, and the protocol's URIs and UTF-16 offsets.

use std::path::{Path, PathBuf};

use alloy_star::Location;
use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

pub(super) fn range(location: &Location) -> Range {
    let position = |line: usize, offset: usize| {
        let before = location.source()[..offset].rsplit('\n').next().unwrap_or_default();
        Position::new(line as u32 - 1, utf16_length(before))
    };
    let bytes = location.range();
    Range::new(position(location.start().line, bytes.start), position(location.end().line, bytes.end))
}

pub(super) fn utf16_length(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

/// Whether the cursor is in the location or at either end of it.
pub(super) fn touches(location: &Location, cursor: Position) -> bool {
    let is_on_its_lines = (location.start().line..=location.end().line).contains(&(cursor.line as usize + 1));
    is_on_its_lines && {
        let Range { start, end } = range(location);
        (start..=end).contains(&cursor)
    }
}

/// The byte offset of a position in text whose lines end with `\n`. One past the end of a line means that end.
pub(super) fn offset(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let mut units = 0;
    let is_before = |character: &char| {
        units += character.len_utf16();
        *character != '\n' && units <= position.character as usize
    };
    start + text[start..].chars().take_while(is_before).map(char::len_utf8).sum::<usize>()
}

/// The file that a URI names. A buffer that is not saved yet gets a name that no file has.
pub(super) fn path(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.as_str().strip_prefix("file://") else {
        return format!("<{}>", utf8_percent_encode(uri.as_str(), NON_ALPHANUMERIC)).into();
    };
    let decoded = percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest)).decode_utf8_lossy();
    match decoded.strip_prefix('/') {
        Some(with_drive) if cfg!(windows) => with_drive.into(),
        Some(_) => decoded.as_ref().into(),
        None => format!("//{decoded}").into(),
    }
}

pub(super) fn uri(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED_IN_PATHS)).parse().ok()
}
