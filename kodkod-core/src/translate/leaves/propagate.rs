//! Deciding tuples early. The simple constraints are translated first; inputs that they fix or equate are replaced in
//! the leaves, so that the other constraints fold around them. The facts imply each replacement, so the instances stay.

use std::rc::Rc;

use kodkod_circuit::Bit;
use rustc_hash::FxHashMap;

use super::tighten::inclusions;
use crate::prepare::Conjunct;
use crate::translate::Translator;
use crate::translate::cache::Caches;
use crate::{Error, Optimisation};

/// Each round costs a pass over the facts, and the SAT solver finds what is left.
const MAX_ROUNDS: usize = 6;

/// The conjuncts that say outright what a relation holds, as data does; the other simple ones; and the rest.
pub(in crate::translate) fn by_difficulty(conjuncts: &[Conjunct]) -> [Vec<Conjunct>; 3] {
    let mut tiers = [Vec::new(), Vec::new(), Vec::new()];
    for conjunct in conjuncts {
        let traits = conjunct.term.traits();
        let is_hard = traits.closes || traits.sees_loop || traits.higher_order || traits.binder_depth > 1;
        let is_listing = traits.binder_depth == 0 && !inclusions(&conjunct.term).is_empty();
        tiers[if is_hard { 2 } else { usize::from(!is_listing) }].push(conjunct.clone());
    }
    tiers
}

impl Translator {
    pub(in crate::translate) fn assert_and_propagate(&mut self, conjuncts: &[Conjunct]) -> Result<(), Error> {
        self.propagate(1);
        self.assert_in_first_state(conjuncts)?;
        self.propagate(MAX_ROUNDS);
        Ok(self.circuit.status()?)
    }

    fn propagate(&mut self, rounds: usize) {
        if !self.options.uses(Optimisation::Propagation) {
            return;
        }
        for _ in 0..rounds {
            let forced = self.circuit.forced_inputs(&self.facts, |_, _| true);
            if forced.is_empty() {
                break;
            }
            self.facts = self.circuit.substitute(&self.facts, &forced);
            self.replace_in_leaves(&forced.into_iter().collect());
        }
    }

    fn replace_in_leaves(&mut self, replacements: &FxHashMap<Bit, Bit>) {
        let image = |bit: Bit| replacements.get(&bit.plain()).map_or(bit, |to| to.negated_if(bit.is_negated()));
        for leaf in self.leaves.entries.iter_mut().flat_map(|entry| &mut entry.states) {
            if leaf.bits().any(|bit| image(bit) != bit) {
                *leaf = Rc::new(leaf.map(self.packing, image));
            }
        }
        self.caches = Caches::default();
    }
}
