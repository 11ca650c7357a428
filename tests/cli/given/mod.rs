//! `--given`, `--core` and `--minimal`.

mod graphs;
mod names;
mod tables;
mod traces;

use serde_json::{Value, json};

use crate::support::{Output, alloy_with, assert_text, run};

const GRAPH: &str = "sig Node { edge: set Node }";

fn given(model: &str, file: &str, contents: &[u8], flags: &str) -> Output {
    alloy_with(&[("m.als", model.as_bytes()), (file, contents)], &format!("run m.als --json {flags}"))
}

fn table(file: &str, contents: &[u8], flags: &str) -> Output {
    given(GRAPH, file, contents, &format!("--given Node.edge={file} {flags}"))
}

fn state(output: &Output) -> Value {
    assert_eq!(output.status, 0, "{}", output.stderr);
    output.row()["instances"][0]["states"][0].clone()
}

fn edges(output: &Output) -> Value {
    state(output)["fields"]["Node.edge"].clone()
}

/// The line of the error, and its message.
fn error(output: &Output) -> (u64, String) {
    let error = &output.row()["error"];
    assert_eq!(output.status, 2);
    (error["line"].as_u64().unwrap(), error["message"].as_str().unwrap().to_owned())
}

#[test]
fn tables_read_alike_however_they_are_saved() {
    let utf16: Vec<u8> = "\u{feff}Åsa\tb\r\nb\tc\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let spellings = [
        "Åsa,b\nb,c",
        "\u{feff}Source,Target\r\n\"Åsa\", \"b\"\r\n\r\n,\r\nb,c,\r\n",
        "sep=;\rNode;edge\rÅsa;b\rb;c\r",
        "to,from\nb,Åsa\nto,from\nc,b\n",
        ",from_id,to_id\n,Åsa,b\n,b,c\n",
        "```csv\nÅsa,b\nb,c\n```\n",
        "# an edge list\nÅsa  b\n\n  b c {}\n",
    ];
    for contents in spellings.iter().map(|text| text.as_bytes()).chain([&utf16[..]]) {
        let output = table("e.csv", contents, "");
        assert_eq!((edges(&output), &*output.stderr), (json!([["Åsa", "b"], ["b", "c"]]), ""));
    }
}

#[test]
fn a_delimiter_may_stand_inside_a_name() {
    assert_eq!(edges(&table("e.csv", b"Li, J;Wu, K\n", "")), json!([["Li, J", "Wu, K"]]));
    assert_eq!(edges(&table("e.csv", b"\"a;1\",New York\n", "")), json!([["a;1", "New York"]]));
}

#[test]
fn a_title_and_a_code_page_are_mentioned() {
    let output = table("e.csv", b"Caf\xe9s, by street,2020\n\nfrom,to\nCaf\xe9,Th\xe9\n", "");
    assert_eq!(edges(&output), json!([["Café", "Thé"]]));
    assert!(output.stderr.contains("skipped as a title") && output.stderr.contains("windows-1252"));
}

#[test]
fn a_row_that_only_looks_like_a_header_is_data_until_a_flag_says_otherwise() {
    let contents = b"caller,callee\n1,2\n2,3\n";
    let seen = |flags| {
        let output = table("e.csv", contents, flags);
        (edges(&output).as_array().unwrap().len(), output.stderr.contains("looks unlike the others"))
    };
    assert_eq!(["", "--header yes", "--header no"].map(seen), [(3, true), (2, false), (3, false)]);
    assert_eq!(edges(&table("e.csv", b"source,target\nsource,a\n", "")).as_array().unwrap().len(), 2);
    assert_eq!(edges(&table("e.csv", b"node1,node2\nnode3,node4\n", "")).as_array().unwrap().len(), 2);
}

#[test]
fn a_header_picks_the_columns_of_a_wider_table() {
    let output = table("e.csv", b"note,target,,source\nold,b,,a\n,c,,b\n", "");
    assert_eq!(edges(&output), json!([["a", "b"], ["b", "c"]]));
    assert!(output.stderr.contains("only `source` and `target` are read"));
    assert!(table("e.csv", b"a,1\nTotal,1\n", "").stderr.contains("looks like a total"));
}

