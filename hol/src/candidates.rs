//! The SAT problem that candidates come from: the abstraction of the facts, and the increments so far.

use kodkod_circuit::{Assignment, Bit, Circuit, CircuitOptions, Claim, Decider, Effort, IncrementalSat};

use crate::abstraction::Abstraction;

pub(crate) struct CandidateSearch {
    sat: IncrementalSat,
    abstraction: Abstraction,
    /// The facts that the SAT solver has not been given yet.
    unrelaxed: Vec<Bit>,
    /// The facts that have universals in them.
    goals: Vec<Bit>,
}

impl CandidateSearch {
    pub(crate) fn new(options: &CircuitOptions) -> CandidateSearch {
        CandidateSearch {
            sat: IncrementalSat::new(options),
            abstraction: Abstraction::default(),
            unrelaxed: Vec::new(),
            goals: Vec::new(),
        }
    }

    pub(crate) fn sat(&mut self) -> &mut IncrementalSat {
        &mut self.sat
    }

    pub(crate) fn abstraction(&mut self) -> &mut Abstraction {
        &mut self.abstraction
    }

    pub(crate) fn assert(&mut self, fact: Bit) {
        self.unrelaxed.push(fact);
    }

    /// Gives the SAT solver the facts asserted since the last call, and returns those that have universals in them.
    pub(crate) fn relax_new_facts(&mut self, circuit: &mut Circuit) -> Vec<Bit> {
        let mut new_goals = std::mem::take(&mut self.unrelaxed);
        for &fact in &new_goals {
            self.sat.assert(self.abstraction.relax(circuit, fact));
        }
        new_goals.retain(|&fact| self.abstraction.has_universals(fact));
        self.goals.extend(&new_goals);
        new_goals
    }

    /// Makes the first-order part of each increment hold wherever `universal` is promised to.
    pub(crate) fn add_increments(&mut self, circuit: &mut Circuit, universal: Bit, increments: &[Bit]) {
        let guard = self.abstraction.guard(circuit, universal);
        for &increment in increments {
            let relaxed = self.abstraction.relax(circuit, increment);
            self.sat.assert(circuit.implies(guard, relaxed));
        }
    }

    /// The universals that must hold for the facts and `assumptions` to be true of `candidate`.
    pub(crate) fn promises(&self, circuit: &Circuit, assumptions: &[Bit], candidate: &mut Assignment) -> Vec<Bit> {
        self.promises_of(circuit, &[&self.goals, assumptions].concat(), candidate)
    }

    /// The universals that must hold for `formulas` to be true of `candidate`.
    pub(crate) fn promises_of(&self, circuit: &Circuit, formulas: &[Bit], candidate: &mut Assignment) -> Vec<Bit> {
        self.abstraction.relied_on(formulas, |choice| candidate.value(circuit, choice))
    }

    pub(crate) fn last_conflict(&self) -> Option<Claim> {
        self.sat.last_conflict()
    }

    pub(crate) fn effort(&self) -> Effort {
        self.sat.effort()
    }
}
