//! What goes wrong comes back as a typed error, never as "no instance".

use std::time::Instant;

use super::*;

fn error_for(constraint: Formula) -> Error {
    let mut problem = problem_over(3, &[]);
    problem.constraints = vec![constraint];
    first_instance(&problem, &Options::default()).unwrap_err()
}

#[test]
fn ill_formed_terms_are_refused() {
    assert!(
        matches!(error_for(Expr::univ().union(&Expr::iden()).some()), Error::Arity(fault) if fault.arities == [1, 2])
    );
    assert!(matches!(error_for(Expr::univ().join(&Expr::univ()).some()), Error::Arity(_)));
    assert!(matches!(error_for(Relation::new("stray", 1).expr().some()), Error::Unbounded(_)));
    assert!(matches!(error_for(Variable::new("stray", 1).expr().some()), Error::FreeVariable(_)));
}

#[test]
fn a_universal_over_sets_needs_the_higher_order_solver() {
    let set = Variable::new("set", 1);
    assert_eq!(error_for(Formula::for_all([Decl::set(&set, &Expr::univ())], &set.expr().lone())), Error::HigherOrder);
}

#[test]
fn a_term_nested_too_deeply_is_refused_and_dropped_without_recursion() {
    let deep = (0..200_000).fold(Expr::iden(), |inner, _| inner.transpose());
    assert!(matches!(error_for(deep.some()), Error::Limit(_)));
}

#[test]
fn a_deadline_or_a_cancellation_stops_the_search() {
    let mut options = without_symmetry_breaking();
    options.deadline = Some(Instant::now());
    assert_eq!(first_instance(&pigeonhole(20, 19), &options).unwrap_err(), Error::TimedOut);

    let mut options = without_symmetry_breaking();
    let cancellation = options.cancellation.clone();
    options.on_progress = Some(std::sync::Arc::new(move |progress| {
        if matches!(progress, Progress::Solving { .. }) {
            let cancellation = cancellation.clone();
            std::thread::spawn(move || cancellation.cancel());
        }
    }));
    assert_eq!(first_instance(&pigeonhole(20, 19), &options).unwrap_err(), Error::Cancelled);
}

#[test]
fn added_bounds_may_not_undo_symmetry_breaking() {
    let set = Relation::new("set", 1);
    let special = Relation::new("special", 1);
    let problem = problem_over(3, &[&set]);
    let mut solver = Solver::new(&problem, &Options::default()).unwrap();
    solver.next_instance(&Change::Any).unwrap();
    let mut more = Bounds::new(problem.bounds.universe().clone());
    more.bound_exactly(&special, TupleSet::from_atoms([Atom::new(2)])).unwrap();
    assert_eq!(solver.add(&more, &set.expr().equals(&special.expr())), Err(Error::BreaksSymmetry(special)));
}

#[test]
fn a_refusal_is_repeated_when_asked_again() {
    let mut problem = problem_over(3, &[]);
    let set = Variable::new("set", 1);
    problem.constraints = vec![Formula::for_all([Decl::set(&set, &Expr::univ())], &set.expr().lone())];
    let mut solver = Solver::new(&problem, &Options::default()).unwrap();
    assert_eq!(
        [(); 2].map(|()| solver.next_instance(&Change::Any).unwrap_err()),
        [Error::HigherOrder, Error::HigherOrder]
    );
}
