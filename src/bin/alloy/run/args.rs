//! The flags of `alloy run`.

use std::path::PathBuf;

use super::delivery::OutputArgs;
use super::proofs::ProofArgs;
use crate::input::settings::Settings;

const AFTER_HELP: &str = "\
Examples:
  alloy run model.als
  alloy run model.als --command 'safe*' --timeout 60
  alloy run model.als --command 0 --instances 0 --json
  alloy run model.als --instances 5 --output model.html
  alloy run model.als --given Node.edge=edges.csv --core
  alloy run model.als --command safe --proof safe.lrat
  alloy run model.als --scope '5 but 2 Node' --eval '#Node'
  alloy run models/ --junit results.xml

Exit status:
  0  every command came out as expected
  1  an outcome against `expect`; without `expect`, a counterexample or a run with no instance
  2  bad usage, or an error in a model or a command
  3  a time-out or a resource limit";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Args {
    /// The models' files, folders to search for models, or - for standard input
    #[arg(required = true, value_name = "MODEL")]
    pub(super) models: Vec<PathBuf>,

    /// Solve only the commands with this name, pattern (* and ?) or index from 0; may be repeated
    #[arg(short, long = "command", value_name = "NAME|GLOB|INDEX")]
    pub(super) commands: Vec<String>,

    /// Show up to this many instances of each command; 0 shows all
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    instances: usize,

    /// Where there is no instance or counterexample, show a minimal set of constraints that leaves none
    #[arg(long)]
    pub(super) core: bool,

    #[command(flatten)]
    pub(super) proofs: ProofArgs,

    /// Print the value of this expression in each instance, in place of the tables; may be repeated
    #[arg(short, long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    pub(super) eval: Vec<String>,

    /// Solve nothing, and read a SAT solver's answer to what `alloy export` wrote
    #[arg(long, value_name = "FILE", conflicts_with = "instances")]
    pub(super) assignment: Option<PathBuf>,

    /// Start again whenever a model, or a module that it opens, is saved
    #[arg(short, long)]
    pub(super) watch: bool,

    /// Report each phase and each higher-order round on standard error
    #[arg(short, long)]
    pub(super) verbose: bool,

    #[command(flatten, next_help_heading = "Output")]
    pub(super) output: OutputArgs,

    /// Also write a JUnit report, with a test case for each command
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) junit: Option<PathBuf>,

    #[command(flatten)]
    pub(super) settings: Settings,
}

impl Args {
    /// How many instances to show at most.
    pub(super) fn instance_limit(&self) -> usize {
        if self.instances == 0 { usize::MAX } else { self.instances }
    }
}
