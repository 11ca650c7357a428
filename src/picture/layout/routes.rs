//! Curves and labels for nodes that have their places.
//!
//! A grid records what is drawn where. Each link tries a few curves and takes the one over the emptiest cells, and
//! then each label does the same along its curve.

use rustc_hash::FxHashMap;

use super::graph::{Layout, Link, Route};
use crate::picture::geometry::{Curve, Point, Rect};
use crate::picture::style::Outline;

/// The side of a cell of the grid, in pixels.
const CELL: f64 = 7.0;
/// The room that curves and labels leave around a node, and a label beyond its loop.
const CLEARANCE: f64 = 3.0;
/// The points of a curve that are looked at. A longer curve skips cells.
const MOST_SAMPLES: usize = 160;
/// What a link may add to its bend, to get round things. Among more links than `MOST_DETOURS`, none does.
const DETOURS: [f64; 13] = [0.0, 16.0, -16.0, 34.0, -34.0, 56.0, -56.0, 84.0, -84.0, 120.0, -120.0, 170.0, -170.0];
const MOST_DETOURS: usize = 1_500;
/// Where along its curve a label may stand, from the best place to the worst.
const LABEL_PLACES: [f64; 9] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.8];
/// A label that costs more than this is hard to read.
const LEGIBLE: f64 = 16.0;
/// A group with more links than this is labelled only where there is room, and in few places if its labels are alike.
pub(super) const MANY_LINKS: usize = 16;
const LABELS_AMONG_MANY: usize = 4;
/// How often the search for the place where a curve leaves a node halves its interval.
const BISECTIONS: usize = 14;

// What is drawn over a cell costs this much, by what the cell holds. The weights are a matter of taste.
const CURVE_OVER_NODE: f64 = 12.0;
const CURVE_OVER_LABEL: f64 = 4.0;
const CURVE_OVER_CURVE: f64 = 1.5;
const LABEL_OVER_NODE: f64 = 3.0;
const LABEL_OVER_LABEL: f64 = 5.0;
const LABEL_OVER_CURVE: f64 = 0.6;
/// A detour of this many pixels costs 1.
const DETOUR_PER_COST: f64 = 9.0;
/// The longest detour, as a share of the distance between the nodes.
const LONGEST_DETOUR: f64 = 0.6;
/// What a label would cost a whole curve's length away from the middle.
const OFF_CENTRE: f64 = 4.0;

/// The finished layout, and a measure of its clutter.
pub(super) fn route(outlines: &[&Outline], centres: Vec<Point>, links: &[Link]) -> (Layout, f64) {
    let boxes: Vec<_> =
        centres.iter().zip(outlines).map(|(&centre, outline)| Rect::around(centre, outline.size())).collect();
    let mut router = Router { outlines, centres, grid: FxHashMap::default(), covered: boxes.clone(), clutter: 0.0 };
    for (node, rect) in boxes.into_iter().enumerate() {
        for cell in cells(rect.grown(CLEARANCE)) {
            router.grid.entry(cell).or_default().node = Some(node);
        }
    }
    let mut routes = vec![Route::default(); links.len()];
    let bends = router.fanned_out(links);
    // Short links have least choice, so they go first. Loops fit in anywhere.
    let mut order: Vec<_> = (0..links.len()).collect();
    order.sort_by_cached_key(|&index| {
        (links[index].from == links[index].to, router.span(&links[index]).length() as usize)
    });
    for &index in &order {
        let link = &links[index];
        let detours = if links.len() > MOST_DETOURS { &DETOURS[..1] } else { &DETOURS };
        routes[index] =
            if link.from == link.to { router.self_loop(link) } else { router.arc(link, bends[index], detours) };
    }
    router.label_all(links, &mut routes);
    (Layout { bounds: Rect::enclosing(router.covered), centres: router.centres, routes }, router.clutter)
}

struct Router<'a> {
    outlines: &'a [&'a Outline],
    centres: Vec<Point>,
    grid: FxHashMap<(i32, i32), Cell>,
    covered: Vec<Rect>,
    clutter: f64,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    node: Option<usize>,
    has_label: bool,
    has_arrowhead: bool,
    /// How many curves pass, and the last of them, as an index into `covered`.
    curves: u32,
    last_curve: usize,
}

