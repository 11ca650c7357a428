//! Stopping a search from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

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
}

impl Stop {
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.cancellations.iter().any(Cancellation::is_cancelled) {
            Err(Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::TimedOut)
        } else {
            Ok(())
        }
    }

    /// Also stops when `cancellation` is used.
    pub(crate) fn or(&self, cancellation: &Cancellation) -> Stop {
        let mut stop = self.clone();
        stop.cancellations.push(cancellation.clone());
        stop
    }
}
