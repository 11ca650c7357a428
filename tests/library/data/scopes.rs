//! Data meets scopes and hierarchies.

use alloy_star::{Data, Options};

use super::{all, facts, fault, values, within};
use crate::command;

/// The distinct values of `expression` over all instances.
fn range(model: &str, data: &Data, expression: &str) -> Vec<String> {
    let mut values = values(model, data, expression);
    values.dedup();
    values
}

fn at_most(relation: &str, atoms: &str) -> Data {
    Data::new().at_most(relation, atoms.chars())
}

fn exactly(relation: &str, atoms: &str) -> Data {
    Data::new().exactly(relation, atoms.chars())
}

#[test]
fn atoms_that_are_only_allowed_count_in_an_exact_scope() {
    let written = "sig P {} sig S in P {} run {} for exactly 2 P";
    let ordered = "open util/ordering[P] sig P {} sig S in P {} run {} for 2";
    let child = "sig P {} sig S extends P {} run {} for exactly 2 P";
    let varying = "sig P {} var sig S in P {} run {} for exactly 2 P, 1 steps";
    for model in [written, ordered, child, varying] {
        assert_eq!(range(model, &at_most("S", "a"), "#P"), ["2"], "{model}");
        assert_eq!(range(model, &at_most("S", "a"), "#S"), ["0", "1"], "{model}");
        for allowed in ["ab", "abc"] {
            assert_eq!(range(model, &at_most("S", allowed), "#P"), ["2"], "{model}");
            assert_eq!(range(model, &at_most("S", allowed), "#S"), ["0", "1", "2"], "{model}");
        }
    }
    assert_eq!(range("one sig R {} sig S in R {}", &at_most("S", "a"), "S"), ["{a}", "{}"]);
    assert_eq!(range("sig P {} pred p[x: P] {} run p for exactly 2 P", &at_most("x", "abc"), "#P"), ["2"]);
}

#[test]
fn an_exact_scope_chooses_among_the_atoms_allowed() {
    let pairs = ["{a, b}", "{a, c}", "{b, c}"];
    assert_eq!(values("sig P {} run {} for exactly 2 P", &at_most("P", "abc"), "P"), pairs);
    assert_eq!(range("sig P {} sig C extends P {} run {} for 3 but exactly 2 C", &at_most("C", "abc"), "C"), pairs);
    assert!(all(&within("sig P {} run {} for exactly 3 P", &at_most("P", "ab"))).is_empty());
    assert_eq!(values("sig P {} run {} for exactly 3 P", &exactly("P", "ab"), "P"), ["{a, b}"]);
}

#[test]
fn the_size_of_an_ordered_sig_yields_to_its_lists() {
    assert_eq!(range("open util/ordering[P] sig P {}", &at_most("P", "ab"), "P"), ["{a, b}"]);
    assert_eq!(range("open util/ordering[C] sig P {} sig C extends P {}", &exactly("P", "ab"), "C"), ["{a, b}"]);
    let steps = "open util/ordering[P] abstract sig P {} sig X, Y extends P {}";
    assert_eq!(range(steps, &exactly("X", "a").and(exactly("Y", "b")), "P"), ["{a, b}"]);
}

