//! A parallel portfolio: further searches for the same answer, on spare threads.
//!
//! Each member solves the problem in another way and may only ever report "no instance", so what is printed never
//! depends on timing. For traces it goes straight to the greatest length: a lasso can be unrolled, so if there is no
//! trace of that length there is no shorter one.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use kodkod_circuit::{Cancellation, SatSolver, Worker};

use super::enumerate::Enumeration;
use super::incremental::IncrementalSolver;
use super::setup::Setup;
use crate::error::Error;
use crate::model::{Instance, Steps};
use crate::options::{Optimisation, Options};

/// Most problems are done by then, and never pay for a second search.
const HEAD_START: Duration = Duration::from_millis(30);
/// A member must translate the problem too, so it also waits for this multiple of the time that translation took.
const HEAD_START_IN_TRANSLATIONS: u32 = 2;
/// Further members would differ only in their seeds.
const MAX_FURTHER_MEMBERS: usize = 3;
/// How long a solver that is dropped waits for a member to notice that it was cancelled, and to free its memory.
const GRACE: Duration = Duration::from_millis(300);

/// The members beside the one that gives instances. They end soon after the first search, and are waited for only when
/// this is dropped.
#[derive(Default)]
pub(super) struct Portfolio {
    members: Vec<Worker<()>>,
}

impl Portfolio {
    /// Runs `search`, which must be the first, and ends it early if another member finds that there is no instance.
    pub(super) fn race(
        &mut self,
        enumeration: &mut Enumeration,
        search: impl FnOnce(&mut Enumeration) -> Result<Option<Instance>, Error>,
    ) -> Result<Option<Instance>, Error> {
        // The head start counts from here, since no member can gain anything on translation.
        enumeration.solver.catch_up()?;
        let finished = Cancellation::new();
        let mut starters = Vec::new();
        for member in 1..=further_members(&enumeration.solver) {
            starters.push(self.start_member(&enumeration.solver, member, &finished));
        }
        let result = search(enumeration);
        finished.cancel();
        drop(starters);
        match result {
            Err(Error::Cancelled) if enumeration.solver.setup().is_refuted() => Ok(None),
            result => result,
        }
    }

    /// The member starts after a while, unless the returned handle is dropped by then.
    fn start_member(&mut self, first: &IncrementalSolver, member: usize, finished: &Cancellation) -> Sender<()> {
        let mut problem = first.problem().clone();
        if !problem.steps.is_empty() {
            problem.steps = Steps::between(problem.steps.max(), problem.steps.max());
        }
        let setup = first.setup();
        let options = Options { member, cancellation: finished.clone(), on_progress: None, ..setup.options.clone() };
        let engine = setup.engine.unobserved();
        let refuted = setup.refuted.clone();
        let head_start = HEAD_START + HEAD_START_IN_TRANSLATIONS * first.translation_time;
        let (starter, start) = mpsc::channel();
        let search = move |_: &Sender<()>| {
            if start.recv_timeout(head_start) == Err(RecvTimeoutError::Timeout)
                && let Ok(mut enumeration) = Enumeration::new(problem, Setup::new(options, engine))
                && matches!(enumeration.next_unseen(), Ok(None))
            {
                refuted.cancel();
            }
        };
        // Without a thread there is just no race.
        self.members.extend(Worker::start("portfolio", GRACE, search));
        starter
    }
}

fn further_members(first: &IncrementalSolver) -> usize {
    let options = &first.setup().options;
    let can_race = options.uses(Optimisation::Racing)
        && matches!(options.solver, SatSolver::Auto | SatSolver::Cadical)
        && !options.certifies()
        && first.problem().steps.max() < usize::MAX;
    let spare_threads = options.threads.saturating_sub(1);
    if can_race { spare_threads.min(MAX_FURTHER_MEMBERS) } else { 0 }
}
