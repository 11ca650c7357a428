//! Room to recurse, whatever the stack of the caller's thread.

/// For all that does not grow with a term's depth, the SAT solvers included.
const BASE_BYTES: usize = 512 << 10;
/// Twice what the costliest walk takes for one level, in a build without optimisation.
const BYTES_PER_LEVEL: usize = 16 << 10;

/// Runs `work`, which walks terms of up to `depth` levels, on a stack of its own if the thread's is too small.
pub fn with_stack<T>(depth: u32, work: impl FnOnce() -> T) -> T {
    let needed = BASE_BYTES + BYTES_PER_LEVEL * depth as usize;
    // Address space only: a page takes memory once the stack reaches it.
    stacker::maybe_grow(needed, needed + 4 * BASE_BYTES, work)
}
