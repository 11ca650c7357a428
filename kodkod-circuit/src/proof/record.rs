//! A proof as it comes from a solver: each step is checked at once, and written to a file if the proof is to be kept.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::checker::Checker;
use super::claim::Claim;
use crate::error::Error;
use crate::options::ProofFormat;

pub(super) struct Record {
    checker: Checker,
    /// The number of the latest clause.
    latest: u64,
    steps: u64,
    file: Option<(ProofFormat, BufWriter<File>)>,
    failure: Option<Error>,
}

impl Record {
    pub(super) fn new(claim: &Claim, format: Option<ProofFormat>) -> Result<Record, Error> {
        let file = format.map(|format| tempfile::tempfile().map(|file| (format, BufWriter::new(file))));
        Ok(Record {
            checker: Checker::new(claim.in_dimacs()),
            latest: claim.clauses().len() as u64,
            steps: 0,
            file: file.transpose().map_err(cannot_keep)?,
            failure: None,
        })
    }

    /// Whether further steps would change nothing.
    pub(super) fn is_over(&self) -> bool {
        self.checker.is_refuted() || self.failure.is_some()
    }

    /// Adds a clause that follows from the clauses with the numbers in `hints`, and gives its own number.
    pub(super) fn derive(&mut self, clause: &[i32], hints: &[u64]) -> u64 {
        if self.is_over() {
            return self.latest;
        }
        self.steps += 1;
        match self.checker.derive(clause, hints) {
            Some(number) => self.latest = number,
            None => self.failure = Some(Error::Uncertified(format!("step {} of the proof is wrong", self.steps))),
        }
        let number = self.latest;
        self.write(|format, out| match format {
            ProofFormat::Lrat => writeln!(out, "{number} {} {}", Ended(clause), Ended(hints)),
            ProofFormat::Drat => writeln!(out, "{}", Ended(clause)),
        });
        number
    }

    pub(super) fn delete(&mut self, number: u64) {
        let Some(clause) = self.checker.delete(number) else { return };
        if self.is_over() {
            return;
        }
        let latest = self.latest;
        self.write(|format, out| match format {
            ProofFormat::Lrat => writeln!(out, "{latest} d {number} 0"),
            // DRAT checkers differ on what it means to delete a unit.
            ProofFormat::Drat if clause.len() < 2 => Ok(()),
            ProofFormat::Drat => writeln!(out, "d {}", Ended(&clause)),
        });
    }

    /// The number of steps, and the file if there is one, provided that the proof is whole.
    pub(super) fn close(self) -> Result<(u64, Option<File>), Error> {
        self.failure.map_or(Ok(()), Err)?;
        if !self.checker.is_refuted() {
            return Err(Error::Uncertified(
                "a second solver did not confirm that the clauses have no solution".to_owned(),
            ));
        }
        let file = self.file.map(|(_, out)| out.into_inner().map_err(|failure| cannot_keep(failure.into_error())));
        Ok((self.steps, file.transpose()?))
    }

    fn write(&mut self, line: impl FnOnce(ProofFormat, &mut BufWriter<File>) -> io::Result<()>) {
        if let Some(Err(error)) = self.file.as_mut().map(|(format, out)| line(*format, out)) {
            self.failure.get_or_insert(cannot_keep(error));
        }
    }
}

fn cannot_keep(error: io::Error) -> Error {
    Error::Uncertified(format!("the proof cannot be kept in a temporary file: {error}"))
}

/// Numbers, and then the 0 that ends a list.
struct Ended<'a, T>(&'a [T]);

impl<T: Display> Display for Ended<'_, T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().try_for_each(|number| write!(f, "{number} "))?;
        f.write_str("0")
    }
}
