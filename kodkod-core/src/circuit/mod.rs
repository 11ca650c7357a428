//! Boolean circuits, numbers over them, and their way to a SAT solver. Nothing here knows of relations.

mod arena;
mod assignment;
mod cnf;
mod consequences;
mod counter;
mod gate_map;
mod gates;
mod number;
mod proof;
mod sat;
mod session;
mod substitute;

pub(crate) use arena::MAX_GATES;
pub use arena::{Bit, Circuit, Field, Kind, Scope, ScopeId};
pub use assignment::Assignment;
pub(crate) use number::{Calculator, Number};
pub use proof::{Certificate, Claim, Covered, ProofFormat};
pub use sat::SatSolver;
pub use session::{Session, Verdict};
pub use substitute::Cone;
