//! Makes the atoms, and says which of them each sig must and may hold.
//!
//! Only exact and top-level sigs bring atoms. Every other sig draws on those that its parent's exact descendants leave.

use kodkod_core::{Atom, TupleSet, Universe};
use rustc_hash::FxHashMap;

use super::extent::Extent;
use super::families::{self, Families};
use super::integers::IntegerScope;
use super::sizes::SigSize;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::limits;
use crate::types::Sig;

pub(crate) struct AtomLayout {
    pub universe: Universe,
    /// By sig.
    pub extents: Vec<Extent>,
    pub strings: FxHashMap<Box<str>, Atom>,
    /// The atoms of the numbers that a subset sig holds and `Int` does not. As in Alloy*, they have no value.
    pub strays: FxHashMap<i32, Atom>,
    /// The atom for each one that the data names.
    pub named: Vec<Atom>,
}

impl AtomLayout {
    pub(super) fn new(families: Families, integers: &IntegerScope, strings: Vec<Box<str>>) -> Result<Self, Report> {
        let Families { program, sizes, goal, .. } = families;
        let pools = families.pooled();
        let sigs = program.parents_first.iter().map(|sig| program.sig(*sig)).filter(|sig| sig.takes_scope());
        let (pooled, sigs): (Vec<&Sig>, Vec<&Sig>) = sigs.partition(|sig| pools.contains(&program.family(sig.id)));
        let counts = count_atoms(&sigs, sizes);
        let total = sigs.iter().map(|sig| counts[sig.id.index()].own).fold(0, usize::saturating_add);
        if total > limits::ATOMS {
            return Err(Report::new(goal.span, limits::too_many_atoms()));
        }
        let (mut extents, names) = place_atoms(&sigs, sizes, &counts, total);
        let mut universe = Universe::new();
        for name in names {
            universe.add(name);
        }
        let named = families::lay_out(families, &pooled, &mut universe, &mut extents);
        if universe.len() > limits::ATOMS {
            return Err(Report::new(goal.span, limits::too_many_atoms()));
        }
        for number in &integers.atoms {
            universe.add_int((*number).into());
        }
        let strays = integers.strays().into_iter().map(|number| (number, universe.add(number.to_string()))).collect();
        let mut string_atoms = FxHashMap::default();
        for text in strings {
            let atom = universe.add(format!("\"{text}\""));
            string_atoms.insert(text, atom);
        }
        Ok(Self { universe, extents, strings: string_atoms, strays, named })
    }

    /// The atom of a number, if it has one.
    pub(crate) fn number(&self, number: i32) -> Option<Atom> {
        self.universe.int_atom(number.into()).or_else(|| self.strays.get(&number).copied())
    }

    /// The atoms of those of the numbers that have one.
    pub(crate) fn numbers<'n>(&self, numbers: impl IntoIterator<Item = &'n i32>) -> TupleSet {
        TupleSet::from_atoms(numbers.into_iter().filter_map(|number| self.number(*number)))
    }
}

#[derive(Clone, Copy, Default)]
struct Counts {
    /// The atoms that a sig's descendants bring.
    below: usize,
    /// Those that it brings itself.
    own: usize,
}

fn count_atoms(parents_first: &[&Sig], sizes: &[SigSize]) -> Vec<Counts> {
    let mut counts = vec![Counts::default(); sizes.len()];
    for sig in parents_first.iter().rev() {
        let brought = sig.children.iter().map(|child| counts[child.index()]).flat_map(|child| [child.below, child.own]);
        let below = brought.fold(0, usize::saturating_add);
        let SigSize { limit, is_exact } = sizes[sig.id.index()];
        let own = if is_exact || sig.is_top_level() { limit.saturating_sub(below) } else { 0 };
        counts[sig.id.index()] = Counts { below, own };
    }
    counts
}

/// Gives each sig one run of positions: first the atoms of its children in their order, then its own.
fn place_atoms(
    parents_first: &[&Sig],
    sizes: &[SigSize],
    counts: &[Counts],
    total: usize,
) -> (Vec<Extent>, Vec<String>) {
    let mut extents = vec![Extent::default(); sizes.len()];
    let mut names = vec![String::new(); total];
    let mut next_free = vec![0; sizes.len()];
    for sig in parents_first {
        let id = sig.id.index();
        let parent = sig.parent.unwrap_or(SigId::UNIV).index();
        let Counts { below, own } = counts[id];
        let SigSize { limit, is_exact } = sizes[id];
        let start = next_free[parent];
        let own = start + below..start + below + own;
        next_free[id] = start;
        next_free[parent] = own.end;
        for (index, position) in own.clone().enumerate() {
            names[position] = format!("{}${index}", sig.name);
        }
        let has_room = !is_exact && !sig.is_top_level() && limit > below;
        let shared = if has_room { extents[parent].shared.clone() } else { own.clone() };
        let fixed = if is_exact { start..own.end } else { start..own.start };
        let optional = if is_exact { 0..0 } else { shared.clone() };
        extents[id] = Extent { fixed, optional, shared, limit: limit.max(below), listing: None };
    }
    (extents, names)
}
