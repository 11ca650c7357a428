//! Tables with their names resolved.

use rustc_hash::FxHashMap;

use super::atoms::NamedAtoms;
use super::table::Coverage;
use super::targets::TableTarget;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::source::Span;

/// All that a command is given.
#[derive(Default)]
pub(crate) struct GivenData {
    pub atoms: NamedAtoms,
    /// Without their quotes.
    pub strings: Vec<Box<str>>,
    pub lists: Vec<List>,
    /// The places in `lists` of those for each relation.
    by_target: FxHashMap<TableTarget, Vec<usize>>,
    /// The sigs that are not listed themselves, and hold just the atoms that a list of a field mentions.
    pub closed: FxHashMap<SigId, Span>,
    /// The least length of sequences that holds each index mentioned.
    pub sequence_length: usize,
    pub warnings: Vec<Report>,
}

/// A table with its names resolved.
pub(crate) struct List {
    pub target: TableTarget,
    pub coverage: Coverage,
    /// Whether the relation may differ between states.
    pub is_var: bool,
    pub state: usize,
    pub loop_start: Option<usize>,
    pub arity: usize,
    /// The rows, end to end. Those of a singleton's field lack the owner, unless `chooses_owner`.
    pub cells: Vec<Cell>,
    /// Whether the rows also say which atom the singleton is, so that only constraints can state them.
    pub chooses_owner: bool,
    pub rows: Vec<Span>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Cell {
    /// A place in [`GivenData::atoms`].
    Atom(usize),
    Number(i32),
    /// A place in [`GivenData::strings`].
    String(usize),
}

impl GivenData {
    pub(crate) fn lists_of(&self, target: TableTarget) -> impl Iterator<Item = &List> {
        self.by_target.get(&target).into_iter().flatten().map(|place| &self.lists[*place])
    }

    pub(super) fn add(&mut self, list: List) {
        self.by_target.entry(list.target).or_default().push(self.lists.len());
        self.lists.push(list);
    }

    /// The number of states that the lists speak of.
    pub(crate) fn states(&self) -> usize {
        self.lists.iter().map(|list| list.state + 1).max().unwrap_or(1)
    }
}

impl List {
    pub(crate) fn tuples(&self) -> impl Iterator<Item = (&[Cell], Span)> {
        self.cells.chunks_exact(self.arity).zip(self.rows.iter().copied())
    }

    /// Each number, with its row.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = (i32, Span)> {
        self.tuples().flat_map(|(cells, row)| {
            cells.iter().filter_map(move |cell| match cell {
                Cell::Number(number) => Some((*number, row)),
                _ => None,
            })
        })
    }
}
