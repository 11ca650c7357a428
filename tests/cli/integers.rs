//! `--integers`, and the warnings that keep an answer from resting on the bitwidth in silence.

use crate::support::{Folder, Output, assert_text, run};

const BUDGET: &str = "sig Item { price: one Int, qty: one Int }\n";
const TURAN: &str = include_str!("../../examples/models/turan.als");

/// Runs `commands` on a tent that costs 50, of which 20 are bought.
fn run_on_budget(commands: &str, flags: &str) -> Output {
    let model = format!("{BUDGET}{commands}");
    let files: [(&str, &[u8]); 3] =
        [("m.als", model.as_bytes()), ("price.csv", b"tent,50\nstove,3\n"), ("qty.csv", b"tent,20\nstove,2\n")];
    Folder::with(&files).alloy(&format!("run m.als -g price=price.csv -g qty=qty.csv --json {flags}"))
}

/// The first bitwidth that the warnings name.
fn hinted_bitwidth(output: &Output) -> Option<u32> {
    let (before, _) = output.stderr.split_once(" Int`")?;
    before.rsplit('`').next()?.parse().ok()
}

#[test]
fn data_makes_integers_exact_unless_the_scope_or_the_flag_says_otherwise() {
    let check = "check { all i: Item | mul[i.price, i.qty] <= 100 }";
    let exact = run_on_budget(check, "--certify");
    assert_eq!((exact.row()["outcome"].as_str(), exact.stderr.as_str()), (Some("sat"), ""));
    for wrapping in [run_on_budget(check, "--integers wrap"), run_on_budget(&format!("{check} for 7 Int"), "")] {
        assert!(wrapping.stderr.contains("wrap-around"), "{}", wrapping.stderr);
        assert_eq!(hinted_bitwidth(&wrapping), Some(11));
    }
}

#[test]
fn a_field_that_the_solver_fills_gets_the_atoms_that_it_needs() {
    let commands = "one sig Bill { total: one Int }
        run { Bill.total = (sum i: Item | mul[i.price, i.qty]) }";
    let output = run_on_budget(commands, "-e Bill.total");
    assert_eq!(output.row()["instances"][0]["evaluations"][0]["value"][0][0], "1006", "{}", output.stdout);
    assert_eq!(run_on_budget("one sig Bill { total: one Int }  run { Bill.total > 5000 }", "").status, 0);
}

#[test]
fn a_number_without_an_atom_is_named_when_nothing_is_found() {
    let output = run("one sig A { n: Int }  run { A.n = mul[5, 5] }", "--integers exact");
    assert!(
        output.stderr.contains("a number has no atom") && output.stderr.contains("may reach 25"),
        "{}",
        output.stderr
    );
    assert_eq!(hinted_bitwidth(&output), Some(6));
    assert_eq!(run("one sig A { n: Int }  run { A.n = plus[A.n, 1] }", "--integers exact").stderr, "");
    let cubed =
        "one sig Bill { n: one Int }  run { Bill.n > 40 and mul[Bill.n, mul[Bill.n, Bill.n]] in Int and some none }";
    assert!(run_on_budget(cubed, "").stderr.contains("a number has no atom"));
}

#[test]
fn no_counterexample_warns_of_the_expression_that_may_wrap() {
    let output = run("sig A { f: set A }\ncheck few { #f <= 7 } for 3", "");
    assert_eq!(output.status, 0);
    let expected = "
warning: integer wrap-around hides a counterexample of `few`
 --> m.als:2:13
...
[..]this may reach 9
...
  = note: `--integers exact` computes without wrap-around, and so does a scope of `5 Int`";
    assert_text(&output.stderr, expected);
    assert_eq!(run("sig A { f: set A }\ncheck few { #f <= 7 } for 3", "--json").row()["warnings"][0]["line"], 2);
}

#[test]
fn each_source_of_wrap_around_is_warned_of() {
    for model in [
        "one sig A { s: set Int }  check { A.s in 5 + 6 implies A.s < 7 or A.s < 0 }",
        "sig A { n: Int }  check { (sum a: A | a.n) <= 7 }",
        "check { all x: Int | plus[x, x] <= 7 }",
        "run { 1 << 4 > 7 }",
        "run { 7 >> 4 = 0 }",
        "var sig A {}  check { always mul[#A, 3] <= 7 }",
        "sig A {}  check { all s: set A | some t: set A | t = s and mul[#t, 3] <= 7 }",
        "sig A { f: set A }  check { #f <= 7 } for 1..3 A",
    ] {
        let output = run(model, "--json");
        assert_eq!(output.row()["outcome"], "unsat", "{model}");
        assert!(output.stderr.contains("wrap-around hides"), "{model}: {}", output.stderr);
    }
}

