//! Makes the atoms, and says which of them each sig must and may hold.
//!
//! Only exact and top-level sigs bring atoms. Every other sig draws on those that its parent's exact descendants leave.

use std::ops::Range;

use kodkod_core::{Atom, TupleSet, Universe};
use rustc_hash::FxHashMap;

use super::sizes::Size;
use super::{Integers, too_many_atoms};
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::limits;
use crate::source::Span;
use crate::types::{Program, Sig};

/// The atoms of a sig that takes a scope, as positions in the universe.
#[derive(Clone, Default)]
pub(crate) struct Extent {
    /// Those that it always holds.
    pub fixed: Range<usize>,
    /// Those that it may hold besides.
    pub optional: Range<usize>,
    /// Those that it may hold and that no child always holds. No bound tells them apart.
    pub shared: Range<usize>,
    /// How many it may hold.
    pub limit: usize,
}

pub(crate) struct Layout {
    pub universe: Universe,
    /// By sig.
    pub extents: Vec<Extent>,
    pub strings: FxHashMap<Box<str>, Atom>,
    /// The atoms of the numbers that a subset sig holds and `Int` does not. As in Alloy*, they have no value.
    pub strays: FxHashMap<i32, Atom>,
}

impl Layout {
    pub(super) fn new(
        program: &Program,
        sizes: &[Size],
        integers: &Integers,
        strings: Vec<Box<str>>,
        command: Span,
    ) -> Result<Self, Report> {
        let sigs: Vec<&Sig> =
            program.parents_first.iter().map(|sig| program.sig(*sig)).filter(|sig| sig.takes_scope()).collect();
        let counts = count_atoms(&sigs, sizes);
        let total = sigs.iter().map(|sig| counts[sig.id.index()].own).fold(0, usize::saturating_add);
        if total > limits::ATOMS {
            return Err(Report::new(command, too_many_atoms()));
        }
        let (extents, names) = place_atoms(&sigs, sizes, &counts, total);
        let mut universe = Universe::new();
        for name in names {
            universe.add(name);
        }
        for number in &integers.atoms {
            universe.add_int((*number).into());
        }
        let strays = integers.strays().into_iter().map(|number| (number, universe.add(number.to_string()))).collect();
        let strings = strings.into_iter().map(|text| (universe.add(format!("\"{text}\"")), text));
        let strings = strings.map(|(atom, text)| (text, atom)).collect();
        Ok(Self { universe, extents, strings, strays })
    }

    /// The atoms of those of the numbers that have one.
    pub(crate) fn numbers<'n>(&self, numbers: impl IntoIterator<Item = &'n i32>) -> TupleSet {
        let atom = |number: &i32| self.universe.int_atom((*number).into()).or(self.strays.get(number).copied());
        TupleSet::from_atoms(numbers.into_iter().filter_map(atom))
    }
}

impl Extent {
    pub(crate) fn is_constant(&self) -> bool {
        self.optional.is_empty()
    }

    pub(crate) fn lower_bound(&self) -> TupleSet {
        atoms(self.fixed.clone())
    }

    pub(crate) fn upper_bound(&self) -> TupleSet {
        atoms(self.fixed.clone().chain(self.optional.clone()))
    }
}

fn atoms(positions: impl Iterator<Item = usize>) -> TupleSet {
    TupleSet::from_atoms(positions.map(|position| Atom::new(position as u32)))
}

#[derive(Clone, Copy, Default)]
struct Counts {
    /// The atoms that a sig's descendants bring.
    below: usize,
    /// Those that it brings itself.
    own: usize,
}

fn count_atoms(parents_first: &[&Sig], sizes: &[Size]) -> Vec<Counts> {
    let mut counts = vec![Counts::default(); sizes.len()];
    for sig in parents_first.iter().rev() {
        let brought = sig.children.iter().map(|child| counts[child.index()]).flat_map(|child| [child.below, child.own]);
        let below = brought.fold(0, usize::saturating_add);
        let Size { limit, is_exact } = sizes[sig.id.index()];
        let own = if is_exact || sig.is_top_level() { limit.saturating_sub(below) } else { 0 };
        counts[sig.id.index()] = Counts { below, own };
    }
    counts
}

/// Gives each sig one run of positions: first the atoms of its children in their order, then its own.
fn place_atoms(parents_first: &[&Sig], sizes: &[Size], counts: &[Counts], total: usize) -> (Vec<Extent>, Vec<String>) {
    let mut extents = vec![Extent::default(); sizes.len()];
    let mut names = vec![String::new(); total];
    let mut next_free = vec![0; sizes.len()];
    for sig in parents_first {
        let (id, parent) = (sig.id.index(), sig.parent.unwrap_or(SigId::UNIV).index());
        let (Counts { below, own }, Size { limit, is_exact }) = (counts[id], sizes[id]);
        let start = next_free[parent];
        let own = start + below..start + below + own;
        (next_free[id], next_free[parent]) = (start, own.end);
        for (index, position) in own.clone().enumerate() {
            names[position] = format!("{}${index}", sig.name);
        }
        let has_room = !is_exact && !sig.is_top_level() && limit > below;
        let shared = if has_room { extents[parent].shared.clone() } else { own.clone() };
        let (fixed, optional) = if is_exact { (start..own.end, 0..0) } else { (start..own.start, shared.clone()) };
        extents[id] = Extent { fixed, optional, shared, limit: limit.max(below) };
    }
    (extents, names)
}
