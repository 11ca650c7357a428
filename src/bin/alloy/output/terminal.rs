//! Standard output and standard error.

use std::io;
use std::sync::{Mutex, MutexGuard};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};

use super::activity::write_above;
use crate::lock::lock;

/// Where [`print()`] writes.
pub(crate) enum Results {
    ToStdout,
    /// While standard output is reserved for a document.
    ToStderr,
    /// For a file, which is written once they are complete.
    Kept(String),
}

fn results() -> MutexGuard<'static, Results> {
    static RESULTS: Mutex<Results> = Mutex::new(Results::ToStdout);
    lock(&RESULTS)
}

/// Redirects [`print()`], and gives back where it wrote so far.
pub(crate) fn send_results(place: Results) -> Results {
    std::mem::replace(&mut results(), place)
}

/// Writes results.
pub(crate) fn print(text: &str) -> io::Result<()> {
    match &mut *results() {
        Results::ToStdout => return write_above(io::stdout(), text),
        Results::ToStderr => tell(text),
        Results::Kept(kept) => kept.push_str(text),
    }
    Ok(())
}

pub(crate) fn results_have_colour() -> bool {
    matches!(*results(), Results::ToStdout) && has_colour(io::stdout())
}

/// Writes warnings and progress. The results stand without them, so a failure is ignored.
pub(crate) fn tell(text: &str) {
    let _ = write_above(io::stderr(), text);
}

/// Whether a stream takes colour. Asking also readies a Windows console for it.
pub(crate) fn has_colour(stream: impl RawStream) -> bool {
    AutoStream::auto(stream).current_choice() == ColorChoice::AlwaysAnsi
}

/// Keeps a user's text from steering the terminal.
pub(crate) fn printable(text: &str) -> String {
    alloy_front::printable(text, &['\n', '\t']).into_owned()
}
