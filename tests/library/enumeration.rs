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
