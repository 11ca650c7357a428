//! The one way to run work on a thread that its owner may stop waiting for.
//!
//! Work polls a [`Stop`](super::stop::Stop), so it soon ends once it is told to, and its thread is joined. Only a step
//! that never polls can outlast its grace. That thread is abandoned, and ends by itself when the step does.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, Builder, JoinHandle};
use std::time::{Duration, Instant};

use crate::error::Error;

/// Enough for any ordinary model. Walks over deeply nested ones get further stack as they need it.
const STACK_BYTES: usize = 16 << 20;
/// How often a waiting owner asks whether to go on waiting.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// A thread, and the replies that it sends. Dropping this waits for the thread's end, for its grace at most.
#[derive(Debug)]
pub struct Worker<T> {
    /// Never locked. It only lets a worker be `Sync`.
    replies: Mutex<Receiver<T>>,
    /// Nothing, once the thread has been abandoned.
    thread: Option<JoinHandle<()>>,
    grace: Duration,
}

impl<T: Send + 'static> Worker<T> {
    /// Starts `work`, which may send any number of replies. Once it should stop, it is waited for during `grace`.
    pub fn start(name: &str, grace: Duration, work: impl FnOnce(&Sender<T>) + Send + 'static) -> Result<Self, Error> {
        let (sender, replies) = mpsc::channel();
        let thread = builder(name).spawn(move || work(&sender)).map_err(refused)?;
        Ok(Worker { replies: Mutex::new(replies), thread: Some(thread), grace })
    }

    /// Runs `work` on a thread of its own, and waits for its result as [`Worker::wait`] does.
    pub fn run(
        name: &str,
        grace: Duration,
        may_go_on: impl Fn() -> Result<(), Error>,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Error> {
        // The owner may have stopped waiting.
        let mut worker = Worker::start(name, grace, move |reply| _ = reply.send(work()))?;
        worker.wait(may_go_on)
    }

    /// The next reply. Once `may_go_on` fails, the thread has its grace to say how far it came. Then it is abandoned,
    /// and the failure is the result.
    pub fn wait(&mut self, may_go_on: impl Fn() -> Result<(), Error>) -> Result<T, Error> {
        let replies = self.replies.get_mut().unwrap_or_else(PoisonError::into_inner);
        let reason = loop {
            match replies.recv_timeout(POLL_INTERVAL) {
                Ok(reply) => return Ok(reply),
                Err(RecvTimeoutError::Disconnected) => return Err(crashed()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(reason) = may_go_on() {
                break reason;
            }
        };
        match replies.recv_timeout(self.grace) {
            Ok(reply) => Ok(reply),
            Err(RecvTimeoutError::Disconnected) => Err(crashed()),
            Err(RecvTimeoutError::Timeout) => {
                self.thread = None;
                Err(reason)
            }
        }
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        let Some(thread) = self.thread.take() else { return };
        let replies = self.replies.get_mut().unwrap_or_else(PoisonError::into_inner);
        let started = Instant::now();
        loop {
            match replies.recv_timeout(self.grace.saturating_sub(started.elapsed())) {
                Ok(_unwanted) => {}
                Err(RecvTimeoutError::Timeout) => return,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        // The sender goes last, so only the thread's own exit is left. A panic has been printed already.
        let _ = thread.join();
    }
}

/// Runs `work`, which may borrow, on a thread with an ample stack, and waits for it however long it takes.
pub fn run_to_end<T: Send>(name: &str, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    thread::scope(|scope| {
        let thread = builder(name).spawn_scoped(scope, work).map_err(refused)?;
        thread.join().map_err(|_| crashed())
    })
}

fn builder(name: &str) -> Builder {
    Builder::new().name(name.to_owned()).stack_size(STACK_BYTES)
}

fn refused(error: std::io::Error) -> Error {
    Error::Limit(format!("the system refused to start a thread: {error}"))
}

fn crashed() -> Error {
    Error::Internal("a thread of the model finder crashed".to_owned())
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    const AMPLE_GRACE: Duration = Duration::from_secs(600);

    #[test]
    fn dropping_a_worker_waits_until_its_work_has_let_go_of_everything() {
        let held = Arc::new(());
        let copy = held.clone();
        let (requests, incoming) = mpsc::channel::<()>();
        let worker = Worker::<()>::start("test", AMPLE_GRACE, move |_| drop((incoming.recv(), copy))).unwrap();
        drop(requests);
        drop(worker);
        assert_eq!(Arc::strong_count(&held), 1);
    }

    #[test]
    fn work_that_should_stop_may_still_report() {
        let (told, hears) = mpsc::channel();
        let stop_it = || told.send(()).map_or(Ok(()), |()| Err(Error::Cancelled));
        assert_eq!(Worker::run("test", AMPLE_GRACE, stop_it, move || hears.recv().is_ok()), Ok(true));
    }

    #[test]
    fn work_that_never_polls_is_abandoned() {
        let (_blocker, blocked) = mpsc::channel::<()>();
        let result = Worker::run("test", Duration::ZERO, || Err(Error::TimedOut), move || blocked.recv());
        assert_eq!(result, Err(Error::TimedOut));
    }

    #[test]
    fn work_that_ends_without_a_reply_is_an_error() {
        let mut worker = Worker::<()>::start("test", AMPLE_GRACE, |_| {}).unwrap();
        assert_eq!(worker.wait(|| Ok(())), Err(crashed()));
    }
}
