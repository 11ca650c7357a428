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
        ("sig S in V + A {}", "`S` is static, so it does not change with the var sig `V`"),
        ("sig H { v: univ - V }", "this field is static, so it must fit its bound however the var `V` changes"),
        ("fact { #A <-5 }", "`<-` reads as \"less than minus\""),
        ("abstract sig Q {} sig R in Q {}", "nothing extends the abstract sig `Q`, so it has atoms of its own"),
        ("sig H { v: V }", "this field is static, so it can hold only atoms that never leave the var `V`"),
    ] {
        let model = Model::parse(&format!("{SIGS}{paragraph}")).unwrap();
        assert_eq!(model.warnings().iter().map(|each| &each.message).collect::<Vec<_>>(), [warning], "{paragraph}");
    }
}

fn warnings(model: &str) -> Vec<String> {
    Model::parse(model).unwrap().warnings().iter().map(|warning| warning.message.clone()).collect()
}

#[test]
fn an_operand_is_called_idle_only_if_it_is() {
    let warnings = |formula| warnings(&format!("{SIGS} pred p[a: set A] {{ lone a }}  fact {{ {formula} }}"));
    for decisive in [
        "A = A + B",
        "A + B != A",
        "A + B in A",
        "B = A.(f + A -> A)",
        "p[A + B]",
        "f in (A + B) -> one B",
        "some (f ++ A -> A).B",
        "none in (some A)",
    ] {
        assert_eq!(warnings(decisive), [""; 0], "{decisive}");
    }
    for idle in ["B = (A + B).f", "f.B in A + B", "some (A + B) & A", "p[(A + B) & A]", "some A.(B -> B ++ f)"] {
        assert_eq!(warnings(idle), ["this cannot affect the result"], "{idle}");
    }
}

#[test]
fn plus_and_minus_on_single_numbers_are_pointed_out() {
    let sigs = "one sig C { var n: Int, m: Int, ns: set Int, s: seq C }  pred p[i: Int] { i > 0 }\n";
    let warnings = |paragraph| warnings(&format!("{sigs}{paragraph}"));
    for arithmetic in [
        "fact { always C.n' = C.n + 1 }",
        "fact { C.n - 1 > 0 }",
        "fact { C.n + C.m - 2 =< 5 }",
        "fact { C.m = 1 + 2 }",
        "fact { all i: Int | p[i - 1] }",
        "fact { all i: C.s.inds | C.s[i + 1] = C }",
        "fact { n' = n ++ C -> (C.n + 1) }",
        "fun twice[i: Int]: Int { i + i }",
    ] {
        let [warning] = &warnings(arithmetic)[..] else { panic!("{arithmetic}: {:?}", warnings(arithmetic)) };
        assert!(warning.ends_with("of sets, even on numbers"), "{arithmetic}: {warning}");
    }
    for sets in [
        "fact { C.n in 0 + 1 + C.m }",
        "fact { C.ns = C.n + 1 }",
        "fact { C.ns - 0 = C.n }",
        "fact { all i: Int - 0 | some max[i + 1] }",
        "fact { C.m = 0 - 8 }",
        "fact { C.s = (0 + 1) -> C }",
        "fun both[i: Int]: set Int { i + 0 }",
    ] {
        assert_eq!(warnings(sets), [""; 0], "{sets}");
    }
}

#[test]
fn time_over_what_cannot_change_is_pointed_out() {
    let warnings = |paragraph| warnings(&format!("{SIGS}{paragraph}"));
    let prime = "the prime has no effect, as nothing under it is `var`";
    for (paragraph, warning) in [
        ("fact { always A' = A - f.B }", prime),
        ("fact { all v: V | v' in V }", prime),
        ("fun g: set B { A.f }  fact { some g' }", prime),
        ("fact { eventually some A }", "`eventually` has no effect, as nothing under it is `var`"),
        ("fact { no A until no B }", "`until` says no more than its right side, as nothing under it is `var`"),
        ("fact { no A; no B }", "`;` means \"and in the next state\", but nothing after it is `var`"),
    ] {
        assert_eq!(warnings(paragraph), [warning], "{paragraph}");
    }
    for changing in [
        "fact { some (A + V)' }",
        "pred same[s: set univ] { s' = s }",
        "fun g: set V { V }  pred p { some g }  fact { always p }",
        "fact { let v = V | some v' }",
        "fact { some univ' }",
        "sig D { d = V }  fact { some d' }",
        "fact { eventually before some A }",
    ] {
        assert_eq!(warnings(changing), [""; 0], "{changing}");
    }
    assert_eq!(self::warnings("sig A {}  pred add[s: set A] { s' = s + A }"), [prime]);
}

#[test]
fn a_library_may_leave_an_abstract_sig_unextended() {
    assert_eq!(warnings("abstract sig A {}"), [""; 0]);
    assert_eq!(
        warnings("abstract sig A {}  run {}"),
        ["nothing extends the abstract sig `A`, so it has atoms of its own"]
    );
}

#[test]
fn a_sig_that_equals_a_var_sig_is_not_called_static() {
    assert_eq!(warnings("var sig V {}  sig T = V {}"), [""; 0]);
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
