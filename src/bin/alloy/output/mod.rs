//! What subcommands give back: text on the terminal, JSON, files and the exit status.

pub(crate) mod activity;
pub(crate) mod diagnostics;
pub(crate) mod files;
pub(crate) mod json;
pub(crate) mod status;
pub(crate) mod terminal;
pub(crate) mod words;
