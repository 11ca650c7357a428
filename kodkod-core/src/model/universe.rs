//! The atoms that tuples are made of.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use kodkod_circuit::Interval;

/// An atom of a [`Universe`], known by its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub(crate) u32);

impl Atom {
    /// The atom at a position, counted from 0.
    pub fn new(index: u32) -> Atom {
        Atom(index)
    }

    /// The position in the universe.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list of named atoms, some of which stand for integers. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Universe(Arc<AtomTable>);

#[derive(Clone, Debug, Default)]
struct AtomTable {
    names: Vec<String>,
    values: Vec<Option<i64>>,
    by_value: BTreeMap<i64, Atom>,
    intervals: OnceLock<Vec<(i64, i64)>>,
}

impl Universe {
    /// A universe without atoms.
    pub fn new() -> Universe {
        Universe::default()
    }

    /// Appends an atom. Its name serves display only.
    pub fn add(&mut self, name: impl Into<String>) -> Atom {
        let atom = Atom(self.len() as u32);
        let atoms = Arc::make_mut(&mut self.0);
        atoms.names.push(name.into());
        atoms.values.push(None);
        atom
    }

    /// The atom that stands for `value`, appended if there is none yet.
    pub fn add_int(&mut self, value: i64) -> Atom {
        self.int_atom(value).unwrap_or_else(|| {
            let atom = self.add(value.to_string());
            let atoms = Arc::make_mut(&mut self.0);
            atoms.values[atom.index()] = Some(value);
            atoms.by_value.insert(value, atom);
            atoms.intervals.take();
            atom
        })
    }

    /// The number of atoms.
    pub fn len(&self) -> usize {
        self.0.names.len()
    }

    /// Whether there is no atom.
    pub fn is_empty(&self) -> bool {
        self.0.names.is_empty()
    }

    /// All atoms, in order.
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Atom> + use<> {
        (0..self.len() as u32).map(Atom)
    }

    /// The name of an atom; empty if it is not of this universe.
    pub fn name(&self, atom: Atom) -> &str {
        self.0.names.get(atom.index()).map_or("", String::as_str)
    }

    /// The integer that an atom stands for.
    pub fn int_value(&self, atom: Atom) -> Option<i64> {
        *self.0.values.get(atom.index())?
    }

    /// The atom that stands for an integer.
    pub fn int_atom(&self, value: i64) -> Option<Atom> {
        self.0.by_value.get(&value).copied()
    }

    /// The atoms for the integers of `range`, with their values.
    pub(crate) fn ints_within(&self, range: Interval) -> impl Iterator<Item = (Atom, i64)> {
        let clamped = |end: i128| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        self.0.by_value.range(clamped(range.low)..=clamped(range.high)).map(|(&value, &atom)| (atom, value))
    }

    /// The ends of each stretch of integers that have atoms.
    pub(crate) fn int_intervals(&self) -> impl Iterator<Item = (i64, i64)> {
        let intervals = self.0.intervals.get_or_init(|| {
            let values: Vec<i64> = self.0.by_value.keys().copied().collect();
            let runs = values.chunk_by(|value, next| value + 1 == *next);
            runs.map(|run| (run[0], run[run.len() - 1])).collect()
        });
        intervals.iter().copied()
    }
}
