//! How to search. No option changes whether there is an instance.

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use kodkod_circuit::{Cancellation, CircuitOptions, ProofFormat, SatSolver, Stop};

kodkod_circuit::switches! {
    /// A way of making the search faster, which can be switched off.
    Optimisation {
        /// Narrow bounds by inclusions and equations among the constraints.
        Tightening = "tightening",
        /// Fix the tuples that the simple constraints decide before translating the others.
        Propagation = "propagation",
        /// Use smaller circuits for relations that the constraints make functions.
        Functions = "functions",
        /// Encode functions into many integers in bits, not with a variable for each value.
        BinaryFields = "binary-fields",
        /// Count and compare in unary where that is small.
        UnaryNumbers = "unary-numbers",
        /// Count bits that exclude each other as one.
        CountingGroups = "counting-groups",
        /// Keep large products and closures unexpanded.
        LazySets = "lazy-sets",
        /// Translate a subterm once for each value of its free variables.
        Caching = "caching",
        /// Simplify gates by their operands' operands.
        GateRewriting = "gate-rewriting",
        /// Give no SAT variable to a gate that is used once.
        GateInlining = "gate-inlining",
        /// Break symmetry by fixing total orders, acyclic relations and witnesses outright.
        DirectSymmetry = "direct-symmetry",
        /// Try to prove "no instance" in other ways on spare threads.
        Racing = "racing",
    }
}

/// What the solver is busy with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Turning the problem into clauses.
    Translating,
    /// Searching.
    #[non_exhaustive]
    Solving {
        /// The length of the traces being tried.
        states: usize,
        /// The number of SAT variables.
        variables: usize,
        /// The number of clauses.
        clauses: usize,
    },
    /// Finding and checking a proof of the answer.
    Certifying,
}

/// The type of [`Options::on_progress`].
pub type ProgressCallback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// How to search. The same problem and options give the same instances in the same order, on any number of threads.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Which SAT solver does the searching.
    pub solver: SatSolver,
    /// The greatest length of a symmetry-breaking predicate; 0 breaks no symmetry. By default the solver chooses.
    pub symmetry: Option<usize>,
    /// The optimisations to do without.
    pub disabled: Vec<Optimisation>,
    /// How many threads one search may use. 0, the default, means 1.
    pub threads: usize,
    /// When to give up with [`Error::TimedOut`](crate::Error::TimedOut).
    pub deadline: Option<Instant>,
    /// The size of the whole process, in bytes, at which to give up with
    /// [`Error::OutOfMemory`](crate::Error::OutOfMemory). By default, four fifths of the machine or its container.
    pub max_memory: Option<u64>,
    /// Gives no answer that rests on unsatisfiable clauses without a [`Certificate`](crate::Certificate) for them.
    pub certify: bool,
    /// Certifies, and keeps each certificate's clauses and proof so that they can be written out.
    pub proof_format: Option<ProofFormat>,
    /// A handle to give up early with [`Error::Cancelled`](crate::Error::Cancelled).
    pub cancellation: Cancellation,
    /// Called on the solving thread as each phase begins.
    pub on_progress: Option<ProgressCallback>,
    /// The work after which to give up with [`Error::Limit`](crate::Error::Limit), at the same point on every run.
    #[doc(hidden)]
    pub budget: Option<u64>,
    /// Which member of a portfolio this is. The one that gives instances is 0.
    pub(crate) member: usize,
}

impl Options {
    pub(crate) fn uses(&self, optimisation: Optimisation) -> bool {
        !self.disabled.contains(&optimisation)
    }

    /// Whether answers are to be certified.
    pub(crate) fn certifies(&self) -> bool {
        self.certify || self.proof_format.is_some()
    }

    pub(crate) fn for_circuit(&self) -> CircuitOptions {
        CircuitOptions {
            solver: self.solver.clone(),
            rewrites_gates: self.uses(Optimisation::GateRewriting),
            inlines_gates: self.uses(Optimisation::GateInlining),
            groups_counts: self.uses(Optimisation::CountingGroups),
            certifies: self.certifies(),
            proof_format: self.proof_format,
            budget: self.budget,
            member: self.member,
        }
    }

    pub(crate) fn stop(&self) -> Stop {
        let stop = Stop::new(self.deadline, &self.cancellation, self.max_memory);
        if self.member > 0 { stop.giving_way() } else { stop }
    }

    pub(crate) fn report(&self, progress: &Progress) {
        if let Some(callback) = &self.on_progress {
            callback(progress);
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("solver", &self.solver)
            .field("symmetry", &self.symmetry)
            .field("disabled", &self.disabled)
            .field("threads", &self.threads)
            .field("deadline", &self.deadline)
            .field("max_memory", &self.max_memory)
            .field("certify", &self.certify)
            .field("proof_format", &self.proof_format)
            .finish_non_exhaustive()
    }
}
