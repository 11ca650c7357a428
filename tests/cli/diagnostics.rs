//! Errors and warnings on standard error.

use crate::support::{assert_text, run};

#[test]
fn an_error_shows_the_source() {
    let output = run("sig Node {}\n\nfact { some Nodes }\n", "");
    let expected = "
error: [..]`Nodes`[..]
 --> m.als:3:13
  |
3 | fact { some Nodes }
  |             ^^^^^[..]
...";
    assert_eq!((output.status, output.stdout.as_str()), (2, ""));
    assert_text(&output.stderr, expected);
}

#[test]
fn an_error_at_the_end_of_the_file_is_shown() {
    for model in ["sig A {", "sig A {\n", "/* é"] {
        let output = run(model, "");
        assert_eq!(output.status, 2);
        assert!(output.stderr.contains(" --> m.als:"), "{}", output.stderr);
    }
}

#[test]
fn many_warnings_do_not_bury_the_results() {
    let output = run(&format!("sig A, B {{}}\n{}", "fact { lone A & B }\n".repeat(25)), "");
    assert_eq!(output.stderr.matches("warning: ").count(), 20);
    assert!(output.stderr.contains("`alloy lint` shows 5 more warnings"), "{}", output.stderr);
}

#[test]
fn a_counterexample_that_wraps_around_names_a_bitwidth() {
    let output = run("check grows { plus[5, 5] > 5 }", "--json");
    assert!(output.stderr.contains("wrap-around") && output.stderr.contains("`5 Int`"), "{}", output.stderr);
    assert_eq!(output.row()["warnings"][0]["line"], 1);
    assert_eq!(run("check grows { plus[5, 5] > 5 } for 5 Int", "").stderr, "");
}

#[test]
fn a_scope_that_cannot_be_counted_names_a_bitwidth() {
    let output = run("sig A {}  run { #A = 2 } for 10", "");
    assert!(output.stderr.contains("`5 Int`"), "{}", output.stderr);
}
