//! The system's ways of asking a process to stop.

/// The values are the numbers that Unix gives them.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix tells them apart"))]
pub(super) enum Signal {
    HangUp = 1,
    CtrlC = 2,
    Terminate = 15,
}

impl Signal {
    /// What a shell reports for a process that this has ended.
    pub(super) fn exit_code(self) -> u8 {
        128 + self as u8
    }

    /// Ends the process as if it had no handler, where that can be done. Only then does a shell put the terminal right,
    /// which a prompt leaves raw.
    pub(super) fn die_of_it(self) {
        #[cfg(unix)]
        let _ = signal_hook::low_level::emulate_default_handler(self as i32);
    }
}

/// Calls `handle` for each signal, on a thread of its own. If that cannot be set up, a signal kills as usual.
#[cfg(unix)]
pub(super) fn listen(handle: fn(Signal)) {
    use std::sync::mpsc;

    let mut heeded = vec![Signal::CtrlC, Signal::Terminate];
    // `nohup` works by leaving the hang-up ignored.
    if !is_ignored(Signal::HangUp) {
        heeded.push(Signal::HangUp);
    }
    let (ready, is_ready) = mpsc::channel::<()>();
    // Registered only once the thread runs, as a signal that nobody handles would be lost.
    let _ = std::thread::Builder::new().spawn(move || {
        let numbers = heeded.iter().map(|&signal| signal as i32);
        let Ok(mut signals) = signal_hook::iterator::Signals::new(numbers) else { return };
        drop(ready);
        for number in &mut signals {
            if let Some(&signal) = heeded.iter().find(|&&signal| signal as i32 == number) {
                handle(signal);
            }
        }
    });
    let _ = is_ready.recv();
}

/// Ctrl-Break counts as Ctrl-C.
#[cfg(not(unix))]
pub(super) fn listen(handle: fn(Signal)) {
    let _ = ctrlc::set_handler(move || handle(Signal::CtrlC));
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe call reads what a signal does without changing it")]
fn is_ignored(signal: Signal) -> bool {
    // SAFETY: zeroes are a valid `sigaction`, and without a new action the call only writes the current one to it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal as i32, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
