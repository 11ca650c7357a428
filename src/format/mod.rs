//! The forms in which an instance is written out, one to a module.

mod dot;
mod html;
mod json;
mod kinds;
mod markup;
mod svg;
mod text;
mod xml;

pub use html::HtmlPage;
