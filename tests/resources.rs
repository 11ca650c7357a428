//! A program that runs many searches ends with the threads and the memory that it began with.
//!
//! It counts what the whole process holds, so it is the only test of its binary. `ALLOY_SEARCHES` sets how many are run.
#![cfg(target_os = "linux")]

use std::alloc::System;
use std::sync::Arc;
use std::time::Duration;
use std::{env, fs, thread};

use alloy_star::{Error, Model, Options, Progress};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const DEFAULT_SEARCHES: usize = 280;
/// Less than the default number of searches would leave if each lost 64 bytes.
const MOST_HEAP_GROWTH: usize = 16 << 10;
/// The allocator above does not see CaDiCaL or stacks. The resident size does, but also has what `malloc` keeps at hand.
const MOST_RESIDENT_GROWTH: usize = 64 << 20;

const MODEL: &str = "
    sig Node { edge: set Node }
    sig Hole {}
    sig Pigeon { hole: one Hole }
    run graphs { some edge } for 4
    run contradiction { some edge and no Node } for 3
    run largest { some s: set Node | s in s.edge and no t: set Node | t in t.edge and #t > #s } for 3
    run pigeons { all disj a, b: Pigeon | a.hole != b.hole } for 0 but exactly 16 Pigeon, exactly 15 Hole";

/// The ways to use a search and to leave it.
const USES: [fn(&Model, Options); 7] = [solve, evaluate, drop_half_way, optimise, explain, cancel, time_out];

#[test]
fn searches_leave_no_threads_and_no_memory_behind() {
    let searches = env::var("ALLOY_SEARCHES").map_or(DEFAULT_SEARCHES, |number| number.parse().unwrap());
    let model = Model::parse(MODEL).unwrap();
    let threads = status("Threads:");
    // What is set up once, on first use, is no growth.
    search_in_every_way(&model, 2 * USES.len());
    let before = Usage::once_down_to(threads);
    search_in_every_way(&model, searches);
    let after = Usage::once_down_to(threads);
    println!("before: {before:?}\nafter {searches} searches: {after:?}");
    assert_eq!(after.threads, threads);
    assert!(after.heap_bytes <= before.heap_bytes + MOST_HEAP_GROWTH);
    assert!(after.resident_bytes <= before.resident_bytes + MOST_RESIDENT_GROWTH);
}

fn search_in_every_way(model: &Model, searches: usize) {
    for number in 0..searches {
        let round = number / USES.len();
        let mut options = Options::default();
        options.threads = 1 + round % 2;
        options.symmetry = Some(0);
        USES[number % USES.len()](model, options);
    }
}

fn solve(model: &Model, options: Options) {
    assert!(model.command("contradiction").unwrap().solve(&options).unwrap().is_none());
}

fn evaluate(model: &Model, options: Options) {
    let instance = model.command("graphs").unwrap().solve(&options).unwrap().unwrap();
    assert_eq!(instance.evaluate("some ^edge").unwrap(), true.into());
}

fn drop_half_way(model: &Model, options: Options) {
    let search = model.command("graphs").unwrap().search(&options);
    assert_eq!(search.take(3).flatten().count(), 3);
}

fn optimise(model: &Model, options: Options) {
    assert!(model.command("largest").unwrap().solve(&options).unwrap().is_some());
}

fn explain(model: &Model, options: Options) {
    assert!(model.command("contradiction").unwrap().core(&options).unwrap().is_some());
}

fn cancel(model: &Model, mut options: Options) {
    let cancellation = options.cancellation.clone();
    options.on_progress = Some(Arc::new(move |progress| {
        if matches!(progress, Progress::Solving { .. }) {
            cancellation.cancel();
        }
    }));
    assert!(matches!(model.command("pigeons").unwrap().solve(&options), Err(Error::Cancelled)));
}

/// It is long enough for a second thread to join the search.
fn time_out(model: &Model, mut options: Options) {
    options.timeout = Some(Duration::from_millis(60));
    assert!(matches!(model.command("pigeons").unwrap().solve(&options), Err(Error::TimedOut)));
}

#[derive(Debug)]
struct Usage {
    threads: usize,
    heap_bytes: usize,
    resident_bytes: usize,
}

impl Usage {
    /// The system counts a thread for a moment after it is joined, and on a busy machine one may outlast its grace.
    fn once_down_to(threads: usize) -> Usage {
        const MOST_POLLS: usize = 3_000;
        for _ in 0..MOST_POLLS {
            if status("Threads:") <= threads {
                break;
            }
            thread::sleep(Duration::from_millis(10));
        }
        let heap = ALLOCATOR.stats();
        Usage {
            threads: status("Threads:"),
            heap_bytes: heap.bytes_allocated - heap.bytes_deallocated,
            resident_bytes: status("VmRSS:") << 10,
        }
    }
}

/// The number that Linux gives for this process under `key`.
fn status(key: &str) -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let value = status.lines().find_map(|line| line.strip_prefix(key)).unwrap();
    value.trim_end_matches("kB").trim().parse().unwrap()
}
