//! Listing instances at a steady rate.
//!
//! Each instance found is blocked by a clause, and ever more such clauses would make the search ever slower. So the
//! space is halved whenever a region has many, regions are searched one at a time, and a finished region's clauses go.

use fixedbitset::FixedBitSet;

use super::{Attempt, Solver};
use crate::circuit::{Assignment, Bit};
use crate::{Error, Instance};

const MAX_BLOCKED: usize = 256;

pub(super) struct Enumeration {
    /// The trace length being listed.
    pub(super) length: usize,
    /// The bits that tell its instances apart, once one has been found.
    bits: Vec<Bit>,
    /// What is left of it, the current region last.
    regions: Vec<Region>,
}

#[derive(Default)]
struct Region {
    /// What holds throughout.
    pins: Vec<Bit>,
    /// The values of the telling bits in each instance found here.
    found: Vec<FixedBitSet>,
    /// Assuming this blocks that many of them.
    blocking: Option<(Bit, usize)>,
}

impl Enumeration {
    pub(super) fn new(length: usize) -> Enumeration {
        Enumeration { length, bits: Vec::new(), regions: vec![Region::default()] }
    }
}

impl Solver {
    /// The next lasso that differs from all that this solver has found.
    pub(super) fn next_unseen(&mut self) -> Result<Option<Instance>, Error> {
        self.catch_up()?;
        while self.enumeration.length <= self.problem.steps.max() {
            let Some(assumptions) = self.enter_region() else {
                self.enumeration = Enumeration::new(self.enumeration.length + 1);
                continue;
            };
            match self.solve_at(self.enumeration.length, &[], &assumptions)? {
                Attempt::Found(mut assignment) => {
                    let instance = self.checked(&mut assignment, &[])?;
                    self.block(&mut assignment);
                    return Ok(Some(instance));
                }
                Attempt::Conflict { is_final: true, .. } => {
                    self.enumeration = Enumeration::new(self.problem.steps.max().saturating_add(1));
                    break;
                }
                Attempt::Conflict { .. } => drop(self.leave_region()),
            }
        }
        Ok(None)
    }

    pub(super) fn restart_enumeration(&mut self) {
        while self.leave_region().is_some() {}
        self.enumeration = Enumeration::new(self.problem.steps.min());
    }

    /// The assumptions that confine the search to what is left of the current region.
    fn enter_region(&mut self) -> Option<Vec<Bit>> {
        let (circuit, region) = (self.translator.circuit(), self.enumeration.regions.last_mut()?);
        if !region.found.is_empty() {
            let (switch, blocked) = region.blocking.get_or_insert_with(|| (circuit.input(), 0));
            for values in &region.found[std::mem::replace(blocked, region.found.len())..] {
                let changes =
                    self.enumeration.bits.iter().enumerate().map(|(place, bit)| bit.negated_if(values[place]));
                self.search.assert(circuit.any(changes.chain([!*switch])));
            }
        }
        Some(region.blocking.map(|(switch, _)| switch).into_iter().chain(region.pins.iter().copied()).collect())
    }

    fn leave_region(&mut self) -> Option<Region> {
        let region = self.enumeration.regions.pop()?;
        region.blocking.iter().for_each(|&(switch, _)| self.search.assert(!switch));
        Some(region)
    }

    fn block(&mut self, assignment: &mut Assignment) {
        if self.enumeration.bits.is_empty() {
            self.enumeration.bits =
                self.translator.distinguishing_bits(self.problem.bounds.relations(), &self.problem.parameters);
        }
        let (circuit, bits) = (self.translator.circuit(), &self.enumeration.bits);
        let Some(region) = self.enumeration.regions.last_mut() else { return };
        region.found.push((0..bits.len()).filter(|&place| assignment.value(circuit, bits[place])).collect());
        if region.found.len() > MAX_BLOCKED {
            self.halve_region();
        }
    }

    /// Splits on the bit that divides the instances found most evenly.
    fn halve_region(&mut self) {
        let Some(Region { pins, found, .. }) = self.leave_region() else { return };
        let bits = &self.enumeration.bits;
        let imbalance = |&place: &usize| found.iter().filter(|values| values[place]).count().abs_diff(found.len() / 2);
        let place = (0..bits.len()).min_by_key(imbalance).unwrap_or(0);
        for value in [true, false] {
            let pins = pins.iter().copied().chain([bits[place].negated_if(!value)]).collect();
            let found = found.iter().filter(|values| values[place] == value).cloned().collect();
            self.enumeration.regions.push(Region { pins, found, blocking: None });
        }
    }
}
