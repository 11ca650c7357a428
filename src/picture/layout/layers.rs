//! Nodes in layers, with links pointing one way where they can, after Sugiyama, Tagawa and Toda.

use petgraph::graph::DiGraph;
use petgraph::visit::DfsPostOrder;

use super::graph::Link;
use crate::picture::geometry::Point;

/// The room between neighbours in a layer, and what a node with a loop needs beside it.
const NODE_GAP: f64 = 30.0;
const LOOP_WIDTH: f64 = 50.0;
/// The room between layers: the least, and what is added for each link per node, up to a limit.
const LAYER_GAP: f64 = 44.0;
const GAP_PER_LINK: f64 = 12.0;
const MOST_LINKS_PER_NODE: f64 = 8.0;
/// How often the layers are gone through to reduce crossings. Placing them takes twice as many sweeps.
const SWEEPS: usize = 12;
/// The share that the neighbours above have in a slot's place. Those below have the rest.
const PULL_FROM_ABOVE: f64 = 0.3;
/// A link that passes layers has a lane kept free in each, as long as there are no more lanes than this.
const MOST_LANES: usize = 5_000;

pub(super) fn downwards(sizes: &[Point], links: &[Link]) -> Vec<Point> {
    let links_per_node = links.len() as f64 / sizes.len() as f64;
    let mut layers = Layers::new(sizes, links);
    layers.untangle();
    layers.centres(LAYER_GAP + GAP_PER_LINK * links_per_node.min(MOST_LINKS_PER_NODE))
}

pub(super) fn sideways(sizes: &[Point], links: &[Link]) -> Vec<Point> {
    let sizes: Vec<_> = sizes.iter().map(|size| size.transposed()).collect();
    let links: Vec<_> = links.iter().map(|&link| Link { label: link.label.transposed(), ..link }).collect();
    downwards(&sizes, &links).into_iter().map(Point::transposed).collect()
}

/// Slots are the nodes, followed by the lanes.
struct Layers {
    node_count: usize,
    /// By slot.
    sizes: Vec<Point>,
    above: Vec<Vec<usize>>,
    below: Vec<Vec<usize>>,
    /// The slots of each layer, from left to right.
    rows: Vec<Vec<usize>>,
    /// For each layer, the height of the labels under it.
    label_heights: Vec<f64>,
}

impl Layers {
    fn new(sizes: &[Point], links: &[Link]) -> Layers {
        let ranks = ranks(sizes.len(), links);
        let depth = ranks.iter().max().map_or(0, |deepest| deepest + 1);
        let mut layers = Layers {
            node_count: sizes.len(),
            sizes: Vec::new(),
            above: Vec::new(),
            below: Vec::new(),
            rows: vec![Vec::new(); depth],
            label_heights: vec![0.0; depth],
        };
        for (&size, &rank) in sizes.iter().zip(&ranks) {
            layers.add_slot(size, rank);
        }
        let lanes: usize = links.iter().map(|link| ranks[link.from].abs_diff(ranks[link.to])).sum();
        let has_lanes = lanes <= MOST_LANES;
        for link in links {
            let (top, bottom) =
                if ranks[link.from] < ranks[link.to] { (link.from, link.to) } else { (link.to, link.from) };
            if top == bottom {
                layers.sizes[top].x = layers.sizes[top].x.max(sizes[top].x + LOOP_WIDTH + link.label.x);
                continue;
            }
            let mut previous = top;
            for rank in (ranks[top] + 1..ranks[bottom]).filter(|_| has_lanes) {
                let lane = layers.add_slot(Point::default(), rank);
                layers.join(previous, lane);
                previous = lane;
            }
            layers.join(previous, bottom);
            layers.label_heights[ranks[top]] = layers.label_heights[ranks[top]].max(link.label.y);
        }
        layers
    }

    fn add_slot(&mut self, size: Point, rank: usize) -> usize {
        self.rows[rank].push(self.sizes.len());
        self.sizes.push(size);
        self.above.push(Vec::new());
        self.below.push(Vec::new());
        self.sizes.len() - 1
    }

    fn join(&mut self, upper: usize, lower: usize) {
        self.below[upper].push(lower);
        self.above[lower].push(upper);
    }

    /// Sorts each layer by where its neighbours are, down and up in turn, and keeps the order with fewest crossings.
    fn untangle(&mut self) {
        let mut places = vec![0.0; self.sizes.len()];
        for row in &self.rows {
            number(row, &mut places);
        }
        let mut fewest_crossings = self.crossings(&places);
        let mut best_rows = self.rows.clone();
        for sweep in 0..SWEEPS {
            let neighbours = if sweep % 2 == 0 { &self.above } else { &self.below };
            for rank in sweep_order(self.rows.len(), sweep) {
                let row = &mut self.rows[rank];
                let mut keyed: Vec<_> =
                    row.iter().map(|&slot| (mean(&neighbours[slot], &places, slot), slot)).collect();
                keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
                *row = keyed.into_iter().map(|(_, slot)| slot).collect();
                number(row, &mut places);
            }
            let crossings = self.crossings(&places);
            if crossings < fewest_crossings {
                fewest_crossings = crossings;
                best_rows = self.rows.clone();
            }
        }
        self.rows = best_rows;
    }

