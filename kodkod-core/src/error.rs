//! Why a question got no answer.

use crate::logic::{ArityError, Relation, Variable};

/// Why a problem was not solved or a term not evaluated. None of these means "no instance".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A term is ill-formed.
    #[error(transparent)]
    Arity(#[from] ArityError),
    /// Bounds or tuples are ill-formed.
    #[error("{0}")]
    Bounds(String),
    /// A term mentions a relation that has no bounds or value.
    #[error("the relation {0:?} has no bounds")]
    Unbounded(Relation),
    /// A term mentions a variable outside its quantifier.
    #[error("the variable {0:?} is used outside its quantifier")]
    FreeVariable(Variable),
    /// A first-order solver met a quantifier over sets that it cannot skolemize, or one formula was to optimise.
    #[error("the problem is higher-order, so one SAT problem cannot express it")]
    HigherOrder,
    /// Added bounds tell atoms apart that symmetry breaking has already taken as interchangeable.
    #[error("the bounds of {0:?} tell atoms apart that were taken as interchangeable; turn symmetry breaking off")]
    BreaksSymmetry(Relation),
    /// A request to optimise was added after solving had begun.
    #[error("a request to optimise must be there before solving begins")]
    LateObjective,
    /// The deadline passed.
    #[error("the time ran out")]
    TimedOut,
    /// The search was cancelled.
    #[error("the search was cancelled")]
    Cancelled,
    /// The problem is too large.
    #[error("{0}")]
    Limit(String),
    /// The process would have outgrown this many bytes.
    #[error("the memory limit of {} MB was reached", .0 >> 20)]
    OutOfMemory(u64),
    /// An answer was to be certified, and its proof did not check or could not be kept.
    #[error("the answer could not be certified: {0}")]
    Uncertified(String),
    /// The SAT solver failed, or gave an answer that is not one.
    #[error("the SAT solver failed: {0}")]
    SatSolver(String),
    /// The solver caught itself in a mistake.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

impl From<kodkod_circuit::Error> for Error {
    fn from(error: kodkod_circuit::Error) -> Error {
        match error {
            kodkod_circuit::Error::Quantified => Error::HigherOrder,
            kodkod_circuit::Error::TimedOut => Error::TimedOut,
            kodkod_circuit::Error::Cancelled => Error::Cancelled,
            kodkod_circuit::Error::Limit(message) => Error::Limit(message),
            kodkod_circuit::Error::OutOfMemory(bytes) => Error::OutOfMemory(bytes),
            kodkod_circuit::Error::Uncertified(reason) => Error::Uncertified(reason),
            kodkod_circuit::Error::SatSolver(reason) => Error::SatSolver(reason),
            kodkod_circuit::Error::Internal(message) => Error::Internal(message),
        }
    }
}
