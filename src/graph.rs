//! To and from the graphs of `petgraph`.

use petgraph::EdgeType;
use petgraph::graph::{DiGraph, Graph, IndexType};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::{Atom, Data, Tuples};

impl Data {
    /// Gives `sig` exactly the nodes of `graph`, named by their weights, and `field` exactly its edges.
    ///
    /// An undirected edge is given both ways. It needs the `petgraph` feature.
    pub fn graph<N: Serialize, E, Ty: EdgeType, Ix: IndexType>(
        self,
        sig: &str,
        field: &str,
        graph: &Graph<N, E, Ty, Ix>,
    ) -> Data {
        let pairs =
            graph.node_indices().flat_map(|from| graph.neighbors(from).map(move |to| (&graph[from], &graph[to])));
        self.exactly(sig, graph.node_weights()).exactly(field, pairs)
    }
}

impl Tuples {
    /// A graph with `nodes` and an edge for each tuple, from its first atom to its last. Other ends become nodes too.
    ///
    /// An edge's weight is the atoms in between. It needs the `petgraph` feature.
    pub fn to_graph(&self, nodes: &[Atom]) -> DiGraph<Atom, Vec<Atom>> {
        let (mut graph, mut indices) = (DiGraph::new(), FxHashMap::default());
        let edges = || {
            self.iter().filter_map(|tuple| if let [from, via @ .., to] = tuple { Some((from, via, to)) } else { None })
        };
        for atom in nodes.iter().chain(edges().flat_map(|(from, _, to)| [from, to])) {
            indices.entry(atom).or_insert_with(|| graph.add_node(atom.clone()));
        }
        edges().for_each(|(from, via, to)| _ = graph.add_edge(indices[from], indices[to], via.to_vec()));
        graph
    }
}
