//! The flags that the solving subcommands share.

use std::num::NonZeroUsize;
use std::time::Duration;

use alloy_star::{Command, Diagnostic, Integers, Model, Optimisation, Options, SatSolver};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::Input;
use super::given::Given;
use super::solver::solver;
use crate::output::{diagnostics, terminal};

#[derive(clap::Args, Default)]
pub(crate) struct Settings {
    #[command(flatten, next_help_heading = "Meaning")]
    pub(crate) input: Input,

    /// Use this scope in place of each command's own, as in '5 but 2 Node, 6 Int'
    #[arg(long, value_name = "SCOPE")]
    scope: Option<String>,

    /// Whether numbers wrap around at the bitwidth [default: exact with data and no scope on Int, else wrap]
    #[arg(long, value_name = "wrap|exact", hide_possible_values = true, value_parser = integers())]
    integers: Option<Integers>,

    /// Rule out instances that need an integer to overflow
    #[arg(long)]
    no_overflow: bool,

    /// Let preds and funs recurse this deep
    #[arg(long, value_name = "N")]
    unrolls: Option<u32>,

    /// Give only instances from which no tuple can be removed
    #[arg(long)]
    minimal: bool,

    #[command(flatten, next_help_heading = "Data")]
    pub(crate) given: Given,

    #[command(flatten, next_help_heading = "Search")]
    search: SearchArgs,
}

#[derive(clap::Args, Default)]
struct SearchArgs {
    /// Give up on a command after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Give up on a command when the process reaches this size, as in 500M or 4G [default: 80% of the machine]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<u64>,

    /// Use this many threads [default: all cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// The SAT solver: auto, cadical, batsat, splr, or external:'PROGRAM ARGS {}'
    #[arg(long, value_name = "NAME", value_parser = solver, default_value = "auto")]
    solver: SatSolver,

    /// The length of symmetry-breaking predicates; 0 turns them off
    #[arg(long, value_name = "N")]
    symmetry: Option<usize>,

    /// Keep higher-order quantifiers in what a counterexample teaches the search
    #[arg(long)]
    full_increments: bool,

    /// Do without an optimisation; may be repeated
    #[arg(long, value_name = "OPTIMISATION", value_delimiter = ',', value_parser = optimisation())]
    disable: Vec<Optimisation>,
}

impl Settings {
    /// Gives `commands` the scope and the data of the flags. Returns the warnings about the data, or else errors.
    pub(crate) fn amend(&self, model: &Model, commands: &mut [Command]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        if let Some(scope) = &self.scope {
            for command in commands.iter_mut() {
                *command = command.with_scope(scope).map_err(diagnostics::of)?;
            }
        }
        self.given.apply(model, commands)
    }

    /// The same for one command, telling the warnings at once.
    pub(crate) fn amended(&self, mut command: Command) -> Result<Command, Vec<Diagnostic>> {
        let warnings = self.amend(&command.model().clone(), std::slice::from_mut(&mut command))?;
        terminal::tell(&diagnostics::render_first(&warnings));
        Ok(command)
    }

    /// The options for a command that has all the threads to itself.
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.integers = self.integers;
        options.no_overflow = self.no_overflow;
        options.minimal = self.minimal;
        options.unrolls = self.unrolls;
        options.timeout = self.search.timeout;
        options.max_memory = self.search.max_memory;
        options.threads = self.search.jobs.map_or_else(alloy_star::available_threads, NonZeroUsize::get);
        options.solver = self.search.solver.clone();
        options.symmetry = self.search.symmetry;
        options.full_increments = self.search.full_increments;
        options.disabled = self.search.disable.clone();
        options
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = positive(text).ok_or("give a number of seconds above 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Units are powers of 1,024, and a bare number is megabytes, as in the Alloy Analyzer's own setting.
fn bytes(text: &str) -> Result<u64, &'static str> {
    /// Ten terabytes. A larger number was meant as bytes.
    const MOST_BARE_MEGABYTES: f64 = 1e7;
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number = positive(number.trim()).ok_or("give a size such as 500M or 4G")?;
    let power = match unit.to_ascii_lowercase().as_str() {
        "" if number > MOST_BARE_MEGABYTES => return Err("a bare number is megabytes; for bytes, end it with B"),
        "b" => 0,
        "k" | "kb" | "kib" => 1,
        "" | "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err("the units are B, K, M, G and T"),
    };
    Ok((number * 1024_f64.powi(power)) as u64)
}

fn positive(text: &str) -> Option<f64> {
    text.parse().ok().filter(|&number| number > 0.0)
}

pub(crate) fn integers_named(name: &str) -> Option<Integers> {
    match name {
        "wrap" => Some(Integers::Wrap),
        "exact" => Some(Integers::Exact),
        _ => None,
    }
}

fn integers() -> impl TypedValueParser<Value = Integers> {
    PossibleValuesParser::new(["wrap", "exact"]).try_map(|name| integers_named(&name).ok_or("give wrap or exact"))
}

fn optimisation() -> impl TypedValueParser<Value = Optimisation> {
    PossibleValuesParser::new(Optimisation::all().map(Optimisation::name))
        .try_map(|name| Optimisation::named(&name).ok_or("no such optimisation"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_has_a_unit_or_is_in_megabytes() {
        for size in ["1536", "1536M", "1.5G", "1.5 GiB", "1536mb", "1572864K", "1610612736B"] {
            assert_eq!(bytes(size), Ok(1536 << 20), "{size}");
        }
        for wrong in ["", "G", "0", "-1G", "2 bits", "1610612736", "inf"] {
            assert!(bytes(wrong).is_err(), "{wrong}");
        }
    }
}
