//! The library, as a program that embeds it sees it.

mod amending;
mod control;
mod data;
mod enumeration;
mod explaining;
mod instances;
mod loading;
mod pictures;
mod stack;
mod util;
mod xml;

use alloy_star::{Command, Instance, Model, Options};

/// The first command of a model.
fn command(model: &str) -> Command {
    Model::parse(model).unwrap().commands().next().unwrap()
}

/// The first instance of the first command of a model.
fn instance(model: &str) -> Instance {
    command(model).solve(&Options::default()).unwrap().expect("an instance")
}
