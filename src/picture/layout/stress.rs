//! Nodes as far apart on the page as they are in the graph, by the stochastic descent of Zheng, Pawar and Goodman.

use std::collections::VecDeque;

use fastrand::Rng;

use super::graph::Link;
use crate::picture::geometry::Point;

/// Time and memory grow with the square of the nodes, so beyond this many there is no attempt.
const MOST_NODES: usize = 1_200;
/// The rounds of the descent, and the size of its last step.
const ROUNDS: i32 = 24;
const LAST_STEP: f64 = 0.02;
/// Every other attempt lengthens a distance by this share for each link that both nodes have, up to a factor.
const HUB_REPULSION: f64 = 0.07;
const MOST_REPULSION: f64 = 2.5;
/// If nodes still overlap after this many rounds of pushing, each further round spreads the whole by a factor.
const ROUNDS_OF_PUSHING: usize = 10;
const SPREAD: f64 = 1.02;
/// The least room between two nodes.
const NODE_GAP: f64 = 26.0;
/// Text is wide, and so are screens.
const STRETCH: f64 = 1.25;

/// Layouts of a connected graph, from different but fixed seeds.
pub(super) fn attempts<'a>(sizes: &'a [Point], links: &'a [Link]) -> impl Iterator<Item = Vec<Point>> + 'a {
    let seeds = match sizes.len() {
        0..=2 => 0,
        3..=40 => 4,
        41..=200 => 2,
        201..=MOST_NODES => 1,
        _ => 0,
    };
    (0..seeds).map(move |seed| {
        let hub_repulsion = if seed % 2 == 0 { 0.0 } else { HUB_REPULSION };
        let mut centres = descend(sizes.len(), distances(sizes.len(), links, hub_repulsion), &mut Rng::with_seed(seed));
        lay_flat(&mut centres);
        let unit = link_length(sizes, links);
        for centre in centres.iter_mut() {
            *centre = Point::new(centre.x * STRETCH, centre.y) * unit;
        }
        separate(&mut centres, sizes);
        centres
    })
}

/// Room for a typical node and label, and more the more links there are to a node.
fn link_length(sizes: &[Point], links: &[Link]) -> f64 {
    let node = sizes.iter().map(|size| (size.x + size.y) / 2.0).sum::<f64>() / sizes.len() as f64;
    let label = links.iter().map(|link| link.label.x).sum::<f64>() / links.len() as f64;
    const LABEL_SHARE: f64 = 0.6;
    const BARE_LINK: f64 = 40.0;
    const MOST_LINKS_PER_NODE: f64 = 12.0;
    let links_per_node = (links.len() as f64 / sizes.len() as f64).clamp(1.0, MOST_LINKS_PER_NODE);
    (node + LABEL_SHARE * label + BARE_LINK) * links_per_node.sqrt()
}

/// Each pair of nodes, with the number of links between them. Nodes with many links would huddle in the middle, so
/// `hub_repulsion` adds to their distance for each link that both have.
fn distances(count: usize, links: &[Link], hub_repulsion: f64) -> Vec<(usize, usize, f64)> {
    let mut neighbours = vec![Vec::new(); count];
    for link in links {
        neighbours[link.from].push(link.to);
        neighbours[link.to].push(link.from);
    }
    let mut pairs = Vec::new();
    for start in 0..count {
        let mut is_seen = vec![false; count];
        let mut queue = VecDeque::from([(start, 0.0)]);
        is_seen[start] = true;
        while let Some((node, distance)) = queue.pop_front() {
            if node < start {
                let degree = neighbours[node].len().min(neighbours[start].len()) as f64;
                let repulsion = (1.0 + hub_repulsion * degree).min(MOST_REPULSION);
                pairs.push((node, start, distance * repulsion));
            }
            for &next in &neighbours[node] {
                if !is_seen[next] {
                    is_seen[next] = true;
                    queue.push_back((next, distance + 1.0));
                }
            }
        }
    }
    pairs
}

/// Moves one pair after another towards its distance, by ever smaller steps.
fn descend(count: usize, mut pairs: Vec<(usize, usize, f64)>, random: &mut Rng) -> Vec<Point> {
    let mut centres: Vec<_> = (0..count).map(|_| Point::new(random.f64(), random.f64())).collect();
    let first_step = pairs.iter().map(|pair| pair.2 * pair.2).fold(1.0, f64::max);
    let decay = (LAST_STEP / first_step).powf(1.0 / f64::from(ROUNDS - 1));
    for round in 0..ROUNDS {
        random.shuffle(&mut pairs);
        let step = first_step * decay.powi(round);
        for &(a, b, distance) in &pairs {
            let apart = centres[b] - centres[a];
            let share = (step / (distance * distance)).min(1.0);
            let pull = apart.unit() * ((apart.length() - distance) / 2.0 * share);
            centres[a] = centres[a] + pull;
            centres[b] = centres[b] - pull;
        }
    }
    centres
}

/// Turns the layout so that its long axis is level, with the first node on the left.
fn lay_flat(centres: &mut [Point]) {
    let middle = centres.iter().fold(Point::default(), |sum, &centre| sum + centre) * (centres.len() as f64).recip();
    let offsets = centres.iter().map(|&centre| centre - middle);
    let moments = offsets.fold(Point::default(), |sum, Point { x, y }| sum + Point::new(x * x - y * y, 2.0 * x * y));
    let angle = moments.y.atan2(moments.x) / 2.0;
    let axis = Point::new(angle.cos(), angle.sin());
    let axis = if axis.dot(centres[0] - middle) > 0.0 { axis * -1.0 } else { axis };
    for centre in centres.iter_mut() {
        *centre = Point::new(axis.dot(*centre), axis.normal().dot(*centre));
    }
}

/// Pushes overlapping nodes apart. Spreading the whole a little in each round makes sure that this ends.
fn separate(centres: &mut [Point], sizes: &[Point]) {
    for round in 0.. {
        let mut is_clear = true;
        for (a, b) in (0..sizes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let apart = centres[b] - centres[a];
            let overlap = (sizes[a] + sizes[b]) * 0.5 + Point::new(NODE_GAP, NODE_GAP) - apart.abs();
            if overlap.x > 1.0 && overlap.y > 1.0 {
                let push = Point::new(overlap.x.copysign(apart.x), overlap.y.copysign(apart.y)) * 0.5;
                let push = if overlap.x < overlap.y { Point::new(push.x, 0.0) } else { Point::new(0.0, push.y) };
                centres[a] = centres[a] - push;
                centres[b] = centres[b] + push;
                is_clear = false;
            }
        }
        if is_clear {
            return;
        }
        if round >= ROUNDS_OF_PUSHING {
            for centre in centres.iter_mut() {
                *centre = *centre * SPREAD;
            }
        }
    }
}
