//! The solver: translation, search, trace lengths and the check of each answer.
//!
//! [`Solver`] only hands each request to one of its parts. Each part uses only those above it:
//!
//! | Part | Job |
//! |---|---|
//! | `engine`, `setup` | What searches a circuit, under which options and limits |
//! | `check`, `certify` | The evidence for an instance, and for "no instance" |
//! | `assumptions`, `incremental` | Deciding a problem at each trace length, while it grows |
//! | `enumerate`, `portfolio` | Listing its lassos; trying to refute it on spare threads |
//! | `constants`, `optimise`, `minimal` | Constraints about a known instance, to find a better or a smaller one |
//! | `exclude`, `remaining` | Ruling instances out, and taking that back |
//! | `fingerprint`, `explore` | Giving no instance twice, and one that differs as asked |
//!
//! Beside these, `dimacs` writes a problem out for a SAT solver elsewhere.

mod assumptions;
mod certify;
mod check;
mod constants;
mod dimacs;
mod engine;
mod enumerate;
mod exclude;
mod explore;
mod fingerprint;
mod incremental;
mod minimal;
mod optimise;
mod portfolio;
mod remaining;
mod setup;

use std::time::Duration;

use kodkod_circuit::{Certificate, Effort};

pub use self::dimacs::Dimacs;
pub use self::engine::{Describe, Engine};
pub use self::explore::Change;
use self::explore::{Exploration, Wanted};
pub use self::fingerprint::AtomNames;
pub use self::incremental::Assumed;
use self::optimise::optimise;
use self::portfolio::Portfolio;
use self::remaining::Remaining;
use self::setup::Setup;
use crate::error::Error;
use crate::logic::{Formula, Relation};
use crate::model::{Bound, Bounds, Instance, Problem};
use crate::options::Options;

/// Finds the instances of a problem, one at a time, and takes further constraints on the way.
///
/// It stays on the thread that made it, as CaDiCaL's bindings are not `Send`. Problems, options and instances can move.
pub struct Solver {
    remaining: Remaining,
    exploration: Exploration,
    portfolio: Portfolio,
    /// That there is no instance at all.
    certificate: Option<Certificate>,
}

/// What a solver has done so far.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The time spent on circuits and clauses before searching.
    pub translate_time: Duration,
    /// The number of SAT variables.
    pub variables: usize,
    /// The number of clauses.
    pub clauses: usize,
    /// The number of candidates that a higher-order search has tried.
    pub candidates: usize,
    /// No further instance has this many states or fewer. If answers are certified, it is 0 until that is.
    pub states_exhausted: usize,
    /// The position in the problem of the constraint with the most gates.
    pub largest_constraint: Option<usize>,
    /// The relation with the most undecided tuples.
    pub largest_relation: Option<Relation>,
}

impl Solver {
    /// A solver for a first-order problem. Quantifiers over sets must be existential and under no universal one.
    ///
    /// # Errors
    /// If a constraint is ill-formed.
    pub fn new(problem: &Problem, options: &Options) -> Result<Solver, Error> {
        Solver::with_engine(problem, options, Engine::first_order())
    }

    #[doc(hidden)]
    pub fn with_engine(problem: &Problem, options: &Options, engine: Engine) -> Result<Solver, Error> {
        Ok(Solver {
            remaining: Remaining::new(problem, Setup::new(options.clone(), engine))?,
            exploration: Exploration::default(),
            portfolio: Portfolio::default(),
            certificate: None,
        })
    }

    /// Makes instances count as the same if they read the same under these names.
    #[doc(hidden)]
    pub fn name_atoms(&mut self, names: Box<dyn AtomNames>) {
        self.exploration.name_atoms(names);
    }

    /// An instance that has not been given before, shortest trace first, or nothing if none is left.
    ///
    /// `change` says how it is to differ from the last one. Instances differ in a bounded relation or a parameter, and
    /// traces as endless sequences. Of instances that differ only by renaming atoms, one comes at least. A problem
    /// with a [`Formula::improving`] has one instance: the last improvement.
    ///
    /// # Errors
    /// If time or room runs out, the search is cancelled, or the problem is ill-formed.
    pub fn next_instance(&mut self, change: &Change) -> Result<Option<Instance>, Error> {
        self.next_wanted(change, Wanted::Any)
    }

