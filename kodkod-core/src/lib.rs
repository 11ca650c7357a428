//! A bounded relational model finder with integers and time.

mod control;
mod error;
mod logic;
mod model;

pub use control::Cancellation;
pub use error::Error;
pub use logic::{ArityError, Decl, Expr, Formula, IntExpr, Multiplicity, Relation, Variable};
pub use model::{Atom, Bounds, Instance, Problem, Steps, TupleSet, Universe};