#[test]
fn nothing_is_said_where_exact_integers_give_the_same_answer() {
    for model in [
        "sig A { f: one A }  check { #f = #A }",
        "sig A { f: set A }  check { #f = #~f }",
        "check { all x, y: Int | plus[x, y] = plus[y, x] }",
        "sig A { n: Int }  check { all a: A | a.n <= 7 }",
    ] {
        let output = run(model, "");
        assert_eq!((output.status, output.stderr.as_str()), (0, ""), "{model}");
    }
}

#[test]
fn the_first_bitwidth_named_is_enough() {
    for scope in [7, 8] {
        let hinted = hinted_bitwidth(&run(TURAN, &format!("-c turan --scope {scope}"))).expect("a hint");
        let again = run(TURAN, &format!("-c turan --scope '{scope} but {hinted} Int'"));
        assert_eq!((again.status, again.stderr.as_str()), (0, ""));
    }
    assert_eq!(hinted_bitwidth(&run("sig A { f: set A }  check { #f <= 7 } for 3..6 A", "")), Some(7));
    let grows_with_int = run("check { all x: Int | plus[x, 1] > x }", "");
    assert!(grows_with_int.stderr.contains("--integers exact"), "{}", grows_with_int.stderr);
    assert_eq!(hinted_bitwidth(&grows_with_int), None);
}

#[test]
fn an_optimum_that_rests_on_wrap_around_says_so() {
    let largest = "sig A { f: set A }  run { no g: A -> A | #g > #f } for exactly 3 A";
    assert!(run(largest, "").stderr.contains("depends on integer wrap-around"));
    let improved = "sig A { f: set A }  run { fix some A while #f > #_f } for exactly 3 A";
    assert!(run(improved, "").stderr.contains("may depend on integer wrap-around"));
    for model in [largest, improved] {
        assert!(run(model, "--integers exact -e '#f'").stdout.contains("#f = 9"));
    }
}

#[test]
fn exact_integers_serve_theorems_cores_and_certificates() {
    let output = run(TURAN, "-c turan --scope 8 --integers exact --certify");
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    let model = "sig A { f: set A }  fact { #f > 8 }  fact { some A }  run { mul[#f, 100] < 900 }";
    let core = run(model, "--integers exact --core --json").row()["core"].to_string();
    assert_eq!(core.matches("\"line\"").count(), 2, "{core}");
}

#[test]
fn a_wrapped_value_is_never_printed_in_silence() {
    let model = "sig A { f: set A }  run { f = A -> A } for exactly 3 A";
    for (expression, value) in [("#f", "-7"), ("#f > 0", "false"), ("9", "-7"), ("1 + #f", "{-7, 1}")] {
        let output = run(model, &format!("-e '{expression}'"));
        assert!(output.stdout.contains(&format!("{expression} = {value}")), "{}", output.stdout);
        assert!(output.stderr.contains("depends on integer wrap-around"), "{expression}");
    }
    assert_eq!(run(model, "-e '#A' -e 'minus[#f, 2]'").stderr, "");
    assert_eq!(run(model, "-e '#f' --json").row()["warnings"].as_array().map(Vec::len), Some(1));
    let prompt =
        Folder::with(&[("m.als", model.as_bytes())]).alloy_reading("repl m.als", ":run\n#f\n:integers exact\n#f\n");
    assert!(prompt.stdout.contains("\n-7\n") && prompt.stdout.ends_with("\n9\n"), "{}", prompt.stdout);
    assert_eq!(prompt.stderr.matches("with exact integers it is 9").count(), 1);
}

#[test]
fn an_exact_number_has_any_size_up_to_a_limit() {
    let output = run("run {}", "--integers exact -e '1 << 70'");
    assert!(output.stdout.contains("= 1180591620717411303424"), "{}", output.stdout);
    let output = run("run { some x: Int | x << 5000 > 0 }", "--integers exact");
    assert!(output.status == 3 && output.stdout.contains("limit of 4096 bits"), "{}", output.stdout);
}

#[test]
fn an_instance_that_rests_on_a_missing_atom_says_so() {
    for model in [
        "one sig A { n: lone Int }  run { A.n = 100 }",
        "sig A {}  check { one #A } for 9",
        "sig A { n: Int, s: set Int }  run { some A and no s and all a: A | mul[a.n, 2] in a.s }",
        "one sig A { var n: lone Int }  run { A.n = 7 and A.n' = plus[A.n, 1] }",
        "sig A {}  run { all s: set A | mul[#s, 10] in 0 } for exactly 2 A",
    ] {
        let output = run(model, "--integers exact");
        assert!(output.stderr.contains("found depends on a number that has no atom"), "{model}: {}", output.stderr);
    }
}

