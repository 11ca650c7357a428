//! A loaded model: the stages of this crate, run in order.

mod amend;
mod checked;
mod dialects;
mod missing_atoms;
mod numbers;

pub use checked::Model;
pub(crate) use dialects::read_in_best_dialect;
pub use dialects::{LoadOptions, load};
pub use numbers::Suspects;
