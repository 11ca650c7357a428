//! Asserting the constraints: once where they do not depend on the loop, and else for each length of trace.

use kodkod_circuit::Bit;

use super::ground::Grounder;
use super::lasso::Time;
use crate::error::Error;
use crate::prepare::Conjunct;

#[derive(Default)]
pub(super) struct Conjuncts {
    all: Vec<Conjunct>,
    /// For each of them that is an invariant, the last state in which it has been asserted.
    asserted_until: Vec<u32>,
    /// For each constraint of the problem, the gates that it has taken so far.
    gates_by_constraint: Vec<usize>,
}

impl Conjuncts {
    pub(super) fn all(&self) -> &[Conjunct] {
        &self.all
    }

    pub(super) fn extend(&mut self, conjuncts: &[Conjunct]) {
        self.all.extend_from_slice(conjuncts);
        self.asserted_until.resize(self.all.len(), 0);
    }

    /// Asserts those of `conjuncts` that do not depend on the loop.
    pub(super) fn assert_in_first_state(
        &mut self,
        grounder: &mut Grounder,
        conjuncts: &[Conjunct],
    ) -> Result<(), Error> {
        for conjunct in conjuncts.iter().filter(|conjunct| !conjunct.term.traits().sees_loop) {
            let fact = self.ground(grounder, conjunct, Time::FIRST)?;
            grounder.encoder.facts.push(fact);
        }
        Ok(())
    }

    /// Asserts the invariants in the first `length` states. Returns the conjuncts that depend on the loop, which are
    /// to hold at this length alone.
    pub(super) fn apply_to_trace(&mut self, grounder: &mut Grounder, length: u32) -> Result<Vec<Bit>, Error> {
        let mut demands = Vec::new();
        for index in 0..self.all.len() {
            let conjunct = self.all[index].clone();
            if conjunct.term.traits().sees_loop {
                demands.push(self.ground(grounder, &conjunct, Time::FIRST)?);
            }
            if conjunct.is_invariant {
                for state in self.asserted_until[index] + 1..length {
                    let fact = self.ground(grounder, &conjunct, Time { state, lap: 0 })?;
                    grounder.encoder.facts.push(fact);
                    self.asserted_until[index] = state;
                }
            }
        }
        Ok(demands)
    }

    /// Counts the new gates against the constraint that `conjunct` is a part of.
    fn ground(&mut self, grounder: &mut Grounder, conjunct: &Conjunct, time: Time) -> Result<Bit, Error> {
        let gates_before = grounder.encoder.circuit.gate_count();
        let bit = grounder.formula(&conjunct.term, time);
        let circuit = &mut grounder.encoder.circuit;

        // A constraint that is too large by itself counts as the largest, however few gates it got to.
        let is_too_large = matches!(bit, Err(Error::Limit(_))) && circuit.status().is_ok();
        let cost = if is_too_large { usize::MAX } else { circuit.gate_count() - gates_before + 1 };
        if self.gates_by_constraint.len() <= conjunct.origin {
            self.gates_by_constraint.resize(conjunct.origin + 1, 0);
        }
        let total = &mut self.gates_by_constraint[conjunct.origin];
        *total = total.saturating_add(cost);

        circuit.status()?;
        bit
    }

    /// The position of the constraint that has taken the most gates; the first, if several have.
    pub(super) fn largest_constraint(&self) -> Option<usize> {
        let last_first = (0..self.gates_by_constraint.len()).rev();
        last_first.max_by_key(|&origin| self.gates_by_constraint[origin])
    }
}
