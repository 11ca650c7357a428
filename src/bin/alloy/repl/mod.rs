//! `alloy repl`: run commands, and ask about what they found.

mod editor;
mod prompt;
mod request;

use std::io::{self, BufRead, IsTerminal};
use std::path::{Path, PathBuf};

use alloy_star::{Diagnostic, Instance, Options, Severity};

use crate::input::interrupt;
use crate::input::settings::Settings;
use crate::output::status::Status;
use crate::output::{diagnostics, terminal};
use editor::Editor;
use prompt::Prompt;
use request::Request;

const EXAMPLES: &str = "\
Examples:
  alloy repl model.als
  alloy repl model.als --command show
  printf 'run show\\n#Node\\n' | alloy repl model.als";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The model's file
    model: PathBuf,

    /// Start by running this command
    #[arg(short, long, value_name = "NAME|GLOB|INDEX")]
    command: Option<String>,

    #[command(flatten)]
    settings: Settings,
}

pub(crate) fn repl(args: &Args) -> io::Result<Status> {
    if args.model == Path::new("-") {
        return Ok(diagnostics::fail("standard input is for what you ask, so the model must be a file"));
    }
    let mut prompt = match Prompt::open(&args.model, &args.settings) {
        Ok(prompt) => prompt,
        Err(errors) => return Ok(diagnostics::reject(&errors)),
    };
    let status = match &args.command {
        Some(pattern) => answer(&mut prompt, Request::Pick(Some(pattern)))?,
        None => Status::Success,
    };
    converse(prompt, status)
}

/// Opens the evaluator on an instance that was found elsewhere.
pub(crate) fn evaluate_against(instance: Instance, model: &Path, options: &Options) -> io::Result<Status> {
    converse(Prompt::at(instance, model, &Settings::default(), options), Status::Success)
}

/// At a terminal a mistake is soon put right, so only a script's mistakes count for the exit status.
fn converse(mut prompt: Prompt, mut status: Status) -> io::Result<Status> {
    let mut editor = if io::stdin().is_terminal() { Some(Editor::new()?) } else { None };
    if editor.is_some() {
        terminal::tell("Type an expression to evaluate it, or :help.\n");
    }
    loop {
        let line = match &mut editor {
            Some(editor) => editor.read(&prompt)?,
            None => next_line_of_script()?,
        };
        let Some(line) = line else { break };
        let answered = match Request::parse(&line) {
            Ok(Request::Quit) => break,
            Ok(request) => answer(&mut prompt, request)?,
            Err(message) => diagnostics::reject(&[Diagnostic::new(Severity::Error, message)]),
        };
        status = status.max(answered);
        if interrupt::is_ending() || (editor.is_none() && status == Status::Interrupted) {
            break;
        }
    }
    Ok(if editor.is_some() { Status::Success } else { status })
}

fn next_line_of_script() -> io::Result<Option<String>> {
    let mut line = Vec::new();
    let length = io::stdin().lock().read_until(b'\n', &mut line)?;
    Ok((length > 0).then(|| String::from_utf8_lossy(&line).trim_start_matches('\u{feff}').to_owned()))
}

fn answer(prompt: &mut Prompt, request: Request) -> io::Result<Status> {
    match prompt.answer(request) {
        Ok(text) => terminal::print(&text).map(|()| Status::Success),
        Err(refusal) => {
            diagnostics::reject(&refusal.errors);
            Ok(refusal.status)
        }
    }
}
