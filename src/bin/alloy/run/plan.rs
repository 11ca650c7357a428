//! What there is to do: the models, loaded, and the commands picked from each.

use std::path::PathBuf;

use alloy_star::{Command, Diagnostic, Model, Severity};

use super::Args;
use crate::input::settings::Settings;
use crate::input::{folders, pick};

/// A model that the command line names.
pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) model: Result<Model, Vec<Diagnostic>>,
    pub(super) commands: Vec<Command>,
    pub(super) data_warnings: Vec<Diagnostic>,
    /// What a SAT solver printed for the one command, which is then not solved here.
    pub(super) assignment: Option<String>,
}

/// Loads every model. A fault in the flags counts as an error of the first, and then nothing is solved.
pub(super) fn plan(args: &Args) -> Vec<Source> {
    let is_picked = |command: &Command| {
        args.commands.is_empty() || args.commands.iter().any(|pattern| pick::matches(pattern, command))
    };
    let load = |path: PathBuf| {
        let model = args.settings.input.load(&path);
        let commands = model.iter().flat_map(Model::commands).filter(is_picked).collect();
        Source { path, model, commands, data_warnings: Vec::new(), assignment: None }
    };
    let mut sources: Vec<_> = folders::models_in(&args.models).into_iter().map(load).collect();
    if let Some(error) = unmatched(&args.commands, &sources).or_else(|| assign(args, &mut sources).err()) {
        sources.iter_mut().for_each(|source| source.commands.clear());
        sources[0].model = Err(vec![error]);
    }
    sources.iter_mut().for_each(|source| source.amend(&args.settings));
    sources
}

impl Source {
    /// A scope or data that does not fit is an error of the model as a whole.
    fn amend(&mut self, settings: &Settings) {
        match self.model.as_ref().map(|model| settings.amend(model, &mut self.commands)) {
            Ok(Ok(warnings)) => self.data_warnings = warnings,
            Ok(Err(errors)) => (self.model, self.commands) = (Err(errors), Vec::new()),
            Err(_) => {}
        }
    }
}

fn assign(args: &Args, sources: &mut [Source]) -> Result<(), Diagnostic> {
    let (Some(path), true) = (&args.assignment, sources[0].model.is_ok()) else { return Ok(()) };
    let error = |message| Diagnostic::new(Severity::Error, message);
    if sources.len() > 1 || sources[0].commands.len() > 1 {
        return Err(error("an assignment answers one command; pick it with `--command`".to_owned()));
    }
    let bytes = std::fs::read(path).map_err(|cause| error(format!("cannot read `{}`: {cause}", path.display())))?;
    // Windows shells redirect output as UTF-16, with a mark that this heeds.
    sources[0].assignment = Some(encoding_rs::UTF_8.decode(&bytes).0.into_owned());
    Ok(())
}

fn unmatched(patterns: &[String], sources: &[Source]) -> Option<Diagnostic> {
    // A model that does not load may be the one that has the command.
    let models: Vec<_> = sources.iter().map(|source| source.model.as_ref().ok()).collect::<Option<_>>()?;
    let picked = || sources.iter().flat_map(|source| &source.commands);
    let pattern = patterns.iter().find(|pattern| !picked().any(|command| pick::matches(pattern, command)))?;
    Some(pick::no_match(pattern, (models.len() == 1).then(|| models[0])))
}
