//! Symmetry breaking keeps an instance of each shape, and few more.

use std::collections::BTreeSet;

use super::*;

/// The values of `relations`, with the atoms renamed by `order`.
fn renamed(instance: &Instance, relations: &[&Relation], order: &[usize]) -> Vec<BTreeSet<Vec<usize>>> {
    let rename = |tuple: &[Atom]| tuple.iter().map(|atom| order[atom.index()]).collect();
    relations.iter().map(|relation| instance.tuples(relation, 0).unwrap().iter().map(rename).collect()).collect()
}

/// Checks that no shape of instance over three atoms is lost, and gives the numbers of shapes and of instances kept.
fn shapes_and_instances(problem: &Problem, options: &Options) -> (usize, usize) {
    const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let relations: Vec<_> = problem.bounds.relations().collect();
    let shape = |instance: &Instance| ORDERS.map(|order| renamed(instance, &relations, &order)).into_iter().min();
    let [kept, all] = [options, &without_symmetry_breaking()]
        .map(|options| all_instances(&mut Solver::new(problem, options).unwrap(), &Change::Any));
    let shapes: BTreeSet<_> = all.iter().map(shape).collect();
    assert_eq!(kept.iter().map(shape).collect::<BTreeSet<_>>(), shapes);
    (shapes.len(), kept.len())
}

/// Leaves the work to direct symmetry breaking, as one pair of bits says next to nothing.
fn with_short_predicate() -> Options {
    let mut options = Options::default();
    options.symmetry = Some(1);
    options
}

fn graph(constraint: impl FnOnce(&Expr) -> Formula) -> Problem {
    let edges = Relation::new("edges", 2);
    let mut problem = problem_over(3, &[&edges]);
    problem.constraints = vec![constraint(&edges.expr())];
    problem
}

#[test]
fn a_longer_predicate_keeps_fewer_graphs() {
    let problem = graph(|_| Formula::constant(true));
    let [short, long] = [with_short_predicate(), Options::default()].map(|it| shapes_and_instances(&problem, &it));
    // Of the 512 graphs on three named atoms, 104 differ in shape.
    assert!(matches!((short, long), ((104, 200..400), (104, ..160))), "{short:?} {long:?}");
}

#[test]
fn each_way_to_say_acyclic_puts_the_atoms_in_order() {
    let on_loops = |edges: &Expr, atoms: Expr| edges.closure().intersection(&atoms).no();
    for problem in [
        graph(Formula::acyclic),
        graph(|edges| Expr::iden().intersection(&edges.closure()).no()),
        graph(|edges| on_loops(edges, Expr::iden().intersection(&Expr::univ().product(&Expr::univ())))),
        graph(|edges| Expr::univ().all(|x| x.subset_of(&x.join(&edges.closure())).not())),
        graph(|edges| Expr::univ().all(|x| x.subset_of(&edges.closure().join(&x)).not())),
    ] {
        assert_eq!(shapes_and_instances(&problem, &with_short_predicate()), (6, 8));
        assert_eq!(shapes_and_instances(&problem, &Options::default()), (6, 7));
    }
}

#[test]
fn what_only_looks_acyclic_keeps_its_cycles() {
    let sources = |edges: &Expr| edges.join(&Expr::univ());
    let sinks = |edges: &Expr| Expr::univ().difference(&sources(edges));
    let misses = |edges: &Expr, pairs: Expr| edges.closure().intersection(&pairs).no();
    let returns = |edges: &Expr, x: &Expr| x.subset_of(&x.join(&edges.closure()));
    let atom = Variable::new("x", 1);
    for problem in [
        graph(|edges| edges.intersection(&Expr::iden()).no()),
        graph(|edges| edges.closure().intersection(&Expr::iden()).at_most(2)),
        graph(|edges| misses(edges, Expr::iden().intersection(&Expr::univ().product(&sinks(edges))))),
        graph(|edges| misses(edges, Expr::iden().intersection(&Expr::univ().product(&Expr::univ()).difference(edges)))),
        graph(|edges| misses(edges, Expr::iden().intersection(&edges.union(edges).intersection(edges)))),
        graph(|edges| misses(edges, edges.transpose().intersection(&sinks(edges).product(&sinks(edges))))),
        graph(|edges| misses(edges, Expr::none(2).intersection(&Expr::univ().product(&Expr::univ())))),
        graph(|edges| sinks(edges).all(|x| returns(edges, &x).not())),
        graph(|edges| Expr::univ().all(|x| x.subset_of(&x.join(edges)).not())),
        graph(|edges| Expr::univ().all(|x| x.equals(&x.join(&edges.closure())).not())),
        graph(|edges| Expr::univ().all(|x| x.subset_of(&sinks(edges).join(&edges.closure())).not())),
        graph(|edges| Expr::univ().all(|x| Expr::univ().subset_of(&x.join(&edges.closure())).not())),
        graph(|edges| Expr::univ().all(|x| x.subset_of(&x.join(&edges.restrict_range(&x).closure())).not())),
        graph(|edges| {
            let has_many = atom.expr().join(edges).at_least(2);
            Formula::for_all_when([Decl::one(&atom, &Expr::univ())], &has_many, &returns(edges, &atom.expr()).not())
        }),
    ] {
        assert!(shapes_and_instances(&problem, &Options::default()).0 > 6, "{:?}", problem.constraints);
    }
}

