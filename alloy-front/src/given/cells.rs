//! Reads each cell by the type of its column.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::atoms::NamedAtoms;
use super::data::{Cell, GivenData};
use super::numbers::whole_number;
use super::spelling::{Strings, composed};
use super::table::{Coverage, Table};
use super::targets::TableTarget;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::limits;
use crate::source::Span;
use crate::types::{Goal, Program};

pub(super) struct CellReader<'a> {
    program: &'a Program,
    goal: &'a Goal,
    /// The tables of each relation that has any.
    listed: &'a FxHashMap<TableTarget, Vec<&'a Table>>,
    /// By their composed names.
    sigs: FxHashMap<Cow<'a, str>, SigId>,
    /// The place of each string in the data.
    strings: FxHashMap<&'a str, usize>,
    /// Made when the first string is met.
    spellings: Option<Strings<'a>>,
}

impl<'a> CellReader<'a> {
    pub(super) fn new(
        program: &'a Program,
        goal: &'a Goal,
        listed: &'a FxHashMap<TableTarget, Vec<&'a Table>>,
    ) -> Self {
        let with_atoms = program.sigs.iter().filter(|sig| sig.takes_scope());
        let sigs = with_atoms.map(|sig| (composed(&sig.name), sig.id)).collect();
        Self { program, goal, listed, sigs, strings: FxHashMap::default(), spellings: None }
    }

    /// What `name` means in a column of `sigs`. A new atom or string is added to `data`.
    pub(super) fn read(
        &mut self,
        data: &mut GivenData,
        name: &'a str,
        sigs: &[SigId],
        stated_kind: Option<&String>,
        row: Span,
    ) -> Result<Cell, Report> {
        if name.is_empty() && sigs != [SigId::STRING] {
            return Err(Report::new(row, "this row has an empty value"));
        }
        let kind = self.kind(&data.atoms, name, sigs, stated_kind, row)?;
        Ok(match kind {
            SigId::INT | SigId::SEQ_INT => Cell::Number(number(data, name, kind, row)?),
            SigId::STRING => {
                let spellings = self.spellings.get_or_insert_with(|| Strings::new(self.program, self.goal));
                let text = spellings.spelling(unquoted(name).unwrap_or(name));
                Cell::String(*self.strings.entry(text).or_insert_with(|| {
                    data.strings.push(text.into());
                    data.strings.len() - 1
                }))
            }
            family => Cell::Atom(self.atom(&mut data.atoms, family, name, row)?),
        })
    }

    /// The top-level or built-in sig that `name` is from.
    fn kind(
        &self,
        atoms: &NamedAtoms,
        name: &str,
        sigs: &[SigId],
        stated: Option<&String>,
        row: Span,
    ) -> Result<SigId, Report> {
        let mut kinds: Vec<SigId> = match sigs {
            [SigId::UNIV] => self.program.sig(SigId::UNIV).children.clone(),
            [SigId::SEQ_INT] => return Ok(SigId::SEQ_INT),
            _ => sigs.iter().map(|sig| self.program.family(*sig)).collect(),
        };
        kinds.sort_unstable();
        kinds.dedup();
        if let Some(kind) = kinds.iter().find(|kind| stated == Some(&self.program.sig(**kind).name)) {
            return Ok(*kind);
        }
        if kinds.len() > 1 {
            let own: Vec<SigId> = kinds.iter().copied().filter(|kind| !self.program.sig(*kind).is_builtin).collect();
            kinds.retain(|kind| match *kind {
                SigId::INT => whole_number(name).is_some(),
                SigId::STRING => unquoted(name).is_some(),
                family => atoms.get(family, name).is_some() || self.named_after(family, name).is_some(),
            });
            if kinds.is_empty() {
                kinds = own;
            }
        }
        match kinds[..] {
            [kind] => Ok(kind),
            _ => Err(Report::new(row, format!("it is not clear what kind of atom `{name}` is"))
                .note(format!("its column holds `{}`; list it in just one sig", show(self.program, sigs)))),
        }
    }

    fn atom(&self, atoms: &mut NamedAtoms, family: SigId, name: &str, row: Span) -> Result<usize, Report> {
        let Some(sig) = self.named_after(family, name) else { return Ok(atoms.add(family, name, name, row)) };
        let key = if name.contains('$') { name.to_owned() } else { format!("{name}$0") };
        let atom = atoms.add(family, &key, name, row);
        if self.program.sig(sig).is_singleton() && self.may_be_called(sig, name) {
            atoms.place(self.program, atom, sig, row)?;
        }
        Ok(atom)
    }

    /// Whether the tables of a `one` sig leave it the atom `name`: none says which atom it is, or rules this one out.
    fn may_be_called(&self, sig: SigId, name: &str) -> bool {
        let bare = |name: &str| composed(name.strip_suffix("$0").unwrap_or(name)).into_owned();
        self.listed.get(&TableTarget::Sig(sig)).into_iter().flatten().all(|table| match table.coverage {
            Coverage::AtLeast => table.rows.is_empty(),
            Coverage::AtMost => table.rows.iter().flat_map(|(cells, _)| cells).any(|cell| bare(cell) == bare(name)),
            Coverage::Exactly => false,
        })
    }

    /// The sig of `family` behind a name like `Node$2`, or like `Red` for a `one` sig.
    fn named_after(&self, family: SigId, name: &str) -> Option<SigId> {
        let numbered = name.rsplit_once('$');
        let sig = *self.sigs.get(&*composed(numbered.map_or(name, |(sig, _)| sig)))?;
        let fits = numbered.is_some() || self.program.sig(sig).is_singleton();
        (fits && self.program.family(sig) == family).then_some(sig)
    }
}

fn unquoted(name: &str) -> Option<&str> {
    name.strip_prefix('"')?.strip_suffix('"')
}

fn number(data: &mut GivenData, name: &str, kind: SigId, row: Span) -> Result<i32, Report> {
    let number = whole_number(name).ok_or_else(|| {
        let error = Report::new(row, format!("`{name}` is not a whole number of up to 32 bits"));
        match name.split_once(['.', ',']) {
            Some((_, rest)) if rest.len() == "000".len() => error.note("write thousands without a mark"),
            _ => error,
        }
    })?;
    if kind == SigId::SEQ_INT {
        let index = usize::try_from(number).map_err(|_| Report::new(row, "a sequence has no negative index"))?;
        if index >= limits::ATOMS {
            let message = format!("this index makes a sequence longer than the limit of {}", limits::ATOMS);
            return Err(Report::new(row, message));
        }
        data.sequence_length = data.sequence_length.max(index + 1);
    }
    Ok(number)
}

/// The sigs of a column, as a union.
pub(super) fn show(program: &Program, sigs: &[SigId]) -> String {
    sigs.iter().map(|sig| &*program.sig(*sig).name).collect::<Vec<_>>().join(" + ")
}
