//! The flags of `alloy run`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use alloy_star::{Command, Diagnostic, Model, Optimisation, Options, SatSolver, Severity};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wildmatch::WildMatch;

use super::output::OutputArgs;
use crate::input::Input;

const AFTER_HELP: &str = "\
Examples:
  alloy run model.als
  alloy run model.als --command 'safe*' --timeout 60
  alloy run model.als --command 0 --instances 0 --json
  alloy run model.als --instances 5 --output model.html

Exit status:
  0  every command came out as expected
  1  an outcome against `expect`; without `expect`, a counterexample or a run with no instance
  2  bad usage, or an error in the model or a command
  3  a time-out or a resource limit";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Args {
    /// The model's file, or - for standard input
    pub(super) model: PathBuf,

    /// Solve only the commands with this name, pattern (* and ?) or index from 0; may be repeated
    #[arg(short, long = "command", value_name = "NAME|GLOB|INDEX")]
    commands: Vec<String>,

    /// Show up to this many instances of each command; 0 shows all
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    instances: usize,

    /// Give up on a command after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Report each phase and each higher-order round on standard error
    #[arg(short, long)]
    pub(super) verbose: bool,

    #[command(flatten, next_help_heading = "Output")]
    pub(super) output: OutputArgs,

    #[command(flatten, next_help_heading = "Meaning")]
    pub(super) input: Input,

    /// Rule out instances that need an integer to overflow
    #[arg(long)]
    no_overflow: bool,

    /// Let preds and funs recurse this deep
    #[arg(long, value_name = "N")]
    unrolls: Option<u32>,

    #[command(flatten, next_help_heading = "Search")]
    search: SearchArgs,
}

#[derive(clap::Args)]
struct SearchArgs {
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

impl Args {
    /// How many instances to show at most.
    pub(super) fn instance_limit(&self) -> usize {
        if self.instances == 0 { usize::MAX } else { self.instances }
    }

    pub(super) fn jobs(&self) -> usize {
        self.search.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }

    pub(super) fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.no_overflow = self.no_overflow;
        options.unrolls = self.unrolls;
        options.solver = self.search.solver.clone();
        options.symmetry = self.search.symmetry;
        options.full_increments = self.search.full_increments;
        options.disabled = self.search.disable.clone();
        options
    }

    /// The commands to solve, each once, in the model's order.
    pub(super) fn pick(&self, model: &Model) -> Result<Vec<Command>, Diagnostic> {
        let mut picked = vec![self.commands.is_empty(); model.commands().len()];
        for pattern in &self.commands {
            let indices = matching(model, pattern);
            if indices.is_empty() {
                let names: Vec<_> = model.commands().map(|it| format!("{} {}", it.index(), it.name())).collect();
                return Err(Diagnostic::new(Severity::Error, format!("no command matches `{pattern}`"))
                    .with_note(format!("the commands are: {}", names.join(", "))));
            }
            indices.into_iter().for_each(|index| picked[index] = true);
        }
        Ok(model.commands().filter(|command| picked[command.index()]).collect())
    }
}

fn matching(model: &Model, pattern: &str) -> Vec<usize> {
    if let Ok(index) = pattern.parse() {
        return Vec::from_iter((index < model.commands().len()).then_some(index));
    }
    let glob = WildMatch::new(pattern);
    model.commands().filter(|command| glob.matches(command.name())).map(|command| command.index()).collect()
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0).ok_or("give a number of seconds above 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn solver(name: &str) -> Result<SatSolver, &'static str> {
    if let Some(command) = name.strip_prefix("external:") {
        let words = shlex::split(command).ok_or("a quote in the command is not closed")?;
        return if words.is_empty() { Err("name a program after `external:`") } else { Ok(SatSolver::External(words)) };
    }
    match name {
        "auto" => Ok(SatSolver::Auto),
        "cadical" if cfg!(feature = "cadical") => Ok(SatSolver::Cadical),
        "cadical" => Err("this build is without the `cadical` feature"),
        "batsat" => Ok(SatSolver::Batsat),
        "splr" => Ok(SatSolver::Splr),
        _ => Err("the solvers are auto, cadical, batsat, splr and external:'PROGRAM ARGS {}'"),
    }
}

fn optimisation() -> impl TypedValueParser<Value = Optimisation> {
    PossibleValuesParser::new(Optimisation::all().map(Optimisation::name))
        .try_map(|name| Optimisation::named(&name).ok_or("no such optimisation"))
}
