//! The `alloy` command: a thin client of the `alloy-star` library.
//!
//! Each subcommand is a module. They share [`input`] and [`output`], which know nothing of them.

mod alloy6;
mod export;
mod input;
mod lint;
mod lock;
mod lsp;
mod output;
mod repl;
mod run;

use std::io;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use output::status::Status;
use output::{diagnostics, terminal};

const EXAMPLES: &str = "\
Examples:
  alloy run model.als
  alloy repl model.als
  alloy run --help";

/// Finds instances of Alloy models, and counterexamples to their assertions.
#[derive(Parser)]
#[command(name = "alloy", version, after_help = EXAMPLES)]
enum Subcommand {
    /// Solve the commands of models
    Run(Box<run::Args>),
    /// Report the errors and warnings of models, without solving
    Lint(lint::Args),
    /// Run commands at a prompt, and evaluate expressions in what they find
    Repl(repl::Args),
    /// Serve an editor over standard input and output, by the Language Server Protocol
    Lsp(lsp::Args),
    /// Write a command as a SAT problem, in DIMACS
    Export(export::Args),
    /// Print the script with which a shell completes this command
    Completions {
        /// The shell
        shell: Shell,
    },
    #[command(flatten)]
    Alloy6(alloy6::Subcommand),
}

fn main() -> ExitCode {
    let finished = match Subcommand::try_parse() {
        Ok(Subcommand::Run(args)) => run::run(&args),
        Ok(Subcommand::Lint(args)) => lint::lint(&args),
        Ok(Subcommand::Repl(args)) => repl::repl(&args),
        Ok(Subcommand::Lsp(_)) => lsp::serve(),
        Ok(Subcommand::Export(args)) => export::export(&args),
        Ok(Subcommand::Completions { shell }) => completions(shell),
        Ok(Subcommand::Alloy6(subcommand)) => subcommand.run(),
        Err(usage) => explain(&usage),
    };
    // A closed pipe gets the status that a shell reports for a program whose reader has gone.
    finished.or_else(diagnostics::fail_to_write).map_or(141, Status::code).into()
}

/// Prints help, the version, or what is wrong with the command line.
fn explain(usage: &clap::Error) -> io::Result<Status> {
    usage.print()?;
    if usage.kind() == ErrorKind::InvalidSubcommand {
        terminal::tell("To solve the `run` and `check` commands of a model, use 'alloy run MODEL'.\n");
    }
    let subcommand = std::env::args_os().nth(1).unwrap_or_default();
    Ok(match usage.use_stderr() {
        false => Status::Success,
        true if <alloy6::Subcommand as clap::Subcommand>::has_subcommand(&subcommand.to_string_lossy()) => {
            alloy6::FAILURE
        }
        true => Status::Error,
    })
}

fn completions(shell: Shell) -> io::Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Subcommand::command(), "alloy", &mut script);
    terminal::print(&String::from_utf8_lossy(&script)).map(|()| Status::Success)
}
