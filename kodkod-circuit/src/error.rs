//! Why a question about a circuit got no answer.

/// Why a circuit was not built, solved or certified. None of these means "no solution".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// A SAT solver was asked about a bit with a quantifier below it.
    #[error("the circuit has a quantifier, so one SAT problem cannot express it")]
    Quantified,
    /// The deadline passed.
    #[error("the time ran out")]
    TimedOut,
    /// The work was cancelled.
    #[error("the search was cancelled")]
    Cancelled,
    /// The problem is too large.
    #[error("{0}")]
    Limit(String),
    /// The process would have outgrown this many bytes.
    #[error("the memory limit of {} MB was reached", .0 >> 20)]
    OutOfMemory(u64),
    /// A proof did not check, or could not be kept.
    #[error("the answer could not be certified: {0}")]
    Uncertified(String),
    /// The SAT solver failed, or gave an answer that is not one.
    #[error("the SAT solver failed: {0}")]
    SatSolver(String),
    /// The code caught itself in a mistake.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}
