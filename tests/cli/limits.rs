//! Searches that are cut short.

use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::{ALLOY, PIGEONS, assert_text, run};

const ENDLESS: &str = "sig A { f: set A }  run {} for exactly 8 A";

#[test]
fn a_time_out_is_not_no_instance_and_the_next_command_runs() {
    let output = run(&format!("{PIGEONS}\nrun {{ no Hole }} for 1"), "--json --timeout 2 --jobs 1");
    assert_eq!((output.status, output.column("outcome")), (3, vec![json!("timeout"), json!("unsat")]));
    assert_eq!(output.rows()[0]["stopped"]["reason"], "time");
}

#[test]
fn an_error_outranks_a_time_out() {
    let output = run(&format!("{PIGEONS}\nrun {{}} for 1 Hole"), "--timeout 0.1");
    assert_eq!(output.status, 2);
    assert!(output.stdout.starts_with("run crowded: no answer, as the time ran out"), "{}", output.stdout);
}

#[test]
fn an_enumeration_that_is_cut_short_does_not_pass_for_complete() {
    let output = run(ENDLESS, "--json --instances 0 --timeout 0.3");
    assert_eq!((output.status, &output.row()["outcome"]), (3, &json!("timeout")));
}

#[test]
fn unbounded_steps_never_prove_an_assertion() {
    let output = run("var sig A {}  check stays { always (no A or some A) } for 1 but 1.. steps", "");
    assert_eq!(output.status, 3);
    assert_text(
        &output.stdout,
        "check stays: no answer, as [..]\nNo counterexample has up to 20 states; a longer one may exist.",
    );
}

#[test]
fn unbounded_steps_find_a_trace_beyond_the_default_ten() {
    let model = "one sig C { var n: Int }
        fact { C.n = 0 and always C.n' = plus[C.n, 1] }
        run {} for 1.. steps";
    assert_eq!(run(model, "--json").row()["instances"][0]["states"].as_array().map(Vec::len), Some(16));
}

#[test]
fn a_closed_pipe_ends_an_endless_enumeration_quietly() {
    let model = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&model, ENDLESS).unwrap();
    let mut alloy = Command::new(ALLOY);
    alloy.args(["run", "--instances", "0"]).arg(model.path()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = alloy.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(141), &[][..]));
}

/// Its last fact has a gate for each of a hundred million paths.
const VORACIOUS: &str = "sig A { small: lone A, edge: set A }
    fact { no small }
    pred transitive { all a, b, c, d: A | b in a.edge and c in b.edge and d in c.edge => d in a.edge }
    run big { transitive } for exactly 100 A
    run little { transitive } for 12";

#[test]
fn a_command_that_outgrows_the_memory_names_its_largest_parts_and_spares_the_others() {
    for jobs in [1, 2] {
        let output = run(VORACIOUS, &format!("--json --max-memory 100M --jobs {jobs}"));
        assert_eq!((output.status, output.column("outcome")), (3, vec![json!("timeout"), json!("sat")]));
        let stopped = &output.rows()[0]["stopped"];
        assert_eq!(stopped["reason"], "memory");
        assert_text(
            stopped["message"].as_str().unwrap(),
            "the memory limit of 100 MB was reached; the largest constraint is at m.als:[..], and the largest relation is `A.edge`",
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_on_address_space_is_a_limit_and_not_a_crash() {
    let script = format!("ulimit -v 600000 && exec '{ALLOY}' run - --command big");
    let output = crate::support::Output::of(snapbox::cmd::Command::new("sh").args(["-c", &script]).stdin(VORACIOUS));
    assert_eq!(output.status, 3, "{}", output.stderr);
    assert!(output.stdout.contains("the memory limit of 585 MB was reached"), "{}", output.stdout);
}

#[test]
fn a_set_past_the_limit_is_named_or_placed() {
    let relation = run("sig A { r: A -> A }  run { some r } for 1000", "");
    assert_eq!(relation.status, 3);
    assert_text(&relation.stdout, "[..] over the limit of 30000000; the largest relation is `A.r` ([..])");
    let expression = run("sig A {}\nfact { #A > 2 }\nfact { one A -> A -> A }\nrun {} for 1000", "");
    assert_text(&expression.stdout, "[..] over the limit of 30000000; the largest constraint is at m.als:3:8[..]");
}

#[test]
fn the_time_out_covers_evaluation() {
    let endless = "#{a,b,c,d,e,f:A|a+b+c=d+e+f+A}";
    let output = run("sig A {}  run {} for exactly 100 A", &format!("--json --timeout 0.5 --eval '{endless}'"));
    assert_eq!((output.status, &output.row()["stopped"]["reason"]), (3, &json!("time")));
}

#[test]
fn the_memory_limit_covers_evaluation() {
    let model = "sig A { e: set A }  run { e = A -> A } for exactly 90 A";
    let output = run(model, "--json --max-memory 100M --eval '#(e -> e)'");
    assert_eq!((output.status, &output.row()["stopped"]["reason"]), (3, &json!("memory")));
}

#[test]
fn the_time_out_covers_drawing() {
    // Whether the search or the drawing runs out of time, the status says so and the page is whole.
    let folder = crate::support::Folder::with(&[("m.als", ENDLESS.as_bytes())]);
    assert_eq!(folder.alloy("run m.als --instances 0 --timeout 0.5 --output m.html").status, 3);
    assert!(folder.read("m.html").ends_with("</html>\n"));
}

#[test]
fn a_picture_past_the_limit_is_refused_with_advice() {
    let folder = crate::support::Folder::with(&[("m.als", b"sig A {}  run {} for exactly 6000 A")]);
    for file in ["m.svg", "m.html"] {
        let output = folder.alloy(&format!("run m.als --output {file}"));
        assert_eq!(output.status, 3);
        let parts = ["6000 nodes, over the limit of 5000", "--theme", "--format dot"];
        assert!(parts.iter().all(|part| output.stderr.contains(part)), "{}", output.stderr);
    }
    assert_eq!(folder.alloy("run m.als --output m.dot").status, 0);
    assert_eq!(folder.list("."), ["m.als", "m.dot", "m.html"]);
    assert!(folder.read("m.html").contains("A$5999"));
}

#[test]
fn nested_quantifiers_are_refused_by_their_first_cases() {
    let past_the_circuit = "all a, b, c, d: N | a->b in e and b->c in e and c->d in e implies a->d in e";
    let folding_for_hours = "all a, b, c, d, f: N | a = b or b = c or c != d or d != f or a = a";
    for (formula, unit) in [(past_the_circuit, "gates"), (folding_for_hours, "steps")] {
        let output = run(&format!("sig N {{ e: set N }}  run {{ {formula} }} for exactly 200 N"), "");
        assert_eq!(output.status, 3);
        assert!(output.stdout.contains("would take about") && output.stdout.contains(unit), "{}", output.stdout);
    }
}

#[test]
fn a_quantifier_that_is_shared_by_all_cases_is_not_counted_for_each() {
    let shared = "all a, b: N | a != b or (all c, d, f, g: M | c = d or f = g or c = c)";
    let model = format!("sig N, M {{}}  run {{ {shared} }} for exactly 300 N, exactly 45 M");
    assert_eq!(run(&model, "").status, 0);
}
