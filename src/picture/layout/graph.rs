//! What a layout is given, and what it gives back.

use crate::picture::geometry::{Curve, Point, Rect};

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// The links of a group look alike, so where there are many only some need their label.
    pub(crate) group: usize,
    /// The size of the label; zero if there is none.
    pub(crate) label: Point,
    pub(crate) needs_label: bool,
    pub(crate) is_directed: bool,
    pub(crate) is_backwards: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Route {
    /// From the outline of one node to that of the other.
    pub(crate) curve: Curve,
    /// The bend of the curve from centre to centre that this is cut from.
    pub(crate) bend: f64,
    /// The middle of the label, if it is shown.
    pub(crate) label: Option<Point>,
}

pub(crate) struct Layout {
    pub(crate) centres: Vec<Point>,
    pub(crate) routes: Vec<Route>,
    pub(crate) bounds: Rect,
}
