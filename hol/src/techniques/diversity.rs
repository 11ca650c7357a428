//! Pick counterexamples at random, so that they differ from each other.
//!
//! A SAT solver's own solutions are all alike, and so each teaches little. Any counterexample is as sound as another.

use kodkod_circuit::{Assignment, Bit, Block, Error};

use super::probe::{Probe, Trial};

/// Each try halves a clash, so this many clear the few clashes that random values have with a domain.
const MAX_TRIES: usize = 8;

#[derive(Default)]
pub(crate) struct Diversity {
    /// Random values, to keep as many of as will fit.
    target: Vec<Bit>,
}

impl Diversity {
    pub(crate) fn aiming_at(target: Vec<Bit>) -> Diversity {
        Diversity { target }
    }

    /// A solution nearer to the target than `found`, if one is quickly found; else that.
    pub(crate) fn scatter(&self, probe: &mut Probe, found: Assignment) -> Result<Assignment, Error> {
        let mut kept = self.target.clone();
        for _ in 0..MAX_TRIES {
            if kept.is_empty() {
                break;
            }
            match probe.try_hint(&kept)? {
                Trial::Found(nearer) => return Ok(nearer),
                Trial::GaveUp => break,
                // Dropping one bit of a clash would take many tries, and dropping all would leave little to aim at.
                Trial::Clash(places) => {
                    for &every_other in places.iter().rev().step_by(2) {
                        kept.remove(every_other);
                    }
                }
            }
        }
        Ok(found)
    }
}

/// Bits that give each group of `block` a random value, in random order. Sets are left as the solver picks them.
pub(crate) fn random_values(block: &Block, seed: u64) -> Vec<Bit> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut values = Vec::new();
    for group in block.groups.iter().filter(|group| group.places.len() > 1) {
        let inputs = &block.inputs[group.places.clone()];
        if group.one_hot {
            values.push(inputs[random.u32(..inputs.len() as u32) as usize]);
        } else {
            // The first input of a binary group says whether it has a value at all.
            values.extend(inputs[1..].iter().map(|digit| digit.negated_if(random.bool())));
        }
    }
    random.shuffle(&mut values);
    values
}
