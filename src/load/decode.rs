//! From the bytes of a file, however an editor saved it, to text.

use std::collections::BTreeSet;
use std::io::{self, ErrorKind};

use chardetng::EncodingDetector;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// With no more words outside ASCII than this, the detector's choice among Latin code pages is little better than chance.
const FEW_WORDS: usize = 8;

pub(crate) struct Decoded {
    pub(crate) text: String,
    /// The legacy encoding that was assumed, as nothing in such a file names it.
    pub(crate) guessed_encoding: Option<&'static str>,
    /// The first line, counted from 1, with a byte that fits neither the rest of the file nor any encoding for certain.
    pub(crate) damaged_line: Option<usize>,
}

/// Decodes a file, and drops its byte-order mark and the end mark of DOS. Fails if it is not text.
pub(crate) fn decode(bytes: &[u8]) -> io::Result<Decoded> {
    let Decoded { text, guessed_encoding, damaged_line } = match unicode(bytes) {
        Some(text) => {
            let damage = text.find(char::REPLACEMENT_CHARACTER);
            let damaged_line = damage.map(|place| line_after(&text.as_bytes()[..place]));
            Decoded { text, guessed_encoding: None, damaged_line }
        }
        None => legacy(bytes),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if let Some(line) = text.lines().position(|line| line.contains('\0')) {
        let message = format!("it is a binary file, not a model (line {} has a NUL byte)", line + 1);
        return Err(io::Error::new(ErrorKind::InvalidData, message));
    }
    Ok(Decoded { text: text.to_owned(), guessed_encoding, damaged_line })
}

/// The line, counted from 1, on which the text after `start` begins.
fn line_after(start: &[u8]) -> usize {
    let count = |end: u8| start.iter().filter(|&&byte| byte == end).count();
    1 + if start.contains(&b'\n') { count(b'\n') } else { count(b'\r') }
}

fn unicode(bytes: &[u8]) -> Option<String> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(bytes, u32::from_be_bytes),
        _ => match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes)) {
            Some(encoding) if encoding != UTF_8 => Some(encoding.decode_without_bom_handling(bytes).0.into_owned()),
            _ => str::from_utf8(bytes).ok().map(str::to_owned),
        },
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    bytes.as_chunks().0.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}

/// Much of any model is ASCII, which in UTF-16 puts a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    const UNIT_BYTES: usize = 2;
    /// Zeros count as frequent above one in this many bytes, and as stray up to one for this many frequent ones.
    const RARITY: usize = 8;
    let zeros_from = |offset| bytes.iter().skip(offset).step_by(UNIT_BYTES).filter(|&&byte| byte == 0).count();
    let even = zeros_from(0);
    let odd = zeros_from(1);
    let frequent = even.max(odd);
    let stray = even.min(odd);
    let is_utf16 = frequent > bytes.len() / RARITY && stray <= frequent / RARITY;
    is_utf16.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn legacy(bytes: &[u8]) -> Decoded {
    let first_stray = bytes.utf8_chunks().next().map(|chunk| line_after(chunk.valid().as_bytes()));
    if is_mostly_utf8(bytes) || Encoding::for_bom(bytes).is_some_and(|(encoding, _)| encoding == UTF_8) {
        let chunks = bytes.utf8_chunks();
        let parts = chunks.flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode(chunk.invalid()).0]);
        let guessed_encoding = Some("UTF-8 mixed with windows-1252");
        return Decoded { text: parts.collect(), guessed_encoding, damaged_line: first_stray };
    }
    let encoding = likeliest_code_page(bytes);
    let (text, has_errors) = encoding.decode_without_bom_handling(bytes);
    // One byte is too little to tell a code page from damage.
    let is_doubtful = has_errors || bytes.iter().filter(|byte| !byte.is_ascii()).count() == 1;
    let damaged_line = first_stray.filter(|_| is_doubtful);
    Decoded { text: text.into_owned(), guessed_encoding: Some(encoding.name()), damaged_line }
}

