//! The exit status.

/// How a command or a model fared. Of several, the greatest is the one to exit with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success,
    /// An outcome against `expect`, or else a counterexample or a `run` with no instance.
    Unexpected,
    /// A time-out or a resource limit.
    CutShort,
    Error,
    /// Ctrl-C, or another signal.
    Interrupted,
}

impl Status {
    pub(crate) fn code(self) -> u8 {
        match self {
            Status::Success => 0,
            Status::Unexpected => 1,
            Status::Error => 2,
            Status::CutShort => 3,
            Status::Interrupted => 130,
        }
    }
}
