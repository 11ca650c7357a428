//! The thread that owns a search's solver, as its caller sees it.

use std::sync::mpsc::{self, Sender};

use kodkod_circuit::Worker;

use super::options::Options;
use super::staged::{Reply, Request, StagedSolver};
use crate::error::Error;
use crate::model::Command;
use crate::thread::{self, Watchdog};

/// Answers one request at a time. Dropping this ends the thread, and waits for that.
#[derive(Debug)]
pub(super) struct SolverThread {
    /// Dropped before the worker, which then finds no further request and ends.
    requests: Option<Sender<Request>>,
    worker: Worker<Reply>,
    watchdog: Watchdog,
}

impl SolverThread {
    pub(super) fn start(command: &Command, options: &Options) -> Result<SolverThread, Error> {
        let (requests, incoming) = mpsc::channel();
        let watchdog = options.watchdog();
        let deadline = watchdog.deadline;
        let command = command.clone();
        let options = options.clone();
        let worker = thread::start(move |replies| {
            let mut solver = StagedSolver::new(command, options, deadline);
            for request in incoming {
                if replies.send(solver.answer(request)).is_err() {
                    break;
                }
            }
        })?;
        Ok(SolverThread { requests: Some(requests), worker, watchdog })
    }

    pub(super) fn ask(&mut self, request: Request) -> Result<Reply, Error> {
        let requests = self.requests.as_ref().ok_or_else(Error::crashed)?;
        requests.send(request).map_err(|_| Error::crashed())?;
        self.watchdog.wait(&mut self.worker)
    }

    /// Lets the thread free its solver and end. It does not wait, so that a time-out is reported at once.
    pub(super) fn finish(&mut self) {
        self.requests = None;
    }
}
