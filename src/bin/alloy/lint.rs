//! `alloy lint`: load models and report on them.

use std::io;
use std::path::PathBuf;

use alloy_star::{Diagnostic, Severity};

use crate::input::Input;
use crate::input::folders;
use crate::output::json::JsonLine;
use crate::output::status::Status;
use crate::output::words::count;
use crate::output::{diagnostics, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The models' files, folders to search for models, or - for standard input
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,

    /// Print one JSON object for each model
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    input: Input,
}

pub(crate) fn lint(args: &Args) -> io::Result<Status> {
    let mut worst = Status::Success;
    for path in &folders::models_in(&args.models) {
        let (status, diagnostics) = match args.input.load(path) {
            Ok(model) => (Status::Success, model.warnings().to_vec()),
            Err(errors) => (Status::Error, errors),
        };
        if args.json {
            let line = JsonLine::about(path);
            let line = if status == Status::Error { line.first_error(&diagnostics) } else { line };
            terminal::print(&line.diagnostics("diagnostics", &diagnostics).end())?;
        } else {
            terminal::tell(&diagnostics::render(&diagnostics));
            let name = terminal::printable(&path.to_string_lossy());
            terminal::print(&format!("{name}: {}\n", summary(&diagnostics)))?;
        }
        worst = worst.max(status);
    }
    Ok(worst)
}

fn summary(diagnostics: &[Diagnostic]) -> String {
    let number_of = |severity| diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count();
    match (number_of(Severity::Error), number_of(Severity::Warning)) {
        (0, 0) => "ok".to_owned(),
        (0, warnings) => count(warnings, "warning"),
        (errors, _) => count(errors, "error"),
    }
}
