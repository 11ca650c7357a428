//! From a root file to the instances of all modules that it opens.
//!
//! A file opened with other arguments is another instance, with its own copies of the file's sigs.

mod instances;
mod library;
mod namespaces;
mod parsed;
mod reader;

pub(crate) use instances::load;
pub(crate) use library::{advice_to_open, is_alloy_star_name};
pub(crate) use namespaces::{Item, Items, Namespaces};
pub(crate) use parsed::{DeclaredSig, Modules};
