//! The SAT back ends, behind one trait.

pub(super) mod batsat;
#[cfg(cadical)]
pub(super) mod cadical;
pub(super) mod dimacs;
mod external;
mod from_scratch;
mod splr;
mod turns;

use self::from_scratch::FromScratch;
use crate::cnf::clauses::{Clauses, Lit};
use crate::control::stop::Stop;
use crate::error::Error;
use crate::options::{CircuitOptions, SatSolver};

/// A solver takes in so many within a few milliseconds.
const CLAUSES_BETWEEN_POLLS: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

/// One question: the clauses have only grown since the last.
#[derive(Clone, Copy)]
struct Call<'a> {
    clauses: &'a Clauses,
    assumptions: &'a [Lit],
    /// After this many conflicts the back end may answer [`Answer::Unknown`].
    conflicts: Option<u64>,
    stop: &'a Stop,
}

trait Backend {
    fn solve(&mut self, call: &Call) -> Result<Answer, Error>;
    /// The value of `lit`, after [`Answer::Satisfiable`].
    fn value(&mut self, lit: Lit) -> bool;
    /// Whether an assumption may have had a part in [`Answer::Unsatisfiable`].
    fn failed(&mut self, assumption: Lit) -> bool;
}

/// The chosen back end, started on first use.
pub(super) struct Sat {
    choice: SatSolver,
    member: usize,
    backend: Option<Box<dyn Backend>>,
}

impl Sat {
    pub(super) fn new(options: &CircuitOptions) -> Sat {
        Sat { choice: options.solver.clone(), member: options.member, backend: None }
    }

    pub(super) fn solve(
        &mut self,
        clauses: &Clauses,
        assumptions: &[Lit],
        conflicts: Option<u64>,
        stop: &Stop,
    ) -> Result<Answer, Error> {
        stop.check()?;
        let backend = match &mut self.backend {
            Some(backend) => backend,
            None => self.backend.insert(start(&self.choice, self.member)?),
        };
        let answer = backend.solve(&Call { clauses, assumptions, conflicts, stop })?;
        if answer == Answer::Unknown {
            stop.check()?;
        }
        Ok(answer)
    }

    pub(super) fn value(&mut self, lit: Lit) -> bool {
        self.backend.as_mut().is_some_and(|backend| backend.value(lit))
    }

    pub(super) fn failed(&mut self, assumption: Lit) -> bool {
        self.backend.as_mut().is_none_or(|backend| backend.failed(assumption))
    }
}

#[cfg(cadical)]
fn strongest(member: usize) -> Box<dyn Backend> {
    Box::new(cadical::Cadical::new(member))
}

#[cfg(not(cadical))]
fn strongest(_: usize) -> Box<dyn Backend> {
    Box::new(batsat::Batsat::new(false))
}

fn start(choice: &SatSolver, member: usize) -> Result<Box<dyn Backend>, Error> {
    Ok(match choice {
        SatSolver::Auto => Box::new(turns::Turns::new(member)),
        SatSolver::Batsat => Box::new(batsat::Batsat::new(false)),
        SatSolver::Cadical if choice.is_available() => strongest(member),
        SatSolver::Cadical => return Err(Error::SatSolver("this build does not include CaDiCaL".to_owned())),
        SatSolver::Splr => Box::new(FromScratch::new(splr::solve)),
        SatSolver::External(command) => {
            let command = command.clone();
            Box::new(FromScratch::new(move |formula, stop| external::solve(&command, formula, stop)))
        }
    })
}

/// Hands the clauses from `*loaded` on to `add` with their positions, watching the clock.
fn load_new_clauses(
    call: &Call,
    loaded: &mut usize,
    skips_optional: bool,
    mut add: impl FnMut(usize, &[Lit]),
) -> Result<(), Error> {
    for clause in call.clauses.starting_at(*loaded) {
        if !(skips_optional && call.clauses.is_optional(*loaded)) {
            add(*loaded, clause);
        }
        *loaded += 1;
        if loaded.is_multiple_of(CLAUSES_BETWEEN_POLLS) {
            call.stop.check()?;
        }
    }
    Ok(())
}
