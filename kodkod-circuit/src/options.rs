//! How to build and solve circuits. No option changes whether there is a solution.

/// How to build and solve circuits. By default every optimisation is on.
#[derive(Clone, Debug)]
pub struct CircuitOptions {
    /// Which SAT solver does the searching.
    pub solver: SatSolver,
    /// Simplify gates by their operands' operands.
    pub rewrites_gates: bool,
    /// Give no SAT variable to a gate that is used once.
    pub inlines_gates: bool,
    /// Count bits that exclude each other as one.
    pub groups_counts: bool,
    /// Keep the clauses behind each conflict that an answer rests on, for a [`Certificate`](crate::Certificate).
    pub certifies: bool,
    /// Keep each certificate's clauses and proof, so that they can be written out.
    pub proof_format: Option<ProofFormat>,
    /// The work after which a circuit halts with [`Error::Limit`](crate::Error::Limit), at the same point on every run.
    pub budget: Option<u64>,
    /// Which member of a parallel portfolio this is. Each searches in another way. Member 0 gives the solutions, and
    /// the others only ever report that there is none.
    pub member: usize,
}

impl Default for CircuitOptions {
    fn default() -> CircuitOptions {
        CircuitOptions {
            solver: SatSolver::default(),
            rewrites_gates: true,
            inlines_gates: true,
            groups_counts: true,
            certifies: false,
            proof_format: None,
            budget: None,
            member: 0,
        }
    }
}

/// Which SAT solver does the searching.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SatSolver {
    /// CaDiCaL, taking turns with `batsat`, which wins short searches. In a build without CaDiCaL, `batsat`.
    #[default]
    Auto,
    /// CaDiCaL alone. Not every build [has it](SatSolver::is_available).
    Cadical,
    /// `batsat`, a MiniSat in Rust.
    Batsat,
    /// `splr`, in Rust. It starts afresh for each call.
    Splr,
    /// A program and its arguments, run without a shell for each call. `{}` stands for a DIMACS file, which is
    /// appended if no argument has it. The program answers with `s` and `v` lines or by exiting with 10 or 20.
    /// The processes that it starts end with it.
    External(Vec<String>),
}

impl SatSolver {
    /// Whether this build has the solver. CaDiCaL needs the `cadical` feature, and Unix or MinGW as the target.
    pub fn is_available(&self) -> bool {
        cfg!(cadical) || *self != SatSolver::Cadical
    }
}

/// The text format of a proof that is kept for other checkers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofFormat {
    /// Each step names the clauses that it follows from, as `cake_lpr` and `lrat-check` expect.
    Lrat,
    /// Steps without those hints, for `drat-trim`.
    Drat,
}
