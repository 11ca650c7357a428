//! Files as people save them.

use serde_json::json;

use crate::support::{Output, alloy, alloy_with};

const MODEL: &str = "// Un modèle déjà écrit\none sig Café {}\nrun { some Café }\n";

/// `text` as different editors would save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ]
}

#[test]
fn every_saving_gives_the_same_instance() {
    for bytes in savings(MODEL) {
        let row = alloy_with(&[("my model.als", &bytes)], "run 'my model.als' --json").row();
        assert_eq!(row["instances"][0]["states"][0]["sigs"], json!({"Café": ["Café$0"]}), "{bytes:?}");
    }
}

#[test]
fn every_saving_gives_the_same_line_and_column() {
    for bytes in savings(&MODEL.replace("some Café", "Café in Thé")) {
        let row = alloy_with(&[("m.als", &bytes)], "run m.als --json").row();
        assert_eq!((&row["error"]["line"], &row["error"]["column"]), (&json!(3), &json!(15)), "{bytes:?}");
    }
}

#[test]
fn a_guessed_encoding_is_noted() {
    let output = alloy_with(&[("m.als", &encoding_rs::WINDOWS_1252.encode(MODEL).0)], "run m.als");
    assert_eq!(output.stderr.trim(), "note: `m.als` is not UTF-8, so it was read as windows-1252");
}

#[test]
fn an_empty_file_does_not_pass_in_silence() {
    let output = alloy_with(&[("m.als", b"\n")], "run m.als");
    assert_eq!((output.status, output.stderr.trim()), (0, "warning: `m.als` is empty"));
}

#[test]
fn a_dash_is_standard_input() {
    let output = Output::of(alloy().args(["run", "-", "--json"]).stdin(MODEL));
    assert_eq!((output.status, &output.row()["file"]), (0, &json!("-")));
}

#[test]
fn modules_are_found_beside_the_model() {
    let files: [(&str, &[u8]); 2] =
        [("a b/main.als", b"open lib/shapes  run { some Shape }"), ("a b/lib/shapes.als", b"sig Shape {}")];
    assert_eq!(alloy_with(&files, "run 'a b/main.als'").status, 0);
}

#[test]
fn what_is_not_a_model_gets_one_sentence() {
    let files: [(&str, &[u8]); 1] = [("folder/image.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")];
    for (path, reason) in [("folder", "a folder"), ("folder/image.png", "a binary file"), ("lost.als", "no such file")]
    {
        let output = alloy_with(&files, &format!("run {path}"));
        assert_eq!((output.status, output.stderr.trim().lines().count()), (2, 1), "{}", output.stderr);
        assert!(output.stderr.contains(path) && output.stderr.contains(reason), "{}", output.stderr);
    }
}
