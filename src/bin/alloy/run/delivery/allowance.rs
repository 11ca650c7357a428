//! Making a command's documents in what is left of its time.

use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use alloy_star::{Diagnostic, Instance, Severity};

use super::documents::Found;
use crate::output::words::count;
use crate::output::{diagnostics, terminal};

/// A search that used all its time still gets this long to start on its instances, and as long again to finish one.
const GRACE: Duration = Duration::from_millis(400);

pub(super) type Instances<'a> = &'a mut dyn Iterator<Item = &'a Instance>;

/// Lets `make` take up to `most` instances of `found`, for as long as there is time. Says whether it had them all.
///
/// Drawing cannot be interrupted, so an instance that takes too long leaves no result at all.
pub(super) fn in_time<T: Send + 'static>(
    found: &Found,
    most: usize,
    make: impl for<'a> FnOnce(Instances<'a>) -> T + Send + 'static,
) -> (Option<T>, bool) {
    let wanted = &found.instances[..most.min(found.instances.len())];
    let Some(time_left) = found.time_left.filter(|_| !wanted.is_empty()) else {
        return (Some(make(&mut wanted.iter())), true);
    };
    let ((sender, receiver), instances, started) = (mpsc::channel(), wanted.to_vec(), Instant::now());
    // If the system refuses the thread, the sender is dropped and nothing is made.
    let _ = thread::Builder::new().spawn(move || {
        let (mut taken, is_early) = (0, |_: &_| started.elapsed() < time_left + GRACE);
        let made = make(&mut instances.iter().take_while(is_early).inspect(|_| taken += 1));
        sender.send((made, taken)).is_ok()
    });
    let (made, taken) = receiver.recv_timeout(time_left + 2 * GRACE).ok().unzip();
    let left_out = wanted.len() - taken.unwrap_or(0);
    if left_out > 0 {
        let message = format!("the time ran out, so the output lacks {}", count(left_out, "instance"));
        let warning = Diagnostic::new(Severity::Warning, message).with_label(found.command.location().clone(), "");
        terminal::tell(&diagnostics::render(&[warning.with_note("text and JSON take less time than pictures")]));
    }
    (made, left_out == 0)
}
