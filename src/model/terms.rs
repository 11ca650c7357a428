//! The model's names as terms, for formulas that are built in Rust.

use std::fmt;

use alloy_front::{Diagnostic, Location, Lowered, Severity, SnippetTerm};
use kodkod_core::{Bounds, Expr, Formula};

use super::command::Command;
use crate::error::Error;

/// Turns the model's names, or any Alloy text, into terms to build on. See [`Command::with_formula`].
pub struct Terms<'a> {
    command: &'a Command,
    lowered: &'a Lowered,
    pub(crate) constants: Bounds,
}

impl<'a> Terms<'a> {
    pub(crate) fn new(command: &'a Command, lowered: &'a Lowered) -> Terms<'a> {
        Terms { command, lowered, constants: Bounds::new(lowered.problem().bounds.universe().clone()) }
    }

    /// A sig, a field, a given atom, or any other expression for a set of tuples.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault or is a formula.
    pub fn relation(&mut self, text: &str) -> Result<Expr, Error> {
        match self.term(text)? {
            SnippetTerm::Relation(relation) | SnippetTerm::Choice { relation, .. } => Ok(relation),
            SnippetTerm::Number(number) => Ok(number.to_atom()),
            _ => Err(wrong_kind(text, "a set or relation")),
        }
    }

    /// A call of a pred, or any other formula.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault or is no formula.
    pub fn formula(&mut self, text: &str) -> Result<Formula, Error> {
        match self.term(text)? {
            SnippetTerm::Formula(formula) => Ok(formula),
            _ => Err(wrong_kind(text, "a formula")),
        }
    }

    fn term(&mut self, text: &str) -> Result<SnippetTerm, Error> {
        let integers = self.lowered.problem().integers;
        let snippet =
            self.command.checked().lower_expression(self.lowered, None, integers, text).map_err(Error::Invalid)?;
        self.constants.extend(&snippet.constants)?;
        Ok(snippet.term)
    }
}

impl fmt::Debug for Terms<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terms").field("command", self.command).finish_non_exhaustive()
    }
}

fn wrong_kind(text: &str, wanted: &str) -> Error {
    let place = Location::of_text("<expression>", text);
    Diagnostic::new(Severity::Error, format!("this must be {wanted}")).with_label(place, "").into()
}
