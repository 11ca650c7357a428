//! The reasons to stop work, which every long loop polls.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::memory::MemoryGuard;
use crate::error::Error;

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

/// Every reason to stop, for long loops to poll. By default that is only the machine's memory.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    deadline: Option<Instant>,
    cancellations: Vec<Cancellation>,
    memory: Arc<MemoryGuard>,
}

impl Stop {
    /// Stops at `deadline`, when `cancellation` is used, or when the process would outgrow `max_memory` bytes.
    pub fn new(deadline: Option<Instant>, cancellation: &Cancellation, max_memory: Option<u64>) -> Stop {
        let memory = Arc::new(MemoryGuard::new(max_memory, false));
        Stop { deadline, cancellations: vec![cancellation.clone()], memory }
    }

    /// For work that is only a help: also stops well before the memory limit, and leaves the room to other work.
    #[must_use]
    pub fn giving_way(self) -> Stop {
        Stop { memory: Arc::new(MemoryGuard::new(self.memory.limit(), true)), ..self }
    }

    /// When the time runs out.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// Fails if there is a reason to stop.
    pub fn check(&self) -> Result<(), Error> {
        self.afford(0)
    }

    /// Also fails if there is no room for about that many `bytes`, which are about to be allocated in one go.
    pub fn afford(&self, bytes: usize) -> Result<(), Error> {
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
    #[must_use]
    pub fn or(&self, cancellation: &Cancellation) -> Stop {
        let mut stop = self.clone();
        stop.cancellations.push(cancellation.clone());
        stop
    }
}
