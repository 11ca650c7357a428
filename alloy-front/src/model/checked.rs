//! A model as its files state it, and the stages of its commands.

use std::path::Path;
use std::sync::Arc;

use kodkod_core::Instance;

use crate::command::Command;
use crate::diagnostic::{Diagnostic, Failure, Severity, publish_all};
use crate::given::GivenData;
use crate::ids::{FieldId, SigId};
use crate::lowering::{self, LowerOptions, Lowered, Stage};
use crate::scopes::{self, DialectChoice, Variation};
use crate::source::{Files, Location, Sources};
use crate::syntax::Dialect;
use crate::syntax::ast::CommandKind;
use crate::types::{self, Checked, Environment, Field, Goal, Ordering, Program, Sig};
use crate::{limits, modules};

/// A type-checked model.
#[derive(Clone)]
pub struct Model {
    pub(super) program: Arc<Program>,
    pub(super) environment: Arc<Environment>,
    pub(super) data: Arc<GivenData>,
    pub(super) files: Files,
    pub(super) dialect_choice: DialectChoice,
    pub(super) commands: Vec<Command>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// Why a model did not load, with the files that its errors point into.
pub(super) struct Unreadable {
    pub(super) failure: Failure,
    pub(super) files: Files,
}

impl Model {
    pub(super) fn read(path: &Path, sources: &dyn Sources, dialect_choice: DialectChoice) -> Result<Self, Unreadable> {
        let mut files = Files::default();
        let (modules, names, failure) = modules::load(path, sources, dialect_choice.dialect, &mut files);
        let checked = match failure {
            Some(failure) => Err(failure),
            None => types::check(modules, names, &files),
        };
        let Checked { program, environment, warnings } = match checked {
            Ok(checked) => checked,
            Err(failure) => return Err(Unreadable { failure, files }),
        };
        Ok(Self {
            commands: Command::all(&program, &files),
            warnings: publish_all(warnings, Severity::Warning, &files),
            program: Arc::new(program),
            environment: Arc::new(environment),
            data: Arc::default(),
            files,
            dialect_choice,
        })
    }

    /// The dialect that it was read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect_choice.dialect
    }

    /// Its warnings, after a note if it turned out to be Alloy 4.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The whole text of each file. The root comes first.
    pub fn sources(&self) -> impl Iterator<Item = Location> {
        self.files.all()
    }

    /// The commands of the root module. If it has none, there is one named `Default` that asks for any instance.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// All sigs: the built-in ones, those of each module, and any meta sigs.
    pub fn sigs(&self) -> &[Sig] {
        &self.program.sigs
    }

    /// One sig.
    ///
    /// # Panics
    /// If the id is of another model.
    pub fn sig(&self, id: SigId) -> &Sig {
        self.program.sig(id)
    }

    /// All fields.
    pub fn fields(&self) -> &[Field] {
        &self.program.fields
    }

    /// One field.
    ///
    /// # Panics
    /// If the id is of another model.
    pub fn field(&self, id: FieldId) -> &Field {
        self.program.field(id)
    }

    /// Each use of `util/ordering`, those of enums included.
    pub fn orderings(&self) -> &[Ordering] {
        &self.program.orderings
    }

    /// The problem that a command asks to solve, or the first of them if it [is staged](Command::is_staged).
    ///
    /// # Errors
    /// If there is no such command, its scope is at fault, it reaches a recursive call, or it passes a limit.
    pub fn lower(&self, command: usize, options: &LowerOptions) -> Result<Lowered, Diagnostic> {
        if command >= self.commands.len() {
            return Err(Diagnostic::new(Severity::Error, format!("the model has no command {command}")));
        }
        self.lower_stage(Stage { command, link: 0, variation: Variation::default(), options: options.clone() }, None)
    }

    /// The problem to solve after `solved`, given what was `found` for it, or nothing if the command is finished.
    ///
    /// A command has several stages if its scope grows (`for 2..5 Node`) or it is a chain (`run a => run b`).
    /// A `check` goes on until a counterexample. A `run` goes on while it finds instances, each of which extends the
    /// one before. The command's answer is the last instance found in any stage.
    ///
    /// # Errors
    /// As for [`lower`](Self::lower).
    pub fn next_stage(&self, solved: &Lowered, found: Option<&Instance>) -> Result<Option<Lowered>, Diagnostic> {
        let Stage { command, link, variation: Variation { round, .. }, .. } = solved.stage;
        let chain = &self.program.commands[command];
        let is_finished = match chain[link].kind {
            CommandKind::Run => found.is_none(),
            CommandKind::Check => found.is_some(),
        };
        if is_finished {
            return Ok(None);
        }
        let mut stage = Stage { variation: Variation::default(), ..solved.stage.clone() };
        if round < scopes::growth_steps(&self.program, &chain[link]) {
            stage.variation.round = round + 1;
        } else if link + 1 < chain.len() {
            stage.link += 1;
        } else {
            return Ok(None);
        }
        self.lower_stage(stage, found.map(|instance| (solved, instance))).map(Some)
    }

    pub(super) fn lower_stage(
        &self,
        mut stage: Stage,
        earlier: Option<(&Lowered, &Instance)>,
    ) -> Result<Lowered, Diagnostic> {
        let mut lowered = self.lower_as_stated(stage.clone(), earlier)?;
        if let Some(numbers) = self.further_atoms(&lowered) {
            stage.variation.numbers = Some(numbers);
            lowered = self.lower_as_stated(stage, earlier)?;
        }
        self.warn_of_large_numbers(&mut lowered);
        Ok(lowered)
    }

    pub(super) fn goal(&self, stage: &Stage) -> &Goal {
        &self.program.commands[stage.command][stage.link]
    }

    pub(super) fn lower_as_stated(
        &self,
        stage: Stage,
        earlier: Option<(&Lowered, &Instance)>,
    ) -> Result<Lowered, Diagnostic> {
        let goal = self.goal(&stage);
        let lower = || {
            let scopes = scopes::compute(&self.program, goal, &self.data, stage.variation, self.dialect_choice)?;
            lowering::lower(&self.program, &self.files, goal, &Arc::new(scopes), stage, earlier)
        };
        limits::with_ample_stack(lower).map_err(|error| error.publish(Severity::Error, &self.files))
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Model").field("commands", &self.commands).finish_non_exhaustive()
    }
}
