//! The `splr` back end.

use std::time::{Duration, Instant};

use splr::{Certificate, Config, SolveIF, Solver, SolverError};

use super::dimacs::{Model, WholeFormula};
use crate::control::stop::Stop;
use crate::control::worker::Worker;
use crate::error::Error;

/// What `splr` allocates before it can be watched, with our copy of the clause.
const BYTES_PER_CLAUSE: usize = 300;
/// Stands for no limit. Thirty years still fit the clock.
const LONGEST_SEARCH: Duration = Duration::from_secs(1 << 30);

/// `splr` has a time limit but cannot be interrupted, so it runs on a thread that a cancelled caller leaves behind.
pub(super) fn solve(formula: WholeFormula, stop: &Stop) -> Result<Model, Error> {
    stop.afford(formula.clauses.len() * BYTES_PER_CLAUSE)?;
    let time_left =
        stop.deadline().map_or(LONGEST_SEARCH, |deadline| deadline.saturating_duration_since(Instant::now()));
    let clauses = formula.tidied().map(|clause| clause.iter().map(|lit| lit.to_dimacs()).collect()).collect();
    // splr drops the fraction of a second from its limit, and is not to give up before the deadline.
    let time_limit = time_left + Duration::from_secs(1);
    let result = Worker::run("splr", Duration::ZERO, || stop.check(), move || search(clauses, time_limit));
    match result {
        Ok(model) => model.map_err(|error| Error::SatSolver(format!("splr reported {error:?}"))),
        Err(Error::Internal(_)) => Err(Error::SatSolver("splr crashed".to_owned())),
        Err(reason) => Err(reason),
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
