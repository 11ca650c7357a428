//! Relational logic with integers and time.
//!
//! [`Expr`], [`IntExpr`] and [`Formula`] are typed views of one shared [`Term`] graph. Building never fails: a term
//! whose arities clash remembers the fault, and whoever solves or evaluates it gets that as an error.

mod closures;
mod expr;
mod formula;
mod int;
mod names;
mod op;
mod operators;
mod quantify;
mod rewrite;
mod term;
mod traits;

pub use expr::Expr;
pub use formula::Formula;
pub use int::IntExpr;
pub use names::{Relation, Variable};
pub(crate) use op::Op;
pub use quantify::{Decl, Multiplicity};
pub(crate) use rewrite::{Interner, rewrite, substitute};
pub use term::ArityError;
pub(crate) use term::{Term, TermMap, depth_of};
