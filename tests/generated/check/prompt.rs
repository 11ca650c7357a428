//! The same session at the real prompt prints what the library gave.

use std::fs::{self, File};
use std::process::Command;

use alloy_star::Change;

use super::session::Transcript;
use super::{Outcome, Trial, fault};

pub(super) fn request(change: Change) -> String {
    match change {
        Change::Configuration => ":config".to_owned(),
        Change::Trace => ":trace".to_owned(),
        Change::FirstState => ":init".to_owned(),
        Change::Fork(state) => format!(":fork {state}"),
        _ => ":next".to_owned(),
    }
}

impl Trial<'_> {
    pub(super) fn check_prompt(&self, transcript: &Transcript) -> Outcome {
        let folder = tempfile::tempdir().unwrap();
        self.written.write_to(folder.path());
        let script = folder.path().join("script");
        fs::write(&script, transcript[1..].iter().map(|(change, _)| request(*change) + "\n").collect::<String>())
            .unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_alloy"))
            .current_dir(folder.path())
            .args(["repl", &self.written.files()[0].0, "--command", &self.bare.index().to_string()])
            .args(self.written.flags())
            .args(self.session_flags())
            .stdin(File::open(script).unwrap())
            .output()
            .unwrap();
        let noun = if self.asked.is_check { "counterexample" } else { "instance" };
        let nothing = format!("There is no further {noun} of that kind.\n");
        let answers = transcript.iter().map(|(_, answer)| answer.as_ref().map_or(nothing.clone(), |it| it.to_string()));
        let expected: String = answers.collect();
        let printed = String::from_utf8_lossy(&output.stdout);
        self.tally.count("sessions at `alloy repl`");
        if output.status.success() && printed.split_once('\n').is_some_and(|(_heading, rest)| rest == expected) {
            return Ok(());
        }
        let errors = String::from_utf8_lossy(&output.stderr);
        fault("the prompt prints something else", format!("{errors}{printed}instead of\n{expected}"))
    }

    pub(super) fn session_flags(&self) -> Vec<&'static str> {
        let session = &self.asked.session;
        let minimal = session.is_minimal.then_some("--minimal");
        minimal.into_iter().chain(session.keeps_symmetry.then_some("--symmetry=0")).collect()
    }
}
