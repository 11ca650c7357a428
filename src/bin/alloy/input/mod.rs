//! What subcommands take in: models, data, the flags that they share, and signals.

pub(crate) mod folders;
mod given;
pub(crate) mod interrupt;
pub(crate) mod pick;
pub(crate) mod settings;
mod signals;
pub(crate) mod solver;

use std::io::{self, Read};
use std::path::Path;

use alloy_star::{Diagnostic, Dialect, Loader, Model, Severity};

use crate::output::diagnostics;

/// How to read a model.
#[derive(clap::Args, Default)]
pub(crate) struct Input {
    /// Read the model as Alloy 6, or as Alloy 4 and Alloy* [default: whichever fits]
    #[arg(long, value_name = "6|4", value_parser = dialect)]
    dialect: Option<Dialect>,
}

impl Input {
    pub(crate) fn loader(&self) -> Loader {
        match self.dialect {
            Some(dialect) => Loader::new().dialect(dialect),
            None => Loader::new(),
        }
    }

    /// Loads the model at `path`; `-` is standard input, whose modules are looked for in the current folder.
    pub(crate) fn load(&self, path: &Path) -> Result<Model, Vec<Diagnostic>> {
        const STDIN: &str = "<stdin>";
        let loaded = if path == Path::new("-") {
            let mut bytes = Vec::new();
            io::stdin()
                .read_to_end(&mut bytes)
                .map_err(|cause| vec![Diagnostic::new(Severity::Error, format!("cannot read `{STDIN}`: {cause}"))])?;
            self.loader().file(STDIN, bytes).load(STDIN)
        } else {
            self.loader().load(path)
        };
        loaded.map_err(diagnostics::of)
    }
}

fn dialect(name: &str) -> Result<Dialect, &'static str> {
    match name {
        "6" => Ok(Dialect::Alloy6),
        "4" => Ok(Dialect::Alloy4),
        _ => Err("the dialects are 6 and 4"),
    }
}
