//! The atoms that data names, and the sigs that each is known to be in.

use rustc_hash::FxHashMap;

use super::spelling::composed;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::source::Span;
use crate::types::Program;

/// Each top-level sig has names of its own: the person `1` is not the project `1`.
#[derive(Default)]
pub(crate) struct NamedAtoms {
    /// In the order of first mention.
    pub all: Vec<NamedAtom>,
    places: FxHashMap<SigId, FxHashMap<Box<str>, usize>>,
}

pub(crate) struct NamedAtom {
    pub name: Box<str>,
    /// Its top-level sig.
    pub family: SigId,
    /// The most specific sig that is known to hold it in every state.
    pub home: Option<SigId>,
    /// What else is known: in some state, it is in one sig or another of each of these lists.
    pub visits: Vec<Box<[SigId]>>,
    /// The row that gives its home, or else the first that mentions it.
    pub span: Span,
}

impl NamedAtom {
    /// The most specific sig that it is known to belong to.
    pub(crate) fn sig(&self) -> SigId {
        self.home.unwrap_or(self.family)
    }
}

impl NamedAtoms {
    pub(super) fn get(&self, family: SigId, name: &str) -> Option<usize> {
        self.places.get(&family)?.get(&*composed(name)).copied()
    }

    /// The atom that an expression means by `name`: the only one of that name, or for `Node$7` the `7` of `Node`.
    pub(crate) fn find(&self, program: &Program, name: &str) -> Option<usize> {
        let mut found = self.places.keys().filter_map(|family| self.get(*family, name));
        if let Some(only) = found.next()
            && found.next().is_none()
        {
            return Some(only);
        }
        let (sig_name, name) = name.split_once('$')?;
        let sig = program.sigs.iter().find(|sig| sig.name == sig_name)?;
        self.get(program.family(sig.id), name)
    }

    /// The atom filed under `key`. If it is new, it is shown as `name`.
    pub(super) fn add(&mut self, family: SigId, key: &str, name: &str, span: Span) -> usize {
        let place = self.get(family, key).unwrap_or_else(|| {
            self.places.entry(family).or_default().insert(composed(key).into(), self.all.len());
            self.all.push(NamedAtom { name: name.into(), family, home: None, visits: Vec::new(), span });
            self.all.len() - 1
        });
        // Of two spellings that print alike, the composed one is that of keyboards.
        let shown = &mut self.all[place].name;
        if **shown != *name {
            *shown = composed(shown).into();
        }
        place
    }

    /// Notes that an atom is in one of `sigs` in some state, so that their scopes can make room for it.
    pub(super) fn visit(&mut self, atom: usize, sigs: &[SigId]) {
        let visits = &mut self.all[atom].visits;
        if !visits.iter().any(|known| **known == *sigs) {
            visits.push(sigs.into());
        }
    }

    /// Notes that `row` puts an atom in `sig`, at least for a while.
    pub(super) fn place(&mut self, program: &Program, atom: usize, sig: SigId, row: Span) -> Result<(), Report> {
        let Some(sig) = program.lineage(sig).find(|sig| !program.sig(*sig).is_var) else { return Ok(()) };
        let atom = &mut self.all[atom];
        match atom.home {
            Some(home) if program.extends(home, sig) => {}
            Some(home) if !program.extends(sig, home) => {
                let name = &atom.name;
                let sig = &program.sig(sig).name;
                let home = &program.sig(home).name;
                return Err(Report::new(row, format!("`{name}` cannot be in both `{sig}` and `{home}`"))
                    .label(row, format!("here it is in `{sig}`"))
                    .label(atom.span, format!("here it is in `{home}`")));
            }
            _ => {
                atom.home = Some(sig);
                atom.span = row;
            }
        }
        Ok(())
    }
}
