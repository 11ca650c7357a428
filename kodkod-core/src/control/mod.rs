//! Keeping a search within its time, memory and stack, and stopping it from outside.

mod machine;
mod memory;
mod stack;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

pub use self::machine::available_threads;
pub(crate) use self::memory::MemoryGuard;
pub use self::stack::with_stack;
use crate::Error;

/// A handle that stops a search from any thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A handle that has not been used.
    pub fn new() -> Cancellation {
        Cancellation::default()
    }

    /// Stops each search that was given this handle, for good.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancellation::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Every reason to stop, for long loops to poll.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancellations: Vec<Cancellation>,
    pub(crate) memory: Arc<MemoryGuard>,
}

impl Stop {
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.afford(0)
    }

    /// Also fails if there is no room for about that many `bytes`, which are about to be allocated in one go.
    pub(crate) fn afford(&self, bytes: usize) -> Result<(), Error> {
        let now = Instant::now();
        if self.cancellations.iter().any(Cancellation::is_cancelled) {
            Err(Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| now >= deadline) {
            Err(Error::TimedOut)
        } else {
            self.memory.check(now, bytes as u64)
        }
    }

    /// Also stops when `cancellation` is used.
    pub(crate) fn or(&self, cancellation: &Cancellation) -> Stop {
        let mut stop = self.clone();
        stop.cancellations.push(cancellation.clone());
        stop
    }
}
