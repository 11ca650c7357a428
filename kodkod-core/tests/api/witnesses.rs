//! Which quantifiers get a witness, and which requests to optimise count.

use super::*;

/// How many witnesses the first instance has, where `constraint` is given a set and "the set has an atom".
fn witnesses(constraint: impl FnOnce(&Expr, &Formula) -> Formula) -> usize {
    let set = Relation::varying("set", 1);
    let mut problem = problem_over(2, &[&set]);
    problem.steps = Steps::between(1, 2);
    problem.constraints = vec![constraint(&set.expr(), &Expr::univ().any(|atom| atom.subset_of(&set.expr())))];
    first_instance(&problem, &Options::default()).unwrap().unwrap().witnesses().count()
}

#[test]
fn a_quantifier_gets_a_witness_where_one_value_makes_the_whole_true() {
    assert_eq!(witnesses(|_, exists| exists.clone()), 1);
    assert_eq!(witnesses(|set, exists| exists.or(&set.no())), 1);
    assert_eq!(witnesses(|set, exists| set.some().implies(exists)), 1);
    assert_eq!(witnesses(|set, exists| exists.not().implies(&set.no())), 1);
    assert_eq!(witnesses(|set, exists| exists.implies(&set.no()).not()), 1);
    assert_eq!(witnesses(|set, exists| set.some().choose(exists, &set.no())), 1);
    assert_eq!(witnesses(|_, exists| exists.after()), 1);
    assert_eq!(witnesses(|_, exists| exists.eventually()), 1);
    assert_eq!(witnesses(|set, _| set.any(|a| set.any(|b| a.equals(&b).not()))), 2);
}

#[test]
fn a_quantifier_gets_none_where_it_may_need_several_values_or_be_false() {
    assert_eq!(witnesses(|_, exists| exists.not()), 0);
    assert_eq!(witnesses(|_, exists| exists.always()), 0);
    assert_eq!(witnesses(|set, exists| exists.iff(&set.some())), 0);
    assert_eq!(witnesses(|set, exists| exists.implies(&set.some())), 0);
    assert_eq!(witnesses(|set, exists| exists.choose(&set.some(), &set.no())), 0);
    assert_eq!(witnesses(|set, exists| exists.until(&set.no())), 0);
    assert_eq!(witnesses(|set, exists| set.all(|_| exists.clone())), 0);
}

#[test]
fn one_formula_in_two_states_gets_two_witnesses() {
    let moves = |set: &Expr| set.intersection(&set.prime()).no();
    assert_eq!(witnesses(|set, exists| exists.and(&exists.after()).and(&moves(set))), 2);
    assert_eq!(witnesses(|set, exists| exists.and(&set.no().eventually()).and(exists)), 1);
}

#[test]
fn a_request_to_optimise_counts_only_where_it_must_hold() {
    let set = Relation::new("set", 1);
    let size = set.expr().count();
    let never = set.expr().at_least(9);
    let grows = set.expr().some().improving(&size.greater_than(&set.expr().incumbent().count()));
    let instances = |constraint: Formula| {
        let mut problem = problem_over(3, &[&set]);
        problem.constraints = vec![constraint];
        all_instances(&mut Solver::new(&problem, &Options::default()).unwrap(), &Change::Any).len()
    };
    for optimising in [grows.and(&never.not()), grows.not().or(&never).not(), grows.implies(&never).not()] {
        assert_eq!(instances(optimising), 1);
    }
    for plain in [grows.or(&never), never.not().implies(&grows), never.choose(&never, &grows)] {
        assert_eq!(instances(plain), 3);
    }
    assert_eq!(instances(grows.not().or(&set.expr().one())), 2);
}

#[test]
fn an_instance_is_checked_even_if_its_witnesses_have_too_many_combinations() {
    let mut universe = Universe::new();
    let atoms: Vec<Relation> = (0..40).map(|index| Relation::new(format!("a{index}"), 1)).collect();
    let values: Vec<_> = atoms.iter().map(|atom| universe.add(atom.name())).collect();
    let mut problem = Problem::new(Bounds::new(universe));
    for (atom, value) in atoms.iter().zip(values) {
        problem.bounds.bound_exactly(atom, TupleSet::from_atoms([value])).unwrap();
    }
    // Each constraint gives the same three variables another witness.
    let variables = ["x", "y", "z"].map(|name| Variable::new(name, 1));
    for atom in &atoms {
        let all_are_it = Formula::all_of(variables.iter().map(|variable| variable.expr().equals(&atom.expr())));
        let decls = variables.iter().map(|variable| Decl::one(variable, &Expr::univ()));
        problem.constraints.push(Formula::exists(decls, &all_are_it));
    }
    let instance = first_instance(&problem, &Options::default()).unwrap().expect("each atom is its own witness");
    assert_eq!(instance.witnesses().count(), 120);
}
