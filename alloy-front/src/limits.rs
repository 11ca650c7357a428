//! The sizes past which a model is refused rather than left to exhaust the stack or the memory.

/// The size of one file.
pub const FILE_BYTES: usize = 256 << 20;
/// Tokens of one model. Text that modules or a list of sigs repeat counts for each copy.
pub(crate) const TOKENS: usize = 10_000_000;
/// Levels of nesting in an expression, and of sigs in a hierarchy. Chains of `+`, `-`, `&`, `and` and `or` are flat.
pub(crate) const NESTING: usize = 1000;
/// Levels of nesting once macros and calls are expanded.
pub(crate) const EXPANDED_NESTING: usize = 4000;
/// Modules that open each other in a row.
pub(crate) const IMPORT_DEPTH: usize = 100;
/// Instances of modules in one model.
pub(crate) const MODULES: usize = 10_000;
/// Macros that use each other in a row. The number is Alloy's.
pub(crate) const MACRO_DEPTH: usize = 20;
/// Expressions that come out of macros, calls, meta quantifiers and tries of overloaded names.
pub(crate) const EXPANSION: usize = 1_000_000;
/// Columns of a relation.
pub(crate) const ARITY: usize = 64;
/// Atoms of one command, integers included.
pub(crate) const ATOMS: usize = 1 << 20;
/// Atoms in the upper bounds of all sigs of one command.
pub(crate) const SIG_BOUNDS: usize = 20_000_000;
/// States of a trace.
pub(crate) const STATES: usize = 100_000;
/// States of a trace in given data. Each is one more level of nesting to the engine.
pub(crate) const GIVEN_STATES: usize = 10_000;
/// Errors reported for one model.
pub(crate) const ERRORS: usize = 100;

pub(crate) fn too_many_tokens() -> String {
    format!("the model has more words and signs than the limit of {TOKENS}")
}

pub(crate) fn too_many_atoms() -> String {
    format!("this scope needs more atoms than the limit of {ATOMS}")
}

/// Runs one level of a recursive walk, on a fresh stack if the thread's own is nearly used up.
pub(crate) fn with_stack<T>(walk: impl FnOnce() -> T) -> T {
    /// The stack that one level may use before it comes here again.
    const HEADROOM: usize = 256 << 10;
    /// The size of a fresh stack.
    const FRESH_STACK: usize = 2 << 20;
    stacker::maybe_grow(HEADROOM, FRESH_STACK, walk)
}

/// Runs a whole stage with room for its short walks that do not call [`with_stack`], such as dropping a syntax tree.
pub(crate) fn with_ample_stack<T>(stage: impl FnOnce() -> T) -> T {
    /// Enough for such a walk to go [`NESTING`] levels deep.
    const HEADROOM: usize = 1 << 20;
    /// The size of a fresh stack.
    const FRESH_STACK: usize = 4 << 20;
    stacker::maybe_grow(HEADROOM, FRESH_STACK, stage)
}
