//! Ctrl-C. It cancels the search, so that the results so far are delivered and no external solver is left running.

use std::sync::{Mutex, MutexGuard, Once};
use std::time::Duration;

use alloy_star::Cancellation;

use crate::lock::lock;
use crate::output::status::Status;

/// How long cancelled work has to wind up before the process ends without it.
const GRACE: Duration = Duration::from_millis(900);

struct Work {
    cancellation: Cancellation,
    interrupted: bool,
}

fn work() -> MutexGuard<'static, Option<Work>> {
    static WORK: Mutex<Option<Work>> = Mutex::new(None);
    lock(&WORK)
}

/// While this lives, Ctrl-C cancels rather than kills. There is one at a time.
pub(crate) struct Interruptible(());

impl Interruptible {
    pub(crate) fn new(cancellation: &Cancellation) -> Interruptible {
        static HANDLER: Once = Once::new();
        *work() = Some(Work { cancellation: cancellation.clone(), interrupted: false });
        // Without a handler Ctrl-C still ends the process, only less gently.
        HANDLER.call_once(|| drop(ctrlc::set_handler(on_ctrl_c)));
        Interruptible(())
    }

    /// `status`, unless Ctrl-C was pressed.
    pub(crate) fn unless_interrupted(&self, status: Status) -> Status {
        if is_winding_up() { Status::Interrupted } else { status }
    }
}

impl Drop for Interruptible {
    fn drop(&mut self) {
        *work() = None;
    }
}

fn is_winding_up() -> bool {
    work().as_ref().is_some_and(|work| work.interrupted)
}

fn on_ctrl_c() {
    let cancellation = work().as_mut().map(|work| {
        work.interrupted = true;
        work.cancellation.clone()
    });
    if let Some(cancellation) = cancellation {
        cancellation.cancel();
        std::thread::sleep(GRACE);
        if !is_winding_up() {
            return;
        }
    }
    std::process::exit(Status::Interrupted.code().into());
}
