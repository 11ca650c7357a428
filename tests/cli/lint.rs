//! `alloy lint`.

use serde_json::json;

use crate::support::alloy_with;

const FILES: [(&str, &[u8]); 3] = [
    ("good.als", b"sig A {}\ncheck { no A }"),
    ("odd.als", b"sig A, B {}\nfact { some A & B }"),
    ("bad.als", b"sig A {}\nfact { some B }\nfact { some C }"),
];

#[test]
fn warnings_and_counterexamples_do_not_fail_it() {
    let output = alloy_with(&FILES, "lint good.als odd.als");
    assert_eq!((output.status, output.stdout.as_str()), (0, "good.als: ok\nodd.als: 1 warning\n"));
    assert!(output.stderr.contains("--> odd.als:2:"), "{}", output.stderr);
}

#[test]
fn every_model_is_reported_even_after_an_error() {
    let output = alloy_with(&FILES, "lint bad.als good.als");
    assert_eq!((output.status, output.stdout.as_str()), (2, "bad.als: 2 errors\ngood.als: ok\n"));
}

#[test]
fn json_has_every_diagnostic() {
    let [good, odd, bad] = alloy_with(&FILES, "lint --json good.als odd.als bad.als").rows().try_into().unwrap();
    assert_eq!(good, json!({"format_version": 1, "file": "good.als", "diagnostics": []}));
    assert_eq!((&odd["diagnostics"][0]["severity"], odd.get("error")), (&json!("warning"), None));
    assert_eq!((&bad["error"], &bad["diagnostics"][1]["line"]), (&bad["diagnostics"][0], &json!(3)));
}
