//! Random changes to a valid input. They know no grammar: only bytes, tokens and lines.

use std::ops::Range;

use fastrand::Rng;

use crate::campaign::Input;

/// What repeating a stretch may add to an input.
const MOST_BYTES: usize = 1 << 19;
const REPEATS: [usize; 8] = [2, 2, 3, 10, 70, 330, 990, 30_000];
const BRACKETS: [(&str, &str); 6] =
    [("(", ")"), ("{", "}"), ("[", "]"), ("<a>", "</a>"), ("{\"a\":", "}"), ("\"", "\"")];
const NUMBERS: &str = "0 1 -1 -0 2 7 8 31 32 33 64 255 65536 1048576 2147483647 2147483648 -2147483648 4294967296 \
    9223372036854775807 -9223372036854775808 18446744073709551615 99999999999999999999999 1e999 0.5 0x7fffffff 007 ٣";
/// Letters that change length with their case, marks, typography, controls, and the ends of the planes.
const ODD_CHARACTERS: &str =
    "éİßﬁǅ節😀\u{301}\u{200b}\u{202e}\u{feff}\u{a0}\u{2028}\u{85}“”’′≠∉→¬\0\r\t\u{1a}\u{1b}\\\u{ffff}\u{10ffff}";

/// One of the seeds after a few changes.
pub(crate) fn mutated(seeds: &[Input], random: &mut Rng) -> Input {
    let mut input = pick(seeds, random).clone();
    for _ in 0..*pick(&[1, 1, 1, 1, 2, 2, 3, 8], random) {
        let donor = if random.bool() { &input } else { pick(seeds, random) }.bytes.clone();
        let bytes = &input.bytes;
        input.bytes = match random.u8(..20) {
            0 => rearranged(bytes.chunks(1).collect(), &donor.chunks(1).collect::<Vec<_>>(), random),
            1..=4 => rearranged(tokens(bytes), &tokens(&donor), random),
            5..=8 => rearranged(lines(bytes), &lines(&donor), random),
            9..=13 => with_similar_token(tokens(bytes), &tokens(&donor), random),
            14 | 15 => with_extreme_number(tokens(bytes), random),
            16 => nested(tokens(bytes), random),
            17 | 18 => with_odd_character(bytes, random),
            _ => recoded(bytes, random),
        };
    }
    input
}

/// Drops, moves, repeats or replaces a few neighbouring pieces, or all from some place on.
fn rearranged<'a>(mut pieces: Vec<&'a [u8]>, donor: &[&'a [u8]], random: &mut Rng) -> Vec<u8> {
    let own = stretch(pieces.len(), random);
    let foreign = &donor[stretch(donor.len(), random)];
    match random.u8(..11) {
        0 | 1 => drop(pieces.drain(own)),
        2 | 3 => drop(pieces.splice(own, foreign.iter().copied())),
        4 | 5 => drop(pieces.splice(own.start..own.start, foreign.iter().copied())),
        6 | 7 => pieces[random.usize(..=own.start)..own.end].rotate_right(own.len()),
        8 | 9 => {
            let copies = repeated(&pieces[own.clone()].concat(), *pick(&REPEATS, random));
            return [pieces[..own.start].concat(), copies, pieces[own.end..].concat()].concat();
        }
        _ => pieces.truncate(own.start),
    }
    pieces.concat()
}

/// A word for a word or a sign for a sign often leaves the syntax intact, and so reaches the later stages.
fn with_similar_token<'a>(mut tokens: Vec<&'a [u8]>, donor: &[&'a [u8]], random: &mut Rng) -> Vec<u8> {
    let class = *pick(&[Class::Word, Class::Word, Class::Number, Class::Operator], random);
    if let (Some(own), Some(foreign)) = (place_of(class, &tokens, random), place_of(class, donor, random)) {
        tokens[own] = donor[foreign];
    }
    tokens.concat()
}

fn with_extreme_number(mut tokens: Vec<&[u8]>, random: &mut Rng) -> Vec<u8> {
    if let Some(place) = place_of(Class::Number, &tokens, random).or_else(|| place_of(Class::Word, &tokens, random)) {
        tokens[place] = pick(&NUMBERS.split(' ').collect::<Vec<_>>(), random).as_bytes();
    }
    tokens.concat()
}

fn nested(tokens: Vec<&[u8]>, random: &mut Rng) -> Vec<u8> {
    let inside = stretch(tokens.len(), random);
    let (open, close) = pick(&BRACKETS, random);
    let depth = pick(&REPEATS, random);
    let [before, middle, after] =
        [0..inside.start, inside.clone(), inside.end..tokens.len()].map(|it| tokens[it].concat());
    [before, repeated(open.as_bytes(), *depth), middle, repeated(close.as_bytes(), *depth), after].concat()
}

fn with_odd_character(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let (before, after) = bytes.split_at(random.usize(..=bytes.len()));
    let odd = pick(&ODD_CHARACTERS.chars().collect::<Vec<_>>(), random).to_string();
    [before, odd.as_bytes(), after].concat()
}

/// As another editor would save it, or with one byte spoiled.
fn recoded(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let text = String::from_utf8_lossy(bytes);
    let spoiled = random.usize(..=bytes.len());
    match random.u8(..4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.replace('\n', "\r\n").into_bytes(),
        _ => {
            bytes.iter().enumerate().map(|(place, &byte)| if place == spoiled { random.u8(..) } else { byte }).collect()
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Word,
    Number,
    Blank,
    Punctuation,
    Operator,
}

fn class_of(byte: u8) -> Class {
    match byte {
        b'0'..=b'9' => Class::Number,
        b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | 0x80.. => Class::Word,
        ..=b' ' => Class::Blank,
        b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'"' | b',' | b':' | b'/' => Class::Punctuation,
        _ => Class::Operator,
    }
}

fn tokens(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.chunk_by(|&a, &b| class_of(a) == class_of(b) && class_of(a) != Class::Punctuation).collect()
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

fn place_of(class: Class, tokens: &[&[u8]], random: &mut Rng) -> Option<usize> {
    random.choice((0..tokens.len()).filter(|&place| class_of(tokens[place][0]) == class).collect::<Vec<_>>())
}

/// A few neighbouring places among `count`.
fn stretch(count: usize, random: &mut Rng) -> Range<usize> {
    let start = random.usize(..=count);
    start..count.min(start + pick(&[1, 1, 1, 2, 3, 4, 6, 12], random))
}

fn repeated(bytes: &[u8], times: usize) -> Vec<u8> {
    bytes.repeat(times.min(MOST_BYTES / bytes.len().max(1)))
}

fn pick<'a, T>(choices: &'a [T], random: &mut Rng) -> &'a T {
    &choices[random.usize(..choices.len())]
}
