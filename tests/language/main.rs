//! The Alloy language, rule by rule. Most tests are the models in `models/`, which state their own outcomes.

mod dialects;
mod errors;
mod habits;
mod instances;
mod outcomes;
mod overloading;
mod text;
mod values;
mod warnings;

use alloy_star::{Diagnostic, Error, Instance, Model, Options};

/// The errors of a model that must not load.
fn errors(model: &str) -> Vec<Diagnostic> {
    match Model::parse(model) {
        Err(Error::Invalid(errors)) => errors,
        other => panic!("expected errors in {model:?}, got {other:?}"),
    }
}

/// The only error of a model.
fn error(model: &str) -> Diagnostic {
    let [error] = errors(model).try_into().expect("one error");
    error
}

/// What the first command of a model finds.
fn solve(model: &str) -> Option<Instance> {
    Model::parse(model).unwrap().commands().next().unwrap().solve(&Options::default()).unwrap()
}

/// The text that each label of a diagnostic points at, with the label's message.
fn labels(diagnostic: &Diagnostic) -> Vec<(&str, &str)> {
    diagnostic.labels.iter().map(|label| (label.location.text(), label.message.as_str())).collect()
}
