//! The subcommands of Alloy 6's own command line, so that scripts written for it keep working.

mod exec;
mod folder;
mod logging;
mod pattern;
mod receipt;
mod scope;
mod solution;
mod solvers;

use std::io;
use std::path::{Path, PathBuf};

use crate::input::Input;
use crate::output::status::Status;
use crate::output::{diagnostics, terminal};
pub(crate) use logging::Logging;
use scope::ScopeParts;

/// These have one status for everything that goes wrong, bad usage included.
pub(crate) const FAILURE: Status = Status::Unexpected;

#[derive(clap::Subcommand)]
pub(crate) enum Subcommand {
    /// Solve a model into a folder of solutions and a receipt, as Alloy 6 does
    Exec(exec::Args),
    /// List the commands of a model, as Alloy 6 does
    Commands {
        /// The model's file
        model: PathBuf,
    },
    /// List the SAT solvers, and what Alloy 6's names stand for
    Solvers(solvers::Args),
    /// List the SAT solvers that are built in, and the platforms that have each
    Natives,
    /// Print the version alone, as Alloy 6 does
    Version {
        /// Accepted; our versions have no further part
        #[arg(short, long)]
        full: bool,
    },
}

impl Subcommand {
    pub(crate) fn run(&self, logging: &Logging) -> io::Result<Status> {
        let status = match self {
            Subcommand::Exec(args) => exec::exec(args, logging),
            Subcommand::Commands { model } => commands(model),
            Subcommand::Solvers(args) => solvers::list(args),
            Subcommand::Natives => solvers::natives(),
            Subcommand::Version { .. } => version(),
        };
        match status.or_else(diagnostics::fail_to_write)? {
            Status::Error | Status::CutShort => Ok(FAILURE),
            status => Ok(status),
        }
    }
}

fn version() -> io::Result<Status> {
    terminal::print(concat!(env!("CARGO_PKG_VERSION"), "\n")).map(|()| Status::Success)
}

fn commands(path: &Path) -> io::Result<Status> {
    let model = match Input::default().load(path) {
        Ok(model) => model,
        Err(errors) => return Ok(diagnostics::reject(&errors)),
    };
    for command in model.commands() {
        terminal::print(&format!("{:<2}. {}\n", command.index(), ScopeParts::of(&command).title(&command)))?;
    }
    Ok(Status::Success)
}
