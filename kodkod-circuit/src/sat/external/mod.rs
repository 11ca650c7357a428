//! Any program that follows the SAT competition's conventions, as a back end.

mod descendants;
mod group;
mod process;

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::process::{Command, Stdio};

use tempfile::TempPath;

use self::process::Process;
use super::dimacs::{Model, WholeFormula, read_model};
use crate::control::stop::Stop;
use crate::error::Error;

pub(super) fn solve(command: &[String], formula: WholeFormula, stop: &Stop) -> Result<Model, Error> {
    let [program, arguments @ ..] = command else { return Err(Error::SatSolver("no program was named".to_owned())) };
    let failure = |error: io::Error| Error::SatSolver(format!("cannot run `{program}`: {error}"));
    let input = write_input(formula, stop);
    stop.check()?;
    let input = input.map_err(failure)?;
    let path = input.to_string_lossy();
    // A file, unlike a pipe, needs no reader while the program runs.
    let mut output = tempfile::tempfile().map_err(failure)?;
    let mut command = Command::new(program);
    command
        .args(arguments.iter().map(|argument| argument.replace("{}", &path)))
        .args(arguments.iter().all(|argument| !argument.contains("{}")).then_some(&input))
        .stdin(Stdio::null())
        .stdout(output.try_clone().map_err(failure)?);
    let status = Process::start(&mut command, &input).map_err(failure)?.wait(stop)?;
    let mut text = Vec::new();
    output.rewind().and_then(|()| output.read_to_end(&mut text)).map_err(failure)?;
    let claim = match status.code() {
        Some(0) => None,
        Some(code @ (10 | 20)) => Some(code == 10),
        _ => return Err(Error::SatSolver(format!("`{program}` ended with {status}"))),
    };
    read_model(&String::from_utf8_lossy(&text), claim)
}

/// The file is closed again, since on Windows a program may be unable to open one that we are writing.
fn write_input(formula: WholeFormula, stop: &Stop) -> io::Result<TempPath> {
    let (file, path) = tempfile::Builder::new().suffix(".cnf").tempfile()?.into_parts();
    formula.write(BufWriter::new(Stoppable { file, stop }))?;
    Ok(path)
}

/// A large formula takes seconds to write, and a process that ended meanwhile would leave the file behind.
struct Stoppable<'a> {
    file: File,
    stop: &'a Stop,
}

impl Write for Stoppable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stop.check().map_err(io::Error::other)?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
