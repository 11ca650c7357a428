//! A scratch folder to run the binary in, to its end or alongside the test.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use tempfile::TempDir;

use super::{ALLOY, Output, alloy};

/// Only a test that has already failed waits this long.
const GIVE_UP: Duration = Duration::from_secs(120);

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn with(files: &[(&str, &[u8])]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, contents) in files.iter() {
            folder.write(name, contents);
        }
        folder
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).expect(name)
    }

    /// The names in a subfolder, sorted.
    pub(crate) fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.path().join(name)).expect(name);
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Runs `alloy` with `arguments`, which are split as by a shell.
    pub(crate) fn alloy(&self, arguments: &str) -> Output {
        self.alloy_reading(arguments, "")
    }

    pub(crate) fn alloy_reading(&self, arguments: &str, input: &str) -> Output {
        Output::of(alloy().current_dir(&self.0).args(shlex::split(arguments).unwrap()).stdin(input))
    }

    /// Starts `alloy`, and leaves it running.
    pub(crate) fn start(&self, arguments: &str) -> Running {
        self.start_by(Command::new(ALLOY), arguments)
    }

    /// The same through another program, such as `nohup`.
    pub(crate) fn start_by(&self, mut command: Command, arguments: &str) -> Running {
        let (reader, writer) = std::io::pipe().unwrap();
        command.current_dir(&self.0).args(shlex::split(arguments).unwrap()).env_remove("CLICOLOR_FORCE");
        let child = command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        Running { child, lines }
    }
}

/// A process, which is killed when this is dropped.
pub(crate) struct Running {
    child: Child,
    lines: Receiver<String>,
}

impl Running {
    /// Reads on, in both output streams, up to a line that holds `text`.
    #[track_caller]
    pub(crate) fn wait_for(&mut self, text: &str) {
        while !self.lines.recv_timeout(GIVE_UP).expect(text).contains(text) {}
    }

    pub(crate) fn type_in(&mut self, text: &str) {
        self.child.stdin.as_ref().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// Sends what Ctrl-C sends, and gives the exit status.
    #[cfg(unix)]
    pub(crate) fn interrupt(&mut self) -> Option<i32> {
        self.end_by("INT")
    }

    /// Sends a signal, and gives the exit status.
    #[cfg(unix)]
    pub(crate) fn end_by(&mut self, name: &str) -> Option<i32> {
        self.send(name);
        self.child.wait().unwrap().code()
    }

    #[cfg(unix)]
    pub(crate) fn send(&self, name: &str) {
        assert!(signal(name, &self.child.id().to_string()));
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Whether a process with this id is running.
#[cfg(unix)]
pub(crate) fn exists(process: &str) -> bool {
    let mut system = sysinfo::System::new();
    let id = process.trim().parse().unwrap();
    system.refresh_processes(sysinfo::ProcessesToUpdate::Some(&[id]), true);
    // An orphan stays a zombie in a container whose first process collects none.
    system.process(id).is_some_and(|it| it.status() != sysinfo::ProcessStatus::Zombie)
}

/// Waits for a process that is no child of ours. Even one that has been killed takes a moment to go.
#[cfg(unix)]
#[track_caller]
pub(crate) fn await_end(process: &str) {
    let started = std::time::Instant::now();
    while exists(process) {
        assert!(started.elapsed() < GIVE_UP, "process {process} lives on");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[cfg(unix)]
pub(crate) fn signal(name: &str, process: &str) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).output().unwrap().status.success()
}
