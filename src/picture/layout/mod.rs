//! Places for nodes, and curves for edges. Nothing here knows of Alloy.
//!
//! Each connected part is laid out in several ways: in layers, which suits hierarchies, and by stress, which suits
//! rings and meshes. The way with the least clutter for its size wins, and the parts are then set in rows.

mod layers;
mod routes;
mod stress;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::geometry::Curve;
use super::{Outline, Point, Rect};

/// The window that a picture should fit without shrinking.
const WINDOW: Point = Point::new(1000.0, 640.0);
const PART_GAP: f64 = 32.0;
/// A part with more links than this is too large for the window anyway, and is not tried with more room.
const MOST_SPREAD: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    /// The links of a group look alike, so in a crowd only some need their label.
    pub(super) group: usize,
    /// The size of the label; zero if there is none.
    pub(super) label: Point,
    pub(super) needs_label: bool,
    pub(super) is_directed: bool,
    pub(super) is_backwards: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Route {
    /// From the outline of one node to that of the other.
    pub(crate) curve: Curve,
    /// The bend of the curve from centre to centre that this is cut from.
    pub(crate) bend: f64,
    /// The middle of the label, if it is shown.
    pub(crate) label: Option<Point>,
}

pub(super) struct Layout {
    pub(super) centres: Vec<Point>,
    pub(super) routes: Vec<Route>,
    pub(super) bounds: Rect,
}

pub(super) fn arrange(outlines: &[Outline], links: &[Link]) -> Layout {
    let mut parts: Vec<_> = parts(outlines, links).into_iter().map(|part| (part.tidiest(), part)).collect();
    parts.sort_by_key(|(_, part)| std::cmp::Reverse(part.nodes.len()));
    let corners = in_rows(&parts.iter().map(|(layout, _)| layout.bounds.size()).collect::<Vec<_>>());
    let (mut centres, mut routes) = (vec![Point::default(); outlines.len()], vec![Route::default(); links.len()]);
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
    Layout { centres, routes, bounds: bounds.grown(12.0) }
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
    let (mut parts, mut by_root, mut places) = (Vec::<Part<'_>>::new(), FxHashMap::default(), Vec::new());
    for (node, outline) in outlines.iter().enumerate() {
        let index = *by_root.entry(connected.find_mut(node)).or_insert(parts.len());
        parts.resize_with(by_root.len(), Part::default);
        places.push((index, parts[index].nodes.len()));
        parts[index].nodes.push(node);
        parts[index].outlines.push(outline);
    }
    for (index, link) in links.iter().enumerate() {
        let ((part, from), (_, to)) = (places[link.from], places[link.to]);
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

impl Part<'_> {
    fn tidiest(&self) -> Layout {
        let sizes: Vec<_> = self.outlines.iter().map(|outline| outline.size()).collect();
        let judged = |centres: Vec<Point>, handicap: f64| {
            let (layout, clutter) = routes::route(&self.outlines, centres, &self.links);
            let size = layout.bounds.size();
            let shrinking = (size.x / WINDOW.x).max(size.y / WINDOW.y).max(0.8);
            Attempt { layout, handicap, cost: (clutter + 6.0 * self.links.len() as f64) * shrinking * handicap }
        };
        let better = |best: Attempt, other: Attempt| if other.cost < best.cost { other } else { best };
        let first = judged(layers::downwards(&sizes, &self.links), 1.0);
        if sizes.len() == 1 {
            return first.layout;
        }
        // Layers show direction, which is worth some clutter if the links have one.
        let directed = self.links.iter().filter(|link| link.is_directed).count() as f64 / self.links.len() as f64;
        let sideways = judged(layers::sideways(&sizes, &self.links), 1.15);
        let relaxed = stress::attempts(&sizes, &self.links).map(|centres| judged(centres, 0.85 + 0.5 * directed));
        let best = relaxed.chain([sideways]).fold(first, better);
        // More room may be all that the labels lack.
        let (centres, handicap) = (best.layout.centres.clone(), best.handicap);
        let spread =
            |factor: f64| judged(centres.iter().map(|&it| it * factor).collect(), handicap * factor.powf(0.25));
        [1.25, 1.6].into_iter().filter(|_| self.links.len() <= MOST_SPREAD).map(spread).fold(best, better).layout
    }
}

/// The top left corners of boxes set like words on a page, whose width makes the whole about as wide as the window.
fn in_rows(sizes: &[Point]) -> Vec<Point> {
    let padded = || sizes.iter().map(|&size| size + Point::new(PART_GAP, PART_GAP));
    let with_width = |width: f64| {
        let (mut next, mut extent) = (Point::default(), Point::default());
        let corners = padded().map(|size| {
            if next.x + size.x > width {
                next = Point::new(0.0, extent.y);
            }
            let corner = next;
            next.x += size.x;
            extent = extent.max(corner + size);
            corner
        });
        (corners.collect(), (extent.x / WINDOW.x).max(extent.y / WINDOW.y))
    };
    let area: f64 = padded().map(|size| size.x * size.y).sum();
    let widths = (0..8).map(|step| area.sqrt() * (1.0 + 0.25 * f64::from(step)));
    widths.map(with_width).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(corners, _)| corners).unwrap_or_default()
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
                assert!(route.label.is_some() || links.len() > routes::CROWD);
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
