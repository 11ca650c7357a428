//! The threads that loading and solving run on, so that the caller needs little stack and can stop waiting.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, Builder};
use std::time::{Duration, Instant};

use crate::{Cancellation, Error};

/// Enough for any ordinary model. Walks over deeply nested ones get further stack as they need it.
const STACK_BYTES: usize = 16 << 20;
/// How often a waiting caller looks at the deadline and the cancellation handle.
const PATIENCE: Duration = Duration::from_millis(300);

/// Starts `work` and lets it end by itself.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) -> Result<(), Error> {
    builder().spawn(work).map(drop).map_err(refused)
}

/// Runs `work` to its end.
pub(crate) fn run<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    thread::scope(|scope| builder().spawn_scoped(scope, work).map_err(refused)?.join().map_err(|_| Error::crashed()))
}

/// When to stop waiting for a thread, even one that is in a step which never looks at the clock.
#[derive(Clone, Debug)]
pub(crate) struct Watchdog {
    pub(crate) deadline: Option<Instant>,
    cancellation: Cancellation,
}

impl Watchdog {
    pub(crate) fn start(timeout: Option<Duration>, cancellation: &Cancellation) -> Watchdog {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Watchdog { deadline, cancellation: cancellation.clone() }
    }

    /// Runs `work`, which is given the deadline, for as long as [`Watchdog::wait`] allows.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Option<Instant>) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let ((sender, receiver), deadline) = (mpsc::channel(), self.deadline);
        spawn(move || drop(sender.send(work(deadline))))?;
        self.wait(&receiver)?
    }

    /// A thread that should stop gets a moment to report how far it came. Then it is left to end by itself.
    pub(crate) fn wait<T>(&self, replies: &Receiver<T>) -> Result<T, Error> {
        let mut overdue = None;
        loop {
            match (replies.recv_timeout(PATIENCE), overdue) {
                (Ok(reply), _) => return Ok(reply),
                (Err(RecvTimeoutError::Disconnected), _) => return Err(Error::crashed()),
                (Err(RecvTimeoutError::Timeout), Some(reason)) => return Err(reason),
                (Err(RecvTimeoutError::Timeout), None) => overdue = self.reason_to_stop(),
            }
        }
    }

    fn reason_to_stop(&self) -> Option<Error> {
        if self.cancellation.is_cancelled() {
            return Some(Error::Cancelled);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Error::TimedOut)
    }
}

fn builder() -> Builder {
    Builder::new().name("alloy-star".to_owned()).stack_size(STACK_BYTES)
}

fn refused(error: std::io::Error) -> Error {
    Error::Limit(format!("the system refused to start a thread: {error}"))
}