impl Router<'_> {
    fn span(&self, link: &Link) -> Point {
        self.centres[link.to] - self.centres[link.from]
    }

    /// For each link, a bend that keeps it and its label clear of the others between the same nodes.
    fn fanned_out(&self, links: &[Link]) -> Vec<f64> {
        let pair = |link: &Link| (link.from.min(link.to), link.from.max(link.to));
        /// A link's lane is this share of its label's width across the link, and a gap, within limits.
        const LABEL_SHARE: f64 = 0.8;
        const LANE_GAP: f64 = 10.0;
        const NARROWEST_LANE: f64 = 24.0;
        const WIDEST_LANE: f64 = 64.0;
        let width = |link: &Link| {
            let across = self.span(link).unit().normal().abs();
            (across.dot(link.label) * LABEL_SHARE + LANE_GAP).clamp(NARROWEST_LANE, WIDEST_LANE)
        };
        let mut totals: FxHashMap<_, f64> = FxHashMap::default();
        let mut offset = |link: &Link| {
            let total = totals.entry(pair(link)).or_default();
            *total += width(link);
            *total - width(link) / 2.0
        };
        let offsets: Vec<_> = links.iter().map(&mut offset).collect();
        let side = |link: &Link| if link.from < link.to { 1.0 } else { -1.0 };
        links.iter().zip(offsets).map(|(link, offset)| (offset - totals[&pair(link)] / 2.0) * side(link)).collect()
    }

    fn arc(&mut self, link: &Link, bend: f64, detours: &[f64]) -> Route {
        let length = self.span(link).length();
        let mut best = (f64::INFINITY, Route::default());
        for detour in detours.iter().filter(|detour| detour.abs() < LONGEST_DETOUR * length) {
            let price = detour.abs() / DETOUR_PER_COST;
            if price >= best.0 {
                break;
            }
            let whole = Curve::bent(self.centres[link.from], self.centres[link.to], bend + detour);
            let start = self.exit(link.from, whole, 0.0, 1.0);
            let end = self.exit(link.to, whole, 1.0, 0.0);
            let curve = whole.between(start, end);
            let cost = price + self.curve_cost(curve, link);
            if cost < best.0 {
                best = (cost, Route { curve, bend: bend + detour, label: None });
            }
        }
        self.draw(best)
    }

    /// A loop takes the emptiest side of its node, and has its label beyond its tip.
    fn self_loop(&mut self, link: &Link) -> Route {
        /// In pixels: how far each end is from the loop's axis, and how far its control points lie outwards and aside.
        const FOOT_OFFSET: f64 = 8.0;
        const REACH: f64 = 38.0;
        const SPREAD: f64 = 14.0;
        /// What each side costs more than the one before, which settles ties.
        const NEXT_SIDE: f64 = 0.1;
        const SIDES: [(f64, f64); 8] =
            [(1., 0.), (-1., 0.), (0., -1.), (0., 1.), (1., -0.7), (-1., -0.7), (1., 0.7), (-1., 0.7)];
        let centre = self.centres[link.from];
        let size = self.outlines[link.from].size();
        let candidates = SIDES.iter().enumerate().map(|(rank, &(x, y))| {
            let outwards = Point::new(x, y).unit();
            let foothold = Point::new(x * size.x, y * size.y) * 0.5;
            let [start, end] = [-1.0, 1.0].map(|side| {
                let ray =
                    Curve::bent(centre, centre + (foothold + outwards.normal() * (FOOT_OFFSET * side)) * 2.0, 0.0);
                ray.at(self.exit(link.from, ray, 0.0, 1.0))
            });
            let reach = outwards * REACH;
            let spread = outwards.normal() * SPREAD;
            let curve = Curve([start, start + reach - spread, end + reach + spread, end]);
            let label = curve.at(0.5) + outwards * (outwards.abs().dot(link.label) / 2.0 + CLEARANCE);
            let cost = self.curve_cost(curve, link) + self.label_cost(Rect::around(label, link.label), None);
            (cost + rank as f64 * NEXT_SIDE, Route { curve, bend: 0.0, label: Some(label) })
        });
        let best = candidates.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        if let Some(label) = best.1.label {
            self.write(Rect::around(label, link.label));
        }
        self.draw(best)
    }

    /// The parameter at which `curve` crosses the outline of `node`, between one that is inside and one that is not.
    fn exit(&self, node: usize, curve: Curve, mut inside: f64, mut outside: f64) -> f64 {
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(inside, outside);
            let is_inside = self.outlines[node].contains(curve.at(middle) - self.centres[node]);
            if is_inside {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        outside
    }

    fn label_all(&mut self, links: &[Link], routes: &mut [Route]) {
        let mut order: Vec<_> =
            (0..links.len()).filter(|&index| routes[index].label.is_none() && links[index].label.x > 0.0).collect();
        order.sort_by_cached_key(|&index| {
            (!links[index].needs_label, self.label_place(&links[index], routes[index].curve).0 as usize)
        });
        // By group: its links, and those that have a label so far.
        let mut counts: FxHashMap<_, (usize, usize)> = FxHashMap::default();
        for link in links.iter() {
            counts.entry(link.group).or_default().0 += 1;
        }
        for index in order {
            let link = &links[index];
            let (total, labelled) = counts.entry(link.group).or_default();
            let (cost, place) = self.label_place(link, routes[index].curve);
            let is_one_of_many = *total > MANY_LINKS;
            let is_wanted = match (link.needs_label, is_one_of_many) {
                (true, false) => true,
                (false, true) => cost < LEGIBLE && *labelled < LABELS_AMONG_MANY,
                _ => cost < LEGIBLE,
            };
            if link.needs_label || !is_one_of_many {
                self.clutter += cost.min(2.0 * LEGIBLE);
            }
            if is_wanted || *labelled == 0 {
                *labelled += 1;
                routes[index].label = Some(place);
                self.write(Rect::around(place, link.label));
            }
        }
    }

    fn label_place(&self, link: &Link, curve: Curve) -> (f64, Point) {
        let own = self.grid.get(&cell_at(curve.at(0.5))).map(|cell| cell.last_curve);
        let candidates = LABEL_PLACES.map(|t| {
            let place = curve.at(t);
            let cost = self.label_cost(Rect::around(place, link.label), own) + (t - 0.5).abs() * OFF_CENTRE;
            (cost, place)
        });
        candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    fn curve_cost(&self, curve: Curve, link: &Link) -> f64 {
        let cells = curve.samples(CELL, MOST_SAMPLES).filter_map(|point| self.grid.get(&cell_at(point)));
        let costs = cells.map(|cell| {
            let is_on_other_node = cell.node.is_some_and(|node| node != link.from && node != link.to);
            CURVE_OVER_NODE * f64::from(is_on_other_node)
                + CURVE_OVER_LABEL * f64::from(cell.has_label)
                + CURVE_OVER_CURVE * f64::from(cell.curves.min(2))
        });
        costs.sum()
    }

    /// The cost of a label in `rect`, on a curve that does not count against it.
    fn label_cost(&self, rect: Rect, own_curve: Option<usize>) -> f64 {
        let costs = cells(rect).filter_map(|cell| self.grid.get(&cell)).map(|cell| {
            let is_on_other_curve = cell.curves > u32::from(Some(cell.last_curve) == own_curve);
            LABEL_OVER_NODE * f64::from(cell.node.is_some() || cell.has_arrowhead)
                + LABEL_OVER_LABEL * f64::from(cell.has_label)
                + LABEL_OVER_CURVE * f64::from(is_on_other_curve)
        });
        costs.sum()
    }

    fn draw(&mut self, (cost, route): (f64, Route)) -> Route {
        let index = self.covered.len();
        let dot = Point::new(CELL, CELL) * 0.6;
        let dots = || route.curve.samples(CELL, MOST_SAMPLES).map(|point| Rect::around(point, dot));
        for cell in dots().flat_map(cells) {
            let cell = self.grid.entry(cell).or_default();
            if cell.last_curve != index {
                cell.last_curve = index;
                cell.curves += 1;
            }
        }
        let arrowhead = Rect::around(route.curve.0[3], Point::new(CELL, CELL) * 1.6);
        for cell in cells(arrowhead) {
            self.grid.entry(cell).or_default().has_arrowhead = true;
        }
        self.covered.push(Rect::enclosing(dots()));
        self.clutter += cost;
        route
    }

    fn write(&mut self, label: Rect) {
        for cell in cells(label) {
            self.grid.entry(cell).or_default().has_label = true;
        }
        self.covered.push(label);
    }
}

fn cell_at(point: Point) -> (i32, i32) {
    ((point.x / CELL).floor() as i32, (point.y / CELL).floor() as i32)
}

fn cells(rect: Rect) -> impl Iterator<Item = (i32, i32)> {
    let (left, top) = cell_at(rect.min);
    let (right, bottom) = cell_at(rect.max);
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
}
