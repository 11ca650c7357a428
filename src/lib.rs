//! A model finder for the Alloy language, with higher-order quantifiers.
//!
//! Load a [`Model`], pick a [`Command`], solve it and read the [`Instance`]:
//!
//! ```
//! use alloy_star::{Model, Options};
//!
//! let model = Model::parse("sig Node { next: one Node }  run ring { Node in Node.next } for exactly 3 Node")?;
//! let instance = model.command("ring")?.solve(&Options::default())?.expect("there are rings");
//! for tuple in instance.field("Node.next").expect("the model declares it") {
//!     println!("{} points to {}", tuple[0], tuple[1]);
//! }
//! # assert_eq!(instance.field("next").map(|next| next.len()), Some(3));
//! # Ok::<(), alloy_star::Error>(())
//! ```
//!
//! - [`Model::load`] reads a file, and a [`Loader`] mixes files with text in memory.
//! - [`Command::search`] gives a lazy iterator over all instances.
//! - [`Options`] holds the time-out, the [`Cancellation`] handle and the [`Progress`] callback.
//! - [`Command::with_data`], [`Command::with_constraint`] and [`Command::with_scope`] ask more of a command, and
//!   [`Command::core`] tells why it has no instance.
//! - With [`Options::certify`], "no instance" comes with a [`Certificate`].
//! - An [`Instance`] displays as tables, and serializes to the JSON of `alloy run --json`.
//! - [`Instance::to_svg`], [`Instance::to_dot`] and [`HtmlPage`] draw it; [`Instance::to_xml`] is for other Alloy tools.
//!
//! Nothing here prints. Loading and solving run on threads of their own, so the caller's stack may be small.

mod data;
mod error;
mod evaluate;
mod explain;
mod format;
mod instance;
mod load;
mod model;
mod picture;
mod search;
mod thread;

pub use alloy_front::{
    Analysis, CommandKind, Diagnostic, Dialect, Field, FieldId, Label, Location, Position, Severity, Sig, SigId,
    SigMultiplicity, Symbol, SymbolKind,
};
pub use data::{Data, Header};
pub use error::Error;
pub use evaluate::Value;
pub use explain::Core;
pub use format::HtmlPage;
pub use instance::{Atom, Instance, State, Tuples};
pub use kodkod_core::{
    ArityError, Cancellation, Certificate, Covered, Decl, Expr, Formula, IntExpr, Integers, Multiplicity, ProofFormat,
    SatSolver, Variable, available_threads,
};
pub use load::Loader;
pub use model::{Command, Model, Terms};
pub use picture::Theme;
pub use search::{Change, Optimisation, Options, Progress, ProgressCallback, Round, Search, Statistics};

/// Runs the README's Rust example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// Runs the guide's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Guide;
