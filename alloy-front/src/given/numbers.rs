//! Whole numbers, as spreadsheets and scripts write them.

use unicode_normalization::UnicodeNormalization;

/// The digits between two marks for thousands.
const GROUP: usize = 3;

/// Takes `−3`, `3.0`, `3 000` and `3e+03`, but not `3.000` or `3,000`, which are three to some and thousands to others.
pub(super) fn whole_number(text: &str) -> Option<i32> {
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    let text: String = text.chars().filter_map(plain).collect();
    if text.contains("e+") || text.contains("E+") {
        let value: f64 = text.replace(',', ".").parse().ok()?;
        return Some(value as i32).filter(|&number| f64::from(number) == value);
    }
    let whole = match text.rsplit_once(['.', ',']) {
        Some((whole, zeros)) if ![0, GROUP].contains(&zeros.len()) && zeros.bytes().all(|it| it == b'0') => whole,
        _ => &text,
    };
    let has_decimals = whole.len() < text.len();
    let Some(mark) = whole.chars().find(|it| [' ', '\'', ',', '.'].contains(it)) else { return whole.parse().ok() };
    let groups: Vec<&str> = whole.split(mark).collect();
    let is_grouped = (1..=GROUP).contains(&groups[0].trim_start_matches(['-', '+']).len())
        && groups[1..].iter().all(|group| group.len() == GROUP);
    let is_clear = match mark {
        ',' | '.' if has_decimals => !text[whole.len()..].starts_with(mark),
        ',' | '.' => groups.len() > 2,
        _ => true,
    };
    if is_grouped && is_clear { groups.concat().parse().ok() } else { None }
}

/// The ASCII form of typographic signs, narrow blanks and wide digits.
fn plain(character: char) -> Option<char> {
    match character {
        '\u{2212}' => Some('-'),
        '\u{2019}' => Some('\''),
        '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{ff0b}'..='\u{ff19}' => character.nfkc().next(),
        _ => Some(character),
    }
}

#[cfg(test)]
mod tests {
    use super::whole_number;

    #[test]
    fn a_number_is_read_however_it_is_written() {
        for text in [
            "3000",
            "3000.0",
            "3000,00",
            "3000.000000",
            "3 000",
            "3\u{a0}000",
            "3'000",
            "3,000.00",
            "3e+03",
            "3.00E+03",
            "３０００",
        ] {
            assert_eq!(whole_number(text), Some(3000), "{text}");
        }
        assert_eq!(whole_number("−1.234.567"), Some(-1_234_567));
    }

    #[test]
    fn what_is_unclear_or_not_whole_is_no_number() {
        for text in [
            "3.000",
            "3,000",
            "3.5",
            "1 2",
            "1234 567",
            "1.000.0",
            "1,000.000",
            "1.25e+01",
            "1e+10",
            "3²",
            "3.",
            "-",
            "",
        ] {
            assert_eq!(whole_number(text), None, "{text}");
        }
    }
}
