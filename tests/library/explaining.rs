//! Cores and minimal instances.

use alloy_star::{Command, Data, Options};

use crate::command;

fn texts(command: &Command) -> Vec<String> {
    let core = command.core(&Options::default()).unwrap().expect("no instance");
    assert!(core.is_minimal());
    core.locations().iter().map(|location| location.text().to_owned()).collect()
}

fn core(model: &str) -> Vec<String> {
    texts(&command(model))
}

#[test]
fn a_core_leaves_out_what_plays_no_part() {
    assert_eq!(core("sig A, B {} fact { some B  some A } run { no A }"), ["some A", "no A"]);
    assert!(command("sig A {}").core(&Options::default()).unwrap().is_none());
}

#[test]
fn a_core_names_the_declarations_that_bounds_stand_for() {
    assert_eq!(core("one sig A {} run { no A }"), ["A", "no A"]);
    assert_eq!(core("one sig A {} run { #A = 2 }"), ["A", "#A = 2"]);
    assert_eq!(core("abstract sig C {} one sig R, G extends C {} run { #C = 3 }"), ["C", "R", "G", "#C = 3"]);
    assert_eq!(core("sig P {} one sig X, Y extends P {} run { some X & Y }"), ["P", "some X & Y"]);
    assert_eq!(core("sig A {} sig S in A {} run { some S - A }"), ["S", "some S - A"]);
}

#[test]
fn the_scope_is_taken_for_granted() {
    assert_eq!(core("sig A {} run { #A = 2 } for exactly 3 A"), ["#A = 2"]);
    assert_eq!(core("sig A {} sig B extends A {} run { #B = 2 } for 3 but 1 B"), ["#B = 2"]);
}

#[test]
fn a_core_names_rows_of_data() {
    let edges = Data::new().exactly("e", [["a", "b"], ["b", "c"], ["c", "d"], ["d", "b"]]).exactly("Other", ["x"]);
    let acyclic = command("sig N { e: set N } sig Other {} run { no ^e & iden }").with_data(&edges).unwrap();
    assert_eq!(texts(&acyclic), ["no ^e & iden", "b,c", "c,d", "d,b"]);
    let function = command("sig N { e: lone N }").with_data(&Data::new().at_least("e", [[1, 2], [2, 3], [1, 3]]));
    assert_eq!(texts(&function.unwrap()), ["e: lone N", "1,2", "1,3"]);
    let closed =
        command("sig N { e: set N } run { some e & iden }").with_data(&Data::new().exactly("e", [[1, 2], [2, 1]]));
    assert_eq!(texts(&closed.unwrap()), ["some e & iden", "1,2\n2,1"]);
}

#[test]
fn temporal_and_higher_order_commands_have_cores() {
    let temporal = "var sig A {} fact { no A  always lone A  always A' = A } run { eventually some A }";
    assert_eq!(core(temporal), ["no A", "always A' = A", "eventually some A"]);
    let higher = "sig A {} fact { #A > 1  #A < 5 } run { all s: set A | lone s }";
    assert_eq!(core(higher), ["#A > 1", "all s: set A | lone s"]);
}

#[test]
fn the_body_of_a_pred_with_parameters_is_taken_apart() {
    let model = "sig A { f: set A } pred p[a: A] { some a.f  lone A.f  no f } run p";
    assert_eq!(core(model), ["some a.f", "no f"]);
}

#[test]
fn a_check_of_contradictory_facts_is_vacuous() {
    let is_vacuous = |model| command(model).core(&Options::default()).unwrap().unwrap().is_vacuous();
    assert!(is_vacuous("sig A {} fact { some A  no A } check { some A }"));
    assert_eq!(core("sig A {} fact { some A  no A } check { some A }"), ["some A", "no A"]);
    assert!(!is_vacuous("sig A {} fact { some A } check { some A }"));
    assert!(!is_vacuous("sig A {} fact { some A  no A } run {}"));
}

fn minimal(command: &Command, expression: &str) -> Vec<String> {
    let mut options = Options::default();
    options.minimal = true;
    let mut values: Vec<_> =
        command.search(&options).map(|it| it.unwrap().evaluate(expression).unwrap().to_string()).collect();
    values.sort();
    values
}

#[test]
fn minimal_instances_are_each_listed_once() {
    assert_eq!(minimal(&command("sig A { f: set A } run {}"), "A"), ["{}"]);
    assert_eq!(minimal(&command("sig A { f: set A } run { some f }"), "#A")[0], "1");
    let covers = command("sig N { e: set N } pred cover[s: set N] { no e & (N - s) -> (N - s) } run cover");
    let path = covers.with_data(&Data::new().exactly("e", [["a", "b"], ["b", "c"], ["c", "d"]])).unwrap();
    assert_eq!(minimal(&path, "$cover_s"), ["{a, c}", "{b, c}", "{b, d}"]);
}

#[test]
fn tuples_that_can_only_go_together_go() {
    let model = "enum E { X, Y, Z } sig S in E {} run { X in S iff Y in S  Z in S }";
    assert_eq!(minimal(&command(model), "S"), ["{Z$0}"]);
}

#[test]
fn traces_and_higher_order_instances_are_minimal_too() {
    let blink = command("one sig A {} var sig On in A {} run { eventually some On } for 2..2 steps");
    assert_eq!(minimal(&blink, "plus[#On, #On']"), ["1", "1"]);
    let hits = "enum E { X, Y, Z } sig S in E {} run { all t: set E | #t = 2 => some t & S }";
    assert_eq!(minimal(&command(hits), "#S"), ["2", "2", "2"]);
}

#[test]
fn the_core_of_a_check_says_what_the_assertion_follows_from() {
    let explain = |paragraphs| {
        let model = format!("sig A {{ f: lone A }}  fact {{ no iden & ^f }}  {paragraphs}");
        command(&model).core(&Options::default()).unwrap().unwrap().to_diagnostic()
    };
    let note = explain("check { all a: A | a not in a.f }");
    assert_eq!(note.message, "within the scope, the assertion follows from this");
    let labels: Vec<_> = note.labels.iter().map(|label| (label.location.text(), label.message.as_str())).collect();
    assert_eq!(labels, [("no iden & ^f", ""), ("all a: A | a not in a.f", "the assertion")]);
    assert_eq!(
        explain("fact { some A }  check { A.f != A }").message,
        "within the scope, the assertion follows from these"
    );
    assert_eq!(explain("check { A.f & A in A }").message, "within the scope, the assertion holds by itself");
    assert_eq!(explain("run { some f & iden }").message, "within the scope, these cannot all hold");
}
