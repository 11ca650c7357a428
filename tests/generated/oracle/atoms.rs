//! The numbers that stand for atoms. Integers come first; then each top-level sig has a block, its named atoms first.

use super::sets::{self, Atom, Set};
use crate::data::Cell;
use crate::tree::{Model, STRINGS};

/// Wider integers would run into the first block.
pub(crate) const WIDEST_BITWIDTH: u32 = 10;
const BLOCK: Atom = 1000;
/// The place in a block of the first atom that data does not name.
const FIRST_UNNAMED: Atom = 100;
const STRING_BLOCK: Atom = 1000 * BLOCK;

pub(super) struct Atoms {
    /// By top-level sig, the names that the data uses.
    pub names: Vec<Vec<String>>,
    pub strings: Set,
}

impl Atoms {
    pub(super) fn new(model: &Model) -> Atoms {
        let mut names = vec![Vec::new(); model.sigs.len()];
        let mut strings = if model.has_strings { STRINGS[..2].to_vec() } else { Vec::new() };
        for cell in model.data.cells() {
            match cell {
                Cell::Atom { family, name } => names[model.sig_named(family).unwrap()].push(name.clone()),
                Cell::String(text) => strings.push(text),
                Cell::Number(_) => {}
            }
        }
        for names in &mut names {
            names.sort();
            names.dedup();
        }
        Atoms { names, strings: sets::atoms(strings.into_iter().filter_map(string)) }
    }

    pub(super) fn of_cell(&self, model: &Model, cell: &Cell) -> Atom {
        match cell {
            Cell::Atom { family, name } => self.named(model.sig_named(family).unwrap(), name).unwrap(),
            Cell::Number(number) => *number,
            Cell::String(text) => string(text).unwrap(),
        }
    }

    pub(super) fn named(&self, top: usize, name: &str) -> Option<Atom> {
        self.names[top].iter().position(|known| known == name).map(|place| start_of(top) + place as Atom)
    }

    pub(super) fn all_named(&self, top: usize) -> Set {
        sets::atoms((start_of(top)..).take(self.names[top].len()))
    }
}

fn start_of(top: usize) -> Atom {
    BLOCK * (top as Atom + 1)
}

pub(super) fn unnamed(top: usize, place: usize) -> Atom {
    start_of(top) + FIRST_UNNAMED + place as Atom
}

pub(super) fn string(quoted: &str) -> Option<Atom> {
    STRINGS.iter().position(|known| *known == quoted).map(|place| STRING_BLOCK + place as Atom)
}

pub(super) fn is_integer(atom: Atom) -> bool {
    atom < BLOCK
}

pub(super) fn is_unnamed(atom: Atom) -> bool {
    !is_integer(atom) && atom % BLOCK >= FIRST_UNNAMED
}

/// The top-level sig of an atom, unless it is an integer or a string.
pub(super) fn family(atom: Atom) -> Option<usize> {
    (BLOCK..STRING_BLOCK).contains(&atom).then(|| (atom / BLOCK - 1) as usize)
}
