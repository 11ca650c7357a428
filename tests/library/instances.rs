//! Reading an instance.

use alloy_star::{Model, Options};

use crate::{command, instance};

#[test]
fn sigs_fields_and_skolems_are_found_by_name() {
    let found = instance(
        "abstract sig Shape { sides: Int }  one sig Square extends Shape { size: Int }  one sig Pen { size: Shape }
        pred p[s: Shape] { s.sides = 4 and Square.size = -1 }  run p",
    );
    assert_eq!(found.sig("Shape").unwrap(), ["Square$0"]);
    assert_eq!(found.field("sides").unwrap().to_string(), "{Square$0->4}");
    let values: Vec<_> = found.field("Square.size").unwrap().atoms().iter().map(|atom| atom.as_int()).collect();
    assert_eq!(values, [None, Some(-1)]);
    assert_eq!(found.skolem("$p_s").unwrap().atoms(), ["Square$0"]);
    assert!(found.field("size").is_none(), "two sigs have such a field");
    assert!(found.sig("Int").is_none() && found.field("Pen.sides").is_none());
}

#[test]
fn atoms_are_listed_by_number() {
    let expected: Vec<_> = (0..12).map(|number| format!("A${number}")).collect();
    let found = instance("sig A {}  run {} for exactly 12 A");
    assert_eq!(found.sig("A").unwrap().iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
}

#[test]
fn skolems_of_one_name_are_told_apart() {
    let found = instance("sig A {}  run p { (some a: A | a = A) and (some a: A | a in A) and (some a: A | A in a) }");
    assert_eq!(found.states()[0].skolems().map(|(name, _)| name).collect::<Vec<_>>(), ["$p_a", "$p_a'", "$p_a''"]);
}

#[test]
fn an_instance_knows_the_declarations() {
    let found = instance("abstract sig A { var f: set A }  sig B extends A {}  run {} for 2 but 5 Int, 3 seq");
    let [(a, _), (b, _)] = found.states()[0].sigs().collect::<Vec<_>>()[..] else { panic!("{found:?}") };
    assert_eq!((a.is_abstract, b.parent), (true, Some(a.id)));
    assert!(found.model().field(a.fields[0]).is_var);
    assert_eq!((found.bitwidth(), found.max_sequence_length()), (5, 3));
}

#[test]
fn a_check_that_holds_gives_nothing() {
    assert!(command("sig A { f: A }  check { A.f in A }").solve(&Options::default()).unwrap().is_none());
}

#[test]
fn a_growing_check_reports_the_smallest_counterexample() {
    assert_eq!(instance("sig A {}  check { #A < 3 } for 1..5 A").sig("A").unwrap().len(), 3);
}

#[test]
fn a_growing_run_reports_the_last_scope_that_has_an_instance() {
    assert_eq!(instance("sig A {}  run { #A < 4 } for exactly 1..6 A").sig("A").unwrap().len(), 3);
}

#[test]
fn the_examples_have_the_answers_that_their_lessons_tell() {
    let answer = |file: &str, command: &str, skolem: &str| {
        let model = Model::load(format!("examples/models/{file}.als")).unwrap();
        let found = model.command(command).unwrap().solve(&Options::default()).unwrap().unwrap();
        found.skolem(skolem).unwrap().clone()
    };
    assert_eq!(answer("max_clique", "largest", "$largest_group").atoms(), ["Bob$0", "Cy$0", "Dee$0", "Eve$0"]);
    assert_eq!(answer("heaviest_max_clique", "best", "$best_committee").atoms(), ["Jon$0", "Kim$0", "Lev$0"]);
    assert_eq!(answer("max_independent_set", "widest", "$widest_on").len(), 4);
    assert_eq!(answer("policy_repair", "repair", "$repair_granted").to_string(), "{Teacher$0->ReadWork$0}");
}
