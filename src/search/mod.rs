//! Finding a command's instances, one at a time.
//!
//! A solver cannot move between threads, so each search keeps it in a [`StagedSolver`](staged::StagedSolver) on a thread of its own.
//! That thread works only while the caller waits for an answer.

mod change;
mod dimacs;
mod missing_atoms;
mod naming;
mod options;
mod progress;
mod solver_thread;
mod staged;
mod steer;
mod wrap_around;

use std::time::Instant;

use alloy_front::Diagnostic;
use kodkod_core::Certificate;

use crate::error::Error;
use crate::instance::Instance;
use crate::model::Command;
pub use change::Change;
pub use options::{Optimisation, Options};
pub use progress::{Progress, ProgressCallback, Round, Statistics};
use solver_thread::SolverThread;
use staged::Request;
pub(crate) use staged::bounded_in_time;

impl Command {
    /// The first instance of a `run` or counterexample of a `check`, or `None` if the scope holds none.
    ///
    /// # Errors
    /// If the command has a fault, or the search is cut short.
    pub fn solve(&self, options: &Options) -> Result<Option<Instance>, Error> {
        self.search(options).next().transpose()
    }

    /// All instances or counterexamples, each found when it is asked for.
    pub fn search(&self, options: &Options) -> Search {
        Search::new(self.clone(), options.clone())
    }
}

/// A lazy iterator over the instances of a `run` or the counterexamples of a `check`.
///
/// No instance comes twice, and shorter traces come first. An error is the last item.
///
/// Dropping it waits, for half a second at most, until its thread has freed the solver and ended.
///
/// ```
/// use alloy_star::{Model, Options};
///
/// let model = Model::parse("enum Colour { Red, Green, Blue }  one sig Flag { colour: Colour }  run flags {}")?;
/// let flags: Vec<_> = model.command("flags")?.search(&Options::default()).collect::<Result<_, _>>()?;
/// assert_eq!(flags.len(), 3);
/// # Ok::<(), alloy_star::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a search does nothing until it is asked for an instance"]
pub struct Search {
    command: Command,
    options: Options,
    /// Started by the first request.
    thread: Option<SolverThread>,
    failed: bool,
    statistics: Statistics,
    warnings: Vec<Diagnostic>,
    best_so_far: Option<Instance>,
    certificate: Option<Certificate>,
    last: Option<Instance>,
    /// The next answer, if it comes from another solver's output and not from a worker.
    replayed: Option<Result<Option<Instance>, Error>>,
}

impl Search {
    fn new(command: Command, options: Options) -> Search {
        Search {
            command,
            options,
            thread: None,
            failed: false,
            statistics: Statistics::default(),
            warnings: Vec::new(),
            best_so_far: None,
            certificate: None,
            last: None,
            replayed: None,
        }
    }

    /// The next instance that differs from the last as `change` asks; the first call ignores `change`.
    ///
    /// After `None`, another kind of change may still give an instance.
    pub fn next_with(&mut self, change: Change) -> Option<Result<Instance, Error>> {
        self.next_for(Request::Next(change))
    }

    fn next_for(&mut self, request: Request) -> Option<Result<Instance, Error>> {
        if self.failed {
            return None;
        }
        let started = Instant::now();
        let found = self.ask(request);
        self.statistics.total_time += started.elapsed();
        match &found {
            Ok(Some(instance)) => self.last = Some(instance.clone()),
            Ok(None) => {}
            Err(_) => {
                self.failed = true;
                if let Some(thread) = &mut self.thread {
                    thread.finish();
                }
            }
        }
        found.transpose()
    }

    /// The work done so far.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// What has turned out suspicious so far, such as a scope that `#` cannot count or an integer that wraps around.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// After an optimisation or a growing scope was cut short: the last instance reached. It is not proved best.
    pub fn best_so_far(&self) -> Option<&Instance> {
        self.best_so_far.as_ref()
    }

    /// With [`Options::certify`], the evidence for the first answer, if it needs any.
    ///
    /// "No instance" does, and so does an instance that relies on a quantifier over sets or answers a `fix`. Later
    /// instances are certified in the same way before they are given. The end of an enumeration is taken on trust.
    ///
    /// ```
    /// use alloy_star::{Covered, Model, Options};
    ///
    /// let mut options = Options::default();
    /// options.certify = true;
    /// let model = Model::parse("sig Node { edge: set Node }  check closed { ^edge.^edge in ^edge }")?;
    /// let mut search = model.command("closed")?.search(&options);
    /// assert!(search.next().is_none());
    /// assert_eq!(search.certificate().map(|certificate| certificate.covers()), Some(Covered::Problem));
    /// # Ok::<(), alloy_star::Error>(())
    /// ```
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    fn ask(&mut self, request: Request) -> Result<Option<Instance>, Error> {
        if let Some(answer) = &mut self.replayed {
            return std::mem::replace(answer, Err(Error::Solver("a solver's output holds only one answer".to_owned())));
        }
        let thread = match &mut self.thread {
            Some(thread) => thread,
            none => none.insert(SolverThread::start(&self.command, &self.options)?),
        };
        let reply = thread.ask(request)?;
        self.statistics = Statistics { total_time: self.statistics.total_time, ..reply.statistics };
        self.warnings.extend(reply.new_warnings);
        self.best_so_far = reply.best_so_far;
        if self.last.is_none() {
            self.certificate = reply.certificate;
        }
        reply.found
    }
}

impl Iterator for Search {
    type Item = Result<Instance, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(Change::Any)
    }
}
