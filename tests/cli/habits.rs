//! `--scope`, `--eval`, `--watch`, Ctrl-C and completions.

use serde_json::json;

use crate::support::{Folder, PIGEONS, alloy_with, assert_text, run};

#[test]
fn scope_replaces_that_of_each_command() {
    let model = "sig A {}  check small { #A < 4 } for 2";
    assert_eq!(["", "--scope 4", "--scope '3 but 5 A'"].map(|flags| run(model, flags).status), [0, 1, 1]);
    assert_eq!(run(model, "--scope '3 B'").status, 2);
}

#[test]
fn eval_prints_values_in_place_of_tables() {
    let model = "sig A { f: A }  run { f = A <: iden } for exactly 2 A";
    let output = run(model, "--eval '#A' -e 'some f' -e 'A$0.f'");
    assert_text(&output.stdout, "run run$1: found an instance ([..])\n#A = 2\nsome f = true\nA$0.f = {A$0}");
    let row = run(model, "--eval '#A' --json").row();
    assert_eq!(row["instances"][0]["evaluations"], json!([{"expression": "#A", "value": 2}]));
    assert_eq!(run(model, "--eval B").status, 2);
}

#[test]
fn watch_follows_the_modules_that_a_model_opens() {
    let folder = Folder::with(&[("m.als", b"open part  check { some A }"), ("part.als", b"one sig A {}")]);
    let mut watcher = folder.start("run m.als --watch");
    watcher.wait_for("no counterexample");
    folder.write("part.als", "lone sig A {}");
    watcher.wait_for("found a counterexample");
    folder.write("part.als", "sig");
    watcher.wait_for("error");
    folder.write("part.als", "some sig A {} ");
    watcher.wait_for("no counterexample");
}

#[test]
fn watch_sees_a_missing_module_appear() {
    let folder = Folder::with(&[("m.als", b"open lib/part  check { some A }")]);
    let mut watcher = folder.start("run m.als --watch");
    watcher.wait_for("cannot find the module");
    folder.write("lib/part.als", "one sig B {}");
    watcher.wait_for("nothing named `A`");
    folder.write("lib/part.als", "some sig A {}");
    watcher.wait_for("no counterexample");
}

#[test]
fn a_change_cancels_a_long_search() {
    let folder = Folder::with(&[("m.als", PIGEONS.as_bytes())]);
    let mut watcher = folder.start("run m.als --watch --verbose");
    watcher.wait_for("solving");
    folder.write("m.als", "run quick {}");
    watcher.wait_for("run quick: found");
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_results_so_far() {
    let folder = Folder::with(&[("m.als", PIGEONS.replace("run crowded", "run quick {}\nrun crowded").as_bytes())]);
    let mut alloy = folder.start("run m.als --jobs 1 --verbose --output results.json");
    alloy.wait_for("[crowded] solving");
    assert_eq!(alloy.interrupt(), Some(130));
    let results = folder.read("results.json");
    let rows: Vec<serde_json::Value> = results.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((&rows[0]["outcome"], &rows[1]["stopped"]["reason"]), (&json!("sat"), &json!("cancelled")));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let output = alloy_with(&[], &format!("completions {shell}"));
        assert!(output.status == 0 && output.stdout.contains("no-overflow"), "{shell}");
    }
}
