//! Threads with room to recurse over deeply nested models.

use std::thread::{self, Builder};

use crate::Error;

/// Address space only: a page is not committed until the stack reaches it.
const STACK_BYTES: usize = 256 << 20;

/// Starts `work` and lets it end by itself.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) -> Result<(), Error> {
    builder().spawn(work).map(drop).map_err(refused)
}

/// Runs `work` to its end.
pub(crate) fn run<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    thread::scope(|scope| builder().spawn_scoped(scope, work).map_err(refused)?.join().map_err(|_| Error::crashed()))
}

fn builder() -> Builder {
    Builder::new().name("alloy-star".to_owned()).stack_size(STACK_BYTES)
}

fn refused(error: std::io::Error) -> Error {
    Error::Limit(format!("the system refused to start a thread: {error}"))
}