/// The detector's guess, or the commonest code page if there is little to go by and it will do.
fn likeliest_code_page(bytes: &[u8]) -> &'static Encoding {
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let telling: BTreeSet<&[u8]> = words.filter(|word| !word.is_ascii()).collect();
    if telling.len() <= FEW_WORDS && telling.iter().all(|word| looks_western(word)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new();
    detector.feed(bytes, true);
    detector.guess(None, false)
}

/// Whether `word`, read as windows-1252, is one sign or is spelt as in Western Europe.
fn looks_western(word: &[u8]) -> bool {
    /// As in `Größe` and `ação`. Other scripts have longer runs.
    const LONGEST_RUN: usize = 2;
    const PUNCTUATION: &str = "‘’“”«»–—…°€\u{a0}";
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(word);
    let is_usual =
        |it: char| it.is_ascii() || PUNCTUATION.contains(it) || (('À'..='ÿ').contains(&it) && it.is_alphabetic());
    let has_short_runs = word.split(u8::is_ascii).all(|run| run.len() <= LONGEST_RUN);
    let has_capital_inside =
        text.chars().zip(text.chars().skip(1)).any(|(a, b)| a.is_lowercase() && b.is_uppercase() && !b.is_ascii());
    word.len() == 1
        || (word.iter().any(u8::is_ascii) && has_short_runs && !has_capital_inside && text.chars().all(is_usual))
}

/// True of a UTF-8 file into which a line was pasted from an older one.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid >= invalid
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "sig Café {} // déjà vu, à côté\n";

    fn text_of(bytes: impl IntoIterator<Item = u8>) -> String {
        decode(&bytes.into_iter().collect::<Vec<_>>()).unwrap().text
    }

    #[test]
    fn every_form_of_unicode_gives_the_same_text() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}"), format!("{TEXT}\u{1a}")] {
            assert_eq!(text_of(text.bytes()), TEXT);
            assert_eq!(text_of(text.encode_utf16().flat_map(u16::to_le_bytes)), TEXT);
            assert_eq!(text_of(text.encode_utf16().flat_map(u16::to_be_bytes)), TEXT);
            assert_eq!(text_of(text.chars().flat_map(|c| u32::from(c).to_le_bytes())), TEXT);
            assert_eq!(text_of(text.chars().flat_map(|c| u32::from(c).to_be_bytes())), TEXT);
        }
    }

    #[test]
    fn code_pages_are_detected_and_named() {
        let samples = [
            (WINDOWS_1252, TEXT),
            (encoding_rs::WINDOWS_1251, "sig Узел {} // у каждого узла есть соседи"),
            (encoding_rs::SHIFT_JIS, "sig 節点 {} // すべての節点には隣があります"),
        ];
        for (encoding, text) in samples {
            let decoded = decode(&encoding.encode(text).0).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.guessed_encoding), (text, Some(encoding.name())));
        }
    }

    #[test]
    fn a_few_western_words_are_read_as_windows_1252() {
        for text in
            ["Trondheim,Bodø\n", "Bodø,Tromsø\nTromsø,Bodø\n", "Å,Træna\n", "Nîmes,Sète\n", "Þór,Garðar\n", "a,£\n"]
        {
            assert_eq!(text_of(WINDOWS_1252.encode(text).0.into_owned()), text);
        }
    }

    #[test]
    fn a_few_words_that_are_not_western_keep_their_code_page() {
        let samples = [
            (encoding_rs::WINDOWS_1250, "Łódź,Wrocław\nGdańsk,Białystok\n"),
            (encoding_rs::WINDOWS_1251, "Москва,Казань\n"),
            (encoding_rs::SHIFT_JIS, "東京,おおさか\n"),
        ];
        for (encoding, text) in samples {
            assert_eq!(text_of(encoding.encode(text).0.into_owned()), text);
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_utf8() {
        assert_eq!(text_of(TEXT.bytes().chain(*b"// Jos\xe9")), format!("{TEXT}// José"));
    }

    #[test]
    fn binary_files_are_refused() {
        for bytes in [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], b"PK\x03\x04\x14\0\0\0\x08\0", &[0; 64]] {
            assert_eq!(decode(bytes).err().map(|error| error.kind()), Some(ErrorKind::InvalidData));
        }
    }
}
