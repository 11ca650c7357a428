//! What must hold of each command. This file checks the first answer; the others check what follows from it.

mod history;
mod prompt;
mod round_trip;
mod session;
mod variants;

use std::time::Duration;

use alloy_star::{Command, Data, Error, Instance, Integers, Loader, Options};

use crate::oracle::{Oracle, Reader, TooLarge, Trace, WIDEST_BITWIDTH};
use crate::tally::Tally;
use crate::tree;

pub(crate) const BRUTE_FORCED: &str = "commands compared with brute force";
/// A random command can be arbitrarily hard. One that takes longer than this is skipped.
const PATIENCE: Duration = Duration::from_secs(3);

/// A disagreement.
pub(crate) struct Fault {
    /// What stays the same while the model shrinks.
    pub kind: String,
    pub detail: String,
    pub command: Option<usize>,
}

/// Why the checks of a command ended early.
enum Stop {
    TooHard,
    Fault(Fault),
}

type Outcome<T = ()> = Result<T, Stop>;

fn fault<T>(kind: impl Into<String>, detail: impl ToString) -> Outcome<T> {
    Err(Stop::Fault(Fault { kind: kind.into(), detail: detail.to_string(), command: None }))
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        let is_too_wide = matches!(&error, Error::Limit(message) if message.starts_with("a number may need"));
        if is_too_wide || matches!(error, Error::TimedOut) { Stop::TooHard } else { Stop::Fault(Fault::from(error)) }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault { kind: format!("fails: {}", gist(&error)), detail: error.to_string(), command: None }
    }
}

/// An error's message without its place.
fn gist(error: &Error) -> String {
    match error {
        Error::Invalid(diagnostics) => diagnostics[0].message.clone(),
        _ => error.to_string(),
    }
}

/// Checks each command of a model, up to the first fault.
pub(crate) fn model(written: &tree::Model, tally: &Tally) -> Result<(), Fault> {
    let files = written.files();
    let loader = files.iter().fold(Loader::new().memory_only(), |loader, (name, text)| loader.file(name, &**text));
    let model = loader.load(&files[0].0)?;
    let data = written.data_json().map(|json| Data::parse(&json)).transpose()?;
    let oracle = Oracle::new(written);
    for (bare, asked) in model.commands().zip(&written.commands) {
        let trial = Trial { written, asked, oracle: &oracle, bare: &bare, data: data.as_ref(), tally };
        match trial.run() {
            Ok(()) => tally.count("commands"),
            Err(Stop::TooHard) => tally.count("commands skipped as too hard"),
            Err(Stop::Fault(fault)) => return Err(Fault { command: Some(bare.index()), ..fault }),
        }
    }
    Ok(())
}

/// One command under test.
struct Trial<'a> {
    written: &'a tree::Model,
    asked: &'a tree::Command,
    oracle: &'a Oracle<'a>,
    /// The command without the data.
    bare: &'a Command,
    data: Option<&'a Data>,
    tally: &'a Tally,
}

impl Trial<'_> {
    fn run(&self) -> Outcome {
        let mut search = match self.command() {
            Ok(command) => command.search(&self.options()),
            Err(error) => return self.check_refusal(error),
        };
        let first = match search.next().transpose() {
            Ok(first) => first,
            Err(error) => return self.check_refusal(error),
        };
        self.count_kinds(first.is_some());
        let trace = first.as_ref().map(|first| self.judged(first, &mut Reader::new(self.oracle))).transpose()?;
        self.check_none_is_better(trace.as_ref())?;
        self.check_variants(first.as_ref())?;
        let Some(first) = first else { return self.check_wrap_around_is_told(search.warnings()) };
        self.check_round_trips(&first)?;
        if self.asked.objective.is_none() { self.check_session() } else { Ok(()) }
    }

    fn command(&self) -> Result<Command, Error> {
        self.data.map_or_else(|| Ok(self.bare.clone()), |data| self.bare.with_data(data))
    }

    /// `integers` is left to its default where that is what the model wants.
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = Some(PATIENCE);
        options.no_overflow = self.written.arithmetic.no_overflow;
        options.integers = self.written.needs_exact_flag().then_some(Integers::Exact);
        options
    }

    fn count_kinds(&self, has_instance: bool) {
        let arithmetic = self.written.arithmetic;
        let is_fix = self.asked.objective.is_some();
        self.tally.count_if(has_instance, "commands with an instance");
        self.tally.count_if(self.data.is_some(), "commands with data");
        self.tally.count_if(self.data.is_some() && has_instance, "commands with data and an instance");
        self.tally.count_if(self.written.scope.steps.is_some(), "commands with time");
        self.tally.count_if(arithmetic.is_exact, "commands with exact integers");
        self.tally.count_if(arithmetic.no_overflow, "commands with no overflow");
        self.tally.count_if(is_fix, "commands with `fix`");
        self.tally.count_if(is_fix && arithmetic.no_overflow, "commands with `fix` and no overflow");
    }

    /// Data may be refused if no trace meets it, or if it has a name of its own for a value of an enumeration.
    fn check_refusal(&self, error: Error) -> Outcome {
        let message = gist(&error);
        let stray_name = message.split_once("` is not one of the values of").map(|(name, _)| &name[1..]);
        let may_be_refused =
            !self.oracle.has_traces() || stray_name.is_some_and(|name| self.written.sig_named(name).is_none());
        if self.data.is_none() || !matches!(error, Error::Invalid(_)) || !may_be_refused {
            return Err(error.into());
        }
        self.tally.count("commands whose data is refused");
        Ok(())
    }

    /// The oracle's form of an instance, once it has no objection.
    fn judged(&self, instance: &Instance, reader: &mut Reader) -> Outcome<Trace> {
        if instance.bitwidth() > WIDEST_BITWIDTH {
            return Err(Stop::TooHard);
        }
        let trace = reader.read(instance).or_else(|atom| fault("has an atom that is in no sig", atom))?;
        match self.oracle.objection(&trace, instance.bitwidth(), self.asked) {
            Ok(Some(objection)) => return fault(format!("gives an instance that breaks {objection}"), instance),
            Ok(None) => self.tally.count("instances judged by the oracle"),
            Err(TooLarge) => self.tally.count("instances too large to judge"),
        }
        Ok(trace)
    }

    /// Brute force finds no instance if there was none, and else no shorter one, or for a `fix` no better one.
    fn check_none_is_better(&self, found: Option<&Trace>) -> Outcome {
        let Ok(complaint) = self.complaint(found) else { return Ok(()) };
        self.tally.count(BRUTE_FORCED);
        self.tally.count_if(self.data.is_some(), "commands compared with brute force, with data");
        complaint.map_or(Ok(()), |complaint| fault(complaint, ""))
    }

    fn complaint(&self, found: Option<&Trace>) -> Result<Option<&'static str>, TooLarge> {
        let shortest = self.oracle.instances(self.asked).next().transpose()?;
        let Some(found) = found else { return Ok(shortest.map(|_| "has no instance, but brute force finds one")) };
        if shortest.is_some_and(|shortest| shortest.length() < found.length()) {
            return Ok(Some("misses a shorter trace"));
        }
        if self.asked.objective.is_none() {
            return Ok(None);
        }
        let Some(reached) = self.oracle.objective(found, self.asked)? else { return Ok(None) };
        for other in self.oracle.instances(self.asked).collect::<Result<Vec<_>, _>>()? {
            if self.oracle.objective(other, self.asked)? > Some(reached) {
                return Ok(Some("stops short of the best instance"));
            }
        }
        Ok(None)
    }
}
