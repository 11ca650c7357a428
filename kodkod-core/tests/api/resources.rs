//! A search runs out of neither stack nor memory.

use super::*;

/// Just under the limit on nesting.
const DEPTH: usize = 19_900;

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

/// A formula of each sort of term, nested as deeply as can be by applying `step` to its innermost part.
fn deep_formulas(set: &Expr, edges: &Expr) -> Vec<Formula> {
    fn nested<T>(levels_per_step: usize, start: T, step: impl Fn(T) -> T) -> T {
        (0..DEPTH / levels_per_step).fold(start, |inner, _| step(inner))
    }
    let one = IntExpr::constant(1);
    vec![
        nested(1, set.clone(), |inner| inner.join(edges)).some(),
        nested(1, edges.clone(), |inner| edges.difference(&inner)).no().or(&set.some()),
        nested(2, set.some(), |inner| inner.or(&edges.no()).and(&set.some())),
        nested(1, set.some(), |inner| edges.no().iff(&inner)),
        nested(1, set.count(), |inner| inner.bit_and(&one)).equals(&one),
        nested(4, set.some(), |inner| set.any(|_| inner)),
        nested(3, set.clone(), |inner| set.filter(|atom| atom.subset_of(&inner))).some(),
    ]
}

#[test]
fn deep_terms_need_no_stack_of_the_callers() {
    on_small_stack(|| {
        let set = Relation::new("set", 1);
        let edges = Relation::new("edges", 2);
        for (formula, no_overflow) in
            deep_formulas(&set.expr(), &edges.expr()).into_iter().zip([false, true].into_iter().cycle())
        {
            let mut problem = problem_over(1, &[&set, &edges]);
            problem.constraints = vec![formula.clone()];
            problem.no_overflow = !no_overflow;
            let instance = first_instance(&problem, &Options::default()).unwrap().unwrap();
            assert_eq!(instance.holds(&formula, 0), Ok(true));
            assert!(Dimacs::new(&problem, &Options::default()).is_ok());
            assert!(format!("{formula:?}").ends_with(" …)"));
        }
    });
}

#[test]
fn a_long_chain_of_bounds_needs_no_stack_of_the_callers() {
    on_small_stack(|| {
        let sets: Vec<Relation> = (0..30_000).map(|index| Relation::new(format!("s{index}"), 1)).collect();
        let mut problem = problem_over(1, &[]);
        let bounds = sets.iter().skip(1).map(Relation::expr).chain([Expr::univ()]);
        sets.iter().zip(bounds).for_each(|(set, within)| problem.bounds.bound_by(set, &within).unwrap());
        problem.constraints = vec![sets[0].expr().some()];
        assert!(first_instance(&problem, &Options::default()).unwrap().is_some());
    });
}

#[test]
fn a_relation_that_would_not_fit_in_memory_is_refused_and_named() {
    let small = Relation::new("small", 1);
    let large = Relation::new("large", 2);
    let mut options = Options::default();
    options.max_memory = Some(200 << 20);
    let mut solver = Solver::new(&problem_over(5000, &[&small, &large]), &options).unwrap();
    assert_eq!(solver.next_instance(&Change::Any).unwrap_err(), Error::OutOfMemory(200 << 20));
    assert_eq!(solver.statistics().largest_relation, Some(large));
}

#[test]
fn a_join_or_a_closure_too_large_for_the_circuit_is_refused_before_it_is_built() {
    let edges = Relation::new("edges", 2);
    for paths in [edges.expr().closure(), edges.expr().join(&edges.expr())] {
        let mut problem = problem_over(400, &[&edges]);
        problem.constraints = vec![edges.expr().some(), paths.some()];
        let mut solver = Solver::new(&problem, &Options::default()).unwrap();
        let error = solver.next_instance(&Change::Any).unwrap_err();
        assert!(matches!(&error, Error::Limit(message) if message.starts_with("joining 64000000 pairs")), "{error}");
        assert_eq!(solver.statistics().largest_constraint, Some(1));
    }
}

#[test]
fn a_relation_whose_bound_would_not_fit_in_memory_is_named() {
    let next = Relation::new("next", 2);
    let later = Relation::new("later", 2);
    let mut problem = problem_over(100_000, &[]);
    let mut options = Options::default();
    let steps = (1..100_000).map(|to| [Atom::new(to - 1), Atom::new(to)]);
    problem.bounds.bound_exactly(&next, TupleSet::from_tuples(2, steps).unwrap()).unwrap();
    problem.bounds.bound_by(&later, &next.expr().closure()).unwrap();
    options.max_memory = Some(500 << 20);
    let mut solver = Solver::new(&problem, &options).unwrap();
    assert_eq!(solver.next_instance(&Change::Any).unwrap_err(), Error::OutOfMemory(500 << 20));
    assert_eq!(solver.statistics().largest_relation, Some(later));
}
