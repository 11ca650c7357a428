//! Tuples as a graph of `petgraph`.

use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::tuples::{Atom, Tuples};

impl Tuples {
    /// A graph with `nodes` and an edge for each tuple, from its first atom to its last. Other ends become nodes too.
    ///
    /// An edge's weight is the atoms in between. It needs the `petgraph` feature.
    pub fn to_graph(&self, nodes: &[Atom]) -> DiGraph<Atom, Vec<Atom>> {
        let mut graph = DiGraph::new();
        let mut indices = FxHashMap::default();
        let edges = || {
            self.iter().filter_map(|tuple| if let [from, via @ .., to] = tuple { Some((from, via, to)) } else { None })
        };
        for atom in nodes.iter().chain(edges().flat_map(|(from, _, to)| [from, to])) {
            indices.entry(atom).or_insert_with(|| graph.add_node(atom.clone()));
        }
        for (from, via, to) in edges() {
            graph.add_edge(indices[from], indices[to], via.to_vec());
        }
        graph
    }
}
