//! The atoms of a top-level sig and its descendants when data names some of them.
//!
//! Such a *family* shares one *pool*: the named atoms, then as many others as the scope adds. Each sig's bounds are listed.

mod bounds;
mod growth;
mod inputs;
mod pool;

pub(super) use inputs::Families;

use std::collections::BTreeMap;

use kodkod_core::{Atom, Universe};

use super::extent::Extent;
use crate::ids::SigId;
use crate::types::Sig;
use bounds::plan;
use pool::{Home, Member};

/// Adds the pools of `sigs`, which come parents first, to `universe`. Returns the atom for each one of the data.
pub(super) fn lay_out<'a>(
    from: Families<'a>,
    sigs: &[&'a Sig],
    universe: &mut Universe,
    extents: &mut [Extent],
) -> Vec<Atom> {
    let named = &from.data.atoms.all;
    let mut families: BTreeMap<SigId, Family> = BTreeMap::new();
    for sig in sigs {
        families.entry(from.program.family(sig.id)).or_default().sigs.push(sig);
    }
    for (place, atom) in named.iter().enumerate() {
        let home = atom.home.map(|sig| Home { sig, origin: atom.span });
        families.entry(atom.family).or_default().members.push(Member { named: Some(place), home });
    }
    let mut atoms = vec![Atom::new(0); named.len()];
    for (top, family) in families {
        let pool = plan(from, family.sigs, family.members);
        let top = &from.program.sig(top).name;
        let start = universe.len();
        for (index, member) in pool.members.iter().enumerate() {
            match member.named {
                Some(place) => atoms[place] = universe.add(format!("{top}:{}", named[place].name)),
                None => _ = universe.add(format!("{top}${index}")),
            }
        }
        pool.write_extents(start..universe.len(), extents);
    }
    atoms
}

#[derive(Default)]
struct Family<'a> {
    sigs: Vec<&'a Sig>,
    members: Vec<Member>,
}
