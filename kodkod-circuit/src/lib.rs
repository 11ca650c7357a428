//! Boolean circuits, numbers over them, and their way to a SAT solver and a checked proof.
//!
//! Build gates in a [`Circuit`] and numbers with a [`Calculator`], and ask a [`Decider`] for values:
//!
//! ```
//! use kodkod_circuit::*;
//!
//! let options = CircuitOptions::default();
//! let mut circuit = Circuit::new(&options, Stop::default());
//! let digits = [(); 3].map(|()| circuit.input());
//!
//! // Which x from 0 to 7 has the square 25?
//! let x = Number::sum(digits.into_iter().zip([1, 2, 4]));
//! let mut numbers = Calculator { circuit: &mut circuit, bitwidth: 4, integers: Integers::Exact, unary: true };
//! let square = numbers.apply(Arithmetic::Times, &x, &x);
//! let is_25 = numbers.equal(&square, &Number::literal(25));
//!
//! let mut sat = IncrementalSat::new(&options);
//! sat.assert(is_25);
//! let Verdict::Found(mut values) = sat.solve(&mut circuit, &[])? else { panic!("25 is a square") };
//! assert_eq!(digits.map(|digit| values.value(&circuit, digit)), [true, false, true]);
//! # Ok::<(), Error>(())
//! ```
//!
//! Each folder uses only those before it: `control`, `gates`, `number`, `cnf`, `sat`, `proof`, `search`.
//!
//! This crate is a part of `alloy-star`. Only what `kodkod-core` re-exports is stable; the rest may change in any release.

mod cnf;
mod control;
mod error;
mod gates;
mod number;
mod options;
mod proof;
mod sat;
mod search;
mod switches;

pub use control::machine::available_threads;
pub use control::stack::with_stack;
pub use control::stop::{Cancellation, Stop};
pub use control::worker::{Worker, run_to_end};
pub use error::Error;
pub use gates::arena::{Circuit, MAX_GATES};
pub use gates::assignment::Assignment;
pub use gates::bit::Bit;
pub use gates::kind::{Block, BlockId, InputGroup, Kind};
pub use gates::substitute::Cone;
pub use number::interval::Interval;
pub use number::operator::{Arithmetic, Integers, check_width};
pub use number::{Calculator, Number};
pub use options::{CircuitOptions, ProofFormat, SatSolver};
pub use proof::claim::Claim;
pub use proof::{Certificate, Covered};
pub use search::decider::{Decider, Effort, Iteration, Observer, Values, Verdict};
pub use search::enumerate::Enumerator;
pub use search::improve::improve;
pub use search::incremental::IncrementalSat;
pub use search::shrink::shrink;
