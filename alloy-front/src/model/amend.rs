//! A model with more than its files say: another scope, a further constraint or command, or data.

use std::sync::Arc;

use kodkod_core::{Instance, Integers};

use super::checked::Model;
use crate::command::Command;
use crate::diagnostic::{Diagnostic, Report, Severity, publish_all};
use crate::given::{self, Table};
use crate::ids::SigId;
use crate::lowering::{self, Lowered, OutsideNames, Snippet};
use crate::source::FileId;
use crate::syntax::ast::Expr;
use crate::types::{AtomsNamed, Goal, Outside, Program, SnippetChecker};
use crate::{limits, syntax};

/// The most tuples that a loosened problem may leave open.
const LOOSE_TUPLES: usize = 1 << 18;
/// The most rows that it may have constraints for.
const LOOSE_ROWS: usize = 1 << 14;

impl Model {
    /// This model with `scope`, such as `5 but 2 Node`, in place of the scope of one command.
    ///
    /// # Errors
    /// If there is no such command, or the text has a fault.
    pub fn with_scope(&self, command: usize, scope: &str) -> Result<Model, Vec<Diagnostic>> {
        self.amend("<scope>", scope, |model, file| {
            model.chain(command)?;
            let scope = syntax::parse_scope(&model.files, file, model.dialect()).map_err(only_error)?;
            let (mut program, scope) = model.checker(None).scope(&scope)?;
            for goal in &mut program.commands[command] {
                goal.scope = scope.clone();
            }
            Ok(program)
        })
    }

    /// This model with one more fact. It may name the atoms of the model's tables.
    ///
    /// # Errors
    /// If the text has a fault.
    pub fn with_fact(&self, formula: &str) -> Result<Model, Vec<Diagnostic>> {
        self.amend("<constraint>", formula, |model, file| {
            let atoms_named = |cell: &str| printed_as(cell, |name| model.given_atoms_named(name));
            let formula = model.parse_expression(file, &atoms_named)?;
            let type_of = |name: &str| model.type_of_given(name);
            let outside = Outside { type_of: &type_of, atoms_named: &atoms_named };
            let (mut program, fact) = model.checker(Some(outside)).formula(&formula)?;
            program.facts.push(fact);
            Ok(program)
        })
    }

    /// This model with one more command, such as `run show for 4`, after its own.
    ///
    /// # Errors
    /// If the text has a fault.
    pub fn with_command(&self, command: &str) -> Result<Model, Vec<Diagnostic>> {
        self.amend("<command>", command, |model, file| {
            let command = syntax::parse_command(&model.files, file, model.dialect()).map_err(only_error)?;
            let (mut program, goal) = model.checker(None).command(&command)?;
            program.commands.push(vec![goal]);
            Ok(program)
        })
    }

    /// This model with a partial instance for one command, in place of any earlier one.
    ///
    /// The tables become bounds. The scopes, and a bitwidth that the command leaves open, grow to fit them.
    ///
    /// # Errors
    /// If there is no such command, or a table does not fit the model or contradicts another.
    pub fn with_tables(&self, command: usize, tables: &[&Table]) -> Result<Model, Vec<Diagnostic>> {
        let mut model = self.clone();
        let data = self.chain(command).and_then(|chain| {
            given::resolve(&self.program, &chain[chain.len() - 1], tables, &mut model.files).map_err(only_error)
        });
        model.data = Arc::new(data.map_err(|errors| model.published(errors))?);
        Ok(model)
    }

    /// An Alloy expression or formula in the terms of `lowered`, which must come from this model.
    ///
    /// It may name given atoms and, with an `instance` of `lowered`, each atom and skolem of that.
    ///
    /// # Errors
    /// If the text has a fault.
    pub fn lower_expression(
        &self,
        lowered: &Lowered,
        instance: Option<&Instance>,
        integers: Integers,
        text: &str,
    ) -> Result<Snippet, Vec<Diagnostic>> {
        let (model, file) = self.with_file("<expression>", text)?;
        let names = OutsideNames::new(lowered, instance);
        let snippet = limits::with_ample_stack(|| {
            let type_of = |name: &str| names.get(name).map(|(_, types)| types);
            // A string is printed with bare quotes in it, and a scope on `String` makes some that no literal has.
            let is_string = |name: &str| name.starts_with('"') && name.ends_with('"') && names.get(name).is_some();
            let named =
                |name: &str| if is_string(name) { vec![name.to_owned()] } else { model.given_atoms_named(name) };
            let atoms_named = |cell: &str| printed_as(cell, named);
            let expr = model.parse_expression(file, &atoms_named)?;
            let outside = Outside { type_of: &type_of, atoms_named: &atoms_named };
            let (program, term) = model.checker(Some(outside)).expression(&expr)?;
            lowering::lower_snippet(&program, &model.files, &term, &names, integers).map_err(only_error)
        });
        snippet.map_err(|errors| model.published(errors))
    }

