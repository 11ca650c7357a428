//! Shrinking a count whose bits depend on two inputs each, as the edges across a cut do.
//!
//! Bits that span a triangle of inputs often cannot all hold, or all fail. Their sum is a function of three inputs, so
//! it is tabulated and replaced by one bit for each step that it can really take. The count stays the same under every
//! assignment, and a bound that took a search is now part of the encoding.

use std::collections::BTreeMap;

use crate::gates::arena::Circuit;
use crate::gates::assignment::Assignment;
use crate::gates::bit::Bit;
use crate::gates::counter::normalise;
use crate::gates::kind::Kind;

/// A smaller count is easy as it is, and picking triangles takes quadratic time.
const SIZES_WORTH_CLUSTERING: std::ops::RangeInclusive<usize> = 12..=4096;
/// A function of two inputs needs only a few gates, so a larger term is not looked into.
const MAX_GATES_IN_TERM: usize = 16;

type Terms = Vec<(Bit, i64)>;
/// For each input, the inputs that share terms with it, and those terms.
type Graph = BTreeMap<Bit, BTreeMap<Bit, Terms>>;

/// A constant and terms of a smaller total weight, with the same sum as `terms`.
pub(super) fn merge_triangles(circuit: &mut Circuit, terms: Terms) -> (i64, Terms) {
    if !SIZES_WORTH_CLUSTERING.contains(&terms.len()) {
        return (0, terms);
    }
    let mut graph = Graph::new();
    let mut merged = Terms::new();
    for &term in &terms {
        let Some([a, b]) = two_inputs(circuit, term.0) else {
            merged.push(term);
            continue;
        };
        graph.entry(a).or_default().entry(b).or_default().push(term);
        graph.entry(b).or_default().entry(a).or_default().push(term);
    }
    let mut has_gained = false;
    while let Some((a, b, thirds)) = most_constrained_edge(&graph) {
        let Some(c) = thirds.into_iter().min_by_key(|c| graph[c].len()) else {
            merged.extend(remove_edge(&mut graph, a, b));
            continue;
        };
        let cluster = [(a, b), (b, c), (a, c)].map(|(a, b)| remove_edge(&mut graph, a, b)).concat();
        let steps = tabulate(circuit, [a, b, c], &cluster);
        let weight = |terms: &Terms| terms.iter().filter(|term| term.0 != Bit::TRUE).map(|term| term.1).sum::<i64>();
        let gains = weight(&steps) < weight(&cluster);
        has_gained |= gains;
        merged.extend(if gains { steps } else { cluster });
    }
    if has_gained { normalise(merged) } else { (0, terms) }
}

/// An edge, and the inputs that make a triangle with it. Serving those with the fewest neighbours first leaves few
/// terms outside all triangles.
fn most_constrained_edge(graph: &Graph) -> Option<(Bit, Bit, Vec<Bit>)> {
    let connected = graph.iter().filter(|(_, neighbours)| !neighbours.is_empty());
    let (&a, neighbours) = connected.min_by_key(|(_, neighbours)| neighbours.len())?;
    let thirds_with = |b: Bit| neighbours.keys().copied().filter(|c| graph[&b].contains_key(c)).collect::<Vec<_>>();
    neighbours.keys().map(|&b| (a, b, thirds_with(b))).min_by_key(|(_, _, thirds)| thirds.len())
}

fn remove_edge(graph: &mut Graph, a: Bit, b: Bit) -> Terms {
    graph.get_mut(&b).and_then(|next| next.remove(&a));
    graph.get_mut(&a).and_then(|next| next.remove(&b)).unwrap_or_default()
}

fn two_inputs(circuit: &Circuit, bit: Bit) -> Option<[Bit; 2]> {
    let mut inputs = Vec::new();
    let mut pending = vec![bit];
    for _ in 0..MAX_GATES_IN_TERM {
        let Some(bit) = pending.pop() else { return inputs.try_into().ok() };
        pending.extend(circuit.operands(bit).iter().take(MAX_GATES_IN_TERM));
        if circuit.kind(bit) == Kind::Input && !inputs.contains(&bit.plain()) {
            inputs.push(bit.plain());
        }
    }
    None
}

/// The sum of `cluster` as its least value, on the constant true, and a bit for each step up from there.
fn tabulate(circuit: &mut Circuit, inputs: [Bit; 3], cluster: &Terms) -> Terms {
    let sums: [i64; 8] = std::array::from_fn(|row| {
        let mut values = Assignment::new((0..3).map(|place| (inputs[place], row >> place & 1 == 1)));
        cluster.iter().filter(|term| values.value(circuit, term.0)).map(|term| term.1).sum()
    });
    let mut levels = sums.to_vec();
    levels.sort_unstable();
    levels.dedup();
    let step = |pair: &[i64]| {
        let mut table = sums.map(|sum| Bit::from(sum >= pair[1])).to_vec();
        for input in inputs {
            table = table.chunks(2).map(|values| circuit.if_else(input, values[1], values[0])).collect();
        }
        (table[0], pair[1] - pair[0])
    };
    levels.windows(2).map(step).chain([(Bit::TRUE, levels[0])]).collect()
}
