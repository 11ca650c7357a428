//! An instance for people to read.
//!
//! A sig with fields is a table with a row for each atom; other sigs and skolems are lists. A trace shows what is
//! fixed once, and then each state. Left out is what the model already tells: `one` and abstract sigs without fields,
//! and the private parts of opened modules.

use std::fmt::{self, Display, Formatter};

use alloy_front::{Field, FieldId, Sig, SigId, SigMultiplicity};
use comfy_table::{Table, presets};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::instance::{Atom, Instance, State, Tuples};
use crate::model::is_bit;

/// The columns after which a list, and a cell of a table, go on to another line.
const LIST_WIDTH: usize = 80;
const CELL_WIDTH: usize = 48;

impl Display for Instance {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let varying = Varying::of(self);
        write_state(f, self.first(), &varying, false)?;
        write_orderings(f, self.first())?;
        for (name, value) in self.first().skolems() {
            write_list(f, name, value.iter())?;
        }
        if varying.sigs.is_empty() && varying.fields.is_empty() && self.states().len() == 1 {
            return Ok(());
        }
        for (index, state) in self.states().iter().enumerate() {
            writeln!(f, "\nState {index}")?;
            write_state(f, state, &varying, true)?;
        }
        match self.loop_start() {
            last if last + 1 == self.states().len() => writeln!(f, "\nState {last} repeats forever."),
            start => writeln!(f, "\nThe trace goes back to state {start}, and repeats forever."),
        }
    }
}

impl Display for Tuples {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", wrapped(self.iter(), usize::MAX, ""))
    }
}

/// The sigs and fields that are shown state by state.
struct Varying {
    sigs: FxHashSet<SigId>,
    fields: FxHashSet<FieldId>,
}

impl Varying {
    /// Values count as well as `var`, since a defined field varies with what it is defined by.
    fn of(instance: &Instance) -> Varying {
        let mut sigs = FxHashSet::default();
        let mut fields = FxHashSet::default();
        for state in instance.states() {
            for ((sig, atoms), (_, at_first)) in state.sigs().zip(instance.first().sigs()) {
                if sig.is_var || atoms != at_first {
                    sigs.insert(sig.id);
                }
            }
            for ((field, value), (_, at_first)) in state.fields().zip(instance.first().fields()) {
                if field.is_var || value != at_first {
                    fields.insert(field.id);
                }
            }
        }
        Varying { sigs, fields }
    }
}

/// Writes the varying part of a state, or the fixed part: the tables first, then the lists.
fn write_state(f: &mut Formatter<'_>, state: &State, varying: &Varying, varying_part: bool) -> fmt::Result {
    let model = state.model();
    let mut columns: FxHashMap<SigId, Vec<(&Field, &Tuples)>> = FxHashMap::default();
    for (field, value) in state.fields() {
        let is_hidden = field.is_private && is_opened(model.sig(field.owner));
        if !is_hidden && varying.fields.contains(&field.id) == varying_part {
            columns.entry(field.owner).or_default().push((field, value));
        }
    }
    let mut lists = Vec::new();
    for (sig, atoms) in state.sigs().filter(|(sig, _)| !(sig.is_private && is_opened(sig) || is_bit(sig))) {
        match columns.get(&sig.id) {
            Some(columns) if !atoms.is_empty() => writeln!(f, "{}", table(sig, atoms, columns))?,
            _ if varying.sigs.contains(&sig.id) != varying_part || is_evident(sig, atoms) => {}
            _ => lists.push((sig, atoms)),
        }
    }
    lists.into_iter().try_for_each(|(sig, atoms)| write_list(f, &sig.name, atoms.chunks(1)))
}

fn is_opened(sig: &Sig) -> bool {
    sig.name.contains('/')
}

