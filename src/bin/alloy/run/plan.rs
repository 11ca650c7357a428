//! What there is to do: the models, loaded, and the commands picked from each.

use std::path::PathBuf;

use alloy_star::{Command, Diagnostic, Model};

use super::Args;
use crate::given::Given;
use crate::{folders, pick};

/// A model that the command line names.
pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) model: Result<Model, Vec<Diagnostic>>,
    pub(super) commands: Vec<Command>,
    pub(super) data_warnings: Vec<Diagnostic>,
}

/// Loads every model. A pattern that matches nowhere is an error of the first, and then nothing is solved.
pub(super) fn plan(args: &Args) -> Vec<Source> {
    let is_picked = |command: &Command| {
        args.commands.is_empty() || args.commands.iter().any(|pattern| pick::matches(pattern, command))
    };
    let load = |path: PathBuf| {
        let model = args.settings.input.load(&path);
        let commands = model.iter().flat_map(Model::commands).filter(is_picked).collect();
        Source { path, model, commands, data_warnings: Vec::new() }
    };
    let mut sources: Vec<_> = folders::models_in(&args.models).into_iter().map(load).collect();
    if let Some(error) = unmatched(&args.commands, &sources) {
        sources.iter_mut().for_each(|source| source.commands.clear());
        sources[0].model = Err(vec![error]);
    }
    sources.iter_mut().for_each(|source| source.take_data(&args.settings.given));
    sources
}

impl Source {
    /// Data that does not fit is an error of the model as a whole.
    fn take_data(&mut self, given: &Given) {
        match self.model.as_ref().map(|model| given.apply(model, &mut self.commands)) {
            Ok(Ok(warnings)) => self.data_warnings = warnings,
            Ok(Err(errors)) => (self.model, self.commands) = (Err(errors), Vec::new()),
            Err(_) => {}
        }
    }
}

fn unmatched(patterns: &[String], sources: &[Source]) -> Option<Diagnostic> {
    // A model that does not load may be the one that has the command.
    let models: Vec<_> = sources.iter().map(|source| source.model.as_ref().ok()).collect::<Option<_>>()?;
    let picked = || sources.iter().flat_map(|source| &source.commands);
    let pattern = patterns.iter().find(|pattern| !picked().any(|command| pick::matches(pattern, command)))?;
    Some(pick::no_match(pattern, (models.len() == 1).then(|| models[0])))
}
