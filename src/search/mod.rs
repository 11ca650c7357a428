//! Finding a command's instances, one at a time.
//!
//! A solver cannot move between threads, so each search keeps it in a [`Session`] on a thread of its own.
//! That thread works only while the caller waits for an answer.

mod dimacs;
mod naming;
mod options;
mod progress;
mod session;
mod steer;
mod wrap_around;

use std::sync::mpsc::{self, Sender};
use std::time::Instant;

use kodkod_circuit::Worker;

use crate::thread::{self, Watchdog};
use crate::{Certificate, Command, Diagnostic, Error, Instance};
pub use options::{Optimisation, Options};
pub use progress::{Progress, ProgressCallback, Round, Statistics};
pub(crate) use session::bounded_in_time;
use session::{Reply, Request, Session};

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

/// How the next instance is to differ from the last one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// In any sig, field or parameter of the pred being run.
    #[default]
    Any,
    /// In the sigs and fields that are not `var`.
    Configuration,
    /// Another trace of the same configuration.
    Trace,
    /// Another first state of the same configuration.
    FirstState,
    /// The same states before this one, counted from 0, and another state here.
    Fork(usize),
}

impl Change {
    fn for_engine(self) -> kodkod_core::Change {
        match self {
            Change::Any => kodkod_core::Change::Any,
            Change::Configuration => kodkod_core::Change::Configuration,
            Change::Trace => kodkod_core::Change::Trace,
            Change::FirstState => kodkod_core::Change::FirstState,
            Change::Fork(state) => kodkod_core::Change::Fork(state),
        }
    }
}

/// A lazy iterator over the instances of a `run` or the counterexamples of a `check`.
///
/// No instance comes twice, and shorter traces come first. An error is the last item.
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
    line: Option<Line>,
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
        let statistics = Statistics::default();
        Search {
            command,
            options,
            line: None,
            failed: false,
            statistics,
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
                self.line = None;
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
        let line = match &mut self.line {
            Some(line) => line,
            none => none.insert(Line::open(&self.command, &self.options)?),
        };
        let reply = line.ask(request)?;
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

/// The line to a session's thread, which ends when this is dropped.
#[derive(Debug)]
struct Line {
    /// Dropped before the worker, which then finds no further request and ends.
    requests: Sender<Request>,
    worker: Worker<Reply>,
    watchdog: Watchdog,
}

impl Line {
    fn open(command: &Command, options: &Options) -> Result<Line, Error> {
        let (requests, incoming) = mpsc::channel();
        let watchdog = options.watchdog();
        let deadline = watchdog.deadline;
        let command = command.clone();
        let options = options.clone();
        let worker = thread::start(move |replies| {
            let mut session = Session::new(command, options, deadline);
            for request in incoming {
                if replies.send(session.answer(request)).is_err() {
                    break;
                }
            }
        })?;
        Ok(Line { requests, worker, watchdog })
    }

    fn ask(&mut self, request: Request) -> Result<Reply, Error> {
        self.requests.send(request).map_err(|_| Error::crashed())?;
        self.watchdog.wait(&mut self.worker)
    }
}