#[test]
fn an_instance_that_holds_with_more_atoms_gets_no_warning() {
    for model in [
        "one sig A { n: Int }  run { A.n != 100 }",
        "sig A { f: set A, n: Int }  run { all a: A | a.n = #a.f } for exactly 9 A",
        "one sig A { var n: Int }  run { A.n = 6 and always (A.n < 7 implies A.n' = plus[A.n, 1] else A.n' = 6) }",
    ] {
        let output = run(model, "--integers exact");
        assert_eq!((output.status, output.stderr.as_str()), (0, ""), "{model}");
    }
}

#[test]
fn a_value_that_rests_on_a_missing_atom_says_so() {
    for expression in ["1000 in Item.price", "{ i: Item, n: Int | n = mul[i.price, i.qty] }", "Item -> mul[50, 20]"] {
        let output = run_on_budget("run {}", &format!("-e '{expression}'"));
        assert!(output.stderr.contains("a number that has no atom"), "{expression}: {}", output.stderr);
    }
    let harmless = "-e 'mul[50, 20]' -e 'tent.price = 50' -e 'mul[50, 20] = 1000' -e 'Item -> plus[tent.qty, 1]'";
    assert_eq!(run_on_budget("run {}", harmless).stderr, "");
}

#[test]
fn an_int_that_is_too_small_for_the_solver_is_named_unless_the_scope_sets_it() {
    let command = "run { some x: Int | div[x, 10] > 50 }";
    let output = run_on_budget(command, "");
    assert!(output.stderr.contains("only because `Int` is too small"), "{}", output.stderr);
    let bits = hinted_bitwidth(&output).expect("a hint");
    assert_eq!(run_on_budget(&format!("{command} for {bits} Int"), "--integers exact").status, 0);
    assert_eq!(run_on_budget(&format!("{command} for 7 Int"), "--integers exact").stderr, "");
    assert_eq!(run_on_budget("run { some x: Int | x > x }", "").stderr, "");

    let counter = "one sig A { var n: Int }
        fact { A.n = 6 and always (A.n < 9 implies A.n' = plus[A.n, 1] else A.n' = A.n) }
        check { always A.n < 8 }";
    let long_sequence = "one sig A { s: seq A }  run { #A.s = 9 } for 9";
    for model in [counter, long_sequence] {
        assert!(run(model, "--integers exact").stderr.contains("only because `Int` is too small"), "{model}");
    }
}

#[test]
fn a_junit_report_keeps_the_warning_of_a_check_that_passes() {
    let folder = Folder::with(&[("m.als", b"sig A { f: set A }  check { #f <= 7 }")]);
    assert_eq!(folder.alloy("run m.als --junit report.xml").status, 0);
    let text = folder.read("report.xml");
    let report = roxmltree::Document::parse(&text).unwrap();
    let said = report.descendants().find(|node| node.has_tag_name("system-err")).and_then(|node| node.text());
    assert!(said.is_some_and(|said| said.contains("wrap-around hides")), "{text}");
}

#[test]
fn an_estimate_past_16_bits_leaves_the_atoms_that_the_data_and_the_literals_suggest() {
    let commands = "one sig Bill { n, total: one Int }
        run { Bill.n < 3 and Bill.total = mul[mul[50, Bill.n], mul[Bill.n, Bill.n]] and Bill.total > 300 }";
    let output = run_on_budget(commands, "-e Bill.total");
    assert_eq!(output.row()["instances"][0]["evaluations"][0]["value"][0][0], "400", "{}", output.stdout);
    assert!(output.stderr.contains("holds only -512 to 511"), "{}", output.stderr);
}

#[test]
fn a_growing_run_says_if_the_bitwidth_ended_it() {
    let wrapping = run("sig A {}  run { mul[#A, 3] > 0 } for exactly 1..3 A", "");
    assert!(wrapping.stderr.contains("hides an instance of a later stage"), "{}", wrapping.stderr);
    let without_atom = run("sig A {}  run { one mul[#A, 3] } for exactly 1..3 A", "--integers exact");
    assert!(without_atom.stderr.contains("a number has no atom"), "{}", without_atom.stderr);
    assert_eq!(run("sig A {}  run { #A < 3 and mul[#A, 3] > 0 } for exactly 1..3 A", "").stderr, "");
}
