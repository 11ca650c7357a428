//! Further instances and traces.

use std::collections::HashSet;

use alloy_star::{Change, Instance, Options, Search};

use crate::command;

/// Two configurations, each with a free choice in each of three states.
const LAMP: &str = "one sig Lamp {}  sig Red in Lamp {}  var sig Lit in Lamp {}  run {} for exactly 3 steps";

fn search(model: &str) -> Search {
    let mut options = Options::default();
    options.symmetry = Some(0);
    command(model).search(&options)
}

/// The configuration of a trace of `LAMP`, and its states.
fn lamp(search: &mut Search, change: Change) -> Option<(bool, Vec<bool>)> {
    let trace: Instance = search.next_with(change)?.unwrap();
    let lit = trace.states().iter().map(|state| !state.sig("Lit").unwrap().is_empty()).collect();
    Some((trace.sig("Red").unwrap().is_empty(), lit))
}

#[test]
fn every_instance_comes_once() {
    let all: Vec<_> = search("sig A { f: A }  run {} for exactly 3 A").map(Result::unwrap).collect();
    let distinct: HashSet<_> = all.iter().map(|instance| instance.field("f").unwrap()).collect();
    assert_eq!((all.len(), distinct.len()), (27, 27));
}

#[test]
fn parameters_tell_instances_apart_and_other_witnesses_do_not() {
    assert_eq!(search("sig A {}  pred p[a: A] { some b: A | a != b }  run p for exactly 3 A").count(), 3);
}

#[test]
fn a_search_is_lazy() {
    assert_eq!(search("sig A { f: set A }  run {} for exactly 9 A").take(3).map(Result::unwrap).count(), 3);
}

#[test]
fn another_configuration_changes_what_is_static() {
    let mut search = search(LAMP);
    let (first, _) = lamp(&mut search, Change::Any).unwrap();
    assert_eq!(lamp(&mut search, Change::Configuration).unwrap().0, !first);
    assert_eq!(lamp(&mut search, Change::Configuration), None);
}

#[test]
fn other_traces_keep_the_configuration() {
    let mut search = search(LAMP);
    let traces: Vec<_> = std::iter::from_fn(|| lamp(&mut search, Change::Trace)).collect();
    assert!(traces.iter().all(|(configuration, _)| *configuration == traces[0].0));
    assert_eq!(traces.iter().collect::<HashSet<_>>().len(), 8);
    assert_eq!(lamp(&mut search, Change::Configuration).unwrap().0, !traces[0].0);
}

#[test]
fn another_first_state_keeps_the_configuration() {
    let mut search = search(LAMP);
    let (configuration, lit) = lamp(&mut search, Change::Any).unwrap();
    let (next_configuration, next_lit) = lamp(&mut search, Change::FirstState).unwrap();
    assert_eq!((next_configuration, next_lit[0]), (configuration, !lit[0]));
}

#[test]
fn a_fork_keeps_the_states_before_it() {
    let mut search = search(LAMP);
    let (configuration, lit) = lamp(&mut search, Change::Any).unwrap();
    assert_eq!(lamp(&mut search, Change::Fork(2)), Some((configuration, vec![lit[0], lit[1], !lit[2]])));
}

/// The text of each further instance that `change` gives.
fn texts(search: &mut Search, change: Change) -> Vec<String> {
    std::iter::from_fn(|| search.next_with(change)).map(|instance| instance.unwrap().to_string()).collect()
}

fn minimal_search(model: &str) -> Search {
    let mut options = Options::default();
    options.minimal = true;
    command(model).search(&options)
}

#[test]
fn a_change_that_finds_nothing_skips_nothing() {
    const ONE_CONFIGURATION: &str = "var lone sig A {}  run {} for 1 but 2 steps";
    for (change, others) in [(Change::Any, 5), (Change::Trace, 5), (Change::FirstState, 1), (Change::Fork(1), 1)] {
        let mut search = command(ONE_CONFIGURATION).search(&Options::default());
        search.next().unwrap().unwrap();
        assert!(search.next_with(Change::Configuration).is_none());
        assert_eq!(texts(&mut search, change).len(), others, "{change:?}");
    }
}

