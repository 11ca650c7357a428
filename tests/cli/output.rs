//! `--format`, `--output` and `--theme`: which documents are made, and where they go.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::{Output, alloy, alloy_with, assert_text, run};

/// Has two instances, none, and one.
const MODEL: &str = "sig A {}  run few { some A } for 2  check holds { #A < 4 }  run empty { no A }";

/// Runs `alloy run m.als FLAGS` in a folder that outlives it.
fn run_in_folder(model: &str, flags: &str) -> (TempDir, Output) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.als"), model).unwrap();
    let output = Output::of(alloy().current_dir(&folder).args(["run", "m.als"]).args(shlex::split(flags).unwrap()));
    (folder, output)
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        folder.read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_document_has_standard_output_to_itself() {
    for (format, start) in [("xml", "<alloy "), ("dot", "digraph "), ("svg", "<svg "), ("html", "<!doctype html>")] {
        let output = run(MODEL, &format!("--command few --format {format}"));
        assert!(output.stdout.starts_with(start), "{}", output.stdout);
        assert_eq!((output.status, output.stderr.as_str()), (0, "run few: found 1 instance\n"));
    }
}

#[test]
fn standard_output_takes_the_first_instance_and_says_so() {
    let output = run(MODEL, "--format xml");
    assert!(roxmltree::Document::parse(&output.stdout).is_ok() && output.stdout.contains("Run few"));
    assert!(output.stderr.contains("only the first of 2 instances"), "{}", output.stderr);
}

#[test]
fn a_folder_gets_a_file_for_each_instance() {
    let (folder, output) = run_in_folder(MODEL, "--instances 0 --format dot --output new/out/");
    assert_eq!(names_in(&folder.path().join("new/out")), ["m-0-few-1.dot", "m-0-few-2.dot", "m-2-empty-1.dot"]);
    let verdicts = "
run few: found 2 instances, and that is all
check holds: no counterexample within the scope
run empty: found 1 instance, and that is all";
    assert_text(&output.stdout, verdicts);
}

#[test]
fn a_file_gets_the_first_instance_and_names_the_format() {
    let (folder, _) = run_in_folder(MODEL, "--output out.SVG");
    assert_eq!(names_in(folder.path()), ["m.als", "out-2-empty-1.svg", "out.SVG"]);
    assert!(fs::read_to_string(folder.path().join("out.SVG")).unwrap().contains("<title>Run few"));
}

#[test]
fn text_json_and_html_go_into_one_file() {
    for (flags, file) in [("-o out", "out"), ("-o out.json", "out.json"), ("-f html -o .", "m.html")] {
        let (folder, _) = run_in_folder(MODEL, flags);
        let text = fs::read_to_string(folder.path().join(file)).unwrap();
        assert!(["few", "holds", "empty"].iter().all(|name| text.contains(name)), "{flags}");
        assert_eq!(text.starts_with('{'), file == "out.json");
        assert_eq!(names_in(folder.path()).len(), 2);
    }
}

#[test]
fn a_command_name_stays_in_the_folder() {
    let (folder, _) = run_in_folder(r#"sig A {}  pred p" { some A }  run p""#, "--format xml --output out/");
    assert_eq!(names_in(&folder.path().join("out")), ["m-0-p_-1.xml"]);
}

#[test]
fn a_model_that_does_not_load_leaves_no_file() {
    for flags in ["-o out.html", "-o out.svg", "-o out.txt"] {
        let (folder, output) = run_in_folder("sig {", flags);
        assert_eq!((output.status, names_in(folder.path())), (2, vec!["m.als".to_owned()]));
    }
}

#[test]
fn a_file_that_cannot_be_written_is_an_error() {
    let output = run(MODEL, "--output m.als/out.svg");
    assert!(output.status == 2 && output.stderr.contains("m.als/out.svg"), "{}", output.stderr);
}

#[test]
fn the_flag_overrides_the_theme_beside_the_model() {
    let theme = |label| format!(r#"<alloy><view><node label="{label}"><type name="A"/></node></view></alloy>"#);
    let own = theme("Own");
    let windows: Vec<_> = format!("\u{feff}{}", theme("Größe")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files = [("m.als", MODEL.as_bytes()), ("m.thm", own.as_bytes()), ("other.thm", &windows)];
    assert!(alloy_with(&files, "run m.als -f dot").stdout.contains("Own0"));
    assert!(alloy_with(&files, "run m.als -f dot --theme other.thm").stdout.contains("Größe0"));
}

#[test]
fn a_broken_theme_is_an_error_only_if_it_was_asked_for() {
    let files = [("m.als", MODEL.as_bytes()), ("m.thm", b"<alloy>")];
    for (flags, status, severity) in [("", 0, "warning"), ("--theme m.thm", 2, "error")] {
        let output = alloy_with(&files, &format!("run m.als -f svg {flags}"));
        assert!(output.stderr.contains(&format!("{severity}: cannot read the theme `m.thm`")), "{}", output.stderr);
        assert_eq!((output.status, output.stdout.is_empty()), (status, status == 2));
    }
}
