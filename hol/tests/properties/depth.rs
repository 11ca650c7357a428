//! Deep problems need no stack of the caller's.

use hol::Options;
use kodkod_core::{Bounds, Change, Expr, Formula, Problem, Relation, Steps, Universe};

fn has_instance_on_small_stack(states: usize, constraint: fn(&Expr) -> Formula) -> bool {
    let solve = move || {
        let mut universe = Universe::new();
        let set = Relation::varying("set", 1);
        (0..2).for_each(|index| _ = universe.add(format!("a{index}")));
        let mut problem = Problem::new(Bounds::new(universe));
        problem.bounds.bound_by(&set, &Expr::univ()).unwrap();
        problem.constraints = vec![constraint(&set.expr())];
        problem.steps = Steps::between(states, states);
        hol::solver(&problem, &Options::default()).unwrap().next_instance(&Change::Any).unwrap().is_some()
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(solve).unwrap().join().unwrap()
}

#[test]
fn a_quantifier_may_stand_in_each_state_of_a_long_trace() {
    assert!(has_instance_on_small_stack(3000, |set| {
        set.some().until(&Expr::univ().all_subsets(|other| other.subset_of(set))).and(&set.one())
    }));
}

#[test]
fn quantifiers_may_alternate_many_times() {
    fn differs(set: &Expr, levels: usize) -> Formula {
        let inner = |other: Expr| other.equals(set).and(&differs(&other, levels - 1)).not();
        if levels == 0 { set.one() } else { Expr::univ().all_subsets(inner) }
    }
    assert!(has_instance_on_small_stack(1, |set| differs(set, 12)));
}
