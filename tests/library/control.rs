//! Time-outs, cancellation, progress and threads.

use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::Duration;

use alloy_star::{Error, Model, Options, Progress};

use crate::command;

const PIGEONS: &str = include_str!("../models/pigeons.als");

#[test]
fn a_time_out_is_the_last_item() {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_millis(50));
    let items: Vec<_> = command(PIGEONS).search(&options).collect();
    assert!(matches!(items[..], [Err(Error::TimedOut)]), "{items:?}");
}

#[test]
fn another_thread_can_cancel_the_solver() {
    let (sender, solving) = mpsc::channel();
    let mut options = Options::default();
    options.on_progress = Some(Arc::new(move |progress| {
        if matches!(progress, Progress::Solving { .. }) {
            sender.send(()).ok();
        }
    }));
    let cancellation = options.cancellation.clone();
    thread::spawn(move || solving.recv().map(|()| cancellation.cancel()));
    assert!(matches!(command(PIGEONS).solve(&options), Err(Error::Cancelled)));
}

#[test]
fn a_growing_run_that_is_cut_short_keeps_its_last_instance() {
    let model = PIGEONS.replace("40 Pigeon", "1..40:39 Pigeon");
    let mut options = Options::default();
    let cancellation = options.cancellation.clone();
    options.on_progress = Some(Arc::new(move |progress| {
        if matches!(progress, Progress::Solving { variables: 1000.., .. }) {
            cancellation.cancel();
        }
    }));
    let mut search = command(&model).search(&options);
    assert!(matches!(search.next(), Some(Err(Error::Cancelled))));
    assert_eq!(search.best_so_far().and_then(|best| best.sig("Pigeon")).map(<[_]>::len), Some(1));
}

#[test]
fn rounds_are_reported_until_a_candidate_stands() {
    let verdicts = Arc::new(Mutex::new(Vec::new()));
    let mut options = Options::default();
    options.on_progress = Some(Arc::new({
        let verdicts = verdicts.clone();
        move |progress| {
            if let Progress::Round(round) = progress {
                verdicts.lock().unwrap().push(round.verified);
            }
        }
    }));
    let model = Model::load("examples/models/synthesize_max.als").unwrap();
    let mut search = model.command("maxOfThree").unwrap().search(&options);
    search.next().unwrap().unwrap();
    let verdicts = verdicts.lock().unwrap();
    assert_eq!(verdicts.iter().position(|&verified| verified), Some(verdicts.len() - 1));
    assert_eq!(search.statistics().candidates, verdicts.len());
}

#[test]
fn the_public_types_cross_threads_and_can_be_printed() {
    use alloy_star::*;
    fn usable<T: Send + Sync + std::fmt::Debug + 'static>() {}
    usable::<(Loader, Analysis, Model, Command, Data, Formula, Options, Search, Progress, Statistics, Error)>();
    usable::<(Instance, State, Value, Core, Certificate, Theme, HtmlPage, Sig, Field)>();
}

#[test]
fn threads_share_a_model() {
    let commands: String = (1..=4).map(|n| format!("run {{}} for exactly {n} A\n")).collect();
    let model = Model::parse(&format!("sig A {{ f: A }}\n{commands}")).unwrap();
    let threads: Vec<_> = model.commands().map(|it| thread::spawn(move || it.solve(&Options::default()))).collect();
    let instances = threads.into_iter().map(|thread| thread.join().unwrap().unwrap().unwrap());
    assert_eq!(instances.map(|instance| instance.field("f").unwrap().len()).collect::<Vec<_>>(), [1, 2, 3, 4]);
}
