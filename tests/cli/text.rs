//! Verdicts and tables. Each model has a single instance, so any solver gives the same text.

use crate::support::{Output, alloy, assert_text, run};

#[test]
fn verdicts_are_in_plain_words() {
    let model = "one sig A {}
        run never { no A }
        check holds { some A } expect 0
        check fails { no A } expect 0
        run wanted { no A } expect 1";
    let expected = "
run never: no instance within the scope ([..]s)
check holds: no counterexample within the scope, as expected ([..]s)
check fails: found a counterexample, but none was expected ([..]s)

run wanted: no instance within the scope, but one was expected ([..]s)";
    assert_text(&run(model, "").stdout, expected);
}

#[test]
fn sigs_with_fields_are_tables_and_the_rest_are_lists() {
    let model = "open util/ordering[Stop]
        sig Stop { later: set Stop, fare: Stop -> lone Int }
        sig Hub in Stop {}
        pred show[s: Stop] { later = ^next and fare = first -> last -> 2 and Hub = first and s = last }
        run show";
    let expected = "
run show: found an instance ([..])
┌────────┬────────────────┬───────────┐
│ Stop   │ later          │ fare      │
╞════════╪════════════════╪═══════════╡
│ Stop$0 │ Stop$1, Stop$2 │ Stop$2->2 │
│ Stop$1 │ Stop$2         │           │
│ Stop$2 │                │           │
└────────┴────────────────┴───────────┘
Hub = {Stop$0}
$show_s = {Stop$2}";
    assert_text(&run(model, "").stdout, expected);
}

#[test]
fn a_trace_shows_what_is_fixed_once() {
    let model = "sig Lamp {}  var sig Lit in Lamp {}
        run blink { no Lit and always Lit' = Lamp - Lit } for exactly 1 Lamp";
    let expected = "
run blink: found an instance ([..])
Lamp = {Lamp$0}

State 0
Lit = {}

State 1
Lit = {Lamp$0}

The trace goes back to state 0, and repeats forever.";
    assert_text(&run(model, "").stdout, expected);
}

#[test]
fn an_order_through_several_sigs_is_spelled_out() {
    let model = "open util/ordering[Event] as order
        abstract sig Event {}  sig Send, Receive extends Event {}
        run { Receive = first.next }";
    let output = run(model, "");
    assert!(output.stdout.contains("order: Send$0 < Receive$0 < Send$1\n"), "{}", output.stdout);
}

#[test]
fn an_enumeration_says_whether_it_is_complete() {
    let model = "lone sig A {}  run {}";
    assert!(run(model, "--instances 2").stdout.contains("── instance 2 ──\n"));
    assert!(run(model, "--instances 2").stdout.contains("Stopped at 2 instances; there may be more."));
    assert!(run(model, "--instances 0").stdout.contains("That is all: 2 instances."));
}

#[test]
fn colour_comes_only_when_it_is_wanted() {
    let run = |command: snapbox::cmd::Command| Output::of(command.args(["run", "-"]).stdin("run { 1 = 1 }"));
    let plain = run(alloy());
    let coloured = run(alloy().env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1"));
    assert!(!plain.stdout.contains('\u{1b}') && !plain.stderr.contains('\u{1b}'));
    assert!(coloured.stdout.contains('\u{1b}') && coloured.stderr.contains('\u{1b}'));
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let output = run("one sig A { s: String }  run { A.s = \"\u{1b}[2J\" }", "");
    assert!(output.stdout.contains(r"\u{1b}[2J"), "{}", output.stdout);
}

#[test]
fn expressions_are_evaluated_in_the_best_instance_so_far() {
    // The scope grows from one atom to more than the limit on tuples allows.
    let model = "sig A { f: A -> A -> A }  run { some f } for 1..3000:2999 A";
    let expected = "
run run$1: no answer, as [..]
The best found so far, which is not proved to be the best:
#A = 1";
    let output = run(model, "-e '#A'");
    assert_text(&output.stdout, expected);
    assert_eq!(output.status, 3);
    assert_eq!(run(model, "-e '#A' --json").row()["best_so_far"]["evaluations"][0]["value"], 1);
    assert!(run(model, "-e '#A' --format dot").stderr.contains("#A = 1\n"));
    assert_eq!(run(model, "-e Lost").status, 2);
}
