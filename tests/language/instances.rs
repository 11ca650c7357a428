//! The names and shapes that the language gives to instances.

use alloy_star::{Loader, Options};

use crate::solve;

/// A skolem of the first instance of a model.
fn skolem(model: &str, name: &str) -> String {
    solve(model).unwrap().skolem(name).unwrap_or_else(|| panic!("no skolem {name}")).to_string()
}

#[test]
fn atoms_are_named_after_their_most_specific_sig() {
    let model = "sig A {} sig B extends A {} sig S in B {} run { some a: A - B, b: S | some a + b and #A = 2 }";
    assert_eq!([skolem(model, "$a"), skolem(model, "$b")], ["{A$0}", "{B$0}"]);
}

#[test]
fn ordered_atoms_are_numbered_along_their_order() {
    let model = "open util/ordering[A] sig A {} one sig Mark extends A {}
        run { some a: A | a = last and first.next = Mark } for 4";
    assert_eq!(skolem(model, "$a"), "{A$2}");
}

#[test]
fn skolems_are_named_after_the_innermost_pred_or_the_label() {
    let model = "sig A {} pred inner { some y: A | one y } run outer { inner and some x: A | one x } for 1";
    assert_eq!([skolem(model, "$inner_y"), skolem(model, "$outer_x")], ["{A$0}", "{A$0}"]);
}

#[test]
fn strings_keep_their_quotes_and_numbers_are_decimal() {
    let model = r#"run { some s: String, n: Int | s = "a b" and n = -3 }"#;
    assert_eq!([skolem(model, "$s"), skolem(model, "$n")], [r#"{"a b"}"#, "{-3}"]);
}

#[test]
fn a_growing_run_reports_its_last_instance() {
    let model = "sig A {} run { some n: Int | n = #A and n < 4 } for exactly 1..6 A";
    assert_eq!(skolem(model, "$n"), "{3}");
}

#[test]
fn a_growing_run_extends_its_earlier_instance() {
    // The one atom of the first stage must be its own successor, which two atoms may not be.
    let model = "sig A { f: A } run { some n: Int | n = #A and (n > 1 => no f & iden) } for exactly 1..3 A";
    assert_eq!(skolem(model, "$n"), "{1}");
}

#[test]
fn fix_reports_the_best_instance() {
    let model = "sig A {} pred best[s: set A] { fix s != A while #s > #_s } run best for exactly 5 A";
    assert_eq!(solve(model).unwrap().skolem("$best_s").unwrap().len(), 4);
}

#[test]
fn modules_without_a_free_alias_are_numbered_as_in_alloy() {
    let model = "open util/ordering[A] open util/ordering[B] enum E { e } sig A, B { s: seq E } enum F { f }";
    let model = alloy_star::Model::parse(model).unwrap();
    let orders: Vec<_> = model.sigs().iter().filter_map(|sig| sig.name.strip_suffix("/Ord")).collect();
    assert_eq!(orders, ["ordering", "open$3", "open$4", "open$6"]);
}

/// The first instance, as text, of a model that opens `module` for a sig with two children.
fn printed_with(module: &str) -> String {
    let root = "open line[S]  abstract sig S {}  one sig A, B extends S {}  run { start = B }";
    let model = Loader::new().memory_only().file("m.als", root).file("line.als", module).load("m.als").unwrap();
    model.commands().next().unwrap().solve(&Options::default()).unwrap().unwrap().to_string()
}

#[test]
fn a_sig_named_ord_with_a_field_named_next_is_no_ordering() {
    let text = printed_with(
        "module line[T]  one sig Ord { First: T, Next: T -> T }  fun start: T { Ord.First }
        fact { Ord.Next = start -> (T - start) }",
    );
    assert!(text.contains("B$0->A$0") && !text.contains('<'), "{text}");
}

#[test]
fn a_copy_of_the_ordering_module_is_an_ordering_whatever_its_names() {
    let text = printed_with(
        "module line[exactly T]  private one sig Line { head: set T, tail: T -> T } { pred/totalOrder[T, head, tail] }
        fun start: T { Line.head }",
    );
    assert!(text.contains("line: B$0 < A$0\n"), "{text}");
}
