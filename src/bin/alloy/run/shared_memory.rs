//! Commands that run side by side share one limit on memory, so one may run out through no fault of its own.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock};

#[derive(Default)]
pub(super) struct SharedMemory {
    /// The commands that have started and have no final answer yet.
    unfinished: AtomicUsize,
    /// A first attempt locks this for reading, and a second for writing.
    access: RwLock<()>,
}

impl SharedMemory {
    /// Calls `attempt`. If it `ran_out` while other commands were unfinished, calls it again while none of them runs.
    pub(super) fn solve<T>(&self, mut attempt: impl FnMut() -> T, ran_out: impl Fn(&T) -> bool) -> T {
        self.unfinished.fetch_add(1, Ordering::SeqCst);
        let shared = self.access.read().unwrap_or_else(PoisonError::into_inner);
        let mut result = attempt();
        drop(shared);
        if ran_out(&result) && self.unfinished.load(Ordering::SeqCst) > 1 {
            let _alone = self.access.write().unwrap_or_else(PoisonError::into_inner);
            result = attempt();
        }
        self.unfinished.fetch_sub(1, Ordering::SeqCst);
        result
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn only_a_command_that_had_company_is_tried_again() {
        let shared_memory = SharedMemory::default();
        let both_started = Barrier::new(2);
        let attempts = |waits: bool| {
            let mut attempts = 0;
            let attempt = || {
                attempts += 1;
                if waits && attempts == 1 {
                    both_started.wait();
                }
                attempts
            };
            shared_memory.solve(attempt, |_| true)
        };
        assert_eq!(attempts(false), 1);
        let together =
            std::thread::scope(|scope| [(); 2].map(|()| scope.spawn(|| attempts(true))).map(|it| it.join().unwrap()));
        assert!(together.contains(&2));
    }
}
