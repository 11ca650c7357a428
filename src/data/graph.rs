//! A graph of `petgraph` as data.

use petgraph::EdgeType;
use petgraph::graph::{Graph, IndexType};
use serde::Serialize;

use super::Data;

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
