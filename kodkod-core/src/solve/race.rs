//! Rival searches on spare threads.
//!
//! A rival solves the same problem in another way and may only ever report "no instance", so what is printed never
//! depends on timing. For traces it goes straight to the greatest length: a lasso can be unrolled, so if there is no
//! trace of that length there is no shorter one.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::Solver;
use crate::{Cancellation, Error, Instance, Optimisation, Options, SatSolver, Steps};

/// Most problems are done by then, and never pay for a rival.
const HEAD_START: Duration = Duration::from_millis(30);
const MAX_RIVALS: usize = 3;

impl Solver {
    /// Runs `solve`, which must be the first search, and ends it early if a rival finds that there is no instance.
    pub(super) fn race(
        &mut self,
        solve: fn(&mut Solver) -> Result<Option<Instance>, Error>,
    ) -> Result<Option<Instance>, Error> {
        let can_race = self.options.uses(Optimisation::Racing)
            && matches!(self.options.solver, SatSolver::Auto | SatSolver::Cadical)
            && !self.options.certifies()
            && self.problem.steps.max() < usize::MAX;
        let rivals = if can_race { self.options.threads.saturating_sub(1).min(MAX_RIVALS) } else { 0 };
        // The head start counts from here, since a rival can gain nothing on translation.
        self.catch_up()?;
        let finished = Cancellation::new();
        let starters: Vec<_> = (1..=rivals).map(|variant| self.start_rival(variant, &finished)).collect();
        let result = solve(self);
        finished.cancel();
        drop(starters);
        if self.refuted.is_cancelled() && matches!(result, Err(Error::Cancelled)) { Ok(None) } else { result }
    }

    /// The rival starts after a while, unless the returned handle is dropped by then.
    fn start_rival(&self, variant: usize, finished: &Cancellation) -> mpsc::Sender<()> {
        let (mut problem, factory, refuted) = (self.problem.clone(), self.factory.clone(), self.refuted.clone());
        if problem.steps.min() <= problem.steps.max() {
            problem.steps = Steps::between(problem.steps.max(), problem.steps.max());
        }
        let options = Options { variant, cancellation: finished.clone(), on_progress: None, ..self.options.clone() };
        let ((starter, start), head_start) = (mpsc::channel(), HEAD_START + 2 * self.translation_time);
        let rival = move || {
            if start.recv_timeout(head_start) == Err(RecvTimeoutError::Timeout)
                && let Ok(mut solver) = Solver::with_search(&problem, &options, factory)
                && matches!(solver.next_unseen(), Ok(None))
            {
                refuted.cancel();
            }
        };
        // Without a thread there is just no race.
        let _ = std::thread::Builder::new().name("rival".to_owned()).spawn(rival);
        starter
    }
}
