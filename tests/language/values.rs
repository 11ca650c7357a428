//! What is printed as a value can be read back.

use alloy_star::{Command, Data, Dialect, Instance, Loader, Model, Options};

use crate::solve;

#[track_caller]
fn assert_reads_back(instance: &Instance, expressions: &[&str]) {
    let value = |text: &str| instance.evaluate(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    for expression in expressions {
        let printed = value(expression).to_string();
        assert_eq!(value(&printed).to_string(), printed, "{expression}");
        let same = if value(expression).as_bool().is_some() { "iff" } else { "=" };
        assert_eq!(value(&format!("({expression}) {same} {printed}")).as_bool(), Some(true), "{expression}: {printed}");
    }
}

#[test]
fn sets_relations_numbers_strings_and_truths_read_back() {
    let model = r#"open util/ordering[Stop] as line
        sig Stop { onward: lone Stop, fare: Stop -> Int, unused: Stop -> Stop }
        run { onward = next and fare = next -> (-1 + 2) and no unused and some "a, b" + "say \"}\"" } for 3 but exactly 3 String"#;
    let expressions = [
        "Stop",
        "onward",
        "fare",
        "unused",
        "none",
        "-1 + 2",
        "-3 -> -4",
        "#Stop",
        "String",
        "univ",
        "no Stop",
        "some Stop",
    ];
    assert_reads_back(&solve(model).unwrap(), &expressions);
}

#[test]
fn a_printed_set_is_an_operand_like_any_other() {
    let instance = solve("open util/ordering[S] sig S { r: set S } run { r = next }").unwrap();
    for (text, value) in [
        ("{S$0, S$1}.r", "{S$1, S$2}"),
        ("#{S$0->S$1, S$0->S$1}", "1"),
        ("r + {} = r and {} in r and no {} and no S.{}", "true"),
        ("{a, b: S | b in a.r} - {S$0->S$1}", "{S$1->S$2}"),
        ("{} and all s: S {}", "true"),
        ("sum[{1, 2, -4}]", "-1"),
    ] {
        assert_eq!(instance.evaluate(text).unwrap().to_string(), value, "{text}");
    }
    assert!(instance.evaluate("{S$0, S$0->S$1}").is_err());
}

fn with_roads(roads: &[[&str; 2]]) -> Command {
    let model =
        Model::parse("sig Town { road: set Town }  sig Bus { stop: set Town }  sig Hub in Town {}  run {}").unwrap();
    let data = Data::new().exactly("road", roads).exactly("stop", [["1", "1"], ["2", "200"]]);
    model.commands().next().unwrap().with_data(&data).unwrap()
}

#[test]
fn names_from_data_read_back_whatever_they_hold() {
    let roads = [
        ["New York", "Saint-Étienne"],
        ["Smith, J.", "all"],
        ["road", "next"],
        ["a@b.org", "1 Main St"],
        ["1", "200"],
        ["a\tb\u{202e}c", r"C:\new"],
    ];
    let instance = with_roads(&roads).solve(&Options::default()).unwrap().unwrap();
    assert_reads_back(&instance, &["Town", "road", "Bus", "stop", "Bus.stop", "~stop"]);
    assert_eq!(instance.evaluate("{1}.road").unwrap().to_string(), "{200}");
    assert_eq!(instance.evaluate("plus[{1}, 2]").unwrap().as_int(), Some(3));
    assert_eq!(instance.evaluate("all next: Town | {next} = next").unwrap().as_bool(), Some(true));
}

#[test]
fn an_added_constraint_may_hold_a_printed_set() {
    let command = with_roads(&[["New York", "Oslo"]]).with_constraint("Hub = {New York, 200}").unwrap();
    let instance = command.solve(&Options::default()).unwrap().unwrap();
    assert_eq!(instance.evaluate("Hub = {200, New York} and #Hub = 2").unwrap().as_bool(), Some(true));
}

#[test]
fn skolems_of_one_name_read_back_with_their_primes() {
    let model = "abstract sig S {}  one sig A, B, C extends S {}
        run { (some x: S | x = A) and (some x: S | x = B) and (some x: S | x = C) }";
    for dialect in [Dialect::Alloy6, Dialect::Alloy4] {
        let model = Loader::new().dialect(dialect).memory_only().file("m.als", model).load("m.als").unwrap();
        let instance = model.commands().next().unwrap().solve(&Options::default()).unwrap().unwrap();
        let value = |text: &str| instance.evaluate(text).unwrap().to_string();
        for name in ["$x", "$x'", "$x''"] {
            assert_eq!(value(name), instance.skolem(name).unwrap().to_string(), "{name}");
        }
        assert_eq!(value("#($x + ($x') + $x'')"), "3");
        if dialect == Dialect::Alloy6 {
            assert_eq!(value("($x)'"), value("$x"));
            assert_eq!(value("$x'''"), value("$x''"));
        }
    }
}
