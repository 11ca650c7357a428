//! Loading and solving run on a [`Worker`], so that the caller needs little stack and can stop waiting.

use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use kodkod_circuit::{Cancellation, Worker};

use crate::error::Error;

const THREAD_NAME: &str = "alloy-star";
/// How long work that should stop is waited for, so that it can say how far it came and free its memory.
const GRACE: Duration = Duration::from_millis(500);

/// Starts `work`, which may send any number of replies.
pub(crate) fn start<T: Send + 'static>(work: impl FnOnce(&Sender<T>) + Send + 'static) -> Result<Worker<T>, Error> {
    Ok(Worker::start(THREAD_NAME, GRACE, work)?)
}

/// Runs `work` to its end.
pub(crate) fn run<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    Ok(kodkod_circuit::run_to_end(THREAD_NAME, work)?)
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

    /// Runs `work`, which is given the deadline, for as long as that and the cancellation handle allow.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Option<Instant>) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let deadline = self.deadline;
        Worker::run(THREAD_NAME, GRACE, || self.may_go_on(), move || work(deadline))?
    }

    /// The next reply of `worker`, if it comes in time.
    pub(crate) fn wait<T: Send + 'static>(&self, worker: &mut Worker<T>) -> Result<T, Error> {
        Ok(worker.wait(|| self.may_go_on())?)
    }

    fn may_go_on(&self) -> Result<(), kodkod_circuit::Error> {
        if self.cancellation.is_cancelled() {
            Err(kodkod_circuit::Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(kodkod_circuit::Error::TimedOut)
        } else {
            Ok(())
        }
    }
}
