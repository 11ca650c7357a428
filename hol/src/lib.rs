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
//! let edge = Relation::new("edge", 2);
//! let chosen = Relation::new("chosen", 1);
//! let other = Variable::new("other", 1);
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
mod candidates;
mod cegis;
mod hints;
mod proc;
mod relations;
mod settings;
mod techniques;
mod universal;
mod verifier;

// The loop itself, on any circuit. It serves our own crates, and may change in any release.
#[doc(hidden)]
pub use cegis::Cegis;
pub use relations::{Options, Round, RoundCallback, solver};
#[doc(hidden)]
pub use settings::Settings;
pub use settings::Technique;
