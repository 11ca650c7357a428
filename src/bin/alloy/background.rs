//! Freeing what a search holds, while the program goes on or ends.

use std::time::Duration;

use alloy_star::Search;
use kodkod_circuit::Worker;

/// Drops `search` without waiting until its solver is freed, which for a large one would hold up the results.
pub(crate) fn free(search: Search) {
    // Without any grace, the worker is not waited for. If the system refuses it, the search is dropped here.
    let _ = Worker::<()>::start("free", Duration::ZERO, move |_| drop(search));
}
