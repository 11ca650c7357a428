//! Keeps the names and strings of a model from being read as markup.

use std::fmt::{self, Display, Formatter, Write};

use alloy_front::is_unprintable;

/// Displays text so that it is safe in the content, or in a double-quoted attribute, of XML and HTML.
pub(super) struct Escaped<'a>(pub(super) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&apos;"),
            // A parser would turn some of these into blanks within an attribute, and a terminal would obey the others.
            _ if is_unprintable(character) && !is_beyond_xml(character) => {
                write!(f, "&#x{:04x};", u32::from(character))
            }
            _ => f.write_char(visible(character)),
        })
    }
}

/// Whether XML forbids a character, even as a reference.
pub(super) fn is_beyond_xml(character: char) -> bool {
    matches!(character, '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}') && !matches!(character, '\t' | '\n' | '\r')
}

/// XML has no way to write most control characters, so each becomes the picture that Unicode has of it: `␛`.
pub(super) fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\u{1f}' => {
            char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\u{7f}'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
