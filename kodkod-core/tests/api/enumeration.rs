//! Listing instances, and steering from one trace to the next.

use std::collections::BTreeSet;

use super::*;

fn value(instance: &Instance, relation: &Relation, position: usize) -> TupleSet {
    instance.tuples(relation, position).unwrap().clone()
}

#[test]
fn a_long_enumeration_repeats_and_loses_nothing() {
    let set = Relation::new("set", 1);
    let mut solver = Solver::new(&problem_over(14, &[&set]), &without_symmetry_breaking()).unwrap();
    let instances = all_instances(&mut solver, &Change::Any);
    assert_eq!(instances.len(), 1 << 14);
    assert_eq!(instances.iter().map(|instance| value(instance, &set, 0)).collect::<BTreeSet<_>>().len(), 1 << 14);
}

#[test]
fn symmetry_breaking_leaves_one_set_of_each_size() {
    let set = Relation::new("set", 1);
    let mut solver = Solver::new(&problem_over(12, &[&set]), &Options::default()).unwrap();
    assert_eq!(all_instances(&mut solver, &Change::Any).len(), 13);
}

#[test]
fn witnesses_tell_instances_apart_only_as_parameters() {
    let mut problem = problem_over(3, &[]);
    let atom = Variable::new("atom", 1);
    problem.constraints = vec![Formula::exists([Decl::one(&atom, &Expr::univ())], &Formula::constant(true))];
    let count = |problem: &Problem| {
        all_instances(&mut Solver::new(problem, &without_symmetry_breaking()).unwrap(), &Change::Any).len()
    };
    assert_eq!(count(&problem), 1);
    problem.parameters = vec![atom];
    assert_eq!(count(&problem), 3);
}

/// A solver that has given its first trace, over a static set and a varying one.
fn explorer() -> (Solver, Instance, Relation, Relation) {
    let fixed = Relation::new("fixed", 1);
    let moving = Relation::varying("moving", 1);
    let mut problem = problem_over(2, &[&fixed, &moving]);
    problem.steps = Steps::between(1, 2);
    let mut solver = Solver::new(&problem, &Options::default()).unwrap();
    let first = solver.next_instance(&Change::Any).unwrap().unwrap();
    (solver, first, fixed, moving)
}

#[test]
fn configurations_come_once_each_up_to_renaming() {
    let (mut solver, first, fixed, _) = explorer();
    let others = all_instances(&mut solver, &Change::Configuration);
    let mut sizes: Vec<usize> =
        others.iter().chain([&first]).map(|instance| value(instance, &fixed, 0).len()).collect();
    sizes.sort_unstable();
    assert_eq!(sizes, [0, 1, 2]);
}

#[test]
fn other_traces_keep_the_configuration() {
    let (mut solver, first, fixed, _) = explorer();
    let others = all_instances(&mut solver, &Change::Trace);
    // Four constant traces, and twelve pairs of distinct states that loop in either of two ways.
    assert_eq!(others.len() + 1, 4 + 12 * 2);
    assert!(others.iter().all(|other| value(other, &fixed, 0) == value(&first, &fixed, 0)));
}

#[test]
fn forks_keep_the_states_before_them_and_offer_each_other_state() {
    for (change, position) in [(Change::FirstState, 0), (Change::Fork(1), 1)] {
        let (mut solver, first, _, moving) = explorer();
        let forks = all_instances(&mut solver, &change);
        assert_eq!(forks.len(), 3);
        assert_eq!(
            forks.iter().chain([&first]).map(|fork| value(fork, &moving, position)).collect::<BTreeSet<_>>().len(),
            4
        );
        assert!(position == 0 || forks.iter().all(|fork| value(fork, &moving, 0) == value(&first, &moving, 0)));
    }
}
