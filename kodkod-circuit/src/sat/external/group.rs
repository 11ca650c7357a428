//! A process group for a program, on the systems that have them.

#[cfg(not(unix))]
pub(super) use self::elsewhere::Group;
#[cfg(unix)]
pub(super) use self::unix::Group;

#[cfg(unix)]
mod unix {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::{Child, Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process_group};

    /// A signal to our own group, such as Ctrl-C, does not reach the program's. So that group is led by a shell which
    /// reads from us. The pipe closes however we die, and the shell then deletes the file and ends its group.
    const KEEPER: &str = r#"trap '' TERM HUP; read -r line; rm -f -- "$1"; kill -s TERM 0; sleep 1; kill -s KILL 0"#;

    /// Whatever is still in the group is killed when this is dropped.
    pub(in super::super) struct Group {
        id: Pid,
        /// `None` on a system without a shell, where the program leads the group.
        keeper: Option<Child>,
    }

    impl Group {
        pub(in super::super) fn spawn(command: &mut Command, input: &Path) -> io::Result<(Child, Group)> {
            let Ok(keeper) = keeper(input) else {
                let child = command.process_group(0).spawn()?;
                let group = Group { id: Pid::from_child(&child), keeper: None };
                return Ok((child, group));
            };
            let group = Group { id: Pid::from_child(&keeper), keeper: Some(keeper) };
            let child = command.process_group(group.id.as_raw_nonzero().get()).spawn()?;
            Ok((child, group))
        }

        /// Says whether the group could be asked.
        pub(in super::super) fn ask_to_end(&self) -> bool {
            kill_process_group(self.id, Signal::TERM).is_ok()
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            // This fails only if nobody is left.
            let _ = kill_process_group(self.id, Signal::KILL);
            if let Some(keeper) = &mut self.keeper {
                let _ = keeper.wait();
            }
        }
    }

    fn keeper(input: &Path) -> io::Result<Child> {
        Command::new("/bin/sh")
            .args(["-c", KEEPER, "keeper"])
            .arg(input)
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
    }
}

#[cfg(not(unix))]
mod elsewhere {
    use std::io;
    use std::path::Path;
    use std::process::{Child, Command};

    /// The program shares our console, and so gets its Ctrl-C and its closing.
    pub(in super::super) struct Group;

    impl Group {
        pub(in super::super) fn spawn(command: &mut Command, _input: &Path) -> io::Result<(Child, Group)> {
            Ok((command.spawn()?, Group))
        }

        /// There is no gentle way to ask.
        pub(in super::super) fn ask_to_end(&self) -> bool {
            false
        }
    }
}
