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
