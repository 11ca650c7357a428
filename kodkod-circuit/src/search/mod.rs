//! Asking for values: the interface of a decision procedure, the one for plain circuits, and what builds on either.

pub(crate) mod decider;
pub(crate) mod enumerate;
pub(crate) mod improve;
pub(crate) mod incremental;
pub(crate) mod shrink;
