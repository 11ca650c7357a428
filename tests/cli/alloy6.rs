//! Alloy 6's own subcommands.

use serde_json::{Value, json};

use crate::support::{Folder, alloy_with, assert_text};

const MODEL: &str = "abstract sig Node { edge: set Node }
one sig A extends Node { n: Int }
sig B extends Node {}
pred show[x: Node] { edge = A -> B and x = A and A.n = 1 }
run show for 3 but exactly 1 B, 2 Int, 1 seq expect 1
check some_node { no Node }
run { no Node }";

fn folder() -> Folder {
    Folder::with(&[("m.als", MODEL.as_bytes())])
}

fn receipt(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("m/receipt.json")).unwrap()
}

#[test]
fn commands_are_listed_with_their_scopes() {
    let model = b"var sig V {}  sig A {}
        run {} for 5 steps
        check c {} for 3 but exactly 5 steps, 2 A, 4 Int expect 0
        run {} for 1.. steps
        run {} for 2..3 A, 1 V
        run {} for 1 A, 4 seq, exactly 2 String, 5 Int, 1 V
        run {}";
    let expected = "\
0 . Run run$1 for 5 steps
1 . Check c for 3 but 4 int 5..5 steps, 2 A expect 0
2 . Run run$3 for 1.. steps
3 . Run run$4 for 2..3 A, 1 V
4 . Run run$5 for 5 int, 4 seq, 1 A, exactly 2 String, 1 V
5 . Run run$6
";
    assert_eq!(alloy_with(&[("m.als", model)], "commands m.als").stdout, expected);
}

#[test]
fn exec_fills_a_folder_named_after_the_model() {
    let folder = folder();
    let output = folder.alloy("exec m.als");
    assert_eq!((output.status, output.stdout.as_str()), (0, ""));
    assert_eq!(folder.list("m"), ["receipt.json", "show-solution-0.md", "some_node-solution-0.md"]);
    assert_text(&output.stderr, "00. run   show [..] SAT\n01. check some_node [..] SAT\n02. run   run$3 [..] UNSAT");
}

#[test]
fn the_receipt_describes_commands_sigs_and_solutions() {
    let folder = folder();
    folder.alloy("exec -q -t none -n -u 2 -y 5 -s sat4j m.als");
    let mut receipt = receipt(&folder);
    let solutions = receipt["commands"]["show"].as_object_mut().unwrap().remove("solution").unwrap();
    let show = json!({
        "type": "run", "name": "show", "source": "run show for 3 but exactly 1 B, 2 Int, 1 seq", "expects": 1,
        "overall": 3, "scopes": ["exactly 1 B"], "bitwidth": 2, "maxseq": 1, "minprefix": -1, "maxprefix": -1,
    });
    assert_eq!(receipt["commands"]["show"], show);
    assert_eq!(receipt["commands"]["run$3"].get("solution"), None);
    let node = json!({"name": "Node", "cardinality": "none", "type": "{Node}",
        "fields": {"edge": {"name": "edge", "arity": 2, "type": "{Node->Node}"}}});
    assert_eq!(receipt["sigs"]["Node"], node);
    let settings = ["solver", "noOverflow", "unrolls", "symmetry", "repeat"].map(|key| receipt[key].clone());
    assert_eq!(settings, [json!("sat4j"), json!(true), json!(2), json!(5), json!(1)]);
    let state = &solutions[0]["instances"][0];
    assert_eq!(state["skolems"], json!({"$show_x": {"arity": 1, "data": [["A$0"]]}}));
    assert_eq!(state["values"], json!({"A$0": {"edge": [["B$0"]], "n": [["1"]]}, "B$0": {"edge": []}}));
    assert_eq!(folder.list("m"), ["receipt.json"]);
}

#[test]
fn text_goes_to_standard_output_for_a_dash() {
    let folder = folder();
    let expected = "
---Trace---
------State 0 (loop)-------
univ={[..]}
Int={-2, -1, 0, 1}
seq/Int={0}
String={}
none={}
this/Node={A$0, B$0}
this/Node<:edge={A$0->B$0}
this/A={A$0}
this/A<:n={A$0->1}
this/B={B$0}
skolem $show_x={A$0}";
    assert_text(&folder.alloy("exec --type text --output - --command show m.als").stdout, expected);
    assert_eq!(folder.list("."), ["m.als"]);
}

#[test]
fn each_type_and_repeat_gets_its_file() {
    for (form, extension) in [("text", "txt"), ("json", "json"), ("xml", "xml")] {
        let folder = folder();
        folder.alloy(&format!("exec -t {form} -r 2 -c some* -o out m.als"));
        let solutions = [0, 1].map(|index| format!("some_node-solution-{index}.{extension}"));
        assert_eq!(folder.list("out")[1..], solutions);
    }
}

#[test]
fn force_deletes_earlier_results_and_nothing_else() {
    let folder = folder();
    folder.alloy("exec m.als");
    folder.write("m/notes.md", "mine");
    assert_eq!(folder.alloy("exec m.als").status, 1);
    assert_eq!(folder.alloy("exec -f -s CNF -c 2 m.als").status, 0);
    assert_eq!(folder.list("m"), ["notes.md", "receipt.json", "run$3.cnf"]);
    assert_eq!(receipt(&folder)["commands"]["run$3"]["transformPath"], "run$3.cnf");
    folder.alloy("exec -f -c 2 m.als");
    assert_eq!(folder.list("m"), ["notes.md", "receipt.json"]);
}

