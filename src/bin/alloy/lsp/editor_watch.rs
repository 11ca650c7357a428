//! Leaving when the editor's process has ended, or a signal has come, although standard input is still open.

use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use alloy_star::Cancellation;
use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

use crate::lock::lock;

/// How often the editor is looked for.
const POLL: Duration = Duration::from_millis(200);

/// The id of the editor's process, once that is known.
pub(super) struct EditorWatch(Arc<Mutex<Option<u32>>>);

impl EditorWatch {
    /// Calls `leave` when the process `editor` has ended or `cancellation` is used.
    pub(super) fn start(editor: Option<u32>, cancellation: Cancellation, leave: impl Fn() + Send + 'static) -> Self {
        let editor = Arc::new(Mutex::new(editor));
        let editor_watch = EditorWatch(editor.clone());
        thread::spawn(move || {
            while !cancellation.is_cancelled() && lock(&editor).is_none_or(is_running) {
                thread::sleep(POLL);
            }
            leave();
        });
        editor_watch
    }

    /// Takes the id that `initialize` gives, unless there is no such process: the editor may be outside our container.
    pub(super) fn follow(&self, editor: Option<u32>) {
        let mut known = lock(&self.0);
        *known = known.or(editor.filter(|&id| is_running(id)));
    }
}

fn is_running(id: u32) -> bool {
    let id = Pid::from_u32(id);
    let mut system = System::new();
    let details = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), true, details);
    !sysinfo::IS_SUPPORTED_SYSTEM || system.process(id).is_some_and(|process| process.status() != ProcessStatus::Zombie)
}
