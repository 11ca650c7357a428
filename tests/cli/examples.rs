//! The example models, and the terminal sessions in the manual.

use std::fs;

use crate::support::{Output, alloy, assert_text};

#[test]
fn every_example_meets_its_expects_without_a_warning() {
    let models: Vec<_> = fs::read_dir("examples/models").unwrap().flatten().collect();
    assert!(!models.is_empty());
    for model in models {
        let output = Output::of(alloy().args(["run", "--json"]).arg(model.path()));
        assert_eq!((output.status, output.stderr.as_str()), (0, ""), "{model:?}: {}", output.stdout);
        assert!(output.column("expect").iter().all(|expect| expect.is_number()), "{model:?}");
    }
}

/// Each `console` block is a command, `$ alloy …` or `$ echo '…' | alloy …` (or `printf`), and then all that it prints.
#[test]
fn the_manual_shows_true_output() {
    let pages = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path()).chain(["README.md".into()]);
    let pages = pages.filter(|page| page.extension().is_some_and(|extension| extension == "md"));
    let manual: String = pages.map(|page| fs::read_to_string(page).unwrap()).collect();
    let sessions: Vec<_> = manual.split("```console\n$ ").skip(1).filter_map(|rest| rest.split_once("```")).collect();
    assert!(!sessions.is_empty());
    for (session, _) in sessions {
        let (command, expected) = session.split_once('\n').unwrap();
        let words = shlex::split(command).unwrap();
        let command = match words.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
            ["alloy", arguments @ ..] => alloy().args(arguments),
            ["echo" | "printf", input, "|", "alloy", arguments @ ..] => {
                alloy().args(arguments).stdin(input.replace("\\n", "\n"))
            }
            _ => panic!("cannot run {command}"),
        };
        let actual = Output::of(command.stderr_to_stdout()).stdout;
        assert_text(&with_slashes(&actual), &with_slashes(&without_measurements(expected)));
    }
}

fn with_slashes(text: &str) -> String {
    text.replace(std::path::MAIN_SEPARATOR, "/")
}

/// Lets times, and the `stats` that end a JSON line, be anything.
fn without_measurements(text: &str) -> String {
    let line = |line: &str| match (line.split_once("\"stats\":"), line.rsplit_once('(')) {
        (Some((start, _)), _) => format!("{start}[..]\n"),
        (_, Some((start, time))) if time.ends_with(" ms)") => format!("{start}([..]s)\n"),
        _ => format!("{line}\n"),
    };
    text.lines().map(line).collect()
}
