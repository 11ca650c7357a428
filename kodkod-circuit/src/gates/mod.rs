//! Gates: where they live, how they are built, and what follows from values for their inputs.

pub(crate) mod arena;
pub(crate) mod assignment;
pub(crate) mod binary;
pub(crate) mod bit;
mod consequences;
mod constructors;
pub(crate) mod counter;
pub(crate) mod gate_map;
pub(crate) mod kind;
pub(crate) mod substitute;
