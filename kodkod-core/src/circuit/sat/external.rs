//! Any program that follows the SAT competition's conventions, as a back end.

use std::io::{self, BufWriter, Read, Seek};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use super::dimacs::{Model, WholeFormula, read_model};
use crate::Error;
use crate::control::Stop;

const LONGEST_PAUSE: Duration = Duration::from_millis(20);

pub(super) fn solve(command: &[String], formula: WholeFormula, stop: &Stop) -> Result<Model, Error> {
    let [program, arguments @ ..] = command else { return Err(Error::SatSolver("no program was named".to_owned())) };
    let failure = |error: io::Error| Error::SatSolver(format!("cannot run `{program}`: {error}"));
    let input = tempfile::Builder::new().suffix(".cnf").tempfile().map_err(failure)?;
    formula.write(BufWriter::new(input.as_file())).map_err(failure)?;
    let path = input.path().to_string_lossy();
    // A file, unlike a pipe, needs no reader while the program runs.
    let mut output = tempfile::tempfile().map_err(failure)?;
    let child = Command::new(program)
        .args(arguments.iter().map(|argument| argument.replace("{}", &path)))
        .args(arguments.iter().all(|argument| !argument.contains("{}")).then_some(input.path()))
        .stdin(Stdio::null())
        .stdout(output.try_clone().map_err(failure)?)
        .spawn();
    let status = wait(child.map_err(failure)?, stop)?;
    let mut text = Vec::new();
    output.rewind().and_then(|()| output.read_to_end(&mut text)).map_err(failure)?;
    let claim = match status.code() {
        Some(0) => None,
        Some(code @ (10 | 20)) => Some(code == 10),
        _ => return Err(Error::SatSolver(format!("`{program}` ended with {status}"))),
    };
    read_model(&String::from_utf8_lossy(&text), claim)
}

fn wait(mut child: Child, stop: &Stop) -> Result<ExitStatus, Error> {
    let mut pause = Duration::from_micros(200);
    loop {
        match stop.check().and_then(|()| child.try_wait().map_err(|error| Error::SatSolver(error.to_string()))) {
            Ok(Some(status)) => return Ok(status),
            Ok(None) => std::thread::sleep(pause),
            Err(error) => {
                // It may have ended by itself just now; either way it is gone.
                let _ = child.kill().and_then(|()| child.wait());
                return Err(error);
            }
        }
        pause = LONGEST_PAUSE.min(pause * 2);
    }
}
