//! A scene with a place for everything that any of its frames shows.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::geometry::{Point, Rect};
use super::layout::{self, Layout, Link, Route};
use super::scene::{Edge, Node, Scene};
use super::style::Outline;
use super::typography::{Block, label_size, shortened};

/// The characters after which an edge's label is cut short.
const LABEL_LENGTH: usize = 40;
/// A relation with more edges than this is drawn fainter, so that nodes and other relations stand out.
const BOLD_EDGES: f64 = 60.0;
const LEAST_OPACITY: f64 = 0.25;

pub(crate) struct Drawing<'a> {
    pub(crate) scene: Scene<'a>,
    layout: Layout,
    /// By node id.
    nodes: FxHashMap<usize, PlacedNode>,
    /// By edge key: its index in the layout.
    edges: FxHashMap<(usize, usize, usize), usize>,
    /// By relation.
    edge_counts: Vec<usize>,
}

struct PlacedNode {
    /// In the layout.
    index: usize,
    /// The size of its text in the frame where that is largest.
    text_size: Point,
}

impl<'a> Drawing<'a> {
    pub(crate) fn new(scene: Scene<'a>) -> Drawing<'a> {
        let mut texts = BTreeMap::new();
        for node in scene.frames.iter().flat_map(|frame| &frame.nodes) {
            let (_, size) = texts.entry(node.id).or_insert((node.shape, Point::default()));
            *size = size.max(Block::of(node).size());
        }
        let mut nodes = FxHashMap::default();
        for (index, (&id, &(_, text_size))) in texts.iter().enumerate() {
            nodes.insert(id, PlacedNode { index, text_size });
        }
        let mut links = BTreeMap::new();
        for edge in scene.frames.iter().flat_map(|frame| &frame.edges) {
            let link = links.entry(edge.key()).or_insert(Link {
                from: nodes[&edge.from].index,
                to: nodes[&edge.to].index,
                group: edge.relation,
                label: Point::default(),
                needs_label: edge.needs_label,
                is_directed: !edge.both_ways,
                is_backwards: scene.relations[edge.relation].is_backwards(),
            });
            if !edge.label.is_empty() {
                link.label = link.label.max(label_size(&Drawing::label(edge)));
            }
        }
        let outlines: Vec<_> = texts.into_values().map(|(shape, size)| shape.around(size)).collect();
        let edges = links.keys().copied().zip(0..).collect();
        let mut edge_counts = vec![0; scene.relations.len()];
        for link in links.values() {
            edge_counts[link.group] += 1;
        }
        let layout = layout::arrange(&outlines, &links.into_values().collect::<Vec<_>>());
        Drawing { scene, layout, nodes, edges, edge_counts }
    }

    pub(crate) fn bounds(&self) -> Rect {
        self.layout.bounds
    }

    pub(crate) fn centre(&self, node: &Node) -> Point {
        self.layout.centres[self.nodes[&node.id].index]
    }

    pub(crate) fn outline(&self, node: &Node) -> Outline {
        node.shape.around(self.nodes[&node.id].text_size)
    }

    pub(crate) fn route(&self, edge: &Edge) -> &Route {
        &self.layout.routes[self.edges[&edge.key()]]
    }

    pub(crate) fn opacity(&self, edge: &Edge) -> f64 {
        (BOLD_EDGES / self.edge_counts[edge.relation] as f64).sqrt().clamp(LEAST_OPACITY, 1.0)
    }

    /// As much of an edge's label as there is room for.
    pub(crate) fn label(edge: &Edge) -> String {
        shortened(&edge.label, LABEL_LENGTH)
    }
}
