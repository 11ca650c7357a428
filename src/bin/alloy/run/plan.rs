//! What there is to do: the models, loaded, and the commands picked from each.

use std::path::PathBuf;

use alloy_star::{Command, Diagnostic, Model, Severity};

use super::args::Args;
use crate::input::settings::Settings;
use crate::input::{folders, pick};

/// A model that the command line names.
pub(super) struct PlannedModel {
    pub(super) path: PathBuf,
    pub(super) model: Result<Model, Vec<Diagnostic>>,
    pub(super) commands: Vec<Command>,
    pub(super) data_warnings: Vec<Diagnostic>,
    /// What a SAT solver printed for the one command, which is then not solved here.
    pub(super) assignment: Option<String>,
}

/// Loads every model. A fault in the flags counts as an error of the first, and then nothing is solved.
pub(super) fn plan(args: &Args) -> Vec<PlannedModel> {
    let is_picked = |command: &Command| {
        args.commands.is_empty() || args.commands.iter().any(|pattern| pick::matches(pattern, command))
    };
    let load = |path: PathBuf| {
        let model = args.settings.input.load(&path);
        let commands = model.iter().flat_map(Model::commands).filter(is_picked).collect();
        PlannedModel { path, model, commands, data_warnings: Vec::new(), assignment: None }
    };
    let mut plan: Vec<_> = folders::models_in(&args.models).into_iter().map(load).collect();
    let fault = unmatched(&args.commands, &plan).or_else(|| assign(args, &mut plan).err());
    if let Some(error) = fault {
        for planned in &mut plan {
            planned.commands.clear();
        }
        plan[0].model = Err(vec![error]);
    }
    for planned in &mut plan {
        planned.amend(&args.settings);
    }
    plan
}

impl PlannedModel {
    /// A scope or data that does not fit is an error of the model as a whole.
    fn amend(&mut self, settings: &Settings) {
        let Ok(model) = &self.model else { return };
        match settings.amend(model, &mut self.commands) {
            Ok(warnings) => self.data_warnings = warnings,
            Err(errors) => {
                self.model = Err(errors);
                self.commands.clear();
            }
        }
    }
}

fn assign(args: &Args, plan: &mut [PlannedModel]) -> Result<(), Diagnostic> {
    let Some(path) = &args.assignment else { return Ok(()) };
    if plan[0].model.is_err() {
        return Ok(());
    }
    let error = |message| Diagnostic::new(Severity::Error, message);
    if plan.len() > 1 || plan[0].commands.len() > 1 {
        return Err(error("an assignment answers one command; pick it with `--command`".to_owned()));
    }
    let bytes = std::fs::read(path).map_err(|cause| error(format!("cannot read `{}`: {cause}", path.display())))?;
    // Windows shells redirect output as UTF-16, with a mark that this heeds.
    plan[0].assignment = Some(encoding_rs::UTF_8.decode(&bytes).0.into_owned());
    Ok(())
}

fn unmatched(patterns: &[String], plan: &[PlannedModel]) -> Option<Diagnostic> {
    // A model that does not load may be the one that has the command.
    let models: Vec<_> = plan.iter().map(|planned| planned.model.as_ref().ok()).collect::<Option<_>>()?;
    let picked = || plan.iter().flat_map(|planned| &planned.commands);
    let pattern = patterns.iter().find(|pattern| !picked().any(|command| pick::matches(pattern, command)))?;
    Some(pick::no_match(pattern, (models.len() == 1).then(|| models[0])))
}
