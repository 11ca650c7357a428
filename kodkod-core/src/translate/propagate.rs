//! Deciding tuples early. The simple constraints are translated first; inputs that they fix or equate are replaced in
//! the leaves, so that the other constraints fold around them. The facts imply each replacement, so the instances stay.

use super::encoder::Encoder;
use super::leaves::Leaves;
use super::tighten::inclusions;
use crate::options::Optimisation;
use crate::prepare::Conjunct;

/// Each round costs a pass over the facts, and the SAT solver finds what is left.
pub(super) const MAX_ROUNDS: usize = 6;

/// Replaces the inputs that the facts force, for up to that many `rounds`. Returns whether there were any.
pub(super) fn propagate(encoder: &mut Encoder, leaves: &mut Leaves, rounds: usize) -> bool {
    if !encoder.options.uses(Optimisation::Propagation) {
        return false;
    }
    let mut has_replaced = false;
    for _ in 0..rounds {
        let forced = encoder.circuit.forced_inputs(&encoder.facts, |_, _| true);
        if forced.is_empty() {
            break;
        }
        encoder.facts = encoder.circuit.substitute(&encoder.facts, &forced);
        leaves.replace_inputs(encoder.packing, &forced.into_iter().collect());
        has_replaced = true;
    }
    has_replaced
}

/// Conjuncts, in the order in which they are translated.
#[derive(Default)]
pub(super) struct Tiers {
    /// Those that say outright what a relation holds, as data does.
    pub(super) listings: Vec<Conjunct>,
    pub(super) simple: Vec<Conjunct>,
    /// Those that gain most from decided tuples: closures, time, and nested or higher-order quantifiers.
    pub(super) hard: Vec<Conjunct>,
}

impl Tiers {
    pub(super) fn of(conjuncts: &[Conjunct]) -> Tiers {
        let mut tiers = Tiers::default();
        for conjunct in conjuncts {
            let traits = conjunct.term.traits();
            let tier = if traits.closes || traits.sees_loop || traits.higher_order || traits.binder_depth > 1 {
                &mut tiers.hard
            } else if traits.binder_depth == 0 && !inclusions(&conjunct.term).is_empty() {
                &mut tiers.listings
            } else {
                &mut tiers.simple
            };
            tier.push(conjunct.clone());
        }
        tiers
    }
}