#[test]
fn a_faulty_row_is_named() {
    let fault = |contents| error(&table("e.csv", contents, ""));
    assert_eq!(fault(b"a,b\n\nb,c,d\n"), (3, "this row has 3 values, but `Node.edge` has 2 columns".into()));
    assert_eq!(fault(b"a,b\n,c\n"), (2, "this row has an empty value".into()));
    assert_eq!(fault(b"a,b\nb,\"c\nc,d\n"), (2, "a quote in this row is not closed".into()));
    let ages = given("sig P { age: Int }", "a.csv", b"x;3,0\ny;1.000\n", "--given age=a.csv");
    assert_eq!(error(&ages), (2, "`1.000` is not a whole number of up to 32 bits".into()));
}

#[test]
fn a_dimacs_graph_is_undirected_and_keeps_its_lone_nodes() {
    let state = state(&table("g.clq", b"c a graph\np edge 3 1\ne 2 1\n", ""));
    assert_eq!(state["sigs"]["Node"], json!(["1", "2", "3"]));
    assert_eq!(state["fields"]["Node.edge"], json!([["1", "2"], ["2", "1"]]));
    assert_eq!(error(&table("g.col", b"p edge 3 1\ne 2 4\n", "")), (2, "the nodes are the numbers from 1 to 3".into()));
    assert!(table("g.txt", b"p edge 3 3\ne 2 1\n", "").stderr.contains("promises 3 edges, but the file has 1"));
}

#[test]
fn json_gives_lists_and_bounds() {
    let contents = br#"{"sigs":{"Node":["a","b"]},"fields":{"Node.edge":{"at_least":[["a","b"]],"at_most":[["a","b"],["b","a"]]}}}"#;
    assert_eq!(given(GRAPH, "d.json", contents, "--given d.json -n 0").instance_count(), 2);
    let fault = |contents| error(&given(GRAPH, "d.json", contents, "--given d.json"));
    assert_eq!(fault(b"{\"sigs\":{\n\"Nod\":[]}}"), (2, "the model has no sig or field named `Nod`".into()));
    assert_eq!(fault(b"{\"sigs\":{\"Node\":[\ntrue]}}"), (2, "expected a name or a number".into()));
    let too_new = "this file has format 2, and needs a later release: this one reads up to format 1";
    assert_eq!(fault(br#"{"format_version":2}"#), (1, too_new.into()));
    assert_eq!(fault(b"{\"sigs\":\n{]}"), (2, "this is not JSON: key must be a string".into()));
}

#[test]
fn our_own_json_and_xml_give_their_instance_back() {
    let model = "enum E { X, Y } abstract sig A { var e: E, n: Int } sig B extends A {} run { one B and e' != e }";
    let first = run(model, "--json");
    for (file, contents) in [("i.json", &first.stdout), ("i.xml", &run(model, "--format xml").stdout)] {
        let again = given(model, file, contents.as_bytes(), &format!("--given {file} -n 0"));
        assert_eq!(again.row()["instances"], first.row()["instances"], "{}", again.stderr);
    }
}

#[test]
fn a_core_has_places_in_the_model_and_the_data() {
    let output =
        given("sig Node { edge: set Node }\nrun { no edge & iden }", "e.csv", b"a,b\nb,b\n", "-g edge=e.csv --core");
    let place = |file, line, column, end| json!({"file": file, "line": line, "column": column, "end_line": line, "end_column": end});
    assert_eq!(output.row()["core"], json!([place("m.als", 2, 7, 21), place("e.csv", 2, 1, 4)]));
    assert_eq!((output.status, &output.row()["vacuous"]), (1, &json!(false)));
}

#[test]
fn a_vacuous_check_is_flagged() {
    let expected = "
check c: no counterexample within the scope ([..])
warning: the check passes only because the facts contradict each other
 --> m.als:1:9
  |
1 | one sig A {} fact { no A } check c { some A }
  |         ^           ----";
    assert_text(&run("one sig A {} fact { no A } check c { some A }", "--core").stdout, expected);
}

#[test]
fn minimal_leaves_no_spare_tuple() {
    let output =
        run("sig Node { edge: set Node } run { some edge } for exactly 3 Node", "--minimal --symmetry 0 -n 0 --json");
    assert_eq!(output.instance_count(), 9);
}
