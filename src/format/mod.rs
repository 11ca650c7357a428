//! The forms in which an instance is written out, one to a module.

mod json;
mod markup;
mod text;
mod xml;
