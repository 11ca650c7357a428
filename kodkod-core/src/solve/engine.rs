//! What searches a solver's circuit: by default one SAT solver, or else the loop of the `hol` crate.

use std::sync::Arc;

use kodkod_circuit::{CircuitOptions, Decider, IncrementalSat, Iteration, Values};

use crate::model::TupleSet;

/// Reads values back as undecided relations or quantified variables, by name.
pub type Describe<'a> = &'a dyn Fn(Values) -> Vec<(String, TupleSet)>;

type NewDecider = dyn Fn(&CircuitOptions) -> Box<dyn Decider> + Send + Sync;
type OnIteration = dyn Fn(Iteration, Describe) + Send + Sync;

/// Makes deciders, and hears of their rounds.
#[derive(Clone)]
pub struct Engine {
    new_decider: Arc<NewDecider>,
    on_iteration: Option<Arc<OnIteration>>,
}

impl Engine {
    /// An engine whose deciders, without facts, come from `new_decider`.
    pub fn new(new_decider: impl Fn(&CircuitOptions) -> Box<dyn Decider> + Send + Sync + 'static) -> Engine {
        Engine { new_decider: Arc::new(new_decider), on_iteration: None }
    }

    /// Calls `on_iteration` on the solving thread after each round.
    #[must_use]
    pub fn observed_by(self, on_iteration: impl Fn(Iteration, Describe) + Send + Sync + 'static) -> Engine {
        Engine { on_iteration: Some(Arc::new(on_iteration)), ..self }
    }

    pub(super) fn first_order() -> Engine {
        Engine::new(|options| Box::new(IncrementalSat::new(options)))
    }

    pub(super) fn unobserved(&self) -> Engine {
        Engine { on_iteration: None, ..self.clone() }
    }

    pub(super) fn new_decider(&self, options: &CircuitOptions) -> Box<dyn Decider> {
        (self.new_decider)(options)
    }

    pub(super) fn report(&self, iteration: Iteration, describe: Describe) {
        if let Some(on_iteration) = &self.on_iteration {
            on_iteration(iteration, describe);
        }
    }
}
