//! Undirected graphs in the format of the DIMACS clique and colouring challenges.

use std::ops::Range;

use alloy_front::{Coverage, Diagnostic, Sig};

use super::Data;
use super::columns::{Columns, holds_numbers};
use super::doubts::is_edge_count;
use super::source::{Row, Source};

/// As many as a command may have atoms.
const MOST_NODES: usize = 1 << 20;
/// With it, the heaviest clique of a graph without weights is its largest.
const DEFAULT_WEIGHT: &str = "1";

pub(super) fn is_graph(source: &Source) -> bool {
    source.has_extension(&["clq", "col", "dimacs"])
        || statements(source).next().is_some_and(|line| sizes(line).is_some())
}

/// The nodes are named from `1` up. A relation gets what fits its type: nodes, their weights, or each edge both ways.
pub(super) fn read(source: &Source, columns: &Columns) -> Result<Data, Diagnostic> {
    let graph = Graph::parse(source)?;
    let mut warnings = Vec::new();
    let all_nodes = (1..=graph.nodes).map(|node| (vec![node.to_string()], graph.problem.clone())).collect();
    let (rows, node_sig) = match columns.last(2) {
        [_] => return Ok(Data::of([source.whole_table(columns.relation, all_nodes)], warnings)),
        [nodes, weights] if columns.fits(2) && holds_numbers(weights) && !holds_numbers(nodes) => {
            (graph.weights(&mut warnings)?, only_sig(nodes))
        }
        _ => {
            let rows = graph.edges(columns, &mut warnings);
            let node_sig = node_sig(columns, rows.first().map_or(2, |(cells, _)| cells.len()));
            (rows, node_sig)
        }
    };
    let all_nodes = node_sig.map(|sig| source.table(sig, Coverage::Exactly, graph.problem, all_nodes));
    Ok(Data::of(all_nodes.into_iter().chain([source.whole_table(columns.relation, rows)]), warnings))
}

struct Graph<'a> {
    source: &'a Source,
    /// The line with the counts.
    problem: Range<usize>,
    nodes: usize,
    promised_edges: usize,
    /// Two nodes, and what else the line has.
    edges: Vec<Row>,
    /// The lines that may give the weight of a node.
    weights: Vec<&'a str>,
    /// The first line on geometry or parameters.
    unread: Option<&'a str>,
}

impl<'a> Graph<'a> {
    fn parse(source: &'a Source) -> Result<Graph<'a>, Diagnostic> {
        let mut lines = statements(source);
        let first = lines.next().unwrap_or(source.text());
        let problem = source.range_of(first);
        let (nodes, promised_edges) = sizes(first).filter(|&(nodes, _)| nodes <= MOST_NODES).ok_or_else(|| {
            source.error(problem.clone(), format!("expected `p edge NODES EDGES`, with up to {MOST_NODES} nodes"))
        })?;
        let mut graph =
            Graph { source, problem, nodes, promised_edges, edges: Vec::new(), weights: Vec::new(), unread: None };
        let mut has_dimension = false;
        for line in lines {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["e" | "E", from, to, ref rest @ ..] => {
                    let mut cells = vec![graph.node(from)?.to_string(), graph.node(to)?.to_string()];
                    cells.extend(rest.iter().map(|&cell| cell.to_owned()));
                    graph.edges.push((cells, source.range_of(line)));
                }
                ["n" | "N", ..] => graph.weights.push(line),
                // After a `d` line these are coordinates. Without one, some collections write weights so.
                ["v" | "V", _, _] if !has_dimension => graph.weights.push(line),
                [kind @ ("v" | "V" | "d" | "D" | "x" | "X"), ..] => {
                    has_dimension |= kind.eq_ignore_ascii_case("d");
                    graph.unread.get_or_insert(line);
                }
                _ => return Err(source.error(source.range_of(line), "expected an edge, as in `e 1 2`")),
            }
        }
        Ok(graph)
    }

