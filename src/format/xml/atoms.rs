//! An instance's atoms, as Alloy's reader needs them.
//!
//! That reader tells atoms apart by their labels alone, knows only the strings that are listed, and makes an atom of
//! every integer of the bitwidth.

use std::fmt::{self, Formatter};

use alloy_front::{SigId, printable_json};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::evaluate::Value;
use crate::format::markup::{Escaped, is_beyond_xml};
use crate::instance::{Atom, Homes, Instance};

/// With more bits, the pairs of integers are more than Alloy can index.
const MOST_BITS: u32 = 15;
/// Alloy's own bitwidth, which is the least that we write in place of a command's.
const DEFAULT_BITS: u32 = 4;

pub(super) struct Atoms<'a> {
    pub(super) homes: Homes<'a>,
    /// Those that no relation holds too, so that the evaluator knows the model's literals.
    pub(super) strings: Vec<Atom>,
    /// The command's if Alloy can read that, and otherwise the least that holds the instance's numbers.
    pub(super) bitwidth: u32,
    /// For the atoms of data whose names would be taken for another atom.
    labels: FxHashMap<&'a Atom, String>,
}

impl<'a> Atoms<'a> {
    pub(super) fn of(instance: &'a Instance) -> Atoms<'a> {
        let homes = Homes::new(instance);
        let mentioned = mentioned(instance);
        let strings = match instance.evaluate("String") {
            Ok(Value::Tuples(strings)) => strings.atoms().to_vec(),
            _ => mentioned.iter().copied().filter(|atom| homes.of(atom) == SigId::STRING).cloned().collect(),
        };
        let numbers = mentioned.iter().filter_map(|atom| atom.as_int()).chain([instance.max_sequence_length() as i64]);
        let bitwidth = match instance.bitwidth() {
            bitwidth @ ..=MOST_BITS => bitwidth,
            _ => numbers.map(bits).fold(DEFAULT_BITS, u32::max),
        };
        Atoms { labels: labels(instance, &homes, &mentioned), homes, strings, bitwidth }
    }

    /// An atom with another label keeps its own name in an attribute that only we read.
    pub(super) fn write(&self, f: &mut Formatter<'_>, atom: &Atom) -> fmt::Result {
        let name = atom.name();
        match self.labels.get(atom) {
            Some(label) => write!(f, r#" <atom label="{}" name="{}""#, Escaped(label), Escaped(name))?,
            None => write!(f, r#" <atom label="{}""#, Escaped(name))?,
        }
        if name.contains(is_beyond_xml) {
            write!(f, r#" json="{}""#, Escaped(&printable_json(&serde_json::Value::from(name).to_string())))?;
        }
        f.write_str("/>")
    }
}

/// The atoms of all sigs, fields and skolems, once each.
fn mentioned(instance: &Instance) -> Vec<&Atom> {
    let values = instance.states().iter().flat_map(|state| {
        let sigs = state.sigs().map(|(_, atoms)| atoms);
        let fields = state.fields().map(|(_, value)| value.atoms());
        sigs.chain(fields).chain(state.skolems().map(|(_, value)| value.atoms()))
    });
    let mut seen = FxHashSet::default();
    values.flatten().filter(|atom| seen.insert(*atom)).collect()
}

/// Puts the top-level sig before a name that is also a number, a string or the name of an earlier atom: `Node$1`.
fn labels<'a>(instance: &Instance, homes: &Homes, atoms: &[&'a Atom]) -> FxHashMap<&'a Atom, String> {
    let mut taken: FxHashSet<_> = atoms.iter().map(|atom| atom.name().to_owned()).collect();
    let mut earlier = FxHashSet::default();
    let mut labels = FxHashMap::default();
    for &atom in atoms {
        let name = atom.name();
        let sig = instance.model().top_level(homes.of(atom));
        if !sig.is_builtin && (!earlier.insert(name) || name.starts_with('"') || name.parse::<i64>().is_ok()) {
            let mut label = format!("{}${name}", sig.name);
            while !taken.insert(label.clone()) {
                label.push('_');
            }
            labels.insert(atom, label);
        }
    }
    labels
}

/// The width of a number in two's complement.
fn bits(number: i64) -> u32 {
    i64::BITS + 1 - number.max(!number).leading_zeros()
}
