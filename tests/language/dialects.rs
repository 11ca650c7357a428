//! Telling Alloy 6 from Alloy 4 and Alloy*.

use alloy_star::{Dialect, Loader, Model, Severity};

use crate::{error, labels};

fn dialect(model: &str) -> Dialect {
    Model::parse(model).unwrap().dialect()
}

#[test]
fn a_model_that_both_can_read_is_alloy_6() {
    assert_eq!(dialect("sig A {} run { all s: set A when some s | s in A } for 0..9 Int"), Dialect::Alloy6);
    assert_eq!(dialect("sig when, fix, atoms {} run { some when + fix + atoms }"), Dialect::Alloy6);
}

#[test]
fn older_syntax_and_names_select_alloy_4() {
    for model in
        ["pred p[s, s': univ] {}", "sig after {}", "run { bvand[1, 3] = 1 }", "run { fix some Int while no _Int }"]
    {
        assert_eq!(dialect(model), Dialect::Alloy4, "{model}");
    }
}

#[test]
fn a_note_points_at_the_reason() {
    let model = Model::parse("sig A {} pred p[a, a': A] {}").unwrap();
    assert_eq!(model.warnings()[0].severity, Severity::Note);
    assert_eq!(labels(&model.warnings()[0]), [("'", "this is not Alloy 6")]);
}

#[test]
fn an_opened_module_decides_for_the_whole_model() {
    let loader = Loader::new().memory_only().file("m.als", "open old").file("old.als", "pred p[s': univ] {}");
    assert_eq!(loader.load("m.als").unwrap().dialect(), Dialect::Alloy4);
    assert!(loader.dialect(Dialect::Alloy6).load("m.als").is_err());
}

#[test]
fn errors_are_those_of_the_closer_dialect() {
    let old = error("sig State {} pred p[s, s': State] { s' in Stat }");
    assert_eq!(old.message, "nothing named `Stat` is visible here");
    let old = error("pred p[s, s': univ] {}\nfact { some }");
    assert_eq!(old.location().unwrap().start().line, 2);
    let new = error("var sig A {}\nfact { always some }");
    assert_eq!(new.message, "expected an expression, found `}`");
}

#[test]
fn a_var_declaration_makes_the_errors_those_of_alloy_6() {
    for declaration in ["var sig A {}", "sig A { var f: A }"] {
        let errors = crate::errors(&format!("{declaration}\npred p[a, a': A] {{}}\npred q[a, a': A] {{}}"));
        assert_eq!(errors[0].location().unwrap().start().line, 2, "{declaration}");
    }
}

#[test]
fn a_type_error_does_not_change_the_dialect() {
    assert!(error("sig A {} fact { some A' + B }").notes.iter().all(|note| !note.contains("Alloy 4")));
}