#[test]
fn a_plus_adds_the_time_to_the_folder() {
    let folder = folder();
    folder.alloy("exec -o + m.als");
    assert!(wildmatch::WildMatch::new("m-????????T??-??-??").matches(&folder.list(".")[0]));
}

#[test]
fn every_failure_is_status_one() {
    let files: [(&str, &[u8]); 3] =
        [("m.als", MODEL.as_bytes()), ("bad.als", b"sig"), ("wrong.als", b"run {} expect 0")];
    let failures = ["exec bad.als", "exec wrong.als", "exec lost.als", "exec -c 9 m.als", "exec -s z3 m.als"];
    for arguments in failures.into_iter().chain(["exec --bogus m.als", "exec -o m.als m.als", "commands bad.als"]) {
        assert_eq!(alloy_with(&files, arguments).status, 1, "{arguments}");
    }
    assert_eq!(alloy_with(&files, "exec -c lost m.als").status, 0);
}

#[test]
fn every_listed_solver_can_be_named() {
    let names = alloy_with(&[], "solvers --list").stdout;
    assert!(names.lines().any(|name| name == "minisat"));
    for name in names.lines() {
        assert_eq!(folder().alloy(&format!("exec -s {name} -u -1 -d 2 m.als")).status, 0, "{name}");
    }
    assert!(folder().alloy("exec -s glucose m.als").stderr.starts_with("note: `glucose` is a solver of Alloy 6"));
}

#[test]
fn the_evaluator_opens_on_a_solution() {
    let output = folder().alloy_reading("exec -q -e -c show m.als", "A.edge\n/exit\n#A\n");
    assert_eq!((output.status, output.stdout.as_str()), (0, "{B$0}\n"));
}

#[test]
fn a_pattern_picks_what_it_does_in_alloy_6() {
    let model = b"run a {}  run b {}  run c {}";
    for pattern in ["{a,b}", "a|b", "[ab]", "[^c]"] {
        let folder = Folder::with(&[("m.als", model)]);
        assert_eq!(folder.alloy(&format!("exec -c '{pattern}' m.als")).status, 0);
        assert_eq!(folder.list("m"), ["a-solution-0.md", "b-solution-0.md", "receipt.json"], "{pattern}");
    }
    let broken = alloy_with(&[("m.als", model)], "exec -c '{a' m.als");
    assert!(broken.status == 1 && broken.stderr.contains("cannot read the pattern `{a`"), "{}", broken.stderr);
}

#[test]
fn namesakes_all_keep_their_entries_and_files() {
    let model = b"sig Seat {}  assert few { lone Seat }  check few for 2  check few for 3  check few for 1";
    let folder = Folder::with(&[("m.als", model)]);
    folder.alloy("exec -t xml m.als");
    let commands = &receipt(&folder)["commands"];
    let entries =
        ["few~0", "few~1", "few"].map(|key| json!([commands[key]["overall"], commands[key]["solution"].is_array()]));
    assert_eq!(entries, [json!([2, true]), json!([3, true]), json!([1, false])]);
    assert_eq!(folder.list("m"), ["few-solution-0.xml", "few~0-solution-0.xml", "receipt.json"]);
    assert!(folder.read("m/few~0-solution-0.xml").contains("Check few for 2\""));

    folder.alloy("exec -f -s CNF m.als");
    assert_eq!(folder.list("m"), ["few.cnf", "few~0.cnf", "few~1.cnf", "receipt.json"]);
    assert_eq!(receipt(&folder)["commands"]["few~1"]["transformPath"], "few~1.cnf");
}

#[test]
fn json_lists_the_members_of_subset_sigs() {
    let model = b"sig Account {}  sig Frozen, Paying, Closed in Account {}  fact { no Closed }
        check neverBoth { no Frozen & Paying } for 1";
    let solution: Value =
        serde_json::from_str(&alloy_with(&[("m.als", model)], "exec -t json -o - m.als").stdout).unwrap();
    let members = json!({"Account": ["Account$0"], "Frozen": ["Account$0"], "Paying": ["Account$0"], "Closed": []});
    assert_eq!(solution["instances"][0]["members"], members);
}

#[test]
fn debug_reports_the_phases_of_exec() {
    for flags in ["--debug exec", "-d exec", "exec --debug", "-D trace -l alloy=info exec"] {
        let output = folder().alloy(&format!("{flags} m.als"));
        assert!(output.status == 0 && output.stderr.contains("[show] translating"), "{flags}: {}", output.stderr);
    }
    assert!(!folder().alloy("--defaultLevel error exec m.als").stderr.contains("translating"));
    assert_eq!(folder().alloy("--debug exec --bogus m.als").status, 1);
}

#[test]
fn version_and_natives_describe_the_build() {
    for arguments in ["version", "version --full"] {
        assert_eq!(alloy_with(&[], arguments).stdout, concat!(env!("CARGO_PKG_VERSION"), "\n"));
    }
    let has_cadical = if alloy_star::SatSolver::Cadical.is_available() { "yes" } else { "no" };
    let expected = format!("id [..]\ncadical   {has_cadical} [..]\nbatsat    yes [..]\nsplr      yes [..]");
    assert_text(&alloy_with(&[], "natives").stdout, &expected);
}
