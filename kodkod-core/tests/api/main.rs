//! The solver's behaviour through its public API. Random problems are compared with brute force in `hol`'s tests.

mod answers;
mod certificates;
mod enumeration;
mod errors;
mod notation;
mod outside_solvers;
mod resources;
mod symmetry;
mod witnesses;

use kodkod_core::*;

/// A problem over `size` interchangeable atoms, with each of `relations` free to hold any tuples.
fn problem_over(size: usize, relations: &[&Relation]) -> Problem {
    let mut universe = Universe::new();
    (0..size).for_each(|index| _ = universe.add(format!("a{index}")));
    let mut bounds = Bounds::new(universe);
    for relation in relations {
        let all = (1..relation.arity()).fold(Expr::univ(), |columns, _| columns.product(&Expr::univ()));
        bounds.bound_by(relation, &all).unwrap();
    }
    Problem::new(bounds)
}

fn without_symmetry_breaking() -> Options {
    let mut options = Options::default();
    options.symmetry = Some(0);
    options
}

fn first_instance(problem: &Problem, options: &Options) -> Result<Option<Instance>, Error> {
    Solver::new(problem, options)?.next_instance(&Change::Any)
}

fn all_instances(solver: &mut Solver, change: &Change) -> Vec<Instance> {
    std::iter::from_fn(|| solver.next_instance(change).unwrap()).collect()
}

/// `pigeons` atoms go to distinct ones of `holes` others.
fn pigeonhole(pigeons: usize, holes: usize) -> Problem {
    let pigeon = Relation::new("Pigeon", 1);
    let nest = Relation::new("nest", 2);
    let hole = Variable::new("hole", 1);
    let mut problem = problem_over(pigeons + holes, &[&nest]);
    let atoms = TupleSet::from_atoms(problem.bounds.universe().atoms().take(pigeons));
    problem.bounds.bound_exactly(&pigeon, atoms).unwrap();
    let all_holes = Expr::univ().difference(&pigeon.expr());
    problem.constraints = vec![
        Formula::function(&nest.expr(), &pigeon.expr(), &all_holes),
        Formula::for_all([Decl::one(&hole, &all_holes)], &nest.expr().join(&hole.expr()).lone()),
    ];
    problem
}