#[test]
fn what_was_skipped_before_stays_skipped_after_a_change_that_finds_nothing() {
    let mut search = search(LAMP);
    let (first, _) = lamp(&mut search, Change::Any).unwrap();
    lamp(&mut search, Change::Configuration).unwrap();
    assert_eq!(lamp(&mut search, Change::Configuration), None);
    let rest: Vec<_> = std::iter::from_fn(|| lamp(&mut search, Change::Any)).collect();
    assert!(rest.len() >= 7 && rest.iter().all(|(configuration, _)| *configuration != first));
}

#[test]
fn steering_among_minimal_traces_repeats_none_and_loses_none() {
    const ONE_OF_TWO: &str = "one sig S {}  var sig A, B in S {}  run { always some A + B } for 1 steps";
    for change in [Change::Any, Change::Trace, Change::FirstState] {
        let mut search = minimal_search(ONE_OF_TWO);
        let first = search.next().unwrap().unwrap().to_string();
        assert!(search.next_with(Change::Configuration).is_none());
        let others = texts(&mut search, change);
        assert!(others.len() == 1 && others[0] != first, "{change:?} gives {others:?}");
    }
}

#[test]
fn a_minimal_trace_of_the_same_configuration_is_not_shrunk_out_of_it() {
    let mut search = minimal_search("one sig S {}  sig R in S {}  var sig L in S {}  run { some R + L } for 1 steps");
    search.next().unwrap().unwrap();
    assert_eq!(texts(&mut search, Change::Trace), [""; 0]);
    assert_eq!(texts(&mut search, Change::Configuration).len(), 1);
}

#[test]
fn no_two_instances_print_alike_and_none_is_lost() {
    const SHIFTS: &str = "
        abstract sig Crew { covers: set Shift }
        abstract sig Shift { hour: one Int }
        sig Day extends Crew {}
        sig Early, Middle, Late extends Shift {}
        fact { #Day = 1 and #Early = 1 and #Middle = 1 and #Late = 1 }
        fact { Early.hour = 1 and Middle.hour = 2 and Late.hour = 3 and Day.covers = Shift }
        run {} for 5";
    let cases = [
        (SHIFTS, 1),
        ("sig A {}  run {} for 4", 5),
        ("sig A { f: lone A }  run {} for 2", 1 + 2 + 9),
        ("sig A {}  sig B, C extends A {}  run {} for 2", 10),
        ("sig A {}  pred p[a: A] {}  run p for 3", 1 + 2 + 3),
        ("open util/ordering[A]  sig A {}  sig B in A {}  run {} for 3", 8),
        ("open util/ordering[A]  sig A {}  sig B extends A {}  run {} for 3", 8),
        ("var one sig A {}  run {} for 2 but 2 steps", 3),
    ];
    for (model, count) in cases {
        let all = texts(&mut search(model), Change::Any);
        assert_eq!((all.len(), all.iter().collect::<HashSet<_>>().len()), (count, count), "{model}");
    }
}

#[test]
fn instances_that_print_alike_are_not_passed_over_one_by_one() {
    let models = [
        "sig A {}  sig B extends A {}  run { #A = 12 and #B = 6 } for 24 but 6 Int",
        "open util/ordering[A]  sig A {}  run {} for 12",
        "var sig A {}  run { #A = 5 and #A' = 10 and A in A' and A' = A'' } for 20 but 6 Int, 2 steps",
    ];
    for model in models {
        assert_eq!(search(model).count(), 1, "{model}");
    }
}

#[test]
fn another_configuration_or_first_state_reads_differently() {
    let mut configurations = search("sig A {}  var sig B in A {}  run {} for 3 but 1 steps");
    assert_eq!(texts(&mut configurations, Change::Configuration).len(), 4);
    let mut first_states = search("var sig A {}  run {} for 3 but 2 steps");
    assert_eq!(texts(&mut first_states, Change::FirstState).len(), 4);
}
