//! The shape of `--json`, and the exit status.

use serde_json::json;

use crate::support::run;

#[test]
fn a_line_describes_the_command_and_its_instance() {
    let model = "open util/ordering[Step]
        abstract sig Node { edge: set Node }
        one sig A extends Node { weight: Int, name: String }
        sig Step {}
        pred show[n: Node] { n in n.edge and A.weight = -2 and A.name = \"a\" }
        run show for 1 expect 1";
    let output = run(model, "--json");
    let mut row = output.row();
    let stats = row.as_object_mut().unwrap().remove("stats").unwrap();
    let state = json!({
        "sigs": {"Node": ["A$0"], "A": ["A$0"], "Step": ["Step$0"], "ordering/Ord": ["ordering/Ord$0"]},
        "fields": {
            "Node.edge": [["A$0", "A$0"]], "A.weight": [["A$0", "-2"]], "A.name": [["A$0", "\"a\""]],
            "ordering/Ord.First": [["ordering/Ord$0", "Step$0"]], "ordering/Ord.Next": [],
        },
        "skolems": {"$show_n": [["A$0"]]},
    });
    let expected = json!({
        "format_version": 1, "file": "m.als", "index": 0, "name": "show", "kind": "run", "expect": 1,
        "outcome": "sat", "instances": [{"states": [state], "loop": 0}], "warnings": [],
    });
    assert_eq!((output.status, row), (0, expected));
    for key in ["total_ms", "translate_ms", "variables", "clauses", "candidates"] {
        assert!(stats[key].is_number(), "{key} in {stats}");
    }
}

#[test]
fn a_trace_lists_its_states_and_its_loop() {
    let row = run("one sig A {}  var sig On in A {}  run { no On; always some On }", "--json").row();
    let trace = &row["instances"][0];
    let values: Vec<_> = trace["states"].as_array().unwrap().iter().map(|state| &state["sigs"]["On"]).collect();
    assert_eq!((values, &trace["loop"]), (vec![&json!([]), &json!(["A$0"])], &json!(1)));
}

#[test]
fn a_model_that_does_not_load_gives_one_line_with_its_first_error() {
    let output = run("sig A {}\nfact { some B }\nfact { some C }", "--json");
    let error = &output.row()["error"];
    assert_eq!((output.status, &error["file"]), (2, &json!("m.als")));
    assert_eq!((&error["line"], &error["column"]), (&json!(2), &json!(13)));
}

#[test]
fn a_faulty_command_does_not_stop_the_others() {
    let output = run("sig A, B {}\nrun {} for 2 A\nrun {}", "--json");
    assert_eq!((output.status, output.column("outcome")), (2, vec![json!("error"), json!("sat")]));
    assert_eq!(output.rows()[0]["error"]["line"], 2);
}

#[test]
fn the_exit_status_follows_expect_or_else_the_kind_of_command() {
    let cases = [
        ("run { some A }", 0),
        ("run { some A and no A }", 1),
        ("check { lone A or some A }", 0),
        ("check { some A }", 1),
        ("run { some A } expect 0", 1),
        ("run { some A and no A } expect 0", 0),
        ("check { some A } expect 1", 0),
        ("check { lone A or some A } expect 1", 1),
        ("check { some A }\nrun { some A }", 1),
    ];
    for (commands, status) in cases {
        assert_eq!(run(&format!("sig A {{}}\n{commands}"), "").status, status, "{commands}");
    }
}
