//! Asking more of a command or a search than the model says, and evaluating text on an instance.

use std::collections::HashSet;

use alloy_star::{Command, Data, IntExpr, Model, Options};

use crate::{command, instance};

fn count(command: &Command) -> usize {
    command.search(&Options::default()).map(Result::unwrap).count()
}

#[test]
fn a_scope_and_constraints_change_only_the_copy() {
    let plain = command("sig A {} run {} for 2");
    let wider = plain.with_scope("for 5").unwrap();
    assert_eq!(wider.to_string(), "Run run$1 for 5");
    assert_eq!([&plain, &wider, &wider.with_constraint("#A > 1  #A < 5").unwrap()].map(count), [3, 6, 3]);
    assert_eq!(plain.with_scope("3 B").unwrap_err().to_string().split(' ').next(), Some("<scope>:1:3:"));
    assert_eq!(plain.with_constraint("A").unwrap_err().to_string().split(' ').next(), Some("<constraint>:1:1:"));
}

#[test]
fn a_constraint_may_bring_strings_time_and_given_atoms() {
    assert_eq!(count(&command("one sig A { s: String }").with_constraint("A.s in \"x\" + \"y\"").unwrap()), 2);
    let named = command("sig A { f: set A }").with_data(&Data::new().exactly("A", ["a", "b"])).unwrap();
    assert_eq!(count(&named.with_constraint("always f = b -> a").unwrap().with_scope("3 but 1 steps").unwrap()), 1);
}

#[test]
fn a_command_can_be_written_later() {
    let model = Model::parse("sig A {} pred many { #A > 3 } assert few { not many }").unwrap();
    let counts =
        ["run many", "run many for 5", "check few for 4"].map(|text| count(&model.parse_command(text).unwrap()));
    assert_eq!(counts, [0, 2, 1]);
}

#[test]
fn built_formulas_mix_with_text() {
    let built = command("sig A {} sig B {} pred full { #B = 3 }").with_formula(|terms| {
        let a = terms.relation("A")?;
        let b = terms.relation("B")?;
        Ok((&a + &b).count().equals(&(IntExpr::from(2) * IntExpr::from(2))) & !terms.formula("full")?)
    });
    assert_eq!(count(&built), 2);
    let clash =
        command("sig A { f: A }").with_formula(|terms| Ok((terms.relation("A")? + terms.relation("f")?).some()));
    assert!(matches!(clash.solve(&Options::default()), Err(alloy_star::Error::Arity(_))));
}

#[test]
fn any_expression_can_be_evaluated() {
    let model = "sig A { f: one A } sig B { f: set B } fun g[a: A]: A { a.f } pred p[x: A] { no f & iden & A -> A } run p for exactly 2 A, 0 B";
    let instance = instance(model);
    let value = |text: &str| instance.evaluate(text).map_or_else(|error| error.to_string(), |it| it.to_string());
    assert_eq!(
        ["A$0.f", "g[A$1]", "#A", "$p_x.f.f = $p_x", "plus[7, 1]"].map(value),
        ["{A$1}", "{A$0}", "2", "true", "-8"]
    );
    assert_eq!(value("A$7"), "<expression>:1:1: nothing named `A$7` is visible here");
    assert_eq!(value("\"x\" = \"y\""), "<expression>:1:1: this string is not among the atoms of the command");
}

#[test]
fn a_quantifier_over_many_sets_can_be_evaluated() {
    let instance = instance("sig A {} run {} for exactly 6 A");
    assert_eq!(instance.evaluate("all r: A -> A | ~r in A -> A").unwrap(), true.into());
    assert_eq!(instance.evaluate("all r: A -> A | ~r = r").unwrap(), false.into());
}

#[test]
fn evaluation_follows_the_trace_round_its_loop() {
    let instance = instance("var lone sig On {} run { no On and always (some On iff after no On) } for 1");
    assert_eq!([0, 1, 2, 3].map(|at| instance.evaluate_at("#On", at).unwrap().as_int().unwrap()), [0, 1, 0, 1]);
}

#[test]
fn the_next_instance_can_differ_in_chosen_relations() {
    let mut search = command("enum C { R, G, B } one sig F { c: C, others: set C }").search(&Options::default());
    assert!(search.next_differing_in(&["colour"]).unwrap().is_err());
    let found: Vec<_> = std::iter::from_fn(|| search.next_differing_in(&["c"])).map(Result::unwrap).collect();
    let colours: HashSet<_> = found.iter().map(|instance| instance.field("c")).collect();
    assert_eq!((found.len(), colours.len()), (3, 3));
}

#[test]
fn a_search_takes_constraints_on_the_way() {
    let named = command("sig A {} sig S in A {}").with_data(&Data::new().exactly("A", ["a", "b", "c"])).unwrap();
    let mut search = named.search(&Options::default());
    search.require("a in S").unwrap();
    let has_b = search.next().unwrap().unwrap().evaluate("b in S").unwrap() == true.into();
    assert!(search.require("d in S").is_err());
    search.require(if has_b { "b not in S" } else { "b in S" }).unwrap();
    assert_eq!(search.map(Result::unwrap).count(), 2);
}