/// Whether a sig's atoms go without saying: it is one atom named after it, or the union of its children.
fn is_evident(sig: &Sig, atoms: &[Atom]) -> bool {
    if sig.children.is_empty() {
        let is_namesake = |atom: &Atom| atom.name() == sig.name || atom.number_in(sig).is_some();
        let is_one = sig.multiplicity == Some(SigMultiplicity::One) && !sig.is_var && sig.subset_of.is_empty();
        is_one && atoms.iter().all(is_namesake)
    } else {
        sig.is_abstract
    }
}

fn table(sig: &Sig, atoms: &[Atom], columns: &[(&Field, &Tuples)]) -> Table {
    let mut table = Table::new();
    table.load_preset(presets::UTF8_FULL_CONDENSED);
    table.set_style(comfy_table::TableComponent::VerticalLines, '│');
    table.set_header([&sig.name].into_iter().chain(columns.iter().map(|(field, _)| &field.name)));
    let images: Vec<_> = columns.iter().map(|(_, value)| images(value)).collect();
    for atom in atoms {
        let cells =
            images.iter().map(|images| wrapped(images.get(atom).into_iter().flatten().copied(), CELL_WIDTH, ""));
        table.add_row([printable(atom)].into_iter().chain(cells));
    }
    table
}

/// For each atom, the rest of the tuples that begin with it.
fn images(relation: &Tuples) -> FxHashMap<&Atom, Vec<&[Atom]>> {
    let mut images: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (owner, rest) in relation.iter().filter_map(<[Atom]>::split_first) {
        images.entry(owner).or_default().push(rest);
    }
    images
}

/// Atoms of one sig are numbered along their order. An order that runs through several sigs has to be spelled out.
fn write_orderings(f: &mut Formatter<'_>, state: &State) -> fmt::Result {
    let model = state.model();
    let value_of = |id: FieldId| state.fields().find(|(field, _)| field.id == id).map(|(_, value)| value);
    for ordering in model.checked().orderings() {
        let Some(next) = value_of(ordering.next) else { continue };
        let Some(first) = value_of(ordering.first).and_then(|first| first.atoms().last()) else { continue };
        let successors: FxHashMap<_, _> =
            next.iter().filter_map(|tuple| Some((tuple.get(1)?, tuple.get(2)?))).collect();
        let chain = std::iter::successors(Some(first), |atom| successors.get(atom).copied());
        let chain: Vec<_> = chain.take(next.len() + 1).collect();
        let is_enum = model.field(ordering.next).types.iter().flatten().any(|&sig| model.sig(sig).is_enum);
        if !is_enum && chain.iter().any(|atom| sig_of(atom) != sig_of(first)) {
            writeln!(f, "{}: {}", ordering.alias, chain.into_iter().map(printable).collect::<Vec<_>>().join(" < "))?;
        }
    }
    Ok(())
}

fn sig_of(atom: &Atom) -> &str {
    atom.name().rsplit_once('$').map_or(atom.name(), |(sig, _)| sig)
}

fn write_list<'a>(f: &mut Formatter<'_>, name: &str, tuples: impl Iterator<Item = &'a [Atom]>) -> fmt::Result {
    writeln!(f, "{name} = {{{}}}", wrapped(tuples, LIST_WIDTH, "    "))
}

/// Tuples with commas between them, on lines of about `width` columns. Each line but the first starts with `indent`.
fn wrapped<'a>(tuples: impl Iterator<Item = &'a [Atom]>, width: usize, indent: &str) -> String {
    let mut text = String::new();
    let mut column = 0;
    for tuple in tuples {
        let item = tuple.iter().map(printable).collect::<Vec<_>>().join("->");
        let length = item.chars().count();
        if column > 0 && column + length > width {
            text.extend([",\n", indent]);
            column = 0;
        } else if column > 0 {
            text.push_str(", ");
        }
        text.push_str(&item);
        column += length + ", ".len();
    }
    text
}

/// A string or a name from data may hold control characters, which must not reach a terminal.
fn printable(atom: &Atom) -> String {
    alloy_front::printable(atom.name(), &[]).into_owned()
}
