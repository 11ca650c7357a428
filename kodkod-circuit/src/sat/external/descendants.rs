//! The processes that one process has started, and those that they have started.

use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, Signal, System};

pub(super) struct Descendants {
    system: System,
    ids: Vec<Pid>,
}

impl Descendants {
    /// To be called while `ancestor` runs, as an orphan no longer says whose it was.
    pub(super) fn of(ancestor: u32) -> Descendants {
        let mut system = System::new();
        refresh(&mut system, ProcessesToUpdate::All);
        let mut ids = Vec::new();
        let mut parents = Vec::from_iter(system.process(Pid::from_u32(ancestor)));
        while let Some(parent) = parents.pop() {
            for child in system.processes().values().filter(|process| is_child(process, parent)) {
                if !ids.contains(&child.pid()) {
                    ids.push(child.pid());
                    parents.push(child);
                }
            }
        }
        Descendants { system, ids }
    }

    pub(super) fn any_is_running(&mut self) -> bool {
        self.running().next().is_some()
    }

    pub(super) fn signal(&mut self, signal: Signal) {
        for process in self.running() {
            process.kill_with(signal);
        }
    }

    fn running(&mut self) -> impl Iterator<Item = &Process> {
        refresh(&mut self.system, ProcessesToUpdate::Some(&self.ids));
        // Those that have gone are forgotten, since their ids may be given to others.
        self.ids.retain(|&id| self.system.process(id).is_some_and(|it| it.status() != ProcessStatus::Zombie));
        self.ids.iter().filter_map(|&id| self.system.process(id))
    }
}

/// On Windows an orphan keeps the id of its parent, which a later process may get.
fn is_child(process: &Process, parent: &Process) -> bool {
    process.parent() == Some(parent.pid()) && process.start_time() >= parent.start_time()
}

fn refresh(system: &mut System, which: ProcessesToUpdate) {
    system.refresh_processes_specifics(which, true, ProcessRefreshKind::nothing().without_tasks());
}
