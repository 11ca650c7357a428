//! Runs the models in `models/`. Each command has an `expect`, except in `rejected/`, where a comment marks the error.
//! A line `// flags: …` gives the options that a model needs, as `alloy run` spells them.

use std::fs;
use std::path::{Path, PathBuf};

use alloy_star::{Dialect, Error, Integers, Loader, Options};

#[test]
fn rules_of_alloy_6() {
    assert_expectations("rules");
}

#[test]
fn rules_of_alloy_4_and_alloy_star() {
    assert_expectations("alloy-star");
}

#[test]
fn features_in_combination() {
    assert_expectations("mixed");
}

#[test]
fn known_pitfalls() {
    assert_expectations("pitfalls");
}

#[test]
fn faulty_models_are_refused_at_the_marked_line() {
    for path in models("rejected") {
        let text = fs::read_to_string(&path).unwrap();
        let mut marks =
            text.lines().zip(1..).filter_map(|(line, number)| Some((number, line.split_once("// error: ")?.1)));
        let (loader, options) = settings(&text);
        let solved = loader.load(&path).and_then(|model| model.commands().next().unwrap().solve(&options));
        let Err(Error::Invalid(errors)) = solved else { panic!("{path:?} is not refused: {solved:?}") };
        let (line, message) = marks.next().expect("a marked line");
        assert_eq!(errors[0].location().unwrap().start().line, line, "{path:?}");
        assert!(errors[0].message.starts_with(message), "{path:?}: {}", errors[0]);
    }
}

fn assert_expectations(folder: &str) {
    let mut surprises = Vec::new();
    for path in models(folder) {
        let (loader, options) = settings(&fs::read_to_string(&path).unwrap());
        for command in loader.load(&path).unwrap_or_else(|error| panic!("{error}")).commands() {
            let found = command.solve(&options).map(|instance| instance.is_some());
            if found.as_ref().ok() != Some(&command.expect().expect("every command has an `expect`")) {
                surprises.push(format!("{}: {command}: {found:?}", command.location()));
            }
        }
    }
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

fn models(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new("tests/language/models").join(folder)).unwrap();
    let paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert!(!paths.is_empty());
    paths
}

fn settings(model: &str) -> (Loader, Options) {
    let mut loader = Loader::new();
    let mut options = Options::default();
    let flags = model.lines().find_map(|line| line.strip_prefix("// flags: ")).unwrap_or_default();
    match flags.split_whitespace().collect::<Vec<_>>()[..] {
        [] => {}
        ["--dialect", "6"] => loader = loader.dialect(Dialect::Alloy6),
        ["--integers", "exact"] => options.integers = Some(Integers::Exact),
        ["--no-overflow"] => options.no_overflow = true,
        ["--unrolls", limit] => options.unrolls = Some(limit.parse().unwrap()),
        _ => panic!("unknown flags `{flags}`"),
    }
    (loader, options)
}
