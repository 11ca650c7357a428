//! Doing a list of tasks on several threads.

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The result of `work` for each task and its position, with up to `threads` tasks at a time.
///
/// Tasks start in order, so that the next one to print is never left waiting for a thread.
pub(super) fn map<Task: Sync, Done: Send>(
    tasks: &[Task],
    threads: usize,
    work: impl Fn(usize, &Task) -> Done + Sync,
) -> Vec<Done> {
    let Some(pool) = pool(threads) else {
        return tasks.iter().enumerate().map(|(position, task)| work(position, task)).collect();
    };
    let mut results: Vec<Option<Done>> = tasks.iter().map(|_| None).collect();
    let work = &work;
    // A parallel iterator would give each thread a stretch of the list. This is one queue for all.
    pool.in_place_scope_fifo(|scope| {
        for (position, result) in results.iter_mut().enumerate() {
            scope.spawn_fifo(move |_| *result = Some(work(position, &tasks[position])));
        }
    });
    results.into_iter().flatten().collect()
}

/// `None` if the caller's own thread is to do it all: one is enough, or the system refuses more.
fn pool(threads: usize) -> Option<ThreadPool> {
    if threads <= 1 {
        return None;
    }
    ThreadPoolBuilder::new().num_threads(threads).build().ok()
}

#[cfg(test)]
mod tests {
    use std::sync::{Barrier, Mutex};
    use std::thread;

    use super::*;

    #[test]
    fn one_thread_is_the_callers_own() {
        let threads = map(&[(); 3], 1, |_, ()| thread::current().id());
        assert_eq!(threads, [thread::current().id(); 3]);
    }

    #[test]
    fn tasks_start_in_order_and_side_by_side() {
        let tasks: Vec<usize> = (0..40).collect();
        let started = Mutex::new(Vec::new());
        let both_started = Barrier::new(2);
        let results = map(&tasks, 2, |position, task| {
            started.lock().unwrap().push(position);
            both_started.wait();
            *task
        });
        assert_eq!(results, tasks);
        // The two of a pair may start in either order.
        assert!(started.into_inner().unwrap().is_sorted_by_key(|position| position / 2));
    }
}
