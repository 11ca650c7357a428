//! Deciding tuples early. The simple constraints are translated first; inputs that they fix or equate are replaced in
//! the leaves, so that the other constraints fold around them. The facts imply each replacement, so the instances stay.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tighten::inclusions;
use crate::circuit::Bit;
use crate::prepare::Conjunct;
use crate::translate::Translator;
use crate::translate::cache::Caches;
use crate::{Error, Optimisation};

/// Each round costs a pass over the facts, and the SAT solver finds what is left.
const MAX_ROUNDS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Tier {
    /// Says outright what a relation holds, as data does.
    Listing,
    Simple,
    Other,
}

fn tier(conjunct: &Conjunct) -> Tier {
    let (term, traits) = (&conjunct.term, conjunct.term.traits());
    if traits.closes || traits.sees_loop || traits.higher_order || traits.binder_depth > 1 {
        Tier::Other
    } else if traits.binder_depth == 0 && !inclusions(term).is_empty() {
        Tier::Listing
    } else {
        Tier::Simple
    }
}

impl Translator {
    /// Asserts the simple conjuncts, and returns the others.
    pub(in crate::translate) fn propagate(&mut self, conjuncts: &[Conjunct]) -> Result<Vec<Conjunct>, Error> {
        if !self.options.uses(Optimisation::Propagation) {
            return Ok(conjuncts.to_vec());
        }
        let of_tier =
            |wanted: Tier| conjuncts.iter().filter(|conjunct| tier(conjunct) == wanted).cloned().collect::<Vec<_>>();
        for simple in [Tier::Listing, Tier::Simple].map(of_tier) {
            self.assert_in_first_state(&simple)?;
            for _ in 0..MAX_ROUNDS {
                let forced = self.circuit.forced_inputs(&self.facts, |_| true);
                if forced.is_empty() {
                    break;
                }
                self.facts = self.circuit.substitute(&self.facts, &forced);
                self.replace_in_leaves(&forced.into_iter().collect());
            }
        }
        Ok(of_tier(Tier::Other))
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
