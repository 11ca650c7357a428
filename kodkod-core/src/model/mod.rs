//! The data that goes in and comes out: atoms, tuples, bounds, problems and instances.

mod bounds;
mod instance;
mod problem;
mod tuple_set;
mod universe;

pub use bounds::Bounds;
pub(crate) use bounds::{Bound, Upper};
pub use instance::Instance;
pub use problem::{Problem, Steps};
pub use tuple_set::TupleSet;
pub use universe::{Atom, Universe};
