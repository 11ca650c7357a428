//! Certificates: checked proofs that clauses have no solution.
//!
//! The clauses that a search has refuted are solved once more, from scratch, by a solver that writes a proof. So a
//! certificate takes nothing on trust from the search's own solver, whichever that was and however it was used.

mod batsat;
#[cfg(cadical)]
mod cadical;
mod checker;
pub(crate) mod claim;
mod hints;
mod record;

use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::sync::{Arc, Mutex, PoisonError};

use self::claim::Claim;
use self::record::Record;
use crate::control::stop::Stop;
use crate::error::Error;
use crate::options::{CircuitOptions, SatSolver};

/// Which clauses a [`Certificate`] shows to have no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Covered {
    /// Those of the problem itself, at the last length of traces that was tried. So there is no instance.
    Problem,
    /// Those of a higher-order problem's first-order part, with what its counterexamples have taught.
    /// So no candidate is left.
    LastCandidateProblem,
    /// Those that ask for a counterexample to the instance, or for a better one. So the instance stands.
    LastVerification,
}

/// Evidence that some clauses have no solution: a proof has been found, and checked step by step.
///
/// It says nothing on whether those clauses are the right ones for the problem.
#[derive(Clone)]
pub struct Certificate {
    covers: Covered,
    variables: usize,
    clauses: usize,
    steps: u64,
    kept: Option<Arc<(Claim, Mutex<File>)>>,
}

impl Certificate {
    /// Finds a proof of `claim`, and checks it.
    #[doc(hidden)]
    pub fn new(claim: Claim, covers: Covered, options: &CircuitOptions, stop: &Stop) -> Result<Certificate, Error> {
        let mut record = Record::new(&claim, options.proof_format)?;
        let empty_clause = claim.formula().iter().position(<[_]>::is_empty);
        match (empty_clause, &options.solver) {
            (Some(index), _) => _ = record.derive(&[], &[index as u64 + 1]),
            (None, SatSolver::Batsat) => record = batsat::prove(&claim, record, stop)?,
            #[cfg(cadical)]
            (None, _) => record = cadical::prove(&claim, record, stop)?,
            #[cfg(not(cadical))]
            (None, _) => record = batsat::prove(&claim, record, stop)?,
        }
        if !record.is_over() {
            stop.check()?;
        }
        let (steps, file) = record.close()?;
        let variables = claim.clauses().variables();
        let clauses = claim.clauses().len();
        Ok(Certificate {
            covers,
            variables,
            clauses,
            steps,
            kept: file.map(|file| Arc::new((claim, Mutex::new(file)))),
        })
    }

    /// Which clauses it is about.
    pub fn covers(&self) -> Covered {
        self.covers
    }

    /// The number of their variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of those clauses.
    pub fn clauses(&self) -> usize {
        self.clauses
    }

    /// The number of clauses that the proof derives.
    pub fn proof_steps(&self) -> u64 {
        self.steps
    }

    /// Writes the clauses, in DIMACS.
    ///
    /// # Errors
    /// If writing fails, or the options named no format to keep proofs in.
    pub fn write_cnf(&self, out: impl Write) -> io::Result<()> {
        self.kept()?.0.formula().write(BufWriter::new(out))
    }

    /// Writes the proof, in the format that the options named.
    ///
    /// # Errors
    /// As for [`Certificate::write_cnf`].
    pub fn write_proof(&self, mut out: impl Write) -> io::Result<()> {
        let mut file = self.kept()?.1.lock().unwrap_or_else(PoisonError::into_inner);
        file.rewind()?;
        io::copy(&mut *file, &mut out).map(drop)
    }

    fn kept(&self) -> io::Result<&(Claim, Mutex<File>)> {
        self.kept.as_deref().ok_or_else(|| io::Error::other("the proof was not kept, as the options name no format"))
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Certificate").field("covers", &self.covers).field("steps", &self.steps).finish_non_exhaustive()
    }
}
