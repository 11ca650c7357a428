//! Evaluating Alloy text on an instance.

use std::fmt;

use alloy_front::{Diagnostic, Location, Lowered, Severity, Snippet, SnippetTerm, Suspects};
use kodkod_core::{Formula, IntExpr, Integers, Problem};
use serde::Serialize;

use crate::error::Error;
use crate::instance::{Instance, Naming, Tuples};
use crate::search::Options;

/// What an expression comes to. It displays as in Alloy's evaluator, and serializes without a tag.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// The truth of a formula.
    Bool(bool),
    /// A count, a sum or the result of arithmetic.
    Int(i64),
    /// A set or relation.
    Tuples(Tuples),
    /// An exact number that does not fit in 64 bits, in decimal. It serializes as a string.
    LargeInt(String),
}

impl Value {
    /// The truth, if this is that of a formula.
    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(truth) = self { Some(*truth) } else { None }
    }

    /// The number, if this is one or the set of just one.
    pub fn as_int(&self) -> Option<i64> {
        match (self, self.as_tuples().map(Tuples::atoms)) {
            (Value::Int(number), _) => Some(*number),
            (_, Some([atom])) => atom.as_int(),
            _ => None,
        }
    }

    /// The tuples, if this is a set or relation.
    pub fn as_tuples(&self) -> Option<&Tuples> {
        if let Value::Tuples(tuples) = self { Some(tuples) } else { None }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Bool(truth)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(truth) => truth.fmt(f),
            Value::Int(number) => number.fmt(f),
            Value::Tuples(tuples) => tuples.fmt(f),
            Value::LargeInt(digits) => digits.fmt(f),
        }
    }
}

impl Instance {
    /// The value of an Alloy expression or formula in the first state. It may name atoms and skolems.
    ///
    /// ```
    /// let model = alloy_star::Model::parse("sig Node { next: one Node }  run ring { Node in Node.next } for exactly 3 Node")?;
    /// let ring = model.command("ring")?.solve(&Default::default())?.expect("there are rings");
    /// assert_eq!(ring.evaluate("#Node$0.next")?.as_int(), Some(1));
    /// # Ok::<(), alloy_star::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault, or [`Error::Limit`] if the value is too large.
    pub fn evaluate(&self, text: &str) -> Result<Value, Error> {
        self.evaluate_at(text, 0)
    }

    /// As [`Instance::evaluate`], at a position of the trace. Positions past the last state go round the loop.
    ///
    /// # Errors
    /// As for [`Instance::evaluate`].
    pub fn evaluate_at(&self, text: &str, position: usize) -> Result<Value, Error> {
        self.evaluate_with(text, position, &Options::default())
    }

    /// As [`Instance::evaluate_at`], within the time-out, the memory limit and the cancellation handle of `options`.
    ///
    /// # Errors
    /// As for [`Instance::evaluate`], or if the evaluation is cut short.
    pub fn evaluate_with(&self, text: &str, position: usize, options: &Options) -> Result<Value, Error> {
        self.value_within(text, position, self.lowered().problem().integers, options)
    }

    /// As [`Instance::evaluate_with`], with a warning if the value would be another without integer wrap-around,
    /// or may rest on an exact number that has no atom.
    ///
    /// # Errors
    /// As for [`Instance::evaluate_with`].
    pub fn evaluate_with_warnings(
        &self,
        text: &str,
        position: usize,
        options: &Options,
    ) -> Result<(Value, Vec<Diagnostic>), Error> {
        let value = self.evaluate_with(text, position, options)?;
        if self.lowered().problem().integers == Integers::Exact {
            return Ok((value, Vec::from_iter(self.missing_atom_warning(text, options)?)));
        }
        let (message, label) = match self.value_within(text, position, Integers::Exact, options) {
            Ok(exact) if exact == value || exact.as_int().is_some_and(|number| value.as_int() == Some(number)) => {
                return Ok((value, Vec::new()));
            }
            Ok(Value::Tuples(_)) => ("this value depends on integer wrap-around", String::new()),
            Ok(exact) => ("this value depends on integer wrap-around", format!("with exact integers it is {exact}")),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(_) => ("this value may depend on integer wrap-around", String::new()),
        };
        let warning = Diagnostic::new(Severity::Warning, message)
            .with_label(Location::of_text("<expression>", text), label)
            .with_note(format!(
                "integers have {} bits here; `--integers exact` computes without wrap-around",
                self.lowered().problem().bitwidth
            ));
        Ok((value, vec![warning]))
    }

