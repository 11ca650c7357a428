//! Undirected graphs in the format of the DIMACS clique and colouring challenges.

use super::Data;
use super::columns::Columns;
use super::source::{Row, Source};
use crate::Diagnostic;

/// As many as a command may have atoms.
const MOST_NODES: usize = 1 << 20;

pub(super) fn is_graph(source: &Source) -> bool {
    source.has_extension(&["clq", "col", "dimacs"])
        || statements(source).next().is_some_and(|line| sizes(line).is_some())
}

/// The nodes are named from `1` up, and each edge is given both ways.
pub(super) fn read(source: &Source, columns: &Columns) -> Result<Data, Diagnostic> {
    let mut lines = statements(source);
    let first = lines.next().unwrap_or(source.text());
    let problem = source.range_of(first);
    let (nodes, edges) = sizes(first).filter(|&(nodes, _)| nodes <= MOST_NODES).ok_or_else(|| {
        source.error(problem.clone(), format!("expected `p edge NODES EDGES`, with up to {MOST_NODES} nodes"))
    })?;
    let (mut rows, mut weighted) = (Vec::new(), None);
    for line in lines {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["e" | "E", from, to, ref rest @ ..] => {
                let node = |name: &str| {
                    let number = name.parse().ok().filter(|number| (1..=nodes).contains(number));
                    number.map(|it: usize| it.to_string()).ok_or_else(|| {
                        source.error(source.range_of(name), format!("the nodes are the numbers from 1 to {nodes}"))
                    })
                };
                let (from, to, rest) = (node(from)?, node(to)?, || rest.iter().map(|&cell| cell.to_owned()));
                let row = |a: &String, b: &String| {
                    ([a.clone(), b.clone()].into_iter().chain(rest()).collect(), source.range_of(line))
                };
                rows.extend([row(&from, &to), row(&to, &from)]);
            }
            ["n" | "v" | "d" | "x", ..] => weighted = weighted.or(Some(line)),
            _ => return Err(source.error(source.range_of(line), "expected an edge, as in `e 1 2`")),
        }
    }
    let mut warnings = Vec::from_iter(
        weighted.map(|it| source.warning(source.range_of(it), "only edges are read, not lines like this")),
    );
    // Some files list each edge both ways, and count it once or twice.
    let listed = rows.len() / 2;
    if ![listed, 2 * listed].contains(&edges) && edges.checked_mul(2) != Some(listed) {
        warnings
            .push(source.warning(problem.clone(), format!("this promises {edges} edges, but the file has {listed}")));
    }
    let names: Vec<Row> = (1..=nodes).map(|node| (vec![node.to_string()], problem.clone())).collect();
    let all_nodes = node_sig(columns, rows.first().map_or(2, |row: &Row| row.0.len()))
        .map(|sig| source.table(sig, alloy_front::Coverage::Exactly, problem, names));
    Ok(Data::of(all_nodes.into_iter().chain([source.whole_table(columns.relation, rows)]), warnings))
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
        [from, to, ..] => match (&from[..], &to[..]) {
            (&[from], &[to]) if from.id == to.id && !from.is_builtin => Some(&from.name),
            _ => None,
        },
        _ => None,
    }
}
