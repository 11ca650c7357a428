//! A running program that leaves nothing behind. A solver is often a script or `mpirun`, whose children do the work.

use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::thread::sleep;
use std::time::{Duration, Instant};

use sysinfo::Signal;

use super::descendants::Descendants;
use super::group::Group;
use crate::control::stop::Stop;
use crate::error::Error;

/// The pauses between looks at the process grow, so that a quick answer is seen at once and a slow one costs little.
const FIRST_PAUSE: Duration = Duration::from_micros(200);
const LONGEST_PAUSE: Duration = Duration::from_millis(20);
/// How long a program has to tidy up before it is killed. A cancelled search is waited for only a little longer.
const GRACE: Duration = Duration::from_millis(200);

/// When this is dropped, the program and all that it has started are ended.
pub(super) struct Process {
    child: Child,
    group: Group,
}

impl Process {
    /// `input` is a temporary file, to be deleted if we are killed while the program runs.
    pub(super) fn start(command: &mut Command, input: &Path) -> io::Result<Process> {
        let (child, group) = Group::spawn(command, input)?;
        Ok(Process { child, group })
    }

    pub(super) fn wait(mut self, stop: &Stop) -> Result<ExitStatus, Error> {
        let mut pause = FIRST_PAUSE;
        loop {
            stop.check()?;
            if let Some(status) = self.child.try_wait().map_err(|error| Error::SatSolver(error.to_string()))? {
                return Ok(status);
            }
            sleep(pause);
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }

    fn is_running(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    /// Descendants count as well as the group, since `mpirun` and `timeout` start groups of their own.
    fn stop(&mut self) {
        let mut descendants = Descendants::of(self.child.id());
        if self.group.ask_to_end() {
            descendants.signal(Signal::Term);
            let asked = Instant::now();
            while asked.elapsed() < GRACE && (self.is_running() || descendants.any_is_running()) {
                sleep(LONGEST_PAUSE);
            }
        }
        // Killing fails only if it has ended by itself just now.
        let _ = self.child.kill();
        descendants.signal(Signal::Kill);
        let _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.is_running() {
            self.stop();
        }
    }
}