    fn crossings(&self, places: &[f64]) -> usize {
        let mut crossings = 0;
        for row in &self.rows {
            // The lower ends of the links from further left, sorted.
            let mut ends: Vec<f64> = Vec::new();
            for &slot in row {
                let own = || self.below[slot].iter().map(|&lower| places[lower]);
                crossings += own().map(|end| ends.len() - ends.partition_point(|&other| other <= end)).sum::<usize>();
                for end in own() {
                    ends.insert(ends.partition_point(|&other| other <= end), end);
                }
            }
        }
        crossings
    }

    /// Draws each slot towards its neighbours. The last sweep goes up, which centres parents over their children.
    fn centres(&self, layer_gap: f64) -> Vec<Point> {
        let mut xs = vec![0.0; self.sizes.len()];
        for sweep in 0..2 * SWEEPS {
            for row in sweep_order(self.rows.len(), sweep).map(|rank| &self.rows[rank]) {
                let target = |&slot: &usize| {
                    let above = &self.above[slot];
                    let below = &self.below[slot];
                    let up = mean(above, &xs, slot);
                    let down = mean(below, &xs, slot);
                    let pull_up = match (above.is_empty(), below.is_empty()) {
                        (_, true) => 1.0,
                        (true, false) => 0.0,
                        (false, false) => PULL_FROM_ABOVE,
                    };
                    up * pull_up + down * (1.0 - pull_up)
                };
                let spaced = self.spaced(row, row.iter().map(target).collect());
                for (&slot, x) in row.iter().zip(spaced) {
                    xs[slot] = x;
                }
            }
        }
        let mut centres = vec![Point::default(); self.sizes.len()];
        let mut top = 0.0;
        for (row, label_height) in self.rows.iter().zip(&self.label_heights) {
            let height = row.iter().map(|&slot| self.sizes[slot].y).fold(0.0, f64::max);
            for &slot in row.iter() {
                centres[slot] = Point::new(xs[slot], top + height / 2.0);
            }
            top += height + label_height + layer_gap;
        }
        centres.truncate(self.node_count);
        centres
    }

    /// The places nearest to `targets` that keep the row's order and its gaps: slots that collide move as one block.
    fn spaced(&self, row: &[usize], targets: Vec<f64>) -> Vec<f64> {
        let mut right = 0.0;
        let mut offsets = Vec::new();
        for &slot in row {
            let width = self.sizes[slot].x + NODE_GAP;
            right += width;
            offsets.push(right - width / 2.0);
        }
        // For each block: the sum of the shifts that its slots would like, and their number.
        let mut blocks: Vec<(f64, usize)> = Vec::new();
        for (target, offset) in targets.into_iter().zip(&offsets) {
            let mut sum = target - offset;
            let mut count = 1;
            while let Some(left) = blocks.pop_if(|left| left.0 / left.1 as f64 > sum / count as f64) {
                sum += left.0;
                count += left.1;
            }
            blocks.push((sum, count));
        }
        let shifts = blocks.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        shifts.zip(offsets).map(|(shift, offset)| shift + offset).collect()
    }
}

/// The layer of each node. A link that closes a cycle counts as turned round.
fn ranks(count: usize, links: &[Link]) -> Vec<usize> {
    let mut graph = DiGraph::<(), (), usize>::default();
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(
        links.iter().map(|link| if link.is_backwards { (link.to, link.from) } else { (link.from, link.to) }),
    );
    let successors = |node: usize| graph.neighbors(node.into()).map(|next| next.index());
    let predecessors =
        |node: usize| graph.neighbors_directed(node.into(), petgraph::Incoming).map(|previous| previous.index());
    let mut starts: Vec<_> = (0..count).collect();
    starts.sort_by_cached_key(|&node| predecessors(node).count() as isize - successors(node).count() as isize);
    let mut search = DfsPostOrder::empty(&graph);
    let mut order = Vec::new();
    for start in starts {
        search.move_to(start.into());
        order.extend(std::iter::from_fn(|| search.next(&graph)).map(|node| node.index()));
    }
    let neighbours = |node| successors(node).chain(predecessors(node)).filter(move |&other| other != node);
    let mut ranks = vec![None; count];
    for &node in order.iter().rev() {
        let deepest_neighbour: Option<usize> = neighbours(node).filter_map(|other| ranks[other]).max();
        ranks[node] = Some(deepest_neighbour.map_or(0, |rank| rank + 1));
    }
    // Those with more links below than above sink, which shortens the links.
    let mut ranks: Vec<_> = ranks.into_iter().flatten().collect();
    for &node in &order {
        let (lower, higher): (Vec<_>, Vec<_>) =
            neighbours(node).map(|other| ranks[other]).partition(|&rank| rank > ranks[node]);
        if let Some(nearest) = lower.iter().min().filter(|_| lower.len() > higher.len()) {
            ranks[node] = nearest - 1;
        }
    }
    ranks
}

/// Even sweeps go down, and odd ones up.
fn sweep_order(depth: usize, sweep: usize) -> impl Iterator<Item = usize> {
    (0..depth).map(move |rank| if sweep.is_multiple_of(2) { rank } else { depth - 1 - rank })
}

/// Numbers a row from its middle, so that rows of different lengths can be compared.
fn number(row: &[usize], places: &mut [f64]) {
    for (place, &slot) in row.iter().enumerate() {
        places[slot] = place as f64 - row.len() as f64 / 2.0;
    }
}

/// The mean of the neighbours' values, or the slot's own if it has none.
fn mean(neighbours: &[usize], values: &[f64], slot: usize) -> f64 {
    match neighbours.len() {
        0 => values[slot],
        count => neighbours.iter().map(|&other| values[other]).sum::<f64>() / count as f64,
    }
}
