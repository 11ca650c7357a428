//! The `alloy` command: a thin client of the `alloy-star` library, with one module to a subcommand.

mod activity;
mod files;
mod folders;
mod given;
mod input;
mod interrupt;
mod json;
mod lint;
mod lsp;
mod pick;
mod run;
mod settings;
mod status;
mod terminal;
mod words;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;

/// Finds instances of Alloy models, and counterexamples to their assertions.
#[derive(Parser)]
#[command(name = "alloy", version)]
enum Subcommand {
    /// Solve the commands of models
    Run(run::Args),
    /// Report the errors and warnings of models, without solving
    Lint(lint::Args),
    /// Serve an editor over standard input and output, by the Language Server Protocol
    Lsp(lsp::Args),
}

fn main() -> ExitCode {
    let finished = match Subcommand::parse() {
        Subcommand::Run(args) => run::run(&args),
        Subcommand::Lint(args) => lint::lint(&args),
        Subcommand::Lsp(_) => lsp::serve(),
    };
    match finished {
        Ok(status) => status.code().into(),
        // What a shell reports for a program whose reader has gone.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::from(141),
        Err(error) => terminal::fail(format!("cannot write the results: {error}")).code().into(),
    }
}
