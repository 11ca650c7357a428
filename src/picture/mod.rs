//! From an instance to a picture of it, which the DOT, SVG and HTML formats then write out.
//!
//! A [`Theme`] and an instance give a [`Scene`]: a graph for each state and each choice of projected atoms. A
//! [`Drawing`] lays all those graphs out at once, so that an atom has the same place in each.

mod drawing;
mod geometry;
mod layout;
mod limit;
mod scene;
mod style;
mod theme;
mod typography;

pub(crate) use drawing::Drawing;
pub(crate) use geometry::{Point, Rect};
pub(crate) use scene::{Change, Edge, Graph, Node, NodeLine, Scene};
pub(crate) use style::{Colour, Outline, Shape, Stroke};
pub use theme::Theme;
pub(crate) use typography::{Block, DETAIL_SIZE, TITLE_SIZE, label_size, text_width};
