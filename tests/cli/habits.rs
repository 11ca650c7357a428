//! `--scope`, `--eval`, `--watch`, signals and completions.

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
mod signals {
    use std::process::Command;

    use super::*;
    use crate::support::ALLOY;

    const STATUSES: [(&str, i32); 3] = [("INT", 130), ("TERM", 143), ("HUP", 129)];

    fn folder() -> Folder {
        Folder::with(&[("m.als", PIGEONS.replace("run crowded", "run quick {}\nrun crowded").as_bytes())])
    }

    #[test]
    fn each_keeps_the_results_so_far() {
        for (signal, status) in STATUSES {
            let folder = folder();
            let mut alloy = folder.start("run m.als --jobs 1 --verbose --output results.json --junit report.xml");
            alloy.wait_for("[crowded] solving");
            assert_eq!(alloy.end_by(signal), Some(status));
            let results = folder.read("results.json");
            let rows: Vec<serde_json::Value> = results.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
            assert_eq!((&rows[0]["outcome"], &rows[1]["stopped"]["reason"]), (&json!("sat"), &json!("cancelled")));
            assert_eq!(folder.list("."), ["m.als", "report.xml", "results.json"]);
        }
    }

    #[test]
    fn exec_writes_its_receipt() {
        let folder = folder();
        let mut alloy = folder.start("--debug exec m.als");
        alloy.wait_for("[crowded] solving");
        assert_eq!(alloy.end_by("TERM"), Some(143));
        assert_eq!(folder.list("m"), ["quick-solution-0.md", "receipt.json"]);
    }

    #[test]
    fn a_report_is_written_although_nobody_reads_the_output_any_more() {
        let folder = Folder::with(&[("m.als", PIGEONS.as_bytes())]);
        // The pipe has lost its reader before `alloy` starts, and nothing is printed until the search ends.
        let script = r#"mkfifo pipe; true < pipe & exec > pipe; wait; exec "$@""#;
        let mut shell = Command::new("sh");
        shell.args(["-c", script, "sh", ALLOY]);
        let mut alloy = folder.start_by(shell, "run m.als --verbose --output m.html --junit report.xml");
        alloy.wait_for("[crowded] solving");
        assert_eq!(alloy.end_by("HUP"), Some(129));
        assert!(folder.read("report.xml").contains("crowded"));
    }

    #[test]
    fn a_prompt_that_waits_dies_of_the_signal() {
        let folder = folder();
        let mut alloy = folder.start("repl m.als");
        alloy.type_in(":commands\n");
        alloy.wait_for("crowded");
        assert_eq!(alloy.end_by("TERM"), None);
    }

    #[test]
    fn nohup_is_heeded() {
        let mut nohup = Command::new("nohup");
        nohup.arg(ALLOY);
        let folder = folder();
        let mut alloy = folder.start_by(nohup, "run m.als --verbose");
        alloy.wait_for("[crowded] solving");
        alloy.send("HUP");
        assert_eq!(alloy.end_by("INT"), Some(130));
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let output = alloy_with(&[], &format!("completions {shell}"));
        assert!(output.status == 0 && output.stdout.contains("no-overflow"), "{shell}");
    }
}
