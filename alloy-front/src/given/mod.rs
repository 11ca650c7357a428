//! Partial instances: from tables of names to the atoms, numbers and strings that they stand for.
//!
//! A [`Table`] is what the caller gives, and a [`List`] is a table once it is resolved. The *family* of an atom is its
//! top-level sig, and its *home* is the most specific sig that is known to hold it in every state.

mod atoms;
mod cells;
mod consistency;
mod data;
mod near_duplicates;
mod numbers;
mod resolve;
mod spelling;
mod table;
mod targets;

pub(crate) use data::{Cell, GivenData, List};
pub(crate) use resolve::resolve;

pub use table::{Coverage, Table};
pub(crate) use targets::TableTarget;