#[test]
fn two_acyclic_relations_may_run_against_each_other() {
    let up = Relation::new("up", 2);
    let down = Relation::new("down", 2);
    let mut problem = problem_over(3, &[&up, &down]);
    problem.constraints =
        vec![Formula::acyclic(&up.expr()), Formula::acyclic(&down.expr()), down.expr().equals(&up.expr().transpose())];
    assert_eq!(shapes_and_instances(&problem, &Options::default()).0, 6);
}

#[test]
fn an_acyclic_relation_that_varies_may_turn_round() {
    let edges = Relation::varying("edges", 2);
    let mut problem = problem_over(2, &[&edges]);
    problem.steps = Steps::between(1, 2);
    let turns = edges.expr().prime().equals(&edges.expr().transpose());
    problem.constraints = vec![Formula::acyclic(&edges.expr()).always(), edges.expr().some(), turns];
    assert!(first_instance(&problem, &Options::default()).unwrap().is_some());
}

#[test]
fn a_total_order_is_fixed_and_then_tells_its_atoms_apart() {
    let [all, next, first, set] = [("all", 1), ("next", 2), ("first", 1), ("set", 1)].map(|(n, a)| Relation::new(n, a));
    let mut problem = problem_over(3, &[&next, &first, &set]);
    problem.bounds.bound_exactly(&all, TupleSet::from_atoms(problem.bounds.universe().atoms())).unwrap();
    problem.constraints = vec![Formula::total_order(&next.expr(), &all.expr(), &first.expr())];
    assert_eq!(shapes_and_instances(&problem, &with_short_predicate()), (8, 8));
}

#[test]
fn a_total_order_that_varies_may_turn_round() {
    let all = Relation::new("all", 1);
    let next = Relation::varying("next", 2);
    let first = Relation::varying("first", 1);
    let mut problem = problem_over(2, &[&next, &first]);
    problem.bounds.bound_exactly(&all, TupleSet::from_atoms(problem.bounds.universe().atoms())).unwrap();
    problem.steps = Steps::between(1, 2);
    let turns = next.expr().prime().equals(&next.expr().transpose());
    problem.constraints = vec![Formula::total_order(&next.expr(), &all.expr(), &first.expr()), turns];
    assert!(first_instance(&problem, &Options::default()).unwrap().is_some());
}

#[test]
fn a_witness_leads_the_word_that_is_compared() {
    // If the set led, its one member would be the first atom, which is where the witness is confined to.
    let set = Relation::new("set", 1);
    let mut problem = problem_over(3, &[&set]);
    let is_outside = Expr::univ().any(|atom| atom.subset_of(&set.expr()).iff(&set.expr().at_least(2)));
    problem.constraints = vec![set.expr().count().equals(&IntExpr::constant(1)), is_outside];
    assert!(first_instance(&problem, &Options::default()).unwrap().is_some());
}

#[test]
fn witnesses_take_the_first_atoms() {
    let atoms = ["x", "y", "z"].map(|name| Variable::new(name, 1));
    let mut problem = problem_over(5, &[]);
    problem.constraints =
        vec![Formula::exists(atoms.iter().map(|atom| Decl::one(atom, &Expr::univ())), &Formula::constant(true))];
    problem.parameters = atoms.into();
    let count = |options| all_instances(&mut Solver::new(&problem, &options).unwrap(), &Change::Any).len();
    // Three atoms can be equal or not in five ways.
    assert_eq!([count(with_short_predicate()), count(Options::default())], [6, 5]);
}

#[test]
fn atoms_that_any_column_of_a_bound_tells_apart_are_not_swapped() {
    let edges = Relation::new("edges", 2);
    let pairs = |pairs: &[[u32; 2]]| TupleSet::from_tuples(2, pairs.iter().map(|pair| pair.map(Atom::new))).unwrap();
    for (lower, upper) in [
        (&[][..], &[[0, 2], [1, 3]][..]),
        (&[], &[[0, 2], [0, 3], [1, 3]]),
        (&[], &[[0, 2], [1, 2], [1, 3]]),
        (&[[1, 3]], &[[0, 2], [0, 3], [1, 2], [1, 3]]),
    ] {
        let mut problem = problem_over(4, &[]);
        problem.bounds.bound(&edges, pairs(lower), pairs(upper)).unwrap();
        let instances = all_instances(&mut Solver::new(&problem, &Options::default()).unwrap(), &Change::Any);
        assert_eq!(instances.len(), 1 << (upper.len() - lower.len()), "{upper:?}");
    }
}

#[test]
fn each_class_that_the_bounds_leave_is_broken() {
    let edges = Relation::new("edges", 2);
    let mut problem = problem_over(6, &[]);
    let [front, back] = [&[0, 2, 4][..], &[5]].map(|atoms| TupleSet::from_atoms(atoms.iter().copied().map(Atom::new)));
    problem.bounds.bound(&edges, TupleSet::empty(2), front.product(&back)).unwrap();
    assert_eq!(all_instances(&mut Solver::new(&problem, &Options::default()).unwrap(), &Change::Any).len(), 4);
}

#[test]
fn integers_are_never_swapped() {
    let mut universe = Universe::new();
    let set = Relation::new("set", 1);
    universe.add_int(0);
    universe.add("a");
    universe.add_int(1);
    let mut problem = Problem::new(Bounds::new(universe));
    problem.bounds.bound_by(&set, &Expr::univ()).unwrap();
    assert_eq!(all_instances(&mut Solver::new(&problem, &Options::default()).unwrap(), &Change::Any).len(), 8);
}