    /// As [`Solver::next_instance`], but no tuples of the relations and parameters can be removed from the instance,
    /// and no later one contains it.
    ///
    /// A trace is minimal among those of its length and loop. The answer to an optimisation is left as it is.
    ///
    /// # Errors
    /// As for [`Solver::next_instance`].
    pub fn next_minimal(&mut self, change: &Change) -> Result<Option<Instance>, Error> {
        // The objectives come to light in translation.
        if !self.remaining.solver().has_started() {
            self.remaining.enumeration()?.solver.catch_up()?;
        }
        let wanted = if self.is_optimising() { Wanted::Any } else { Wanted::Minimal };
        self.next_wanted(change, wanted)
    }

    fn next_wanted(&mut self, change: &Change, wanted: Wanted) -> Result<Option<Instance>, Error> {
        if self.remaining.solver().setup().is_refuted() {
            return Ok(None);
        }
        let found = if !self.exploration.has_given_instance() {
            let first = self.first_instance()?;
            first.map(|first| wanted.starting_from(first, &self.remaining)).transpose()?
        } else if self.is_optimising() {
            None
        } else {
            self.exploration.next(&mut self.remaining, change, wanted)?
        };
        if let Some(instance) = &found {
            self.exploration.give(&mut self.remaining, instance, wanted)?;
        }
        Ok(found)
    }

    fn first_instance(&mut self) -> Result<Option<Instance>, Error> {
        let found = self.portfolio.race(self.remaining.enumeration()?, |enumeration| {
            let is_optimising = !enumeration.solver.objectives().is_empty();
            if is_optimising { optimise(&mut enumeration.solver) } else { enumeration.next_unseen() }
        })?;
        if found.is_none() && self.certificate.is_none() {
            self.certificate = self.remaining.solver().certifier().no_instance()?;
        }
        Ok(found)
    }

    fn is_optimising(&self) -> bool {
        !self.remaining.solver().objectives().is_empty()
    }

    /// Adds relations and a constraint. Instances that have been given are not given again, unless a new relation is
    /// undecided: then the enumeration starts over.
    ///
    /// # Errors
    /// If the constraint is ill-formed or a relation has bounds already. Also if solving has begun and the new bounds
    /// tell apart atoms that the old ones did not, since symmetry breaking may have discarded what they ask for,
    /// or the constraint asks to optimise.
    pub fn add(&mut self, new_relations: &Bounds, constraint: &Formula) -> Result<(), Error> {
        self.remaining.add(new_relations, constraint)?;
        self.exploration.forget_other_traces();
        if !new_relations.entries().iter().all(Bound::is_exact) {
            self.remaining.restart();
            self.exploration.forget_instances();
        }
        Ok(())
    }

    /// The shortest instance in which `assumptions` hold too, whether or not it has been given before.
    ///
    /// What a [`Change`], [`Solver::next_minimal`] or an optimisation has skipped for good stays excluded.
    ///
    /// # Errors
    /// As for [`Solver::next_instance`].
    pub fn solve_assuming(&mut self, assumptions: &[Formula]) -> Result<Assumed, Error> {
        self.remaining.enumeration()?.solver.solve_assuming(assumptions)
    }

    /// After an optimisation was cut short: the best instance that it had found, which is not proved to be the best.
    pub fn best_so_far(&self) -> Option<&Instance> {
        self.remaining.solver().best_so_far.as_ref()
    }

    /// After [`Solver::next_instance`] has found no instance at all: the evidence, if the options ask for it.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// What has been done so far.
    pub fn statistics(&self) -> Statistics {
        let solver = self.remaining.solver();
        let Effort { variables, clauses, candidates } = solver.effort();
        let states_exhausted = if solver.setup().options.certifies() && self.certificate.is_none() {
            0
        } else if solver.setup().is_refuted() {
            solver.problem().steps.max()
        } else {
            self.remaining.states_exhausted()
        };
        Statistics {
            translate_time: solver.translation_time,
            variables,
            clauses,
            candidates,
            states_exhausted,
            largest_constraint: solver.translator().largest_constraint(),
            largest_relation: solver.translator().largest_relation(),
        }
    }
}
