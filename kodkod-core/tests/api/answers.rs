//! Answers that are known by construction.

use super::*;

#[test]
fn pigeons_need_as_many_holes_on_any_number_of_threads() {
    for threads in [1, 3] {
        let mut options = without_symmetry_breaking();
        options.threads = threads;
        assert!(first_instance(&pigeonhole(9, 9), &options).unwrap().is_some());
        assert!(first_instance(&pigeonhole(9, 8), &options).unwrap().is_none());
    }
}

#[test]
fn a_sparse_relation_may_have_more_possible_tuples_than_a_word_can_count() {
    let listed = Relation::new("listed", 6);
    let chosen = Relation::new("chosen", 6);
    let mut problem = problem_over(2000, &[&chosen]);
    let tuples = (0..500).map(|row| [1, 3, 7, 11, 13, 17].map(|step| Atom::new((row * step + step) % 2000)));
    problem.bounds.bound_exactly(&listed, TupleSet::from_tuples(6, tuples).unwrap()).unwrap();
    problem.constraints =
        vec![chosen.expr().subset_of(&listed.expr()), chosen.expr().at_least(3), chosen.expr().at_most(3)];
    let instance = first_instance(&problem, &Options::default()).unwrap().unwrap();
    assert_eq!(instance.tuples(&chosen, 0).unwrap().len(), 3);
}

#[test]
fn the_closure_of_a_known_path_orders_its_atoms() {
    let step = Relation::new("step", 2);
    let after = Relation::new("after", 1);
    let mut problem = problem_over(600, &[&after]);
    let steps = (0..599).map(|from| [Atom::new(from), Atom::new(from + 1)]);
    problem.bounds.bound_exactly(&step, TupleSet::from_tuples(2, steps).unwrap()).unwrap();
    let start = Expr::univ().difference(&Expr::univ().join(&step.expr()));
    problem.constraints =
        vec![Formula::acyclic(&step.expr()), after.expr().equals(&start.join(&step.expr().closure()))];
    let instance = first_instance(&problem, &Options::default()).unwrap().unwrap();
    assert_eq!(instance.tuples(&after, 0).unwrap().len(), 599);
}

#[test]
fn a_count_too_large_for_unary_is_still_exact() {
    let edges = Relation::new("edges", 2);
    let mut problem = problem_over(30, &[&edges]);
    problem.constraints = vec![edges.expr().at_least(450), edges.expr().at_most(450)];
    let instance = first_instance(&problem, &Options::default()).unwrap().unwrap();
    assert_eq!(instance.tuples(&edges, 0).unwrap().len(), 450);
}

#[test]
fn wrapping_is_reported_and_can_be_ruled_out() {
    let set = Relation::new("set", 1);
    let mut problem = problem_over(9, &[&set]);
    problem.constraints = vec![set.expr().count().less_than(&IntExpr::constant(0))];
    assert_eq!(first_instance(&problem, &Options::default()).unwrap().unwrap().bitwidth_needed(), Some(5));
    problem.no_overflow = true;
    assert!(first_instance(&problem, &Options::default()).unwrap().is_none());
}

#[test]
fn nested_improvements_are_lexicographic() {
    let big = Relation::new("big", 1);
    let small = Relation::new("small", 1);
    let mut problem = problem_over(5, &[&big, &small]);
    let grows = |set: &Relation| set.expr().count().greater_than(&set.expr().incumbent().count());
    let apart = big.expr().intersection(&small.expr()).no().and(&big.expr().at_most(3));
    problem.constraints = vec![apart.improving(&grows(&big)).improving(&grows(&small))];
    let instances = all_instances(&mut Solver::new(&problem, &Options::default()).unwrap(), &Change::Any);
    let sizes: Vec<_> =
        instances.iter().map(|best| [&big, &small].map(|set| best.tuples(set, 0).unwrap().len())).collect();
    assert_eq!(sizes, [[3, 2]]);
}

#[test]
fn relations_can_be_added_between_solves() {
    let first = Relation::new("first", 1);
    let second = Relation::new("second", 1);
    let mut problem = problem_over(3, &[&first]);
    problem.constraints = vec![first.expr().one()];
    let mut solver = Solver::new(&problem, &Options::default()).unwrap();
    assert!(solver.next_instance(&Change::Any).unwrap().is_some());
    let mut more = Bounds::new(problem.bounds.universe().clone());
    more.bound_by(&second, &Expr::univ()).unwrap();
    solver.add(&more, &second.expr().equals(&Expr::univ().difference(&first.expr()))).unwrap();
    assert_eq!(solver.next_instance(&Change::Any).unwrap().unwrap().tuples(&second, 0).unwrap().len(), 2);
}

#[test]
fn a_large_set_may_be_used_twice_at_each_of_many_levels() {
    let set = Relation::new("set", 1);
    let edges = Relation::new("edges", 2);
    let mut problem = problem_over(20, &[&set, &edges]);
    let square =
        (0..40).fold(set.expr().product(&set.expr()), |pairs, _| pairs.union(&pairs.difference(&edges.expr())));
    problem.constraints = vec![square.at_least(3), square.at_most(8)];
    assert_eq!(first_instance(&problem, &Options::default()).unwrap().unwrap().tuples(&set, 0).unwrap().len(), 2);
}

#[test]
fn a_long_list_of_tuples_means_those_tuples() {
    let edges = Relation::new("edges", 2);
    let mut problem = problem_over(30, &[&edges]);
    let name = |index: u32| {
        let relation = Relation::new(format!("A{index}"), 1);
        problem.bounds.bound_exactly(&relation, TupleSet::from_atoms([Atom::new(index)])).unwrap();
        relation.expr()
    };
    let atoms: Vec<Expr> = (0..30).map(name).collect();
    let rows = (0..28).map(|from| atoms[from].product(&atoms[from + 1].union(&atoms[from + 2])));
    problem.constraints = vec![edges.expr().equals(&Expr::union_of(rows.chain([atoms[29].product(&atoms[0])])))];
    let pairs = (0..28).flat_map(|from| [[from, from + 1], [from, from + 2]]).chain([[29, 0]]);
    let expected = TupleSet::from_tuples(2, pairs.map(|pair| pair.map(Atom::new))).unwrap();
    assert_eq!(first_instance(&problem, &Options::default()).unwrap().unwrap().tuples(&edges, 0), Some(&expected));
}
