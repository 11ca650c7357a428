//! Places for nodes, and curves for edges. Nothing here knows of Alloy.
//!
//! Each connected part is laid out in several ways: in layers, which suits hierarchies, and by stress, which suits
//! rings and meshes. The way with the least clutter for its size wins, and the parts are then set in rows.

mod graph;
mod layers;
mod routes;
mod stress;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::geometry::{Curve, Point, Rect};
use super::style::Outline;
pub(crate) use graph::Route;
pub(super) use graph::{Layout, Link};

/// The window that a picture should fit without shrinking.
const WINDOW: Point = Point::new(1000.0, 640.0);
/// The room between parts, and around the whole.
const PART_GAP: f64 = 32.0;
const MARGIN: f64 = 12.0;
/// A part with more links than this is too large for the window anyway, and is not tried with more room.
const MOST_SPREAD: usize = 200;
/// The factors by which the best layout is spread out in those further tries.
const SPREADS: [f64; 2] = [1.25, 1.6];

// The weights by which layouts are compared. They are a matter of taste, and no other code relies on them.

/// What each link costs however tidy it is, so that size counts even without clutter.
const LINK_COST: f64 = 6.0;
/// A layout that takes less of the window than this gains nothing by it.
const LEAST_SHRINKING: f64 = 0.8;
/// Layers that run downwards have the handicap 1.
const SIDEWAYS_HANDICAP: f64 = 1.15;
const STRESS_HANDICAP: f64 = 0.85;
/// Added to that if all links are directed. Layers show direction, which is worth some clutter.
const DIRECTION_HANDICAP: f64 = 0.5;
/// Spreading multiplies the handicap by this power of its factor.
const SPREAD_EXPONENT: f64 = 0.25;

pub(super) fn arrange(outlines: &[Outline], links: &[Link]) -> Layout {
    let mut parts: Vec<_> = parts(outlines, links).into_iter().map(|part| (part.tidiest(), part)).collect();
    parts.sort_by_key(|(_, part)| std::cmp::Reverse(part.nodes.len()));
    let corners = in_rows(&parts.iter().map(|(layout, _)| layout.bounds.size()).collect::<Vec<_>>());
    let mut centres = vec![Point::default(); outlines.len()];
    let mut routes = vec![Route::default(); links.len()];
    let mut bounds = Rect::default();
    for ((layout, part), corner) in parts.into_iter().zip(corners) {
        let shift = corner - layout.bounds.min;
        bounds.max = bounds.max.max(layout.bounds.max + shift);
        for (&node, centre) in part.nodes.iter().zip(layout.centres) {
            centres[node] = centre + shift;
        }
        for (&link, route) in part.link_indices.iter().zip(layout.routes) {
            let curve = Curve(route.curve.0.map(|point| point + shift));
            routes[link] = Route { curve, label: route.label.map(|label| label + shift), ..route };
        }
    }
    Layout { centres, routes, bounds: bounds.grown(MARGIN) }
}

/// A connected part, with its nodes numbered from 0.
#[derive(Default)]
struct Part<'a> {
    outlines: Vec<&'a Outline>,
    links: Vec<Link>,
    /// What its nodes and links are in the whole.
    nodes: Vec<usize>,
    link_indices: Vec<usize>,
}

fn parts<'a>(outlines: &'a [Outline], links: &[Link]) -> Vec<Part<'a>> {
    let mut connected = UnionFind::new(outlines.len());
    for link in links {
        connected.union(link.from, link.to);
    }
    let mut parts = Vec::<Part<'_>>::new();
    let mut by_root = FxHashMap::default();
    let mut places = Vec::new();
    for (node, outline) in outlines.iter().enumerate() {
        let index = *by_root.entry(connected.find_mut(node)).or_insert(parts.len());
        parts.resize_with(by_root.len(), Part::default);
        places.push((index, parts[index].nodes.len()));
        parts[index].nodes.push(node);
        parts[index].outlines.push(outline);
    }
    for (index, link) in links.iter().enumerate() {
        let (part, from) = places[link.from];
        let (_, to) = places[link.to];
        parts[part].links.push(Link { from, to, ..*link });
        parts[part].link_indices.push(index);
    }
    parts
}

struct Attempt {
    layout: Layout,
    /// The factor in `cost` that stands for how well its style suits the part.
    handicap: f64,
    cost: f64,
}

impl Attempt {
    fn or_better(self, other: Attempt) -> Attempt {
        if other.cost < self.cost { other } else { self }
    }
}

