//! Several models in one run, the summary, and `--junit`.

use serde_json::json;

use crate::support::{Folder, PIGEONS, assert_text};

fn models() -> Folder {
    Folder::with(&[
        ("m/a.als", b"one sig A {}\nrun fine {}\ncheck wrong { no A }"),
        ("m/deep/b.als", b"sig B {} fact { some C }"),
        ("m/literate.md", b"---\ntitle: x\n---\n```alloy\ncheck holds { no none }\n```\n"),
        ("m/README.md", b"```alloy\nsig\n```\n"),
        ("m/.hidden/c.als", b"not a model"),
    ])
}

#[test]
fn a_folder_is_searched_and_summed_up() {
    let output = models().alloy("run m");
    let expected = "
m/a.als
run fine: found an instance ([..])

check wrong: found a counterexample ([..])


m/deep/b.als

m/literate.md
check holds: no counterexample within the scope ([..])

m/a.als: check wrong: found 1 counterexample
m/deep/b.als: load: [..]`C`[..]
3 models: 2 as expected, 1 not as expected, 0 cut short, 1 error ([..])";
    assert_eq!(output.status, 2);
    assert_text(&output.stdout.replace('\\', "/"), expected);
}

#[test]
fn json_stays_one_line_to_a_command() {
    let output = models().alloy("run m/literate.md m/a.als --json");
    assert_eq!(output.column("file"), ["m/literate.md", "m/a.als", "m/a.als"]);
    assert!(output.stderr.contains("2 models: 2 as expected"), "{}", output.stderr);
}

#[test]
fn a_pattern_has_to_match_in_one_of_the_models() {
    let output = models().alloy("run m/a.als m/literate.md --json -c holds");
    assert_eq!((output.status, output.column("name")), (0, vec![json!("holds")]));
    assert_eq!(models().alloy("run m/a.als m/literate.md -c holds -c lost").status, 2);
}

#[test]
fn lint_takes_folders_too() {
    assert_eq!(models().alloy("lint m").stdout.lines().count(), 3);
}

#[test]
fn junit_has_a_case_for_each_command() {
    let folder = models();
    folder.write("m/pigeons.als", PIGEONS);
    folder.alloy("run m --timeout 2 --junit out/report.xml");
    let text = folder.read("out/report.xml");
    let report = roxmltree::Document::parse(&text).unwrap();
    let totals = ["tests", "failures", "errors"].map(|key| report.root_element().attribute(key).unwrap());
    assert_eq!(totals, ["5", "1", "2"]);
    let cases = report.descendants().filter(|node| node.has_tag_name("testcase"));
    let cases =
        cases.map(|it| (it.attribute("name").unwrap(), it.first_element_child().map(|it| it.tag_name().name())));
    let expected = [
        ("run fine", None),
        ("check wrong", Some("failure")),
        ("load", Some("error")),
        ("check holds", None),
        ("run crowded", Some("error")),
    ];
    assert_eq!(cases.collect::<Vec<_>>(), expected);
}

#[test]
fn junit_keeps_a_counterexample_as_text() {
    let model = "one sig A { s: String }  check { A.s != \"</failure>&\u{1}\u{ffff}\" }";
    let folder = Folder::with(&[("a&b.als", model.as_bytes())]);
    folder.alloy("run a&b.als --junit report.xml");
    let text = folder.read("report.xml");
    let report = roxmltree::Document::parse(&text).unwrap();
    let failure = report.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert!(failure.text().unwrap().contains("</failure>&"), "{text}");
    assert_eq!(failure.parent().unwrap().attribute("classname"), Some("a&b.als"));
}

/// Only the threads that run commands side by side have the default stack, and no system has room for one this large.
#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn commands_run_in_turn_if_the_system_refuses_threads() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("m.als");
    std::fs::write(&model, "sig A {}  run first {}  run second {}  run third {}").unwrap();
    let command = crate::support::alloy().env("RUST_MIN_STACK", (1_u64 << 60).to_string());
    let output = crate::support::Output::of(command.args(["run", "--json", "--jobs", "3"]).arg(model));
    assert_eq!(output.status, 0, "{}", output.stderr);
    assert_eq!(output.column("name"), ["first", "second", "third"]);
}
