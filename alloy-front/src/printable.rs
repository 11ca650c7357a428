//! Keeps names and strings from steering a terminal, or from hiding in it.

use std::borrow::Cow;
use std::fmt::Write;

/// Whether a character is a command to a terminal, changes the direction of text, or cannot be seen.
pub fn is_unprintable(character: char) -> bool {
    let is_directional =
        matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let breaks_lines = matches!(character, '\u{2028}' | '\u{2029}');
    let is_invisible = matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
    character.is_control() || is_directional || breaks_lines || is_invisible
}

/// `text` with each such character written as in `\u{202e}`, but for those in `kept`.
pub fn printable<'a>(text: &'a str, kept: &[char]) -> Cow<'a, str> {
    escaped(text, kept, |text, character| text.extend(character.escape_default()))
}

/// JSON of the same meaning, with each such character escaped.
pub fn printable_json(json: &str) -> Cow<'_, str> {
    escaped(json, &['\n'], |json, character| _ = write!(json, "\\u{:04x}", u32::from(character)))
}

fn escaped<'a>(text: &'a str, kept: &[char], escape: impl Fn(&mut String, char)) -> Cow<'a, str> {
    let is_escaped = |character: char| is_unprintable(character) && !kept.contains(&character);
    if !text.contains(is_escaped) {
        return Cow::Borrowed(text);
    }
    let mut result = String::new();
    for character in text.chars() {
        if is_escaped(character) { escape(&mut result, character) } else { result.push(character) }
    }
    Cow::Owned(result)
}
