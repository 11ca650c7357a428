//! An instance for Graphviz, which lays it out itself.

use std::fmt::{self, Display, Formatter, Write};

use super::markup::visible;
use crate::instance::Instance;
use crate::picture::{Block, Change, Edge, Node, Scene, Shape, Stroke, Theme};

impl Instance {
    /// The instance as a graph in the DOT language. Each state of a trace, and each projected atom, is a cluster.
    pub fn to_dot(&self, theme: &Theme) -> String {
        Dot(Scene::new(self, theme)).to_string()
    }
}

struct Dot<'a>(Scene<'a>);

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let scene = &self.0;
        writeln!(f, "digraph \"{}\" {{", Quoted(scene.instance.command().name()))?;
        writeln!(f, "  graph [fontname=Helvetica, color=gray70, style=rounded];")?;
        writeln!(f, "  node [fontname=Helvetica, fontsize=12];")?;
        writeln!(f, "  edge [fontname=Helvetica, fontsize=11];")?;
        for (frame, graph) in scene.frames.iter().enumerate() {
            let caption = scene.caption(frame);
            if !caption.is_empty() {
                writeln!(f, "  subgraph cluster_{frame} {{\n  label=\"{}\";", Quoted(&caption))?;
            }
            for shown in graph.nodes.iter().filter(|node| node.change != Change::Gone) {
                node(f, frame, shown)?;
            }
            for shown in graph.edges.iter().filter(|edge| edge.change != Change::Gone) {
                self.edge(f, frame, shown)?;
            }
            if !caption.is_empty() {
                writeln!(f, "  }}")?;
            }
        }
        writeln!(f, "}}")
    }
}

impl Dot<'_> {
    fn edge(&self, f: &mut Formatter<'_>, frame: usize, edge: &Edge) -> fmt::Result {
        let relation = &self.0.relations[edge.relation];
        let (from, to, direction) = match (edge.both_ways, relation.is_backwards()) {
            (true, _) => (edge.from, edge.to, "both"),
            (false, true) => (edge.to, edge.from, "back"),
            (false, false) => (edge.from, edge.to, "forward"),
        };
        let colour = relation.colour.line;
        let stroke = stroke(relation.stroke());
        write!(f, "  n{frame}_{from} -> n{frame}_{to} [label=\"{}\", dir={direction}", Quoted(&edge.label))?;
        writeln!(f, r#", style={stroke}, color="{colour}", fontcolor="{colour}"];"#)
    }
}

fn node(f: &mut Formatter<'_>, frame: usize, node: &Node) -> fmt::Result {
    write!(f, "  n{frame}_{} [label=\"{}", node.id, Quoted(&node.title))?;
    for (line, row) in Block::of(node).rows.iter().filter(|(line, _)| line.change != Change::Gone) {
        let (open, close) = if line.is_mark { ("(", ")") } else { ("", "") };
        write!(f, "\\n{open}{}{close}", Quoted(row))?;
    }
    write!(f, r#"", shape={}, style="filled,{}""#, shape(node.shape), stroke(node.stroke))?;
    writeln!(f, r#", color="{}", fillcolor="{}"];"#, node.colour.line, node.colour.fill)
}

fn shape(shape: Shape) -> &'static str {
    match shape {
        Shape::Box => "box",
        Shape::Ellipse => "ellipse",
        Shape::Circle => "circle",
        Shape::Hexagon => "hexagon",
        Shape::Octagon => "octagon",
        Shape::Parallelogram => "parallelogram",
        Shape::Trapezoid => "trapezium",
        Shape::InvertedTrapezoid => "invtrapezium",
        Shape::House => "house",
        Shape::InvertedHouse => "invhouse",
        Shape::Triangle => "triangle",
        Shape::InvertedTriangle => "invtriangle",
        Shape::Diamond => "diamond",
    }
}

fn stroke(stroke: Stroke) -> &'static str {
    match stroke {
        Stroke::Solid => "solid",
        Stroke::Dashed => "dashed",
        Stroke::Dotted => "dotted",
        Stroke::Bold => "bold",
    }
}

/// Displays text so that it is safe between double quotes. Graphviz expands entities even there.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(f, "\\{character}"),
            '&' => f.write_str("&amp;"),
            _ if alloy_front::is_unprintable(visible(character)) => write!(f, "&#{};", u32::from(character)),
            _ => f.write_char(visible(character)),
        })
    }
}
