//! Evaluating Alloy text on an instance.

use std::fmt;

use alloy_front::{Lowered, Snippet, SnippetTerm};
use kodkod_core::{Formula, Problem};
use serde::Serialize;

use super::{Instance, Naming, Tuples};
use crate::{Error, Options};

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
        let (instance, text) = (self.clone(), text.to_owned());
        let limits = Options {
            max_memory: options.max_memory,
            cancellation: options.cancellation.clone(),
            ..Options::default()
        };
        options.watchdog().run(move |deadline| {
            instance.value_of(&text, position, &limits.for_solving(instance.found.universe(), deadline))
        })
    }

    fn value_of(&self, text: &str, position: usize, options: &hol::Options) -> Result<Value, Error> {
        let snippet = self.command.checked().lower_expression(&self.lowered, Some(&self.found), text);
        let Snippet { term, constants, .. } = snippet.map_err(Error::Invalid)?;
        let mut found = (*self.found).clone();
        found.set_limits(&options.engine);
        constants.relations().for_each(|constant| found.set(constant, constants.lower(constant).cloned()));
        Ok(match term {
            SnippetTerm::Number(number) => Value::Int(found.evaluate_int(&number, position)?),
            SnippetTerm::Relation(relation) => {
                Value::Tuples(Naming::of(&self.lowered, &found).tuples(&found.evaluate(&relation, position)?))
            }
            SnippetTerm::Formula(formula) => Value::Bool(match found.holds(&formula, position) {
                Err(kodkod_core::Error::Limit(_)) if found.state_count() == 1 && position == 0 => {
                    holds_by_solving(&self.lowered, &found, Problem::new(constants), formula, options)?
                }
                truth => truth?,
            }),
        })
    }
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
        found.tuples(relation, 0).map_or(Ok(()), |value| problem.bounds.bound_exactly(relation, value.clone()))?;
    }
    (problem.bitwidth, problem.constraints) = (lowered.problem().bitwidth, vec![formula]);
    Ok(hol::solver(&problem, options)?.next_instance(&kodkod_core::Change::Any)?.is_some())
}
