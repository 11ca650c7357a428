//! How the loop searches. No setting changes whether there is a solution.

use kodkod_circuit::CircuitOptions;

/// How a [`Cegis`](crate::Cegis) loop searches, and so does each loop nested in it.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The options of each SAT solver.
    pub circuit: CircuitOptions,
    /// Verify the quantifiers inside each increment from the start.
    pub full_increments: bool,
    /// The techniques to do without.
    pub disabled: Vec<Technique>,
}

impl Settings {
    pub(crate) fn uses(&self, technique: Technique) -> bool {
        !self.disabled.contains(&technique)
    }
}

kodkod_circuit::switches! {
    /// A way of making the higher-order search faster, which can be switched off.
    Technique {
        /// Look first for a candidate that has a witness inside a quantifier's domain.
        Guidance = "guidance",
        /// Where nothing may be better than the answer, try each better value as the next candidate.
        Climbing = "climbing",
        /// Keep a verifier, and what it has learnt, from one candidate to the next.
        PersistentVerifier = "persistent-verifier",
        /// Express a counterexample in terms of the candidate, so that it refutes many.
        Generalisation = "generalisation",
        /// Pick counterexamples at random, so that they differ from each other.
        Diversity = "diversity",
        /// When the search for a candidate stalls, look near the last one.
        Repair = "repair",
        /// Write a quantifier out when it has few values.
        Expansion = "expansion",
    }
}
