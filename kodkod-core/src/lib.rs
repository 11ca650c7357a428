//! A bounded relational model finder with integers and time, after Kodkod.
//!
//! Give each [`Relation`] [`Bounds`] over a [`Universe`] of atoms, state [`Formula`]s about the relations, and a
//! [`Solver`] lists the [`Instance`]s. Each is checked by an independent evaluator before you see it.
//!
//! ```
//! use kodkod_core::*;
//!
//! let mut universe = Universe::new();
//! let pigeons = TupleSet::from_atoms(["p0", "p1", "p2"].map(|name| universe.add(name)));
//! let holes = TupleSet::from_atoms(["h0", "h1"].map(|name| universe.add(name)));
//! let pigeon = Relation::new("Pigeon", 1);
//! let hole = Relation::new("Hole", 1);
//! let nest = Relation::new("nest", 2);
//!
//! let mut bounds = Bounds::new(universe);
//! bounds.bound(&nest, TupleSet::empty(2), pigeons.product(&holes))?;
//! bounds.bound_exactly(&pigeon, pigeons)?;
//! bounds.bound_exactly(&hole, holes)?;
//!
//! let mut problem = Problem::new(bounds);
//! problem.constraints.push(Formula::function(&nest.expr(), &pigeon.expr(), &hole.expr()));
//! let mut solver = Solver::new(&problem, &Options::default())?;
//! let instance = solver.next_instance(&Change::Any)?.expect("pigeons may share");
//! assert_eq!(instance.evaluate(&nest.expr(), 0)?.len(), 3);
//!
//! let h = Variable::new("h", 1);
//! let no_sharing = Formula::for_all([Decl::one(&h, &hole.expr())], &nest.expr().join(&h.expr()).lone());
//! assert!(matches!(solver.solve_assuming(&[no_sharing])?, Assumed::Conflict(_)));
//! # Ok::<(), Error>(())
//! ```

mod error;
mod evaluate;
mod logic;
mod model;
mod options;
mod prepare;
// What `alloy-front` warns by. Like each other hidden item, it is not public API, and may change in any release.
#[doc(hidden)]
pub mod ranges;
mod solve;
mod translate;

pub use error::Error;
pub use kodkod_circuit::{Cancellation, Certificate, Covered, Integers, ProofFormat, SatSolver, available_threads};
pub use logic::{ArityError, Decl, Expr, Formula, IntExpr, Multiplicity, Relation, Variable};
pub use model::{Atom, Bounds, Instance, Problem, Steps, TupleSet, Universe};
pub use options::{Optimisation, Options, Progress, ProgressCallback};
pub use solve::{Assumed, Change, Dimacs, Solver, Statistics};
#[doc(hidden)]
pub use solve::{AtomNames, Describe, Engine};
