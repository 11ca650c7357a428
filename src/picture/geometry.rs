//! Points, rectangles and curves, in pixels with `y` pointing down.

use std::fmt::{self, Display, Formatter};
use std::ops::{Add, Mul, Sub};

/// A place, a displacement or an extent. It displays as in SVG: `3.5 -2`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Point {
    pub(crate) const fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub(crate) fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The same direction at length 1. Zero has none, and points right.
    pub(crate) fn unit(self) -> Point {
        if self.length() < 1e-9 { Point::new(1.0, 0.0) } else { self * self.length().recip() }
    }

    /// Turned clockwise by a right angle.
    pub(crate) fn normal(self) -> Point {
        Point::new(-self.y, self.x)
    }

    pub(crate) fn transposed(self) -> Point {
        Point::new(self.y, self.x)
    }

    pub(crate) fn abs(self) -> Point {
        Point::new(self.x.abs(), self.y.abs())
    }

    pub(crate) fn min(self, other: Point) -> Point {
        Point::new(self.x.min(other.x), self.y.min(other.y))
    }

    pub(crate) fn max(self, other: Point) -> Point {
        Point::new(self.x.max(other.x), self.y.max(other.y))
    }

    pub(crate) fn towards(self, other: Point, fraction: f64) -> Point {
        self + (other - self) * fraction
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let tenths = |value: f64| (value * 10.0).round() / 10.0 + 0.0;
        write!(f, "{} {}", tenths(self.x), tenths(self.y))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub(crate) min: Point,
    pub(crate) max: Point,
}

impl Rect {
    pub(crate) fn around(centre: Point, size: Point) -> Rect {
        Rect { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    /// The least rectangle that holds all of `rects`.
    pub(crate) fn enclosing(rects: impl IntoIterator<Item = Rect>) -> Rect {
        rects.into_iter().reduce(|a, b| Rect { min: a.min.min(b.min), max: a.max.max(b.max) }).unwrap_or_default()
    }

    pub(crate) fn size(self) -> Point {
        self.max - self.min
    }

    pub(crate) fn grown(self, margin: f64) -> Rect {
        Rect { min: self.min - Point::new(margin, margin), max: self.max + Point::new(margin, margin) }
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Curve(pub(crate) [Point; 4]);

impl Curve {
    /// From `start` to `end`, with both control points `bend` to the right of the straight line.
    pub(crate) fn bent(start: Point, end: Point, bend: f64) -> Curve {
        let aside = (end - start).unit().normal() * bend;
        Curve([start, start.towards(end, 0.25) + aside, start.towards(end, 0.75) + aside, end])
    }

    pub(crate) fn at(self, t: f64) -> Point {
        self.blossom([t; 3])
    }

    /// The part between two parameters.
    pub(crate) fn between(self, from: f64, to: f64) -> Curve {
        Curve([[from, from, from], [from, from, to], [from, to, to], [to, to, to]].map(|ts| self.blossom(ts)))
    }

    /// Points from one end to the other, about `spacing` apart unless that takes more than `most`.
    pub(crate) fn samples(self, spacing: f64, most: usize) -> impl Iterator<Item = Point> {
        let length: f64 = self.0.windows(2).map(|leg| (leg[1] - leg[0]).length()).sum();
        let steps = ((length / spacing) as usize).clamp(2, most);
        (0..=steps).map(move |step| self.at(step as f64 / steps as f64))
    }

    /// De Casteljau's construction, with a parameter of its own for each round.
    fn blossom(self, [r, s, t]: [f64; 3]) -> Point {
        let [a, b, c, d] = self.0;
        let [a, b, c] = [a.towards(b, r), b.towards(c, r), c.towards(d, r)];
        let [a, b] = [a.towards(b, s), b.towards(c, s)];
        a.towards(b, t)
    }
}
