//! Models that mean something, but probably not what their authors wanted.

use alloy_star::{Model, Options};

const SIGS: &str = "sig A { f: set B } sig B {} var sig V {}\n";

#[test]
fn each_doubtful_form_gets_its_warning() {
    for (paragraph, warning) in [
        ("fact { A = B }", "the two sides can never share a tuple"),
        ("fact { A.f in A.f }", "the two sides are the same"),
        ("fact { some A & B }", "this is always empty"),
        ("fact { some B.f }", "this is always empty"),
        ("fact { some B <: f }", "this is always empty"),
        ("fact { some A - B }", "this removes nothing"),
        ("fact { some (A + B).f }", "this cannot affect the result"),
        ("fact { some ^f }", "no path here is longer than one step"),
        ("fact { int[A] > 0 }", "this sum is always 0"),
        ("fact { #A + 1 = 2 }", "`+` is the union of sets, even on numbers"),
        ("fact { all a: A | some B }", "the variable `a` is never used"),
        ("fact { let b = B | some A }", "the variable `b` is never used"),
        ("pred p[var a: A] { some a }", "`var` and `private` have no effect on a variable"),
        ("fact { some A some B }", "this formula is joined by an unwritten `and` to the one before it"),
        ("fact { f in { A -> one B } }", "this multiplicity has no effect"),
        ("fun g: set A { B }", "the body is disjoint from the declared result"),
        ("sig S in V {}", "`S` is static, so its atoms can never leave the var sig `V`"),
        ("var sig C extends A {}", "`C` is var but cannot change, because it extends the static sig `A`"),
        ("sig H { v: V }", "this field is static, so it can hold only atoms that never leave the var `V`"),
    ] {
        let model = Model::parse(&format!("{SIGS}{paragraph}")).unwrap();
        assert_eq!(model.warnings().iter().map(|each| &each.message).collect::<Vec<_>>(), [warning], "{paragraph}");
    }
}

#[test]
fn a_sound_model_and_the_library_get_none() {
    let model = "open util/ordering[A] open util/natural sig A { s: seq A } fact { all a: A | a.next in a.s.elems }";
    assert!(Model::parse(model).unwrap().warnings().is_empty());
}

#[test]
fn a_bitwidth_that_is_too_small_is_named() {
    for (command, advice) in [("run { #A > 0 } for 20", "`6 Int`"), ("run { some A and some 100 }", "`8 Int`")] {
        let model = Model::parse(&format!("sig A {{}} {command}")).unwrap();
        let mut search = model.commands().next().unwrap().search(&Options::default());
        search.next().unwrap().unwrap();
        assert_eq!(search.warnings()[0].notes, [format!("{advice} in the scope would do")], "{command}");
    }
}

#[test]
fn counting_a_number_is_pointed_out() {
    let model = Model::parse("run { #plus[1, 2] < 2 }").unwrap();
    let mut search = model.commands().next().unwrap().search(&Options::default());
    search.next().unwrap().unwrap();
    assert_eq!(search.warnings()[0].message, "this counts the atoms of a single number, and so is 1");
}
