//! What takes more than one frame to decide.

use rustc_hash::FxHashSet;

use super::graph::{Change, Edge, Graph, Node, NodeLine};
use super::relations::Relation;

/// Makes one edge of two that point at each other, if they come and go together in all frames.
pub(super) fn merge_opposites(frames: &mut [Graph], relations: &[Relation<'_>]) {
    let pair = |edge: &Edge| (edge.relation, edge.from.min(edge.to), edge.from.max(edge.to));
    let mut unmatched = FxHashSet::default();
    for Graph { edges, .. } in &*frames {
        let has_opposite = |edge: &Edge| {
            let opposite = edges.binary_search_by_key(&(edge.relation, edge.to, edge.from), Edge::key);
            edge.from != edge.to && opposite.is_ok_and(|index| edges[index].label == edge.label)
        };
        unmatched.extend(edges.iter().filter(|edge| !has_opposite(edge)).map(pair));
    }
    for frame in frames {
        frame.edges.retain_mut(|edge| {
            edge.both_ways = relations[edge.relation].as_edges.merge != Some(false) && !unmatched.contains(&pair(edge));
            !edge.both_ways || edge.from < edge.to
        });
    }
}

/// Marks in each step what is new since the one before, and adds what is gone.
pub(super) fn mark(steps: &mut [Graph]) {
    // From the end, so that the step before is still as it was.
    for index in (1..steps.len()).rev() {
        let (earlier, later) = steps.split_at_mut(index);
        let before = &earlier[index - 1];
        let now = &mut later[0];
        compare(&before.nodes, &mut now.nodes);
        compare(&before.edges, &mut now.edges);
    }
}

/// A part of a graph that can be recognised in another frame.
trait Part: Clone {
    type Identity: Ord;

    /// Lists of parts are sorted by this.
    fn identity(&self) -> Self::Identity;

    fn change_mut(&mut self) -> &mut Change;

    /// Whether this differs from its former self in a way that its own parts do not show.
    fn compare_with(&mut self, before: &Self) -> bool;
}

fn compare<P: Part>(before: &[P], now: &mut Vec<P>) {
    let find = |parts: &[P], part: &P| parts.binary_search_by_key(&part.identity(), P::identity).ok();
    let mut gone: Vec<_> = before.iter().filter(|part| find(now, part).is_none()).cloned().collect();
    for part in gone.iter_mut() {
        *part.change_mut() = Change::Gone;
    }
    for part in now.iter_mut() {
        if find(before, part).is_none_or(|index| part.compare_with(&before[index])) {
            *part.change_mut() = Change::New;
        }
    }
    now.append(&mut gone);
    now.sort_by_key(P::identity);
}

impl Part for Node {
    type Identity = usize;

    fn identity(&self) -> usize {
        self.id
    }

    fn change_mut(&mut self) -> &mut Change {
        &mut self.change
    }

    fn compare_with(&mut self, before: &Node) -> bool {
        compare(&before.lines, &mut self.lines);
        (self.colour, self.shape, self.stroke) != (before.colour, before.shape, before.stroke)
    }
}

impl Part for NodeLine {
    type Identity = (bool, usize);

    fn identity(&self) -> (bool, usize) {
        (self.is_mark, self.relation)
    }

    fn change_mut(&mut self) -> &mut Change {
        &mut self.change
    }

    fn compare_with(&mut self, before: &NodeLine) -> bool {
        self.text != before.text
    }
}

impl Part for Edge {
    type Identity = (usize, usize, usize);

    fn identity(&self) -> Self::Identity {
        self.key()
    }

    fn change_mut(&mut self) -> &mut Change {
        &mut self.change
    }

    fn compare_with(&mut self, before: &Edge) -> bool {
        self.label != before.label
    }
}
