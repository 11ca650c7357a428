//! The kinds of next instance that a caller can ask for.

/// How the next instance is to differ from the last one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// In any sig, field or parameter of the pred being run.
    #[default]
    Any,
    /// In the sigs and fields that are not `var`.
    Configuration,
    /// Another trace of the same configuration.
    Trace,
    /// Another first state of the same configuration.
    FirstState,
    /// The same states before this one, counted from 0, and another state here.
    Fork(usize),
}

impl Change {
    pub(super) fn for_engine(self) -> kodkod_core::Change {
        match self {
            Change::Any => kodkod_core::Change::Any,
            Change::Configuration => kodkod_core::Change::Configuration,
            Change::Trace => kodkod_core::Change::Trace,
            Change::FirstState => kodkod_core::Change::FirstState,
            Change::Fork(state) => kodkod_core::Change::Fork(state),
        }
    }
}
