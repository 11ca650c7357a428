//! Making a command's documents in what is left of its time.

use std::time::{Duration, Instant};

use alloy_star::{Diagnostic, Instance, Severity};
use kodkod_circuit::Worker;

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
    let started = Instant::now();
    let has_time = move || started.elapsed() < time_left + GRACE;
    let may_go_on = || if has_time() { Ok(()) } else { Err(kodkod_circuit::Error::TimedOut) };
    let instances = wanted.to_vec();
    let outcome = Worker::run("documents", GRACE, may_go_on, move || {
        let mut taken = 0;
        let mut timely = instances.iter().take_while(|_| has_time()).inspect(|_| taken += 1);
        let made = make(&mut timely);
        (made, taken)
    });
    let (made, left_out) = match outcome {
        Ok((made, taken)) => (Some(made), wanted.len() - taken),
        Err(_) => (None, wanted.len()),
    };
    if left_out > 0 {
        let message = format!("the time ran out, so the output lacks {}", count(left_out, "instance"));
        let warning = Diagnostic::new(Severity::Warning, message).with_label(found.command.location().clone(), "");
        terminal::tell(&diagnostics::render(&[warning.with_note("text and JSON take less time than pictures")]));
    }
    (made, left_out == 0)
}
