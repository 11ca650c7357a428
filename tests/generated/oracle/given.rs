//! What the tables of a partial instance say, as `docs/data.md` reads them.

use super::Trace;
use super::atoms::{self, Atoms};
use super::sets::{self, Atom, Set};
use super::states::State;
use crate::data::{Coverage, Lasso};
use crate::tree::Model;

pub(super) struct Given {
    lists: Vec<List>,
    lasso: Option<Lasso>,
    /// By sig, the atoms that it is known to hold: always if it is static, and else at some time.
    pub known: Vec<Set>,
    /// By sig, whether it holds just the atoms that its columns mention.
    pub is_closed: Vec<bool>,
}

struct List {
    relation: String,
    is_var: bool,
    coverage: Coverage,
    state: usize,
    rows: Set,
}

impl Given {
    pub(super) fn new(model: &Model, atoms: &Atoms) -> Given {
        let lists = model.data.tables.iter().map(|table| List {
            relation: table.relation.clone(),
            is_var: model.is_var(&table.relation),
            coverage: table.coverage,
            state: table.state,
            rows: table.rows.iter().map(|row| row.iter().map(|cell| atoms.of_cell(model, cell)).collect()).collect(),
        });
        let lists: Vec<List> = lists.collect();
        let mut given = Given {
            lists: Vec::new(),
            lasso: model.data.lasso,
            known: vec![Set::new(); model.sigs.len()],
            is_closed: vec![false; model.sigs.len()],
        };
        let is_listed: Vec<bool> =
            model.sigs.iter().map(|sig| lists.iter().any(|list| list.relation == sig.name)).collect();
        for list in lists.iter() {
            given.read(model, list, &is_listed);
        }
        given.lists = lists;
        for (index, sig) in model.sigs.iter().enumerate() {
            let own_atom = atoms.named(model.top(index), &sig.name).filter(|_| sig.multiplicity == "one");
            // Its name means its atom, unless its own lists say otherwise.
            let is_allowed = |&atom: &Atom| !sig.is_var && given.allows(&sig.name, &sets::atoms([atom]));
            if let Some(atom) = own_atom.filter(|atom| !is_listed[index] || is_allowed(atom)) {
                given.place(model, atom, index);
            }
        }
        given
    }

    fn read(&mut self, model: &Model, list: &List, is_listed: &[bool]) {
        let field = model.fields.iter().find(|field| field.name == list.relation);
        let columns = field.map_or_else(|| vec![model.sig_named(&list.relation)], |field| model.column_sigs(field));
        for (&atom, column) in list.rows.iter().flat_map(|row| row.iter().zip(&columns)) {
            let Some(sig) = column.filter(|_| atoms::family(atom).is_some()) else { continue };
            let sig = model.underlying(sig);
            if list.coverage.is_lower() {
                self.place(model, atom, sig);
            }
            if list.coverage.is_upper() && field.is_some() && !is_listed[sig] {
                // A `var` sig need not hold what a column merely allows.
                let lasting = model.lineage(sig).find(|&sig| !model.sigs[sig].is_var);
                if let Some(sig) = lasting {
                    self.place(model, atom, sig);
                }
                self.is_closed[sig] |= lasting == Some(sig);
            }
        }
    }

    fn place(&mut self, model: &Model, atom: Atom, sig: usize) {
        for holder in model.lineage(sig) {
            self.known[holder].insert(vec![atom]);
        }
    }

    pub(super) fn is_exact(&self, relation: &str) -> bool {
        self.static_lists(relation).any(|list| list.coverage == Coverage::Exactly)
    }

    /// All that a static relation may hold, if a list says so.
    pub(super) fn allowed(&self, relation: &str) -> Option<Set> {
        let uppers = self.static_lists(relation).filter(|list| list.coverage.is_upper());
        uppers.map(|list| list.rows.clone()).reduce(|one, other| &one & &other)
    }

    /// Whether each list of a static relation that starts with `owner` allows this image of it.
    pub(super) fn allows_image(&self, relation: &str, owner: &Set, image: &Set) -> bool {
        self.static_lists(relation).all(|list| covers(list.coverage, &sets::join(owner, &list.rows), image))
    }

    /// Whether the lists of a static relation allow this value.
    pub(super) fn allows(&self, relation: &str, value: &Set) -> bool {
        self.static_lists(relation).all(|list| covers(list.coverage, &list.rows, value))
    }

    fn static_lists(&self, relation: &str) -> impl Iterator<Item = &List> {
        self.lists.iter().filter(move |list| !list.is_var && list.relation == relation)
    }

    pub(super) fn allows_state(&self, position: usize, state: &State) -> bool {
        let mut lists = self.lists.iter().filter(|list| list.state == position);
        lists.all(|list| covers(list.coverage, &list.rows, &state[list.relation.as_str()]))
    }

    pub(super) fn allows_trace(&self, trace: &Trace) -> bool {
        let Some(Lasso { states, loop_start }) = self.lasso else { return self.allows_state(0, trace.at(0)) };
        let loops_as_given = |list: &List| {
            let value = |position| &trace.at(position)[list.relation.as_str()];
            (0..=trace.states.len()).all(|later| value(states + later) == value(loop_start + later))
        };
        (0..states).all(|position| self.allows_state(position, trace.at(position)))
            && self.lists.iter().filter(|list| list.state + 1 == states).all(loops_as_given)
    }

    /// The number of states that the lists speak of.
    pub(super) fn states(&self) -> usize {
        self.lists.iter().map(|list| list.state + 1).max().unwrap_or(1)
    }

    /// The least length of a sequence that has each index in the lists of `field`.
    pub(super) fn sequence_length(&self, field: &str) -> usize {
        let rows = self.lists.iter().filter(|list| list.relation == field).flat_map(|list| &list.rows);
        rows.map(|row| row[1] as usize + 1).max().unwrap_or(0)
    }
}

fn covers(coverage: Coverage, rows: &Set, value: &Set) -> bool {
    (!coverage.is_lower() || rows.is_subset(value)) && (!coverage.is_upper() || value.is_subset(rows))
}
