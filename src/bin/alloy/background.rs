//! Freeing what a search holds, while the program goes on or ends.

use std::time::Duration;

use alloy_star::Search;
use kodkod_circuit::Worker;

/// A search that took less than this has built so little that freeing it costs less than starting a thread.
const BRIEF: Duration = Duration::from_millis(5);

/// Drops `search` without waiting until its solver is freed, which for a large one would hold up the results.
pub(crate) fn free(search: Search) {
    if search.statistics().total_time < BRIEF {
        return drop(search);
    }
    // Without any grace, the worker is not waited for. If the system refuses it, the search is dropped here.
    let _ = Worker::<()>::start("free", Duration::ZERO, move |_| drop(search));
}
