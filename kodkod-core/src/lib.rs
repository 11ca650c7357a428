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
//! let (pigeon, hole, nest) = (Relation::new("Pigeon", 1), Relation::new("Hole", 1), Relation::new("nest", 2));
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

mod arithmetic;
mod circuit;
mod control;
mod error;
mod evaluate;
mod interval;
mod logic;
mod model;
mod options;
mod prepare;
mod ranges;
mod solve;
mod translate;

pub use arithmetic::Integers;
pub use circuit::{Certificate, Covered, ProofFormat, SatSolver};
pub use control::{Cancellation, available_threads};
pub use error::Error;
pub use logic::{ArityError, Decl, Expr, Formula, IntExpr, Multiplicity, Relation, Variable};
pub use model::{Atom, Bounds, Instance, Problem, Steps, TupleSet, Universe};
pub use options::{Optimisation, Options, Progress, ProgressCallback};
pub use solve::{Assumed, Change, Dimacs, Solver, Statistics};

/// What the `hol` crate builds on. Like each other hidden item, it is not public API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::circuit::{Assignment, Bit, Circuit, Claim, Cone, Field, Kind, Scope, ScopeId, Session, Verdict};
    pub use crate::control::with_stack;
    pub use crate::interval::Interval;
    pub use crate::ranges::{Excess, atoms_wanted, numbers_that_may_lack_atoms, numbers_that_may_wrap};
    pub use crate::solve::{AtomNames, Effort, Search, SearchFactory};
    pub use crate::translate::Translator;
}
