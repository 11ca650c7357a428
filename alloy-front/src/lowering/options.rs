//! The settings of lowering.

use kodkod_core::Integers;

/// Settings that change what a command means.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LowerOptions {
    /// Allows recursion: a pred or fun may be active this many times at once, and once more.
    /// A further call gives false, the empty relation or 0. Without it, recursion is an error.
    pub unrolls: Option<u32>,
    /// Makes a number that overflows undefined, so that it supports no instance and no counterexample.
    pub no_overflow: bool,
    /// Whether numbers wrap around. By default they are exact just where the bitwidth follows from data.
    pub integers: Option<Integers>,
    /// Gives each conjunct of the pred being run a constraint of its own. Its parameters then have no skolems.
    pub itemise: bool,
}
