//! Why a model did not load or a command got no answer.

use alloy_front::Diagnostic;

/// Why a model did not load or a command got no answer. None of these means "no instance".
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model cannot be read, or it or the command is at fault. Holds one diagnostic or more, in order.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
    Invalid(Vec<Diagnostic>),
    /// No command has this name.
    #[error("the model has no command named `{0}`")]
    UnknownCommand(String),
    /// A formula that was built in Rust joins or compares relations whose arities do not fit.
    #[error(transparent)]
    Arity(kodkod_core::ArityError),
    /// The time-out passed.
    #[error("the time ran out")]
    TimedOut,
    /// The search was cancelled.
    #[error("the search was cancelled")]
    Cancelled,
    /// A search with `1.. steps` and no time-out gave up after traces of this many states.
    #[error("the search for ever longer traces stops at {0} states unless it has a time-out")]
    StepLimit(usize),
    /// The problem is too large.
    #[error("{0}")]
    Limit(String),
    /// The process would have outgrown [`Options::max_memory`](crate::Options::max_memory).
    #[error("{0}")]
    OutOfMemory(String),
    /// The solver failed, cannot take the problem, or gave an answer that could not be certified.
    #[error("{0}")]
    Solver(String),
}

impl Error {
    /// Whether the search was cut short, so that more time or room might give an answer.
    pub fn is_cut_short(&self) -> bool {
        matches!(
            self,
            Error::TimedOut | Error::Cancelled | Error::StepLimit(_) | Error::Limit(_) | Error::OutOfMemory(_)
        )
    }

    pub(crate) fn crashed() -> Error {
        Error::Solver("internal error, please report it: a thread of the model finder crashed".to_owned())
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::Invalid(vec![diagnostic])
    }
}

impl From<kodkod_core::Error> for Error {
    fn from(error: kodkod_core::Error) -> Error {
        match error {
            kodkod_core::Error::Arity(clash) => Error::Arity(clash),
            kodkod_core::Error::TimedOut => Error::TimedOut,
            kodkod_core::Error::Cancelled => Error::Cancelled,
            kodkod_core::Error::Limit(message) => Error::Limit(message),
            kodkod_core::Error::OutOfMemory(_) => Error::OutOfMemory(error.to_string()),
            other => Error::Solver(other.to_string()),
        }
    }
}

impl From<kodkod_circuit::Error> for Error {
    fn from(error: kodkod_circuit::Error) -> Error {
        kodkod_core::Error::from(error).into()
    }
}
