//! Any program that follows the SAT competition's conventions, as a back end.

use std::io::{self, BufWriter, Read, Seek, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use super::from_scratch::{Dimacs, Model};
use crate::Error;
use crate::control::Stop;

const LONGEST_PAUSE: Duration = Duration::from_millis(20);

pub(super) fn solve(command: &[String], formula: Dimacs, stop: &Stop) -> Result<Model, Error> {
    let [program, arguments @ ..] = command else { return Err(Error::SatSolver("no program was named".to_owned())) };
    let failure = |error: io::Error| Error::SatSolver(format!("cannot run `{program}`: {error}"));
    let input = tempfile::Builder::new().suffix(".cnf").tempfile().map_err(failure)?;
    write_dimacs(&formula, BufWriter::new(input.as_file())).map_err(failure)?;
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
    read_answer(&String::from_utf8_lossy(&text), status)
        .map_err(|fault| Error::SatSolver(format!("`{program}` {fault}")))
}

fn write_dimacs(formula: &Dimacs, mut out: impl Write) -> io::Result<()> {
    writeln!(out, "p cnf {} {}", formula.variables, formula.clauses.len())?;
    for clause in &formula.clauses {
        clause.iter().try_for_each(|lit| write!(out, "{lit} "))?;
        writeln!(out, "0")?;
    }
    out.flush()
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

fn read_answer(text: &str, status: ExitStatus) -> Result<Model, String> {
    let (mut claims, mut model) = (Vec::new(), Vec::new());
    for line in text.lines() {
        let mut words = line.split_whitespace();
        match words.next() {
            Some("s") => claims.extend(words.next()),
            Some("v") => {
                for word in words {
                    model.push(word.parse().map_err(|_| format!("printed {word:?} where a literal belongs"))?);
                }
            }
            _ => {}
        }
    }
    match status.code() {
        Some(10) => claims.push("SATISFIABLE"),
        Some(20) => claims.push("UNSATISFIABLE"),
        Some(0) => {}
        _ => return Err(format!("ended with {status}")),
    }
    claims.dedup();
    match claims[..] {
        ["SATISFIABLE"] => Ok(Some(model)),
        ["UNSATISFIABLE"] => Ok(None),
        [] | [_] => Err("gave no answer".to_owned()),
        _ => Err("gave answers that contradict each other".to_owned()),
    }
}