#[test]
fn the_scope_of_a_var_child_grows_to_fit() {
    let model = "abstract sig A {} var sig B extends A {} sig C extends A {} run {} for 3 but 2 C, 1 steps";
    assert_eq!(range(model, &exactly("B", "ab"), "B"), ["{a, b}"]);
    let nested = "var sig A {} var sig B extends A {} var sig C extends B {} run {} for 1 but 2 steps";
    let trace = Data::parse(r#"{"states":[{"sigs":{"C":["a"]}},{"sigs":{"C":["b"]}}],"loop":1}"#).unwrap();
    assert_eq!(range(nested, &trace, "C + C'"), ["{a, b}"]);
}

#[test]
fn children_grow_when_they_lack_room_for_the_atoms_of_a_parent_or_a_union() {
    let sibling = "abstract sig A {} sig B, C extends A {} run {} for 3 but 2 B";
    assert_eq!(values(sibling, &exactly("A", "abc").and(exactly("B", "")), "C"), ["{a, b, c}"]);
    let nested = "abstract sig A {} abstract sig B extends A {} sig D, E extends B {} run {} for 1 D, 1 E";
    assert_eq!(range(nested, &exactly("A", "abc"), "#D"), ["1", "2"]);
    let union = "sig A {} sig B, C extends A {} sig S in B + C {} run {} for 3 but 1 B, 1 C";
    assert_eq!(range(union, &exactly("S", "ab"), "#B"), ["1"]);
    assert_eq!(range(union, &exactly("S", "abc"), "#B"), ["1", "2"]);
}

#[test]
fn a_child_with_a_given_field_still_fills_an_abstract_sig_of_an_exact_size() {
    let model = "sig T {} abstract sig A extends T {} sig B extends A { f: set B } run {} for 3 but exactly 3 A";
    assert_eq!(range(model, &Data::new().exactly("f", [["a", "b"]]), "#B"), ["3"]);
}

#[test]
fn a_row_that_is_only_allowed_adds_no_atom_to_sigs_that_are_listed() {
    let model = "abstract sig A { f: set A } sig B, C extends A {}";
    let data = exactly("B", "b").and(exactly("C", "c")).at_most("f", [["b", "c"], ["b", "z"]]);
    assert_eq!(values(model, &data, "f"), ["{b->c}", "{}"]);
}

#[test]
fn the_rows_of_a_field_say_which_atom_a_one_subset_sig_is() {
    let model = "sig P {} one sig R in P { f: one P }";
    assert_eq!(values(model, &Data::new().exactly("f", [["a", "b"]]), "f"), ["{a->b}"]);
    assert_eq!(values(model, &Data::new().at_most("f", [["a", "b"], ["b", "a"]]), "f"), ["{a->b}", "{b->a}"]);
}

#[test]
fn a_name_that_is_only_allowed_is_no_new_value_of_an_enum() {
    let model = "enum Colour { Red, Green } sig Warm in Colour {}";
    assert!(fault(model, &Data::new().at_most("Warm", ["Rde"])).ends_with("is not one of the values of `Colour`"));
    assert_eq!(range(model, &at_most("Red", "r"), "Red + Red.next"), ["{r, Green$0}"]);
}

#[test]
fn a_one_sig_keeps_its_name_unless_its_lists_say_otherwise() {
    let model = "enum Colour { Red, Blue }";
    let colours = || Data::new().at_most("Colour", ["Blue", "Red"]);
    assert_eq!(values(model, &colours().at_least("Blue", [""; 0]), "Red.next"), ["{Blue}"]);
    assert_eq!(values(model, &colours().at_most("Blue", ["Red", "Blue$0"]), "Red.next"), ["{Blue}"]);
    assert_eq!(values(model, &Data::new().at_most("Red", ["Red", "Blue"]), "Red.next"), ["{Blue}"]);
    let other = Data::new().exactly("P", ["R", "a"]).exactly("R", ["a"]);
    assert_eq!(values("sig P {} one sig R extends P {}", &other, "P - this/R"), ["{R}"]);
}

#[test]
fn a_trace_is_accepted_back_as_json_and_as_xml() {
    let models = [
        "var sig P {} sig T = P {} sig U = T {} run { P != P' } for 1 but 2 steps",
        "sig A {} var sig S in A {} one sig G { copy = S } run { S != S' } for 2 but 2 steps",
        "var abstract sig A {} var one sig B extends A {} var sig C extends A {} run { B != B' } for 3 but 2 steps",
        "sig A { s: String, n: lone Int } one sig R in A { f: set A } run { some n and \"1\" in A.s } for 2",
        "sig A { f: set A } pred A[f: A] {} run A for 2",
    ];
    for model in models {
        let found: Vec<_> = command(model).search(&Options::default()).take(10).map(Result::unwrap).collect();
        assert!(!found.is_empty(), "{model}");
        for instance in found {
            for data in [Data::from(&instance), Data::parse(&instance.to_xml()).unwrap()] {
                let again = within(model, &data).solve(&Options::default()).unwrap().expect(model);
                assert_eq!(facts(&again), facts(&instance), "{model}");
            }
        }
    }
}