    fn node(&self, name: &str) -> Result<usize, Diagnostic> {
        let number = name.parse().ok().filter(|number| (1..=self.nodes).contains(number));
        let message = || format!("the nodes are the numbers from 1 to {}", self.nodes);
        number.ok_or_else(|| self.source.error(self.source.range_of(name), message()))
    }

    fn edges(&self, columns: &Columns, warnings: &mut Vec<Diagnostic>) -> Vec<Row> {
        let source = self.source;
        if let Some(line) = self.unread {
            let message = "only edges and weights are read, not lines like this";
            warnings.push(source.warning(source.range_of(line), message));
        }
        let listed = self.edges.len();
        let promised = self.promised_edges;
        if !is_edge_count(promised, listed) {
            let message = format!("this promises {promised} edges, but the file has {listed}");
            warnings.push(source.warning(self.problem.clone(), message));
        }
        let takes_just_ends = columns.narrowest() == 2 && !columns.last(1).iter().any(|sigs| holds_numbers(sigs));
        if let Some((_, line)) = self.edges.iter().find(|(cells, _)| takes_just_ends && cells.len() > 2) {
            let message =
                format!("`{}` has no column for the weights of edges, so they are not read", columns.relation);
            warnings.push(source.warning(line.clone(), message));
        }
        let mut rows = Vec::new();
        for (cells, line) in &self.edges {
            let forward = if takes_just_ends { cells[..2].to_vec() } else { cells.clone() };
            let mut backward = forward.clone();
            backward.swap(0, 1);
            rows.extend([(forward, line.clone()), (backward, line.clone())]);
        }
        rows
    }

    /// A row for each node.
    fn weights(&self, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Row>, Diagnostic> {
        let source = self.source;
        let mut weights: Vec<Option<(&str, &str)>> = vec![None; self.nodes];
        for &line in &self.weights {
            let [_, node, weight] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                return Err(source.error(source.range_of(line), "expected a node and its weight, as in `n 1 5`"));
            };
            let (earlier, _) = *weights[self.node(node)? - 1].get_or_insert((weight, line));
            if earlier != weight {
                let message = format!("node {node} has the weight {earlier} already");
                return Err(source.error(source.range_of(line), message));
            }
        }
        if let Some(first) = weights.iter().position(Option::is_none) {
            let message = match weights.iter().filter(|weight| weight.is_none()).count() {
                1 => format!("node {} has no `n` line, and gets the weight {DEFAULT_WEIGHT}", first + 1),
                count => format!("{count} nodes have no `n` line, and get the weight {DEFAULT_WEIGHT}"),
            };
            warnings.push(source.warning(self.problem.clone(), message));
        }
        let row = |(index, given): (usize, Option<(&str, &str)>)| {
            let weight = given.map_or(DEFAULT_WEIGHT, |(weight, _)| weight);
            let line = given.map_or(self.problem.clone(), |(_, line)| source.range_of(line));
            (vec![(index + 1).to_string(), weight.to_owned()], line)
        };
        Ok(weights.into_iter().enumerate().map(row).collect())
    }
}

fn statements(source: &Source) -> impl Iterator<Item = &str> {
    source.lines().filter(|line| !line.starts_with(['c', 'C', '%', '#']))
}

/// The numbers of nodes and edges in a line like `p edge 5 7`.
fn sizes(line: &str) -> Option<(usize, usize)> {
    match line.to_lowercase().split_whitespace().collect::<Vec<_>>()[..] {
        ["p", "edge" | "edges" | "col" | "clq", nodes, edges] => nodes.parse().ok().zip(edges.parse().ok()),
        _ => None,
    }
}

/// The sig at both ends of an edge. It gets the nodes without edges too.
fn node_sig<'a>(columns: &Columns<'a>, width: usize) -> Option<&'a str> {
    match columns.last(width) {
        [from, to, ..] => only_sig(from).filter(|sig| only_sig(to) == Some(sig)),
        _ => None,
    }
}

fn only_sig<'a>(column: &[&'a Sig]) -> Option<&'a str> {
    match column {
        [sig] if !sig.is_builtin => Some(&sig.name),
        _ => None,
    }
}
