//! Listing solutions at a steady rate.
//!
//! Each solution found is blocked by a clause, and ever more such clauses would make the search ever slower. So the
//! space is halved whenever a region has many, regions are searched one at a time, and a finished region's clauses go.

use fixedbitset::FixedBitSet;

use super::decider::Decider;
use crate::gates::arena::Circuit;
use crate::gates::assignment::Assignment;
use crate::gates::bit::Bit;

/// With more blocking clauses than this, propagating them costs more than splitting the region does.
const MAX_BLOCKED: usize = 256;

/// Steers a [`Decider`] through all solutions that differ in some bits.
///
/// Decide under [`Enumerator::assumptions`]. Then [`block`](Enumerator::block) the solution, or after a conflict
/// [`leave_region`](Enumerator::leave_region).
pub struct Enumerator {
    /// The bits that tell solutions apart, once one has been found.
    telling: Vec<Bit>,
    /// What is left to search, the current region last.
    regions: Vec<Region>,
}

#[derive(Default)]
struct Region {
    /// What holds throughout.
    cube: Vec<Bit>,
    /// The values of the telling bits in each solution found here.
    found: Vec<FixedBitSet>,
    /// Assuming this blocks the first `blocked` of them.
    switch: Option<Bit>,
    blocked: usize,
}

impl Default for Enumerator {
    fn default() -> Enumerator {
        Enumerator { telling: Vec::new(), regions: vec![Region::default()] }
    }
}

impl Enumerator {
    /// What confines the search to the rest of the current region; nothing once no region is left.
    pub fn assumptions(&mut self, circuit: &mut Circuit, decider: &mut dyn Decider) -> Option<Vec<Bit>> {
        let region = self.regions.last_mut()?;
        for values in &region.found[region.blocked..] {
            let switch = *region.switch.get_or_insert_with(|| circuit.input());
            let changes = self.telling.iter().enumerate().map(|(place, bit)| bit.negated_if(values[place]));
            decider.assert(circuit.any(changes.chain([!switch])));
        }
        region.blocked = region.found.len();
        Some(region.switch.iter().chain(&region.cube).copied().collect())
    }

    /// Rules out the solutions that agree with `solution` in the `telling` bits. Those are asked for only once.
    pub fn block(
        &mut self,
        circuit: &Circuit,
        decider: &mut dyn Decider,
        solution: &mut Assignment,
        telling: impl FnOnce() -> Vec<Bit>,
    ) {
        if self.telling.is_empty() {
            self.telling = telling();
        }
        let Some(region) = self.regions.last_mut() else { return };
        let holding = (0..self.telling.len()).filter(|&place| solution.value(circuit, self.telling[place]));
        region.found.push(holding.collect());
        if region.found.len() > MAX_BLOCKED {
            self.halve_region(decider);
        }
    }

    /// Goes on to the next region, as the current one has no further solution.
    pub fn leave_region(&mut self, decider: &mut dyn Decider) {
        self.pop_region(decider);
    }

    /// Retires the clauses of every region that is left.
    pub fn close(mut self, decider: &mut dyn Decider) {
        while self.pop_region(decider).is_some() {}
    }

    fn pop_region(&mut self, decider: &mut dyn Decider) -> Option<Region> {
        let region = self.regions.pop()?;
        if let Some(switch) = region.switch {
            decider.assert(!switch);
        }
        Some(region)
    }

    /// Splits on the bit that divides the solutions found most evenly.
    fn halve_region(&mut self, decider: &mut dyn Decider) {
        let Some(Region { cube, found, .. }) = self.pop_region(decider) else { return };
        let imbalance = |&place: &usize| found.iter().filter(|values| values[place]).count().abs_diff(found.len() / 2);
        let place = (0..self.telling.len()).min_by_key(imbalance).unwrap_or(0);
        for value in [true, false] {
            let cube = [&cube[..], &[self.telling[place].negated_if(!value)]].concat();
            let found = found.iter().filter(|values| values[place] == value).cloned().collect();
            self.regions.push(Region { cube, found, ..Region::default() });
        }
    }
}
