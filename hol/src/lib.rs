//! Relational solving with quantifiers over sets and relations, nested to any depth, after Alloy*.
//!
//! [`solver`] gives a [`kodkod_core::Solver`] that takes such quantifiers anywhere: under other quantifiers, in
//! comprehensions, sums and conditions, and under temporal operators.
//!
//! ```
//! use kodkod_core::*;
//!
//! // The largest set of nodes on the path a - b - c with no edge inside.
//! let mut universe = Universe::new();
//! let [a, b, c] = ["a", "b", "c"].map(|name| universe.add(name));
//! let (edge, chosen, other) = (Relation::new("edge", 2), Relation::new("chosen", 1), Variable::new("other", 1));
//! let mut bounds = Bounds::new(universe);
//! bounds.bound_exactly(&edge, TupleSet::from_tuples(2, [[a, b], [b, c]])?)?;
//! bounds.bound_by(&chosen, &Expr::univ())?;
//!
//! let independent = |set: &Expr| set.join(&edge.expr()).intersection(set).no();
//! let beats = independent(&other.expr()).and(&other.expr().count().greater_than(&chosen.expr().count()));
//! let mut problem = Problem::new(bounds);
//! problem.constraints = vec![independent(&chosen.expr()), Formula::exists([Decl::set(&other, &Expr::univ())], &beats).not()];
//!
//! let best = hol::solver(&problem, &hol::Options::default())?.next_instance(&Change::Any)?.expect("some set is largest");
//! assert_eq!(best.evaluate(&chosen.expr(), 0)?.atoms(), [a, c]);
//! # Ok::<(), Error>(())
//! ```

mod abstraction;
mod cegis;
mod expand;
mod generalise;
mod hints;
mod options;
mod proc;
mod universal;
mod verifier;

use std::rc::Rc;
use std::sync::Arc;

use kodkod_core::{Error, Problem, Solver};
pub use options::{Options, Round, RoundCallback, Technique};

/// A solver for `problem`, which may be first-order or higher-order.
///
/// # Errors
/// If a constraint is ill-formed.
pub fn solver(problem: &Problem, options: &Options) -> Result<Solver, Error> {
    let own = options.clone();
    let search = move |engine: &kodkod_core::Options| {
        let on_round = own.on_round.clone().filter(|_| engine.variant() == 0);
        // Neither kind of increment always wins, so a rival tries the other.
        let full_increments = own.full_increments != (engine.variant() % 2 == 1);
        let options = Options { engine: engine.clone(), on_round, full_increments, ..own.clone() };
        Box::new(cegis::Cegis::new(Rc::new(options), None)) as _
    };
    Solver::with_search(problem, &options.engine, Arc::new(search))
}
