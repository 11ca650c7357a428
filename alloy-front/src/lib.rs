//! The Alloy language, from text to problems in relational logic.
//!
//! ```
//! use std::path::Path;
//! use alloy_front::{LoadOptions, LowerOptions};
//!
//! let text = "sig Node { edge: set Node }  run cyclic { some ^edge & iden } for 4";
//! let sources = |path: &Path| match path.to_str() {
//!     Some("graph.als") => Ok(text.to_owned()),
//!     _ => Err(std::io::ErrorKind::NotFound.into()),
//! };
//! let model = alloy_front::load(Path::new("graph.als"), &sources, &LoadOptions::default()).unwrap();
//! assert_eq!(model.commands()[0].to_string(), "Run cyclic for 4");
//!
//! let lowered = model.lower(0, &LowerOptions::default())?;
//! assert_eq!(lowered.origins().last().unwrap().text(), "some ^edge & iden");
//! # Ok::<(), alloy_front::Diagnostic>(())
//! ```
//!
//! It reads Alloy 6, Alloy 4 and Alloy*. Each stage is a folder that uses only those before it, and `model` runs them
//! in order. The result is a [`kodkod_core::Problem`]; solving it is left to the caller.
//!
//! | Stage | Starts at | Gives |
//! |---|---|---|
//! | `syntax` | `parse` | the tree of one file |
//! | `modules` | `load` | the trees of all files, and the names that each module can see |
//! | `types` | `check` | one `Program` of typed terms |
//! | `given` | `resolve` | the atoms and tuples of a partial instance |
//! | `scopes` | `compute` | the universe of one command, and the atoms that each sig must and may hold |
//! | `lowering` | `lower` | bounds and constraints |
//!
//! This crate is a part of `alloy-star`. Only the types that `alloy-star` re-exports are stable; the rest may change in any release.

mod analysis;
mod command;
mod diagnostic;
mod given;
mod ids;
mod limits;
mod lowering;
mod model;
mod modules;
mod printable;
mod scopes;
mod source;
mod syntax;
mod types;

pub use analysis::{Analysis, analyse};
pub use command::Command;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use given::{Coverage, Table};
pub use ids::{FieldId, SigId};
pub use limits::FILE_BYTES;
pub use lowering::{LowerOptions, Lowered, Role, Snippet, SnippetTerm, skolems};
pub use model::{LoadOptions, Model, Suspects, load};
pub use printable::{is_unprintable, printable, printable_json};
pub use source::{Location, Position, Sources, without_dots};
pub use syntax::Dialect;
pub use syntax::ast::{CommandKind, SigMultiplicity};
pub use types::{Field, Ordering, Sig, Symbol, SymbolKind};
