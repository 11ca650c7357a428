//! The SAT back ends, behind one trait.

pub(super) mod batsat;
#[cfg(cadical)]
pub(super) mod cadical;
pub(super) mod dimacs;
mod external;
mod from_scratch;
mod relay;
mod splr;

use self::from_scratch::FromScratch;
use super::cnf::{Clauses, Lit};
use crate::control::Stop;
use crate::{Error, Options};

/// Which SAT solver does the searching.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SatSolver {
    /// CaDiCaL, taking turns with `batsat`, which wins short searches. In a build without CaDiCaL, `batsat`.
    #[default]
    Auto,
    /// CaDiCaL alone. Not every build [has it](SatSolver::is_available).
    Cadical,
    /// `batsat`, a MiniSat in Rust.
    Batsat,
    /// `splr`, in Rust. It starts afresh for each call.
    Splr,
    /// A program and its arguments, run without a shell for each call. `{}` stands for a DIMACS file, which is
    /// appended if no argument has it. The program answers with `s` and `v` lines or by exiting with 10 or 20.
    /// The processes that it starts end with it.
    External(Vec<String>),
}

impl SatSolver {
    /// Whether this build has the solver. CaDiCaL needs the `cadical` feature, and Unix or MinGW as the target.
    pub fn is_available(&self) -> bool {
        cfg!(cadical) || *self != SatSolver::Cadical
    }
}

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
    variant: usize,
    backend: Option<Box<dyn Backend>>,
}

impl Sat {
    pub(super) fn new(options: &Options) -> Sat {
        Sat { choice: options.solver.clone(), variant: options.variant, backend: None }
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
            None => self.backend.insert(start(&self.choice, self.variant)?),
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
fn strongest(variant: usize) -> Box<dyn Backend> {
    Box::new(cadical::Cadical::new(variant))
}

#[cfg(not(cadical))]
fn strongest(_: usize) -> Box<dyn Backend> {
    Box::new(batsat::Batsat::new(false))
}

fn start(choice: &SatSolver, variant: usize) -> Result<Box<dyn Backend>, Error> {
    Ok(match choice {
        SatSolver::Auto => Box::new(relay::Relay::new(variant)),
        SatSolver::Batsat => Box::new(batsat::Batsat::new(false)),
        SatSolver::Cadical if choice.is_available() => strongest(variant),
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
        if loaded.is_multiple_of(1 << 14) {
            call.stop.check()?;
        }
    }
    Ok(())
}
