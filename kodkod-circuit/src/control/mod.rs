//! Keeping work within its time, memory and stack, and stopping it from outside.

pub(crate) mod machine;
mod memory;
pub(crate) mod stack;
pub(crate) mod stop;
pub(crate) mod worker;
