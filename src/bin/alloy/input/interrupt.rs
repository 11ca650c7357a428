//! Ctrl-C, SIGTERM and SIGHUP. Each cancels the search, so that the results so far are delivered, temporary files go,
//! and no outside solver is left running. Only Ctrl-C lets a prompt go on afterwards.

use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use alloy_star::Cancellation;

use super::signals::{self, Signal};
use crate::lock::lock;
use crate::output::status::Status;
use crate::output::{activity, files};

/// How long cancelled work has to wind up before the process ends without it.
const GRACE: Duration = Duration::from_millis(900);

struct Interruption {
    work: Option<Work>,
    /// A signal that ends the process, whatever it is doing.
    ending: Option<Signal>,
}

struct Work {
    cancellation: Cancellation,
    interrupted: bool,
}

fn state() -> MutexGuard<'static, Interruption> {
    static STATE: Mutex<Interruption> = Mutex::new(Interruption { work: None, ending: None });
    lock(&STATE)
}

/// To be called once, at the start.
pub(crate) fn listen() {
    signals::listen(on_signal);
}

/// The code to exit with for `status`, or for the signal that has asked the process to end.
pub(crate) fn exit_code(status: Status) -> u8 {
    state().ending.map_or(status.code(), Signal::exit_code)
}

/// While this lives, a signal cancels rather than kills. There is one at a time.
pub(crate) struct Interruptible(());

impl Interruptible {
    pub(crate) fn new(cancellation: &Cancellation) -> Interruptible {
        let mut state = state();
        let interrupted = state.ending.is_some();
        if interrupted {
            cancellation.cancel();
        }
        state.work = Some(Work { cancellation: cancellation.clone(), interrupted });
        Interruptible(())
    }

    /// `status`, unless a signal has come.
    pub(crate) fn unless_interrupted(&self, status: Status) -> Status {
        if is_winding_up() { Status::Interrupted } else { status }
    }
}

impl Drop for Interruptible {
    fn drop(&mut self) {
        state().work = None;
    }
}

/// Whether SIGTERM or SIGHUP has come, so that no more input should be waited for.
pub(crate) fn is_ending() -> bool {
    state().ending.is_some()
}

fn is_winding_up() -> bool {
    state().work.as_ref().is_some_and(|work| work.interrupted)
}

fn on_signal(signal: Signal) {
    // The terminal, or the reader of a pipe, may have had the signal too. Files are still to be written.
    activity::ignore_write_errors(true);
    let had_work = cancel_work(signal);
    if had_work {
        std::thread::sleep(GRACE);
        if !is_winding_up() && !is_ending() {
            return activity::ignore_write_errors(false);
        }
    }
    files::abandon_drafts();
    if !had_work {
        signal.die_of_it();
    }
    std::process::exit(signal.exit_code().into());
}

/// Says whether there was any.
fn cancel_work(signal: Signal) -> bool {
    let mut state = state();
    if signal != Signal::CtrlC {
        state.ending = Some(signal);
    }
    let Some(work) = &mut state.work else { return false };
    work.interrupted = true;
    work.cancellation.cancel();
    true
}
