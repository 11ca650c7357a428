//! The commands that `alloy exec --command` picks.
//!
//! Alloy 6 reads the pattern as a `Glob` of the bnd library, which is a regular expression in which a few signs mean
//! something else: `*` and `?` are wildcards, `{a,b}` is a choice, and `.`, `$`, `^` and `+` are plain characters.
//! Right after a group or a class, though, `*`, `?`, `+` and `{2}` repeat it, as in any regular expression.

use alloy_star::Command;
use regex_lite::{Regex, escape};

pub(super) enum Pattern {
    Index(usize),
    Names(Regex),
}

impl Pattern {
    pub(super) fn parse(text: &str) -> Result<Pattern, String> {
        if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Pattern::Index(text.parse().unwrap_or(usize::MAX)));
        }
        let expression = regular_expression(text.trim());
        // Tried alone first, so that a stray bracket cannot pair up with those around it.
        let whole = Regex::new(&expression).and_then(|_| Regex::new(&format!("^(?:{expression})$")));
        whole.map(Pattern::Names).map_err(|error| format!("cannot read the pattern `{text}`: {error}"))
    }

    pub(super) fn matches(&self, command: &Command) -> bool {
        match self {
            Pattern::Index(index) => command.index() == *index,
            Pattern::Names(names) => names.is_match(command.name()),
        }
    }
}

fn regular_expression(glob: &str) -> String {
    let mut expression = String::new();
    let mut open_choices = 0_usize;
    let mut follows_group = false;
    let mut rest = glob;
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(piece_length(rest, follows_group));
        rest = after;
        let closes_choice = piece == "}" && open_choices > 0;
        match piece {
            "*" | "?" | "+" if follows_group => expression += piece,
            "*" => expression += ".*",
            "?" => expression += ".",
            "{" => {
                open_choices += 1;
                expression += "(?:";
            }
            "," if open_choices > 0 => expression += "|",
            "}" if closes_choice => {
                open_choices -= 1;
                expression += ")";
            }
            "." | "$" | "^" | "+" | "}" => expression += &escape(piece),
            _ => match piece.strip_prefix(r"\Q") {
                Some(quoted) => expression += &escape(quoted.strip_suffix(r"\E").unwrap_or(quoted)),
                None => expression += piece,
            },
        }
        follows_group = closes_choice || piece == ")" || piece.starts_with('[');
    }
    expression
}

/// The length in bytes of what is read as one: a quotation, an escape, a class, a count, `(?`, or else a character.
fn piece_length(text: &str, follows_group: bool) -> usize {
    let through = |end: &str| text.find(end).map_or(text.len(), |start| start + end.len());
    let characters = |count: usize| text.chars().take(count).map(char::len_utf8).sum();
    match text.as_bytes() {
        [b'\\', b'Q', ..] => through(r"\E"),
        [b'\\', ..] | [b'(', b'?', ..] => characters(2),
        [b'[', ..] => through("]"),
        [b'{', ..] if follows_group => through("}"),
        _ => characters(1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 8] = ["a", "b", "ab", "abc", "B", "run$1", "run$12", "größe"];

    fn picked(pattern: &str) -> String {
        let Ok(Pattern::Names(names)) = Pattern::parse(pattern) else { panic!("{pattern} is no pattern of names") };
        NAMES.into_iter().filter(|name| names.is_match(name)).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_sign_means_what_it_does_in_alloy_6() {
        let cases = [
            (" a ", "a"),
            ("a*", "a ab abc"),
            ("?", "a b B"),
            ("gr??e", "größe"),
            ("{a,b}", "a b"),
            ("{a{b,bc},run*}", "ab abc run$1 run$12"),
            ("a|b", "a b"),
            ("a*|B", "a ab abc B"),
            ("a(b|bc)", "ab abc"),
            ("[ab]", "a b"),
            ("[^a]", "b B"),
            ("[!a]", "a"),
            ("run$1", "run$1"),
            (r"run\$\d", "run$1"),
            (r"\Qrun$\E*", "run$1 run$12"),
            ("(?i)b", "b B"),
            ("a.|a+|^a|a,b|a}", ""),
        ];
        for (pattern, names) in cases {
            assert_eq!(picked(pattern), names, "{pattern}");
        }
    }

    #[test]
    fn a_wildcard_after_a_group_repeats_the_group() {
        let cases = [
            ("{a,b}*", "a b ab"),
            ("[a-c]{3}", "abc"),
            ("a(bc)?", "a abc"),
            ("run$[0-9]+", "run$1 run$12"),
            ("[a]**c", "abc"),
        ];
        for (pattern, names) in cases {
            assert_eq!(picked(pattern), names, "{pattern}");
        }
    }

    #[test]
    fn a_broken_pattern_is_refused() {
        for pattern in ["{a", "(a", "a)", "a)(b", "[a", "a\\", "[a]{b,c}"] {
            assert!(Pattern::parse(pattern).is_err(), "{pattern}");
        }
    }
}
