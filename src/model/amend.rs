//! Commands with more than the model says: another scope, further constraints, or data.

use std::sync::Arc;

use alloy_front::{Diagnostic, Location, LowerOptions, Lowered, Table};
use kodkod_core::Formula;

use super::Model;
use super::command::Command;
use super::terms::Terms;
use crate::error::Error;
use crate::thread;

type Builder = Arc<dyn Fn(&mut Terms) -> Result<Formula, Error> + Send + Sync>;

/// A command's own copy of its model.
#[derive(Clone)]
pub(super) struct Amended {
    pub(super) checked: alloy_front::Model,
    tables: Vec<Arc<Table>>,
    built: Vec<(Builder, Location)>,
}

impl Model {
    /// A command that the model does not have, such as `run show for 4`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault.
    pub fn parse_command(&self, text: &str) -> Result<Command, Error> {
        let checked = thread::run(|| self.checked().with_command(text))?.map_err(Error::Invalid)?;
        let amended = Amended { checked, tables: Vec::new(), built: Vec::new() };
        Ok(Command { model: self.clone(), index: self.commands().len(), amended: Some(Arc::new(amended)) })
    }
}

impl Command {
    /// This command with another scope, such as `5 but 2 Node`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault.
    pub fn with_scope(&self, scope: &str) -> Result<Command, Error> {
        self.amend(|amended| amended.checked.with_scope(self.index, scope))
    }

    /// This command with a further fact, in Alloy. It may name the atoms of data that was given before.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault.
    pub fn with_constraint(&self, formula: &str) -> Result<Command, Error> {
        self.amend(|amended| amended.checked.with_fact(formula))
    }

    /// This command with a further fact, built in Rust when the command is solved. A fault in it is an error then.
    ///
    /// ```
    /// use alloy_star::{Model, Options};
    ///
    /// let show = Model::parse("sig Node { edge: set Node }  run show { some edge }")?.command("show")?;
    /// let loopless = show.with_formula(|terms| {
    ///     let edge = terms.relation("edge")?;
    ///     Ok(terms.relation("Node")?.all(|node| !node.subset_of(&node.join(&edge))))
    /// });
    /// let instance = loopless.solve(&Options::default())?.expect("two nodes will do");
    /// assert_eq!(instance.evaluate("no edge & iden")?, true.into());
    /// # Ok::<(), alloy_star::Error>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub fn with_formula(
        &self,
        build: impl Fn(&mut Terms) -> Result<Formula, Error> + Send + Sync + 'static,
    ) -> Command {
        let origin = Location::of_text("<formula>", format!("the formula built at {}", std::panic::Location::caller()));
        let mut amended = self.amended();
        amended.built.push((Arc::new(build), origin));
        Command { amended: Some(Arc::new(amended)), ..self.clone() }
    }

    /// This command within further tables of data.
    pub(crate) fn with_tables(&self, tables: &[Arc<Table>]) -> Result<Command, Error> {
        self.amend(|amended| {
            amended.tables.extend_from_slice(tables);
            amended.checked.with_tables(self.index, &amended.tables.iter().map(Arc::as_ref).collect::<Vec<_>>())
        })
    }

    fn amended(&self) -> Amended {
        let plain = || Amended { checked: self.checked().clone(), tables: Vec::new(), built: Vec::new() };
        self.amended.as_deref().map_or_else(plain, Amended::clone)
    }

    fn amend(
        &self,
        change: impl FnOnce(&mut Amended) -> Result<alloy_front::Model, Vec<Diagnostic>> + Send,
    ) -> Result<Command, Error> {
        let mut amended = self.amended();
        amended.checked = thread::run(|| change(&mut amended))?.map_err(Error::Invalid)?;
        Ok(Command { amended: Some(Arc::new(amended)), ..self.clone() })
    }

    pub(crate) fn tables(&self) -> impl Iterator<Item = &Table> {
        self.amended.iter().flat_map(|amended| &amended.tables).map(Arc::as_ref)
    }

    /// The first problem that the command poses.
    pub(crate) fn lower(&self, options: &LowerOptions) -> Result<Lowered, Error> {
        self.with_built(self.checked().lower(self.index, options)?)
    }

    /// The problem that follows `solved`, if any.
    pub(crate) fn next_stage(
        &self,
        solved: &Lowered,
        found: Option<&kodkod_core::Instance>,
    ) -> Result<Option<Lowered>, Error> {
        self.checked().next_stage(solved, found)?.map(|next| self.with_built(next)).transpose()
    }

    /// Adds the formulas that are built in Rust.
    pub(crate) fn with_built(&self, mut lowered: Lowered) -> Result<Lowered, Error> {
        for (build, origin) in self.amended.iter().flat_map(|amended| &amended.built) {
            let mut terms = Terms::new(self, &lowered);
            let formula = build(&mut terms)?;
            let constants = terms.constants;
            lowered.require(&constants, formula, origin.clone())?;
        }
        Ok(lowered)
    }
}
