//! `alloy export`: write a command as a SAT problem.

use std::io;
use std::path::PathBuf;

use alloy_star::{Command, Diagnostic};

use crate::input::pick;
use crate::input::settings::Settings;
use crate::output::status::Status;
use crate::output::{diagnostics, files, terminal};

const EXAMPLE: &str = "\
Example:
  alloy export model.als --command safe --output safe.cnf
  kissat safe.cnf > safe.out
  alloy run model.als --command safe --assignment safe.out";

#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub(crate) struct Args {
    /// The model's file, or - for standard input
    model: PathBuf,

    /// The command, if the model has several
    #[arg(short, long, value_name = "NAME|GLOB|INDEX")]
    command: Option<String>,

    /// Write to this file rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    settings: Settings,
}

pub(crate) fn export(args: &Args) -> io::Result<Status> {
    let command = match picked_command(args) {
        Ok(command) => command,
        Err(errors) => return Ok(diagnostics::reject(&errors)),
    };
    match (command.to_dimacs(&args.settings.options()), &args.output) {
        (Ok(formula), Some(path)) => files::write_whole(path, formula)?,
        (Ok(formula), None) => terminal::print(&formula)?,
        (Err(error), _) => {
            let status = if error.is_cut_short() { Status::CutShort } else { Status::Error };
            diagnostics::reject(&diagnostics::in_command(&command, error));
            return Ok(status);
        }
    }
    Ok(Status::Success)
}

fn picked_command(args: &Args) -> Result<Command, Vec<Diagnostic>> {
    let model = args.settings.input.load(&args.model)?;
    terminal::tell(&diagnostics::render_first(model.warnings()));
    let command = pick::only(&model, args.command.as_deref()).map_err(|error| vec![error])?;
    args.settings.amended(command)
}