impl Part<'_> {
    fn tidiest(&self) -> Layout {
        let sizes: Vec<_> = self.outlines.iter().map(|outline| outline.size()).collect();
        let mut best = self.judged(layers::downwards(&sizes, &self.links), 1.0);
        if sizes.len() == 1 {
            return best.layout;
        }
        let directed = self.links.iter().filter(|link| link.is_directed).count() as f64 / self.links.len() as f64;
        for centres in stress::attempts(&sizes, &self.links) {
            best = best.or_better(self.judged(centres, STRESS_HANDICAP + DIRECTION_HANDICAP * directed));
        }
        best = best.or_better(self.judged(layers::sideways(&sizes, &self.links), SIDEWAYS_HANDICAP));
        if self.links.len() > MOST_SPREAD {
            return best.layout;
        }
        // More room may be all that the labels lack.
        let centres = best.layout.centres.clone();
        let handicap = best.handicap;
        for factor in SPREADS {
            let spread = centres.iter().map(|&centre| centre * factor).collect();
            best = best.or_better(self.judged(spread, handicap * factor.powf(SPREAD_EXPONENT)));
        }
        best.layout
    }

    fn judged(&self, centres: Vec<Point>, handicap: f64) -> Attempt {
        let (layout, clutter) = routes::route(&self.outlines, centres, &self.links);
        let shrinking = shrinking(layout.bounds.size()).max(LEAST_SHRINKING);
        let cost = (clutter + LINK_COST * self.links.len() as f64) * shrinking * handicap;
        Attempt { layout, handicap, cost }
    }
}

/// How many times too large for the window a picture of this size is.
fn shrinking(size: Point) -> f64 {
    (size.x / WINDOW.x).max(size.y / WINDOW.y)
}

/// The top left corners of boxes set like words on a page, whose width makes the whole about as wide as the window.
fn in_rows(sizes: &[Point]) -> Vec<Point> {
    let padded = || sizes.iter().map(|&size| size + Point::new(PART_GAP, PART_GAP));
    let with_width = |width: f64| {
        let mut next = Point::default();
        let mut extent = Point::default();
        let corners = padded().map(|size| {
            if next.x + size.x > width {
                next = Point::new(0.0, extent.y);
            }
            let corner = next;
            next.x += size.x;
            extent = extent.max(corner + size);
            corner
        });
        (corners.collect(), shrinking(extent))
    };
    let area: f64 = padded().map(|size| size.x * size.y).sum();
    /// The widths that are tried, as multiples of the side of a square with the same area.
    const WIDTHS: [f64; 8] = [1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5, 2.75];
    let pages = WIDTHS.into_iter().map(|factor| with_width(area.sqrt() * factor));
    let (corners, _) = pages.min_by(|(_, a), (_, b)| a.total_cmp(b)).unwrap_or_default();
    corners
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Shape;

    fn link(from: usize, to: usize) -> Link {
        let label = Point::new(30.0, 14.0);
        Link { from, to, group: 0, label, needs_label: true, is_directed: true, is_backwards: false }
    }

    #[test]
    fn nodes_never_overlap_and_edges_end_at_their_nodes() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 1..40 {
            let outline =
                |index| Shape::nth(index).around(Point::new(random.u8(10..150).into(), random.u8(17..70).into()));
            let outlines: Vec<_> = (0..count).map(outline).collect();
            let links: Vec<_> =
                (0..random.usize(0..3 * count)).map(|_| link(random.usize(0..count), random.usize(0..count))).collect();
            let Layout { centres, routes, .. } = arrange(&outlines, &links);
            for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let gap = (centres[a] - centres[b]).abs() - (outlines[a].size() + outlines[b].size()) * 0.5;
                assert!(gap.x > 0.0 || gap.y > 0.0, "{a} overlaps {b} among {count}");
            }
            for (link, route) in links.iter().zip(routes) {
                assert!(route.label.is_some() || links.len() > routes::MANY_LINKS);
                for (node, end) in [(link.from, route.curve.0[0]), (link.to, route.curve.0[3])] {
                    let offset = end - centres[node];
                    assert!(outlines[node].contains(offset * 0.9) && !outlines[node].contains(offset * 1.1));
                }
            }
        }
    }

    #[test]
    fn a_tree_hangs_from_its_root() {
        let outlines = vec![Shape::Box.around(Point::new(40.0, 17.0)); 7];
        let links: Vec<_> = (1..7).map(|child| link((child - 1) / 2, child)).collect();
        let centres = arrange(&outlines, &links).centres;
        assert!(links.iter().all(|link| centres[link.from].y < centres[link.to].y));
        assert!(centres[3..].is_sorted_by_key(|leaf| leaf.x));
    }
}
