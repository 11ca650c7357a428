//! Keep a verifier, and what it has learnt, from one candidate to the next.
//!
//! The question is the same however the candidate reaches the verifier, so the way is chosen by size alone. What a kept
//! loop has learnt holds for every candidate, since candidates reach it only as assumptions.

use kodkod_circuit::{Bit, Circuit};

/// Below this many gates, folding a candidate in is cheap whatever it leaves.
const SMALL_CIRCUIT: usize = 2000;
/// A kept loop is dropped once the leftovers of old candidates have made it this many times its first size.
const MAX_GROWTH: usize = 4;

/// How a candidate reaches the loop that verifies it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Delivery {
    /// It is folded into the circuit as constants, and what is left is a fact. That loop serves no other candidate.
    FoldedFact,
    /// It is folded in, and what is left is assumed. That pays if most clauses do not depend on the candidate.
    FoldedAssumption,
    /// The whole circuit is encoded once, and the candidate's inputs are assumed. That pays if folding saves little.
    AssumedInputs,
}

impl Delivery {
    /// A counterexample must meet `fixed` and `dependent`. With the first candidate folded in, the latter is `folded`.
    pub(crate) fn choose(circuit: &Circuit, fixed: &[Bit], dependent: Bit, folded: Bit) -> Delivery {
        let folded_size = circuit.size_below(&[folded]);
        if folded_size > SMALL_CIRCUIT && 2 * folded_size > circuit.size_below(&[dependent]) {
            Delivery::AssumedInputs
        } else if !circuit.is_quantified(folded) && circuit.size_below(fixed) >= folded_size {
            Delivery::FoldedAssumption
        } else {
            Delivery::FoldedFact
        }
    }

    /// Whether a loop that now has that many SAT `variables`, and had `first_variables`, is to serve the next candidate.
    pub(crate) fn is_worth_keeping(self, first_variables: usize, variables: usize) -> bool {
        match self {
            Delivery::FoldedFact => false,
            Delivery::FoldedAssumption => variables <= MAX_GROWTH * first_variables.max(SMALL_CIRCUIT),
            Delivery::AssumedInputs => true,
        }
    }
}
