//! A parallel portfolio: further searches for the same answer, on spare threads.
//!
//! Each member solves the problem in another way and may only ever report "no instance", so what is printed never
//! depends on timing. For traces it goes straight to the greatest length: a lasso can be unrolled, so if there is no
//! trace of that length there is no shorter one.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use kodkod_circuit::{Cancellation, SatSolver, Worker};

use super::Solver;
use crate::{Error, Instance, Optimisation, Options, Steps};

/// Most problems are done by then, and never pay for a second search.
const HEAD_START: Duration = Duration::from_millis(30);
/// Further members would differ only in their seeds.
const MAX_FURTHER_MEMBERS: usize = 3;
/// How long a solver that is dropped waits for a member to notice that it was cancelled, and to free its memory.
const GRACE: Duration = Duration::from_millis(300);

impl Solver {
    /// Runs `solve`, which must be the first search, and ends it early if another member finds that there is no instance.
    pub(super) fn race(
        &mut self,
        solve: fn(&mut Solver) -> Result<Option<Instance>, Error>,
    ) -> Result<Option<Instance>, Error> {
        let can_race = self.options.uses(Optimisation::Racing)
            && matches!(self.options.solver, SatSolver::Auto | SatSolver::Cadical)
            && !self.options.certifies()
            && self.problem.steps.max() < usize::MAX;
        let members = if can_race { self.options.threads.saturating_sub(1).min(MAX_FURTHER_MEMBERS) } else { 0 };
        // The head start counts from here, since no member can gain anything on translation.
        self.catch_up()?;
        let finished = Cancellation::new();
        let starters: Vec<_> = (1..=members).map(|member| self.start_member(member, &finished)).collect();
        let result = solve(self);
        finished.cancel();
        drop(starters);
        if self.refuted.is_cancelled() && matches!(result, Err(Error::Cancelled)) { Ok(None) } else { result }
    }

    /// The member starts after a while, unless the returned handle is dropped by then.
    fn start_member(&mut self, member: usize, finished: &Cancellation) -> Sender<()> {
        let mut problem = self.problem.clone();
        if problem.steps.min() <= problem.steps.max() {
            problem.steps = Steps::between(problem.steps.max(), problem.steps.max());
        }
        let options = Options { member, cancellation: finished.clone(), on_progress: None, ..self.options.clone() };
        let engine = self.engine.unobserved();
        let refuted = self.refuted.clone();
        let head_start = HEAD_START + 2 * self.translation_time;
        let (starter, start) = mpsc::channel();
        let search = move |_: &Sender<()>| {
            if start.recv_timeout(head_start) == Err(RecvTimeoutError::Timeout)
                && let Ok(mut solver) = Solver::with_engine(&problem, &options, engine)
                && matches!(solver.next_unseen(), Ok(None))
            {
                refuted.cancel();
            }
        };
        // Without a thread there is just no race.
        self.members.extend(Worker::start("portfolio", GRACE, search));
        starter
    }
}
