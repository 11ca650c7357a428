//! Finds the names of atoms in sets that are written as they are printed, such as `{New York->Oslo, 7->8}`.
//!
//! A name from data may hold any characters, so it is found by asking whether there is such an atom, before lexing.

use rustc_hash::FxHashMap;

/// The most bytes of a name that holds what otherwise ends one, as `Smith, J.` does.
const LONGEST_PUNCTUATED_NAME: usize = 256;

/// The length of each name, by where it starts.
pub(super) type Cells = FxHashMap<usize, usize>;

pub(super) fn cells(text: &str, is_atom: &dyn Fn(&str) -> bool) -> Cells {
    let mut cells = Cells::default();
    let mut done = 0;
    for (opening, _) in text.match_indices('{') {
        if opening >= done
            && let Some((end, found)) = listing(text, opening + 1, is_atom)
        {
            cells.extend(found);
            done = end;
        }
    }
    cells
}

/// Where the set that starts at `at` ends, and its cells, if it holds nothing but atoms and plain words.
fn listing(text: &str, mut at: usize, is_atom: &dyn Fn(&str) -> bool) -> Option<(usize, Cells)> {
    let mut cells = Cells::default();
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        let plain = word_length(rest);
        let length = match atom_length(rest, plain, is_atom) {
            Some(length) => *cells.entry(at).or_insert(length),
            None => plain,
        };
        let after = rest[length..].trim_start();
        let separator = separator(after)?;
        at = text.len() - after.len() + separator.len();
        if separator == "}" {
            return Some((at, cells));
        }
    }
}

/// The length of the shortest start of `text` that names an atom and is followed by a separator.
fn atom_length(text: &str, plain: usize, is_atom: &dyn Fn(&str) -> bool) -> Option<usize> {
    let places = text.char_indices().map(|(at, _)| at).take_while(|at| *at <= plain + LONGEST_PUNCTUATED_NAME);
    let ends = places.filter(|at| separator(&text[*at..]).is_some());
    ends.map(|end| text[..end].trim_end()).find(|name| !name.is_empty() && is_atom(name)).map(str::len)
}

/// The length of the name or the number that `text` starts with.
fn word_length(text: &str) -> usize {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c: char| c.is_alphanumeric() || "_$/'\"".contains(c));
    text.len() - rest.len()
}

fn separator(text: &str) -> Option<&'static str> {
    [",", "->", "}"].into_iter().find(|separator| text.starts_with(separator))
}

/// The name that is printed as `cell`, in which a control character is written like `\n` or `\u{202e}`.
pub(crate) fn unescaped(mut cell: &str) -> String {
    let mut name = String::new();
    while let Some((before, rest)) = cell.split_once('\\') {
        let (character, after) = escaped_character(rest).unwrap_or(('\\', rest));
        name.push_str(before);
        name.push(character);
        cell = after;
    }
    name + cell
}

/// What the escape after a backslash stands for, and the text that follows it.
fn escaped_character(text: &str) -> Option<(char, &str)> {
    let character = match text.as_bytes().first()? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => {
            let (digits, after) = text.strip_prefix("u{")?.split_once('}')?;
            return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after));
        }
    };
    Some((character, &text[1..]))
}