    fn missing_atom_warning(&self, text: &str, options: &Options) -> Result<Option<Diagnostic>, Error> {
        let suspects = self.within_limits(text, options, Instance::numbers_without_atoms)?;
        Ok(suspects.map(|suspects| {
            let label = match suspects.extreme() {
                Some(extreme) => format!("a number that is used as a set may reach {extreme}"),
                None => "a number that is used as a set may be very large".to_owned(),
            };
            Diagnostic::new(Severity::Warning, "this value may depend on a number that has no atom")
                .with_label(Location::of_text("<expression>", text), label)
                .with_note("such a number is empty as a set; try a larger scope on `Int` with `--integers exact`")
        }))
    }

    fn numbers_without_atoms(&self, text: &str, options: &hol::Options) -> Result<Option<Suspects>, Error> {
        let (Snippet { term, constants, .. }, found) = self.prepared(text, Integers::Exact, options)?;
        let mut problem = self.lowered().problem().clone();
        problem.bounds.extend(&constants)?;
        problem.constraints = vec![match term {
            SnippetTerm::Formula(formula) => formula,
            SnippetTerm::Relation(relation) => relation.some(),
            SnippetTerm::Number(number) | SnippetTerm::Choice { number, .. } => number.less_than(&IntExpr::constant(0)),
        }];
        Ok(Suspects::without_atoms_in(&problem, &found))
    }

    fn value_within(&self, text: &str, position: usize, integers: Integers, options: &Options) -> Result<Value, Error> {
        self.within_limits(text, options, move |instance, text, limits| {
            instance.value_of(text, position, integers, limits)
        })
    }

    /// What `work` makes of `text`, within the time-out, the memory limit and the cancellation handle of `options`.
    fn within_limits<T: Send + 'static>(
        &self,
        text: &str,
        options: &Options,
        work: impl FnOnce(&Instance, &str, &hol::Options) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let instance = self.clone();
        let text = text.to_owned();
        let limits = Options {
            max_memory: options.max_memory,
            cancellation: options.cancellation.clone(),
            ..Options::default()
        };
        options.watchdog().run(move |deadline| {
            let options = limits.for_solving(instance.found().universe(), deadline);
            work(&instance, &text, &options)
        })
    }

    /// The meaning of `text`, and the engine's instance with the constants that it mentions.
    fn prepared(
        &self,
        text: &str,
        integers: Integers,
        options: &hol::Options,
    ) -> Result<(Snippet, kodkod_core::Instance), Error> {
        let snippet = self.command().checked().lower_expression(self.lowered(), Some(self.found()), integers, text);
        let snippet = snippet.map_err(Error::Invalid)?;
        let mut found = self.found().clone();
        found.set_limits(&options.engine);
        found.set_integers(integers);
        for constant in snippet.constants.relations() {
            found.set(constant, snippet.constants.lower(constant).cloned());
        }
        Ok((snippet, found))
    }

    fn value_of(
        &self,
        text: &str,
        position: usize,
        integers: Integers,
        options: &hol::Options,
    ) -> Result<Value, Error> {
        let (Snippet { term, constants, .. }, found) = self.prepared(text, integers, options)?;
        Ok(match term {
            SnippetTerm::Number(number) => value_of_number(&found, &number, position)?,
            SnippetTerm::Choice { is_number, number, .. } if found.holds(&is_number, position)? => {
                value_of_number(&found, &number, position)?
            }
            SnippetTerm::Relation(relation) | SnippetTerm::Choice { relation, .. } => {
                let tuples = found.evaluate(&relation, position)?;
                Value::Tuples(Naming::of(self.lowered(), &found).tuples(&tuples))
            }
            SnippetTerm::Formula(formula) => Value::Bool(match found.holds(&formula, position) {
                Err(kodkod_core::Error::Limit(_)) if found.state_count() == 1 && position == 0 => {
                    let mut problem = Problem::new(constants);
                    problem.integers = integers;
                    holds_by_solving(self.lowered(), &found, problem, formula, options)?
                }
                truth => truth?,
            }),
        })
    }
}

fn value_of_number(found: &kodkod_core::Instance, number: &IntExpr, position: usize) -> Result<Value, Error> {
    let digits = found.evaluate_digits(number, position)?;
    Ok(digits.parse().map_or(Value::LargeInt(digits), Value::Int))
}

/// For a quantifier over more sets than the evaluator would try.
fn holds_by_solving(
    lowered: &Lowered,
    found: &kodkod_core::Instance,
    mut problem: Problem,
    formula: Formula,
    options: &hol::Options,
) -> Result<bool, Error> {
    for relation in lowered.problem().bounds.relations() {
        if let Some(value) = found.tuples(relation, 0) {
            problem.bounds.bound_exactly(relation, value.clone())?;
        }
    }
    problem.bitwidth = lowered.problem().bitwidth;
    problem.constraints = vec![formula];
    Ok(hol::solver(&problem, options)?.next_instance(&kodkod_core::Change::Any)?.is_some())
}
