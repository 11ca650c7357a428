//! What an error tells the author.

use alloy_star::{Error, Loader, Model, Options};

use crate::{error, errors, labels};

fn lines(model: &str) -> Vec<usize> {
    errors(model).iter().map(|error| error.location().unwrap().start().line).collect()
}

#[test]
fn each_paragraph_has_its_syntax_error_reported() {
    assert_eq!(lines("sig A { f A }\nfact { some }\nsig Fine {}\npred p[ { }\nrun {} for"), [1, 2, 4, 5]);
}

#[test]
fn each_type_error_is_reported_once_and_in_order() {
    assert_eq!(lines("sig A {}\nfact {\n some B.A.A + A\n some A.A\n}\npred p { A }\nrun p for 3 C"), [3, 4, 6, 7]);
}

#[test]
fn a_faulty_declaration_does_not_spoil_its_uses() {
    assert_eq!(lines("sig A { f: Missing }\npred p[x: Lost] { some x.f }\nfact { p[A.f] and some A.f.f }"), [1, 2]);
}

#[test]
fn an_unclosed_bracket_is_pointed_at() {
    let error = error("fact { some univ\nsig A {}");
    assert_eq!(labels(&error), [("sig", ""), ("{", "opened here")]);
}

#[test]
fn the_types_that_clash_are_shown() {
    let error = error("sig A { r: set A } fact { A in r }");
    assert_eq!(labels(&error)[1..], [("A", "this is of type `A`"), ("r", "this is of type `A -> A`")]);
}

#[test]
fn an_argument_is_shown_with_its_parameter() {
    let error = error("sig A, B {} pred p[x: A] {} fact { p[B] }");
    assert_eq!(labels(&error), [("B", "this is of type `B`"), ("x", "the parameter is of type `A`")]);
}

#[test]
fn a_call_with_parentheses_is_explained() {
    for overload in ["", "pred p[i: Int] {}"] {
        let errors = errors(&format!("sig A {{}} pred p[a: A] {{}} {overload} fact {{ p(A) }}"));
        assert_eq!(errors[0].notes, ["a call takes square brackets: `p[a]`"]);
    }
}

#[test]
fn similar_names_are_suggested() {
    for (model, suggestion) in [
        ("sig Person {} fact { some Persn }", "Person"),
        ("sig A {} fact { all first: A | some frist }", "first"),
        ("sig Node {} sig Leaf extends node {}", "Node"),
        ("open util/orderng[A] sig A {}", "util/ordering"),
        ("pred show {} run shwo", "show"),
        ("fcat {}", "fact"),
    ] {
        assert_eq!(error(model).notes, [format!("did you mean `{suggestion}`?")], "{model}");
    }
}

#[test]
fn an_ambiguous_name_lists_its_meanings() {
    let error = error("sig A { f: A } sig B { f: B } fact { some f }");
    let meanings: Vec<_> = labels(&error).into_iter().skip(1).map(|(_, meaning)| meaning).collect();
    assert_eq!(
        meanings,
        ["with the field `A <: f` it is of type `A -> A`", "with the field `B <: f` it is of type `B -> B`"]
    );
}

#[test]
fn an_error_in_a_macro_shows_the_uses_that_led_there() {
    let error = error("sig A {} let inner[x] = ~x  let outer[x] = inner[x]  fact { some outer[A] }");
    let places: Vec<_> = labels(&error).into_iter().map(|(place, _)| place).collect();
    assert_eq!(places, ["x", "inner[x]", "outer[A]"]);
}

#[test]
fn recursion_shows_the_calls_that_led_there() {
    let model = Model::parse("pred ping { pong } pred pong { ping } run { ping }").unwrap();
    let Err(Error::Invalid(errors)) = model.command("run$1").unwrap().solve(&Options::default()) else { panic!() };
    assert_eq!(errors[0].message, "`ping` calls itself");
    assert_eq!(labels(&errors[0]).iter().map(|(place, _)| *place).collect::<Vec<_>>(), ["ping", "pong", "ping"]);
}

#[test]
fn an_error_in_an_opened_module_names_its_file_once() {
    let root = "open lib/box[A] as a  open lib/box[B] as b  sig A, B {}";
    let loader = Loader::new().memory_only().file("m.als", root).file("lib/box.als", "module box[T]\nfact { some U }");
    assert_eq!(loader.load("m.als").unwrap_err().to_string(), "lib/box.als:2:13: nothing named `U` is visible here");
}

#[test]
fn modules_cannot_open_each_other() {
    let loader = Loader::new().memory_only().file("a.als", "open b").file("b.als", "open a");
    assert!(loader.load("a.als").unwrap_err().to_string().starts_with("b.als:1:6: `a` opens itself"));
}

#[test]
fn forms_that_alloy_lacks_are_refused() {
    assert_eq!(error("module m[]").message, "expected a name, found `]`");
    assert_eq!(error("sig A {} pred p[a: A] {} fact { {p}[A] }").message, "`p` takes 1 argument, but is given 0");
    Model::parse("sig A { f: A } let m[x] = some x  fact { {m}[{f}[A]] }").unwrap();
}

#[test]
fn an_expression_has_no_more_errors_reported_than_a_model() {
    let text = "some Lost\n".repeat(1000);
    let Err(Error::Invalid(found)) = crate::solve("sig A {}").unwrap().evaluate(&text) else { panic!() };
    assert_eq!((found.len(), errors(&format!("fact {{ {text} }}")).len()), (100, 100));
}
