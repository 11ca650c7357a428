//! The colours, shapes and strokes that a picture is made of.

use std::f64::consts::TAU;

use super::geometry::Point;

/// A strong tone for lines, and a pale one that dark text can be read on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Colour {
    pub(crate) line: &'static str,
    pub(crate) fill: &'static str,
}

impl Colour {
    pub(crate) const BLUE: Colour = Colour { line: "#2563c9", fill: "#dce9fd" };
    pub(crate) const GREEN: Colour = Colour { line: "#1b8449", fill: "#d5f3df" };
    pub(crate) const RED: Colour = Colour { line: "#cf3341", fill: "#fcdcde" };
    pub(crate) const YELLOW: Colour = Colour { line: "#967200", fill: "#fcf0b8" };
    pub(crate) const GRAY: Colour = Colour { line: "#667085", fill: "#e6e9ee" };
    pub(crate) const WHITE: Colour = Colour { line: "#8a93a3", fill: "#ffffff" };
    pub(crate) const BLACK: Colour = Colour { line: "#30353f", fill: "#b9bfc9" };

    /// The colours that are handed out in turn. Neighbours differ most.
    pub(crate) fn nth(index: usize) -> Colour {
        const PALETTE: [Colour; 9] = [
            Colour::BLUE,
            Colour { line: "#bf5710", fill: "#fee5cf" },
            Colour::GREEN,
            Colour { line: "#8247cf", fill: "#ebe0fb" },
            Colour::RED,
            Colour { line: "#0b7f8c", fill: "#d0f1f4" },
            Colour::YELLOW,
            Colour { line: "#bd338d", fill: "#fbdcf0" },
            Colour::GRAY,
        ];
        PALETTE[index % PALETTE.len()]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stroke {
    #[default]
    Solid,
    Dashed,
    Dotted,
    Bold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Box,
    Ellipse,
    Circle,
    Hexagon,
    Octagon,
    Parallelogram,
    Trapezoid,
    InvertedTrapezoid,
    House,
    InvertedHouse,
    Triangle,
    InvertedTriangle,
    Diamond,
}

impl Shape {
    /// The shapes that are handed out in turn: those that waste little room around text.
    pub(crate) fn nth(index: usize) -> Shape {
        use Shape::{Box, Ellipse, Hexagon, House, Octagon, Parallelogram, Trapezoid};
        let shapes = [Box, Ellipse, Hexagon, Parallelogram, Octagon, Trapezoid, House];
        shapes[index % shapes.len()]
    }

    /// This shape, just large enough for a text of `size` at the origin.
    pub(crate) fn around(self, size: Point) -> Outline {
        /// How far a slanted side reaches out. All numbers here are pixels or ratios, chosen by eye.
        const SLANT: f64 = 10.0;
        let x = size.x / 2.0 + 9.0;
        let y = size.y / 2.0 + 7.0;
        let mirrored = |right: &[(f64, f64)]| {
            let left = right.iter().rev().map(|&(x, y)| Point::new(-x, y));
            Outline(right.iter().map(|&(x, y)| Point::new(x, y)).chain(left).collect())
        };
        let upside_down =
            |shape: Shape| Outline(shape.around(size).0.into_iter().map(|corner| corner * -1.0).collect());
        match self {
            Shape::Box => mirrored(&[(x + 3.0, -y), (x + 3.0, y)]),
            Shape::Ellipse => Outline::ellipse(size.x * 0.66 + 8.0, size.y * 0.7 + 6.0),
            Shape::Circle => Outline::ellipse(size.length() / 2.0 + 7.0, size.length() / 2.0 + 7.0),
            Shape::Hexagon => mirrored(&[(x - 2.0, -y), (x + SLANT, 0.0), (x - 2.0, y)]),
            Shape::Octagon => mirrored(&[(x - 4.0, -y), (x + 4.0, 8.0 - y), (x + 4.0, y - 8.0), (x - 4.0, y)]),
            Shape::Parallelogram => {
                let corners = [(x + SLANT, -y), (x - 2.0, y), (-x - SLANT, y), (2.0 - x, -y)];
                Outline(corners.map(|(x, y)| Point::new(x, y)).into())
            }
            Shape::Trapezoid => mirrored(&[(x - 2.0, -y), (x + SLANT, y)]),
            Shape::House => mirrored(&[(0.0, -y - 8.0), (x, 4.0 - y), (x, y)]),
            Shape::Triangle => mirrored(&[(0.0, -y * 2.6), (x * 1.7, y)]),
            Shape::Diamond => mirrored(&[(0.0, -y * 1.8), (x * 1.55, 0.0), (0.0, y * 1.8)]),
            Shape::InvertedTrapezoid => upside_down(Shape::Trapezoid),
            Shape::InvertedHouse => upside_down(Shape::House),
            Shape::InvertedTriangle => upside_down(Shape::Triangle),
        }
    }
}

/// The corners, clockwise, of a convex polygon that holds the origin.
#[derive(Clone, Debug)]
pub(crate) struct Outline(pub(crate) Vec<Point>);

impl Outline {
    fn ellipse(x_radius: f64, y_radius: f64) -> Outline {
        const CORNERS: u8 = 24;
        let angles = (0..CORNERS).map(|step| f64::from(step) * TAU / f64::from(CORNERS));
        Outline(angles.map(|angle| Point::new(x_radius * angle.cos(), y_radius * angle.sin())).collect())
    }

    /// The size of the least rectangle that holds this and is centred on the origin.
    pub(crate) fn size(&self) -> Point {
        self.0.iter().map(|corner| corner.abs() * 2.0).fold(Point::default(), Point::max)
    }

    pub(crate) fn contains(&self, point: Point) -> bool {
        let mut sides = self.0.iter().zip(self.0.iter().cycle().skip(1));
        sides.all(|(&from, &to)| (to - from).normal().dot(point - from) >= 0.0)
    }
}
