//! The `alloy` command: a thin client of the `alloy-star` library.
//!
//! Each subcommand is a module. They share [`input`] and [`output`], which know nothing of them.

mod alloy6;
mod background;
mod export;
mod input;
mod lint;
mod lock;
mod lsp;
mod output;
mod repl;
mod run;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use input::interrupt;
use output::status::Status;
use output::{diagnostics, terminal};

const EXAMPLES: &str = "\
Examples:
  alloy run model.als
  alloy repl model.als
  alloy run --help";

/// What a shell reports for a program whose reader has gone: 128, and the number of SIGPIPE.
const CLOSED_PIPE: u8 = 141;

/// Finds instances of Alloy models, and counterexamples to their assertions.
#[derive(Parser)]
#[command(name = "alloy", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    subcommand: Subcommand,

    #[command(flatten)]
    logging: alloy6::Logging,
}

#[derive(clap::Subcommand)]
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
    interrupt::listen();
    let finished = match Arguments::try_parse() {
        Ok(arguments) => dispatch(&arguments),
        Err(usage) => explain(&usage),
    };
    match finished.or_else(diagnostics::fail_to_write) {
        Ok(status) => interrupt::exit_code(status).into(),
        Err(_) => CLOSED_PIPE.into(),
    }
}

fn dispatch(arguments: &Arguments) -> io::Result<Status> {
    match &arguments.subcommand {
        Subcommand::Run(args) => run::run(args),
        Subcommand::Lint(args) => lint::lint(args),
        Subcommand::Repl(args) => repl::repl(args),
        Subcommand::Lsp(args) => lsp::serve(args),
        Subcommand::Export(args) => export::export(args),
        Subcommand::Completions { shell } => completions(*shell),
        Subcommand::Alloy6(subcommand) => subcommand.run(&arguments.logging),
    }
}

/// Prints help, the version, or what is wrong with the command line.
fn explain(usage: &clap::Error) -> io::Result<Status> {
    usage.print()?;
    if usage.kind() == ErrorKind::InvalidSubcommand {
        terminal::tell("To solve the `run` and `check` commands of a model, use 'alloy run MODEL'.\n");
    }
    let understood = Arguments::command().ignore_errors(true).try_get_matches().unwrap_or_default();
    let is_alloys = understood.subcommand_name().is_some_and(<alloy6::Subcommand as clap::Subcommand>::has_subcommand);
    Ok(match usage.use_stderr() {
        false => Status::Success,
        true if is_alloys => alloy6::FAILURE,
        true => Status::Error,
    })
}

/// For the name that the program was started by, as it may be installed under another.
fn completions(shell: Shell) -> io::Result<Status> {
    let program = PathBuf::from(std::env::args_os().next().unwrap_or_default());
    let name = program.file_stem().and_then(|stem| stem.to_str()).unwrap_or("alloy");
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), name, &mut script);
    terminal::print(&String::from_utf8_lossy(&script)).map(|()| Status::Success)
}
