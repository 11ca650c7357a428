//! One command of a model.

use std::fmt;
use std::sync::Arc;

use alloy_front::{CommandKind, Location};

use super::Model;
use super::amend::Amended;

/// A `run` or `check` of a [`Model`], which it keeps alive. It displays as in `Run show for 3`.
#[derive(Clone)]
pub struct Command {
    pub(super) model: Model,
    pub(super) index: usize,
    pub(super) amended: Option<Arc<Amended>>,
}

impl Command {
    /// The model that this belongs to.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The position among the model's commands, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The label, else the name of the pred or assertion, else one like `run$1`.
    pub fn name(&self) -> &str {
        &self.declared().name
    }

    /// Whether this is a `run` or a `check`.
    pub fn kind(&self) -> CommandKind {
        self.declared().kind
    }

    /// Whether `expect` says that an instance or counterexample exists; `None` without `expect`.
    pub fn expect(&self) -> Option<bool> {
        self.declared().expect
    }

    /// Where the command is written.
    pub fn location(&self) -> &Location {
        &self.declared().location
    }

    /// The model, with whatever this command adds to it.
    pub(crate) fn checked(&self) -> &alloy_front::Model {
        self.amended.as_ref().map_or(self.model.checked(), |amended| &amended.checked)
    }

    pub(crate) fn declared(&self) -> &alloy_front::Command {
        &self.checked().commands()[self.index]
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.declared(), f)
    }
}

impl fmt::Debug for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Command").field(&self.to_string()).finish()
    }
}
