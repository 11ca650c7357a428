//! Reads each cell by the type of its column.

use super::numbers::whole_number;
use super::resolve::Resolver;
use super::spelling::{Strings, composed};
use super::{Cell, Coverage, Target};
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::limits;
use crate::source::Span;

impl<'a> Resolver<'a> {
    /// What `name` means in a column of `sigs`.
    pub(super) fn cell(
        &mut self,
        name: &'a str,
        sigs: &[SigId],
        stated_kind: Option<&String>,
        row: Span,
    ) -> Result<Cell, Report> {
        if name.is_empty() && sigs != [SigId::STRING] {
            return Err(Report::new(row, "this row has an empty value"));
        }
        let kind = self.kind(name, sigs, stated_kind, row)?;
        Ok(match kind {
            SigId::INT | SigId::SEQ_INT => Cell::Number(self.number(name, kind, row)?),
            SigId::STRING => {
                let spellings = self.spellings.get_or_insert_with(|| Strings::new(self.program, self.goal));
                let text = spellings.spelling(unquoted(name).unwrap_or(name));
                Cell::String(*self.strings.entry(text).or_insert_with(|| {
                    self.data.strings.push(text.into());
                    self.data.strings.len() - 1
                }))
            }
            family => Cell::Atom(self.atom(family, name, row)?),
        })
    }

    /// The top-level or built-in sig that `name` is from.
    fn kind(&self, name: &str, sigs: &[SigId], stated: Option<&String>, row: Span) -> Result<SigId, Report> {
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
                family => self.data.atoms.get(family, name).is_some() || self.named_after(family, name).is_some(),
            });
            if kinds.is_empty() {
                kinds = own;
            }
        }
        match kinds[..] {
            [kind] => Ok(kind),
            _ => Err(Report::new(row, format!("it is not clear what kind of atom `{name}` is"))
                .note(format!("its column holds `{}`; list it in just one sig", self.show(sigs)))),
        }
    }

    fn number(&mut self, name: &str, kind: SigId, row: Span) -> Result<i32, Report> {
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
            self.data.sequence_length = self.data.sequence_length.max(index + 1);
        }
        Ok(number)
    }

    fn atom(&mut self, family: SigId, name: &str, row: Span) -> Result<usize, Report> {
        let Some(sig) = self.named_after(family, name) else { return Ok(self.data.atoms.add(family, name, name, row)) };
        let key = if name.contains('$') { name.to_owned() } else { format!("{name}$0") };
        let atom = self.data.atoms.add(family, &key, name, row);
        if self.program.sig(sig).is_singleton() && self.may_be_called(sig, name) {
            self.data.atoms.place(self.program, atom, sig, row)?;
        }
        Ok(atom)
    }

    /// Whether the tables of a `one` sig leave it the atom `name`: none says which atom it is, or rules this one out.
    fn may_be_called(&self, sig: SigId, name: &str) -> bool {
        let bare = |name: &str| composed(name.strip_suffix("$0").unwrap_or(name)).into_owned();
        self.listed.get(&Target::Sig(sig)).into_iter().flatten().all(|table| match table.coverage {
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
