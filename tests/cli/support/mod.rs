//! Runs the binary and reads what it says.

mod folder;

use serde_json::Value;
use snapbox::cmd::Command;

pub(crate) use folder::Folder;
#[cfg(unix)]
pub(crate) use folder::{await_end, exists, signal};

pub(crate) const ALLOY: &str = env!("CARGO_BIN_EXE_alloy");

/// Has no instance, and no solver will see that in the lifetime of a test.
pub(crate) const PIGEONS: &str = include_str!("../../models/pigeons.als");

pub(crate) struct Output {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Output {
    pub(crate) fn of(command: Command) -> Output {
        let output = command.output().expect("alloy starts");
        let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
        let status = output.status.code().expect("alloy exits by itself");
        Output { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// The JSON lines.
    pub(crate) fn rows(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    /// The only JSON line.
    pub(crate) fn row(&self) -> Value {
        let [row] = self.rows().try_into().expect("one line");
        row
    }

    /// One key of each JSON line.
    pub(crate) fn column(&self, key: &str) -> Vec<Value> {
        self.rows().iter().map(|row| row[key].clone()).collect()
    }

    /// How many instances the only JSON line has.
    pub(crate) fn instance_count(&self) -> usize {
        self.row()["instances"].as_array().expect("an array").len()
    }
}

/// The binary, to be run at the top of the repository.
pub(crate) fn alloy() -> Command {
    Command::new(ALLOY).env_remove("CLICOLOR_FORCE")
}

/// Runs `alloy` with blank-separated `arguments` in a new folder that holds `files`.
pub(crate) fn alloy_with(files: &[(&str, &[u8])], arguments: &str) -> Output {
    Folder::with(files).alloy(arguments)
}

/// Runs `alloy run m.als FLAGS`.
pub(crate) fn run(model: &str, flags: &str) -> Output {
    alloy_with(&[("m.als", model.as_bytes())], &format!("run m.als {flags}"))
}

/// Asserts that `actual` is `expected`, in which `[..]` stands for any text within a line.
#[track_caller]
pub(crate) fn assert_text(actual: &str, expected: &str) {
    snapbox::Assert::new().normalize_paths(false).eq(actual.trim(), expected.trim());
}
