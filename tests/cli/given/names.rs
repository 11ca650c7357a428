//! Names that look alike, are shared, or would steer a terminal.

use serde_json::json;

use super::{GRAPH, given, state, table};
use crate::support::{Folder, alloy_with};

#[test]
fn spellings_that_print_alike_are_one_atom() {
    let output = table("e.csv", "Rene\u{301},a\nRené,b\na,b\n".as_bytes(), "-e '#Rene\u{301}.edge'");
    assert_eq!(state(&output)["sigs"]["Node"], json!(["René", "a", "b"]));
    assert_eq!(output.row()["instances"][0]["evaluations"][0]["value"], 2);
    assert_eq!(output.stderr, "");
    let value = given("enum T { Thé } sig P { t: T }", "t.csv", "p,The\u{301}\n".as_bytes(), "-g t=t.csv");
    assert_eq!(state(&value)["sigs"]["Thé"].as_array().unwrap().len(), 1);
}

#[test]
fn a_string_takes_the_spelling_of_the_model() {
    for (literal, cell) in [("é", "e\u{301}"), ("e\u{301}", "é")] {
        let model = format!("sig P {{ s: String }} run {{ P.s = \"{literal}\" }}");
        assert_eq!(given(&model, "s.csv", format!("p,{cell}\n").as_bytes(), "-g s=s.csv").status, 0);
    }
}

#[test]
fn names_that_differ_by_a_slip_get_a_warning() {
    let pairs = [
        ("Oslo", "oslo"),
        ("Malmö", "Malmo"),
        ("New York", "New\u{a0}York"),
        ("Oslo", "Oslo."),
        ("7", "07"),
        ("7", "7.0"),
    ];
    for (first, second) in pairs {
        let output = table("e.csv", format!("{first};x\nx;{second}\n").as_bytes(), "");
        assert_eq!(state(&output)["sigs"]["Node"], json!([first, "x", second]));
        assert!(output.stderr.contains(&format!("`{second}` and `{first}` look alike")), "{}", output.stderr);
    }
    assert_eq!(given("sig A { f: B } sig B {}", "f.csv", b"Oslo,oslo\n", "-g f=f.csv").stderr, "");
    assert!(given("sig A { s: String }", "s.csv", b"a,Yes\nb,yes\n", "-g s=s.csv").stderr.contains("two strings"));
}

#[test]
fn no_name_steers_the_terminal() {
    const STEERING: [char; 4] = ['\u{202e}', '\u{9b}', '\u{1b}', '\u{200f}'];
    let name = format!("a{}z", String::from_iter(STEERING));
    let rows = format!("{name},{name}\n");
    let folder = Folder::with(&[
        ("m.als", GRAPH.as_bytes()),
        ("none.als", b"sig Node { edge: set Node } run { no edge & iden }"),
        ("enum.als", b"enum Node { A } one sig G { edge: Node -> Node }"),
        ("e.csv", rows.as_bytes()),
    ]);
    let shown = ["run m.als", "run m.als -e edge", "run none.als --core", "run enum.als", "repl m.als"];
    let encoded =
        ["run m.als --json -e edge", "run enum.als --json", "run m.als --format xml", "run m.als --format dot"];
    for arguments in shown.into_iter().chain(encoded) {
        let output = folder.alloy_reading(&format!("{arguments} -g edge=e.csv"), ":run\nedge\n");
        let text = output.stdout + &output.stderr;
        assert!(!text.contains(STEERING), "{arguments}: {text:?}");
        assert!(!shown.contains(&arguments) || text.contains(r"a\u{202e}\u{9b}\u{1b}\u{200f}z"), "{arguments}: {text}");
    }
    folder.write("i.xml", folder.alloy("run m.als --format xml -g edge=e.csv").stdout);
    assert_eq!(state(&folder.alloy("run m.als --json -g i.xml"))["sigs"]["Node"], json!([name]));
}

#[test]
fn a_caret_stays_below_its_text_after_an_escaped_character() {
    let stderr = alloy_with(&[("m.als", "/*\u{202e}*/ run { Nope }".as_bytes())], "run m.als").stderr;
    let column = |text: &str| stderr.lines().skip(1).find_map(|line| line.find(text));
    assert!(column("Nope").is_some() && column("Nope") == column("^^^^"), "{stderr}");
}

#[test]
fn atoms_of_one_name_in_one_column_are_accepted_back() {
    let model = "sig A { f: set A + B + Int } sig B {} sig S in A + B {} run { f = A -> (B + 1) and S = B }";
    let folder = Folder::with(&[("m.als", model.as_bytes()), ("one.csv", b"1\n")]);
    for format in ["--json", "--format xml"] {
        folder.write("instance", folder.alloy(&format!("run m.als -g A=one.csv -g B=one.csv {format}")).stdout);
        let again = folder.alloy("run m.als -g instance --json");
        assert_eq!(again.status, 0, "{}{}", again.stdout, again.stderr);
        let kinds = json!([{"A.f": [["A", "B"], ["A", "Int"]], "S": [["B"]]}]);
        assert_eq!(again.row()["instances"][0]["kinds"], kinds);
    }
}

#[test]
fn a_one_sig_is_shown_if_the_solver_picks_its_atom() {
    let files: [(&str, &[u8]); 2] = [("m.als", b"sig P {} one sig X extends P {}"), ("p.csv", b"a\nb\n")];
    let text = alloy_with(&files, "run m.als -g P=p.csv -n 0").stdout;
    assert!(text.contains("X = {a}") && text.contains("X = {b}"), "{text}");
}

#[test]
fn an_unnamed_atom_never_takes_the_name_of_a_numbered_one() {
    let model = "sig Town {}  run {} for exactly 3 Town";
    let data = br#"{"sigs": {"Town": {"at_least": ["1"]}}}"#;
    let folder = Folder::with(&[("m.als", model.as_bytes()), ("d.json", data)]);
    let output = folder.alloy("run m.als -g d.json -e Town -e 'Town$1'");
    assert!(output.stdout.contains("Town = {1, Town$0, Town$2}\nTown$1 = {1}"), "{}", output.stdout);
}