    /// A problem with the same answer as `lowered`, whose bounds say no more than the scope does.
    ///
    /// What `one` sigs, the hierarchy and the data say is left to constraints, so that an explanation can name it.
    /// There is none if the problem would be too large.
    pub fn loosen(&self, lowered: &Lowered) -> Option<Lowered> {
        let rows: usize = self.data.lists.iter().map(|list| list.rows.len()).sum();
        if rows > LOOSE_ROWS || lowered.loose_size() > LOOSE_TUPLES {
            return None;
        }
        let mut stage = lowered.stage.clone();
        stage.variation.is_loose = true;
        // The atoms must be those of `lowered`, though looser bounds may seem to need more.
        self.lower_as_stated(stage, None).ok()
    }

    /// Adds `text` as a file, and takes the program that `change` makes with it.
    fn amend(
        &self,
        name: &str,
        text: &str,
        change: impl FnOnce(&Model, FileId) -> Result<Program, Vec<Report>>,
    ) -> Result<Model, Vec<Diagnostic>> {
        let (mut model, file) = self.with_file(name, text)?;
        let program = limits::with_ample_stack(|| change(&model, file)).map_err(|errors| model.published(errors))?;
        model.commands = Command::all(&program, &model.files);
        model.program = Arc::new(program);
        Ok(model)
    }

    fn with_file(&self, name: &str, text: &str) -> Result<(Model, FileId), Vec<Diagnostic>> {
        if text.len() > limits::FILE_BYTES {
            return Err(vec![Diagnostic::new(Severity::Error, "the text is larger than a model may be")]);
        }
        let mut model = self.clone();
        let file = model.files.add(name.into(), text.to_owned(), false);
        Ok((model, file))
    }

    fn checker<'a>(&'a self, outside: Option<Outside<'a>>) -> SnippetChecker<'a> {
        self.environment.checker(&self.program, &self.files, outside)
    }

    fn chain(&self, command: usize) -> Result<&[Goal], Vec<Report>> {
        let missing = || only_error(Report::without_place(format!("the model has no command {command}")));
        self.program.commands.get(command).map(Vec::as_slice).ok_or_else(missing)
    }

    fn parse_expression(&self, file: FileId, atoms_named: AtomsNamed) -> Result<Expr, Vec<Report>> {
        syntax::parse_expression(&self.files, file, self.dialect(), &|name| !atoms_named(name).is_empty())
            .map_err(only_error)
    }

    /// The given atoms with this name. If unrelated sigs have one each, they are told apart as `Sig$name`.
    fn given_atoms_named(&self, name: &str) -> Vec<String> {
        let atoms = &self.data.atoms;
        let is_meant = |key: &str| atoms.find(&self.program, key).is_some_and(|atom| *atoms.all[atom].name == *name);
        if atoms.all.is_empty() {
            return Vec::new();
        }
        if is_meant(name) {
            return vec![name.to_owned()];
        }
        let families = self.program.sigs.iter().filter(|sig| sig.is_top_level());
        families.map(|sig| format!("{}${name}", sig.name)).filter(|key| is_meant(key)).collect()
    }

    fn type_of_given(&self, name: &str) -> Option<Vec<Vec<SigId>>> {
        let atom = &self.data.atoms.all[self.data.atoms.find(&self.program, name)?];
        Some(vec![vec![atom.sig()]])
    }

    fn published(&self, errors: Vec<Report>) -> Vec<Diagnostic> {
        publish_all(errors, Severity::Error, &self.files)
    }
}

/// The atoms that are printed as `cell`. A backslash in it may be part of a name, or start an escape.
fn printed_as(cell: &str, named: impl Fn(&str) -> Vec<String>) -> Vec<String> {
    let atoms = named(cell);
    if atoms.is_empty() && cell.contains('\\') { named(&syntax::unescaped(cell)) } else { atoms }
}

fn only_error(error: Report) -> Vec<Report> {
    vec![error]
}
