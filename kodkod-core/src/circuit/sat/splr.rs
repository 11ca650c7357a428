//! The `splr` back end.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use splr::{Certificate, Config, SolveIF, Solver, SolverError};

use super::dimacs::{Model, WholeFormula};
use crate::Error;
use crate::control::Stop;

const BYTES_PER_CLAUSE: usize = 300;
const POLL_INTERVAL: Duration = Duration::from_millis(20);
const LONGEST_SEARCH: Duration = Duration::from_secs(1 << 30);

/// `splr` has a time limit but cannot be interrupted, so it runs on a thread that a cancelled caller leaves behind.
pub(super) fn solve(formula: WholeFormula, stop: &Stop) -> Result<Model, Error> {
    stop.afford(formula.clauses.len() * BYTES_PER_CLAUSE)?;
    let time_left = stop.deadline.map_or(LONGEST_SEARCH, |deadline| deadline.saturating_duration_since(Instant::now()));
    let (sender, receiver) = mpsc::channel();
    let clauses = formula.tidied().map(|clause| clause.iter().map(|lit| lit.to_dimacs()).collect()).collect();
    // splr drops the fraction of a second from its limit, and is not to give up before the deadline.
    let search = move || sender.send(search(clauses, time_left + Duration::from_secs(1)));
    std::thread::Builder::new().spawn(search).map_err(|error| Error::SatSolver(error.to_string()))?;
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(result) => return result.map_err(|error| Error::SatSolver(format!("splr reported {error:?}"))),
            Err(RecvTimeoutError::Timeout) => stop.check()?,
            Err(RecvTimeoutError::Disconnected) => return Err(Error::SatSolver("splr crashed".to_owned())),
        }
    }
}

fn search(clauses: Vec<Vec<i32>>, time_limit: Duration) -> Result<Model, SolverError> {
    // splr expects some clauses, and some literals in each.
    if clauses.is_empty() || clauses.iter().any(Vec::is_empty) {
        return Ok(clauses.is_empty().then(Vec::new));
    }
    let config = Config { c_timeout: time_limit.as_secs_f64(), quiet_mode: true, ..Config::default() };
    match Solver::try_from((config, &clauses[..])).map_or_else(|early| early, |mut solver| solver.solve()) {
        Ok(Certificate::SAT(model)) => Ok(Some(model)),
        Ok(Certificate::UNSAT) | Err(SolverError::EmptyClause) => Ok(None),
        Err(error) => Err(error),
    }
}
