//! Stopping a search before the system runs out of memory and kills the process.
//!
//! The size of the whole process is polled, since that is what the system goes by, and since much of it belongs to SAT
//! solvers that keep no count.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::machine::{MACHINE, Machine};
use crate::error::Error;

/// A look costs a system call, and a search allocates only some megabytes in this time.
const MICROSECONDS_BETWEEN_LOOKS: u64 = 4000;
/// A smaller allocation is left to the next regular look.
const NOTABLE_BYTES: u64 = 4 << 20;
/// A search that has grown the process by less than this part of the limit goes on. It may well be reusing what an
/// earlier one has freed, which the allocator need not give back to the system.
const NEGLIGIBLE_PART: u64 = 32;
/// The part of the machine that the process may take by default. The rest is for the system and other programs.
const DEFAULT_PERCENT: u64 = 80;

#[derive(Debug)]
pub(crate) struct MemoryGuard {
    limit: Option<u64>,
    /// Each limit is divided by this.
    divisor: u64,
    started: Instant,
    /// In microseconds from the start.
    next_look: AtomicU64,
    least_resident: AtomicU64,
}

impl Default for MemoryGuard {
    fn default() -> MemoryGuard {
        MemoryGuard::new(None, false)
    }
}

impl MemoryGuard {
    /// Work that `gives_way` stops at half of each limit.
    pub(crate) fn new(limit: Option<u64>, gives_way: bool) -> MemoryGuard {
        MemoryGuard {
            limit,
            divisor: if gives_way { 2 } else { 1 },
            started: Instant::now(),
            next_look: AtomicU64::new(MICROSECONDS_BETWEEN_LOOKS),
            least_resident: AtomicU64::new(u64::MAX),
        }
    }

    pub(super) fn limit(&self) -> Option<u64> {
        self.limit
    }

    /// Fails unless the process has room for `extra` more bytes.
    pub(super) fn check(&self, now: Instant, extra: u64) -> Result<(), Error> {
        let elapsed = now.duration_since(self.started).as_micros() as u64;
        if extra < NOTABLE_BYTES && elapsed < self.next_look.load(Relaxed) {
            return Ok(());
        }
        let Some(usage) = memory_stats::memory_stats() else { return Ok(()) };
        self.judge(&MACHINE, usage.physical_mem as u64, usage.virtual_mem as u64, extra)?;
        // After a failure the next check looks again, so that whoever asks why a solver stopped gets the reason.
        self.next_look.store(elapsed + MICROSECONDS_BETWEEN_LOOKS, Relaxed);
        Ok(())
    }

    fn judge(&self, machine: &Machine, resident: u64, mapped: u64, extra: u64) -> Result<(), Error> {
        let least = self.least_resident.fetch_min(resident, Relaxed).min(resident);
        let wanted = resident.saturating_add(extra);
        // A list that doubles takes its address space at once, and all the large ones may double in the same step.
        let address_space = mapped.saturating_add(wanted).saturating_add(extra);
        let memory_limit = self.limit.unwrap_or(machine.memory / 100 * DEFAULT_PERCENT);
        for (need, limit) in [(wanted, memory_limit), (address_space, machine.address_space)] {
            let has_grown = wanted - least > limit / NEGLIGIBLE_PART;
            if has_grown && need > limit / self.divisor {
                return Err(Error::OutOfMemory(limit));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOMY: Machine = Machine { memory: 10_000, address_space: u64::MAX };

    fn after_start(limit: Option<u64>, gives_way: bool, resident: u64) -> MemoryGuard {
        let guard = MemoryGuard::new(limit, gives_way);
        assert_eq!(guard.judge(&ROOMY, resident, 0, 0), Ok(()));
        guard
    }

    #[test]
    fn the_default_limit_is_most_of_the_machine() {
        let guard = after_start(None, false, 10);
        assert_eq!(guard.judge(&ROOMY, 8000, 0, 0), Ok(()));
        assert_eq!(guard.judge(&ROOMY, 7000, 0, 1001), Err(Error::OutOfMemory(8000)));
    }

    #[test]
    fn work_that_gives_way_stops_first() {
        assert!(after_start(Some(1000), false, 10).judge(&ROOMY, 600, 0, 0).is_ok());
        assert!(after_start(Some(1000), true, 10).judge(&ROOMY, 600, 0, 0).is_err());
    }

    #[test]
    fn memory_that_was_held_before_stops_only_a_search_that_adds_to_it() {
        let guard = after_start(Some(1000), false, 1200);
        assert!(guard.judge(&ROOMY, 1210, 0, 0).is_ok());
        assert!(guard.judge(&ROOMY, 1300, 0, 0).is_err());
        assert!(guard.judge(&ROOMY, 100, 0, 0).is_ok());
        assert!(guard.judge(&ROOMY, 1001, 0, 0).is_err());
    }

    #[test]
    fn a_cap_on_address_space_leaves_room_for_lists_to_double() {
        let guard = after_start(None, false, 10);
        let capped = Machine { address_space: 2000, ..ROOMY };
        assert_eq!(guard.judge(&capped, 800, 1200, 0), Ok(()));
        assert_eq!(guard.judge(&capped, 900, 1200, 0), Err(Error::OutOfMemory(2000)));
    }
}
