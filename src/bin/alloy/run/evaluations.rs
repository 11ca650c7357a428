//! `--eval`: the values of expressions in an instance, within the command's time.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use alloy_star::{Error, Instance, Value};

/// An instance that is found at the last moment still gets its quick evaluations.
const GRACE: Duration = Duration::from_millis(300);

pub(super) fn evaluate(
    instance: &Instance,
    expressions: &[String],
    deadline: Option<Instant>,
) -> Result<Vec<Value>, Error> {
    let values =
        |instance: &Instance, expressions: &[String]| expressions.iter().map(|it| instance.evaluate(it)).collect();
    let Some(deadline) = deadline.filter(|_| !expressions.is_empty()) else { return values(instance, expressions) };
    let ((sender, receiver), instance, expressions) = (mpsc::channel(), instance.clone(), expressions.to_vec());
    // An evaluation cannot be stopped, so a late one is left to end by itself or with the process.
    let started = std::thread::Builder::new().spawn(move || sender.send(values(&instance, &expressions)).is_ok());
    match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now()) + GRACE) {
        Ok(values) => values,
        Err(RecvTimeoutError::Timeout) => Err(Error::TimedOut),
        Err(RecvTimeoutError::Disconnected) => Err(Error::Limit(
            started.map_or_else(|refusal| refusal.to_string(), |_| "an evaluation crashed".to_owned()),
        )),
    }
}
