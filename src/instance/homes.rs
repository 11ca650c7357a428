//! The sig that each atom belongs to. A name does not tell, since data may call an atom `Oslo` or `1`.

use alloy_front::SigId;
use rustc_hash::FxHashMap;

use super::Instance;
use super::tuples::Atom;

pub(crate) struct Homes<'a>(FxHashMap<&'a Atom, SigId>);

impl<'a> Homes<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Homes<'a> {
        let model = instance.model();
        let depths: Vec<_> = model.sigs().iter().map(|sig| model.ancestry(sig.id).count()).collect();
        let mut homes = FxHashMap::default();
        let sigs = instance.states().iter().flat_map(|state| state.sigs.iter().chain(&state.meta_sigs));
        for (sig, members) in sigs.filter(|(sig, _)| model.sig(*sig).parent.is_some()) {
            for atom in members.atoms() {
                // An atom may move between `var` sigs, and is then at home in the one that it is named after.
                let fit = |sig: SigId| (depths[sig.index()], atom.number_in(model.sig(sig)).is_some());
                let home = homes.entry(atom).or_insert(*sig);
                *home = std::cmp::max_by_key(*sig, *home, |&sig| fit(sig));
            }
        }
        Homes(homes)
    }

    /// The most specific sig that holds `atom` in some state, subset sigs aside.
    pub(crate) fn of(&self, atom: &Atom) -> SigId {
        match self.0.get(atom) {
            Some(&home) => home,
            None if atom.as_int().is_some() => SigId::INT,
            None if atom.name().starts_with('"') => SigId::STRING,
            None => SigId::UNIV,
        }
    }
}
