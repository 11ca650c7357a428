//! The graph that one frame shows.

use alloy_front::SigId;

use crate::picture::style::{Colour, Shape, Stroke};

/// Nodes are sorted by `id`, and edges by [`Edge::key`].
#[derive(Clone, Default)]
pub(crate) struct Graph {
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Edge>,
}

#[derive(Clone)]
pub(crate) struct Node {
    /// The same for an atom in every frame.
    pub(crate) id: usize,
    pub(crate) title: String,
    /// The sig that gives it its colour; `None` for an integer, a string and the node of loose values.
    pub(crate) kind: Option<SigId>,
    pub(crate) colour: Colour,
    pub(crate) shape: Shape,
    pub(crate) stroke: Stroke,
    pub(crate) lines: Vec<NodeLine>,
    pub(crate) change: Change,
}

/// What a relation says of one node: a mark like `$show_n`, or an attribute like `size: 3`.
#[derive(Clone)]
pub(crate) struct NodeLine {
    pub(crate) relation: usize,
    pub(crate) text: String,
    pub(crate) is_mark: bool,
    pub(crate) change: Change,
}

/// All tuples of a relation that lead from one node to another.
#[derive(Clone)]
pub(crate) struct Edge {
    pub(crate) relation: usize,
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) label: String,
    /// Whether the label holds middle columns, so that the edge's colour cannot stand in for it.
    pub(crate) needs_label: bool,
    pub(crate) both_ways: bool,
    pub(crate) change: Change,
}

impl Edge {
    pub(crate) fn key(&self) -> (usize, usize, usize) {
        (self.relation, self.from, self.to)
    }
}

/// How something differs from the step before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    Same,
    /// It was not there, or read differently.
    New,
    /// It is no longer there.
    Gone,
}
