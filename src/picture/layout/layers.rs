//! Nodes in layers, with links pointing one way where they can, after Sugiyama, Tagawa and Toda.

use petgraph::graph::DiGraph;
use petgraph::visit::DfsPostOrder;

use super::Link;
use crate::picture::Point;

const NODE_GAP: f64 = 30.0;
const SWEEPS: usize = 12;
/// A link that passes layers has a lane kept free in each, as long as there are no more lanes than this.
const MOST_LANES: usize = 5_000;

pub(super) fn downwards(sizes: &[Point], links: &[Link]) -> Vec<Point> {
    let links_per_node = links.len() as f64 / sizes.len() as f64;
    let mut layers = Layers::new(sizes, links);
    layers.untangle();
    layers.centres(44.0 + 12.0 * links_per_node.min(8.0))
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
        let (above, below, rows, label_heights) = (Vec::new(), Vec::new(), vec![Vec::new(); depth], vec![0.0; depth]);
        let mut layers = Layers { node_count: sizes.len(), sizes: Vec::new(), above, below, rows, label_heights };
        for (&size, &rank) in sizes.iter().zip(&ranks) {
            layers.add_slot(size, rank);
        }
        let has_lanes = links.iter().map(|link| ranks[link.from].abs_diff(ranks[link.to])).sum::<usize>() <= MOST_LANES;
        for link in links {
            let (top, bottom) =
                if ranks[link.from] < ranks[link.to] { (link.from, link.to) } else { (link.to, link.from) };
            if top == bottom {
                layers.sizes[top].x = layers.sizes[top].x.max(sizes[top].x + 50.0 + link.label.x);
                continue;
            }
            let mut previous = top;
            for rank in (ranks[top] + 1..ranks[bottom]).filter(|_| has_lanes) {
                let lane = layers.add_slot(Point::default(), rank);
                layers.join(std::mem::replace(&mut previous, lane), lane);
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
        self.rows.iter().for_each(|row| number(row, &mut places));
        let mut best = (self.crossings(&places), self.rows.clone());
        for sweep in 0..SWEEPS {
            let neighbours = if sweep % 2 == 0 { &self.above } else { &self.below };
            for rank in sweep_order(self.rows.len(), sweep) {
                let row = &mut self.rows[rank];
                let mut keyed: Vec<_> = row.iter().map(|&it| (mean(&neighbours[it], &places, it), it)).collect();
                keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
                *row = keyed.into_iter().map(|(_, slot)| slot).collect();
                number(row, &mut places);
            }
            let crossings = self.crossings(&places);
            if crossings < best.0 {
                best = (crossings, self.rows.clone());
            }
        }
        self.rows = best.1;
    }

    fn crossings(&self, places: &[f64]) -> usize {
        let mut crossings = 0;
        for row in &self.rows {
            // The lower ends of the links from further left, sorted.
            let mut ends: Vec<f64> = Vec::new();
            for &slot in row {
                let own = || self.below[slot].iter().map(|&lower| places[lower]);
                crossings += own().map(|end| ends.len() - ends.partition_point(|&it| it <= end)).sum::<usize>();
                own().for_each(|end| ends.insert(ends.partition_point(|&it| it <= end), end));
            }
        }
        crossings
    }

    /// Draws each slot towards its neighbours. The last sweep goes up, which centres parents over their children.
    fn centres(&self, layer_gap: f64) -> Vec<Point> {
        let mut xs = vec![0.0; self.sizes.len()];
        for sweep in 0..2 * SWEEPS {
            for row in sweep_order(self.rows.len(), sweep).map(|rank| &self.rows[rank]) {
                let wish = |&slot: &usize| {
                    let (above, below) = (&self.above[slot], &self.below[slot]);
                    let (up, down) = (mean(above, &xs, slot), mean(below, &xs, slot));
                    let pull_up = if below.is_empty() { 1.0 } else { 0.3 * f64::from(!above.is_empty()) };
                    up * pull_up + down * (1.0 - pull_up)
                };
                let spaced = self.spaced(row, row.iter().map(wish).collect());
                row.iter().zip(spaced).for_each(|(&slot, x)| xs[slot] = x);
            }
        }
        let (mut centres, mut top) = (vec![Point::default(); self.sizes.len()], 0.0);
        for (row, label_height) in self.rows.iter().zip(&self.label_heights) {
            let height = row.iter().map(|&slot| self.sizes[slot].y).fold(0.0, f64::max);
            row.iter().for_each(|&slot| centres[slot] = Point::new(xs[slot], top + height / 2.0));
            top += height + label_height + layer_gap;
        }
        centres.truncate(self.node_count);
        centres
    }

    /// The places nearest to `wishes` that keep the row's order and its gaps: slots that collide move as one block.
    fn spaced(&self, row: &[usize], wishes: Vec<f64>) -> Vec<f64> {
        let mut right = 0.0;
        let offsets = row.iter().map(|&slot| {
            let width = self.sizes[slot].x + NODE_GAP;
            right += width;
            right - width / 2.0
        });
        let offsets: Vec<_> = offsets.collect();
        let mut blocks: Vec<(f64, usize)> = Vec::new();
        for (wish, offset) in wishes.into_iter().zip(&offsets) {
            let (mut sum, mut count) = (wish - offset, 1);
            while let Some(left) = blocks.pop_if(|left| left.0 / left.1 as f64 > sum / count as f64) {
                (sum, count) = (sum + left.0, count + left.1);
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
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(links.iter().map(|it| if it.is_backwards { (it.to, it.from) } else { (it.from, it.to) }));
    let successors = |node: usize| graph.neighbors(node.into()).map(|it| it.index());
    let predecessors = |node: usize| graph.neighbors_directed(node.into(), petgraph::Incoming).map(|it| it.index());
    let mut starts: Vec<_> = (0..count).collect();
    starts.sort_by_cached_key(|&node| predecessors(node).count() as isize - successors(node).count() as isize);
    let (mut search, mut order) = (DfsPostOrder::empty(&graph), Vec::new());
    for start in starts {
        search.move_to(start.into());
        order.extend(std::iter::from_fn(|| search.next(&graph)).map(|it| it.index()));
    }
    let neighbours = |node| successors(node).chain(predecessors(node)).filter(move |&other| other != node);
    let mut ranks = vec![None; count];
    for &node in order.iter().rev() {
        ranks[node] = Some(neighbours(node).filter_map(|other| ranks[other]).max().map_or(0, |rank: usize| rank + 1));
    }
    // Those with more links below than above sink, which shortens the links.
    let mut ranks: Vec<_> = ranks.into_iter().flatten().collect();
    for &node in &order {
        let (lower, higher): (Vec<_>, Vec<_>) = neighbours(node).map(|it| ranks[it]).partition(|&it| it > ranks[node]);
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
    row.iter().enumerate().for_each(|(place, &slot)| places[slot] = place as f64 - row.len() as f64 / 2.0);
}

/// The mean of the neighbours' values, or the slot's own if it has none.
fn mean(neighbours: &[usize], values: &[f64], slot: usize) -> f64 {
    match neighbours.len() {
        0 => values[slot],
        count => neighbours.iter().map(|&other| values[other]).sum::<f64>() / count as f64,
    }
}
