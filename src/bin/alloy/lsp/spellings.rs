//! URIs with raw blanks, brackets and accents, which some editors send although the standard forbids them.
//!
//! They are escaped on the way in. On the way out they get their spelling back, by which the editor knows its documents.

use std::collections::BTreeMap;

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

/// The keys under which the editor sends URIs.
const URI_KEYS: [&str; 3] = ["uri", "rootUri", "arguments"];
/// An editor that leaves blanks raw does so with `#` and `?` too, so those are taken for parts of the name.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'+');

/// The editor's spelling of each URI that had to be escaped.
#[derive(Default)]
pub(super) struct Spellings(BTreeMap<String, String>);

impl Spellings {
    pub(super) fn make_valid(&mut self, message: &mut Value) {
        self.visit(message, false);
    }

    fn visit(&mut self, value: &mut Value, is_uri: bool) {
        match value {
            Value::String(uri) if is_uri => self.make_uri_valid(uri),
            Value::Array(items) => items.iter_mut().for_each(|item| self.visit(item, is_uri)),
            Value::Object(entries) => {
                for (key, value) in entries.iter_mut() {
                    self.visit(value, URI_KEYS.contains(&key.as_str()));
                }
            }
            _ => {}
        }
    }

    fn make_uri_valid(&mut self, uri: &mut String) {
        if uri.parse::<Uri>().is_ok() {
            self.0.remove(uri);
        } else {
            let raw = std::mem::replace(uri, escaped(uri));
            self.0.insert(uri.clone(), raw);
        }
    }

    pub(super) fn restore(&self, message: &mut Value) {
        let restored = |text: String| self.0.get(&text).cloned().unwrap_or(text);
        match message {
            _ if self.0.is_empty() => {}
            Value::String(text) => *text = restored(std::mem::take(text)),
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(entries) => {
                for value in entries.values_mut() {
                    self.restore(value);
                }
                // The edits of a renaming are keyed by URI.
                *entries = std::mem::take(entries).into_iter().map(|(key, value)| (restored(key), value)).collect();
            }
            _ => {}
        }
    }
}

/// Keeps the escapes that it has already.
fn escaped(raw: &str) -> String {
    let mut pieces = raw.split('%');
    let mut uri = utf8_percent_encode(pieces.next().unwrap_or_default(), ESCAPED).to_string();
    for piece in pieces {
        let is_escape = piece.as_bytes().get(..2).is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit));
        uri += if is_escape { "%" } else { "%25" };
        uri.extend(utf8_percent_encode(piece, ESCAPED));
    }
    uri
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn raw_and_escaped_characters_may_be_mixed() {
        assert_eq!(escaped("file:///C# é/[a]%20100%.als"), "file:///C%23%20%C3%A9/%5Ba%5D%20100%25.als");
    }
}
