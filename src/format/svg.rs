//! An instance as an SVG image, and the elements of that image, which the HTML page shows too.
//!
//! All styling is in attributes, which every renderer honours. Classes and `data-` attributes are for the page.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use super::markup::Escaped;
use crate::instance::Instance;
use crate::picture::{
    Block, Change, Colour, DETAIL_SIZE, Drawing, Edge, Graph, Node, NodeLine, Outline, Point, Rect, Scene, Shape,
    Stroke, TITLE_SIZE, Theme, label_size, text_width,
};

/// The colour of text.
const INK: &str = "#1b2230";
/// What is new in a step is drawn over this.
const HIGHLIGHT: &str = "#ffd54a";
/// A panel is the picture of one frame. These are in pixels.
const CAPTION_PADDING: f64 = 30.0;
const CAPTION_HEIGHT: f64 = 30.0;
const PANEL_GAP: f64 = 12.0;
/// The width of the grid of panels over its height, as of a screen.
const GRID_ASPECT: f64 = 1.6;
/// How far the baseline lies below the middle of a line of text, in ems.
const BASELINE_DROP: f64 = 0.34;

impl Instance {
    /// The instance as an SVG image. Each state of a trace, and each projected atom, has a panel of its own, and an
    /// atom has the same place in all. The image of an instance that is [too large](Instance::check_drawable) says so.
    pub fn to_svg(&self, theme: &Theme) -> String {
        let scene = Scene::new(self, theme);
        match scene.excess() {
            Some(excess) => notice(&excess),
            None => Image(Drawing::new(scene)).to_string(),
        }
    }
}

/// An image that says why there is no graph.
fn notice(reason: &str) -> String {
    let text = format!("Not drawn: {reason}.");
    let width = (text_width(&text, TITLE_SIZE) + 2.0 * PANEL_GAP).ceil();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{CAPTION_HEIGHT}">
<rect width="100%" height="100%" fill="#fff"/>
<text x="{PANEL_GAP}" y="21" font-family="Helvetica, Arial, sans-serif" font-size="{TITLE_SIZE}" fill="{INK}">{}</text>
</svg>
"##,
        Escaped(&text)
    )
}

struct Image<'a>(Drawing<'a>);

impl Display for Image<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let scene = &self.0.scene;
        let bounds = self.0.bounds();
        let captions: Vec<_> = (0..scene.frames.len()).map(|frame| scene.caption(frame)).collect();
        let caption_width =
            captions.iter().map(|caption| text_width(caption, TITLE_SIZE) + CAPTION_PADDING).fold(0.0, f64::max);
        let heading = Point::new(0.0, if captions[0].is_empty() { 0.0 } else { CAPTION_HEIGHT });
        let panel = bounds.size().max(Point::new(caption_width, 0.0)) + heading;
        let (corners, size) = in_grid(captions.len(), panel);
        let width = size.x.ceil();
        let height = size.y.ceil();
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
        writeln!(f, r#" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif">"#)?;
        writeln!(f, "<title>{}</title>", Escaped(&scene.instance.command().to_string()))?;
        writeln!(f, "{}\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>", Element::Arrowheads.of(&self.0))?;
        for ((graph, caption), corner) in scene.frames.iter().zip(&captions).zip(corners) {
            writeln!(f, r#"<g transform="translate({corner})">"#)?;
            if !caption.is_empty() {
                writeln!(
                    f,
                    r##"<rect {} rx="8" fill="none" stroke="#d5dae3"/>"##,
                    Place(Rect::around(panel * 0.5, panel))
                )?;
                writeln!(
                    f,
                    r#"<text x="12" y="21" font-size="{TITLE_SIZE}" fill="{INK}">{}</text>"#,
                    Escaped(caption)
                )?;
            }
            writeln!(f, r#"<g transform="translate({})" text-anchor="middle">"#, heading - bounds.min)?;
            for element in Element::all(graph) {
                writeln!(f, "{}", element.of(&self.0))?;
            }
            writeln!(f, "</g>\n</g>")?;
        }
        writeln!(f, "</svg>")
    }
}

/// The corners of panels in a grid that is a little wider than high, and the size of it all.
fn in_grid(count: usize, panel: Point) -> (Vec<Point>, Point) {
    let gap = Point::new(PANEL_GAP, PANEL_GAP);
    let cell = panel + gap;
    let columns = ((count as f64 * GRID_ASPECT * cell.y / cell.x).sqrt().round() as usize).clamp(1, count);
    let corner = |column: usize, row: usize| gap + Point::new(column as f64 * cell.x, row as f64 * cell.y);
    let corners = (0..count).map(|index| corner(index % columns, index / columns));
    let size = corner(columns, count.div_ceil(columns));
    (corners.collect(), size)
}

/// Something that is written as one SVG element.
#[derive(Clone, Copy)]
pub(super) enum Element<'a> {
    /// The definitions that edges refer to.
    Arrowheads,
    Edge(&'a Edge),
    Node(&'a Node),
    Label(&'a Edge),
}

impl<'a> Element<'a> {
    /// The elements of a graph, from back to front.
    pub(super) fn all(graph: &'a Graph) -> impl Iterator<Item = Element<'a>> {
        let edges = graph.edges.iter().map(Element::Edge);
        let nodes = graph.nodes.iter().map(Element::Node);
        let labels = graph.edges.iter().map(Element::Label);
        edges.chain(nodes).chain(labels)
    }

    pub(super) fn of(self, drawing: &'a Drawing<'a>) -> Markup<'a> {
        Markup { element: self, drawing }
    }
}

/// Displays an element at its place in a drawing.
pub(super) struct Markup<'a> {
    element: Element<'a>,
    drawing: &'a Drawing<'a>,
}

impl Display for Markup<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.element {
            Element::Arrowheads => self.arrowheads(f),
            Element::Edge(edge) => self.edge(f, edge),
            Element::Node(node) => self.node(f, node),
            Element::Label(edge) => self.label(f, edge),
        }
    }
}

impl Markup<'_> {
    fn arrowheads(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<defs>")?;
        for colour in self.drawing.scene.relations.iter().map(|relation| relation.colour).collect::<BTreeSet<_>>() {
            write!(f, r#"<marker id="{}" color="{}" orient="auto-start-reverse""#, arrowhead(colour), colour.line)?;
            f.write_str(r#" markerUnits="userSpaceOnUse" markerWidth="11" markerHeight="9" refX="10" refY="4.5">"#)?;
            f.write_str(r#"<path d="M0 0L11 4.5L0 9L2 4.5Z" fill="currentColor"/></marker>"#)?;
        }
        f.write_str("</defs>")
    }

    fn edge(&self, f: &mut Formatter<'_>, edge: &Edge) -> fmt::Result {
        let relation = &self.drawing.scene.relations[edge.relation];
        let [start, first, second, end] = self.drawing.route(edge).curve.0;
        let path = format!(r#"path d="M{start}C{first} {second} {end}" fill="none""#);
        self.open_edge(f, "edge", edge)?;
        write!(f, "><title>{}</title>", Escaped(&edge.label))?;
        highlight(f, &path, edge.change)?;
        let head = arrowhead(relation.colour);
        write!(f, r#"<{path} class="line" {} marker-end="url(#{head})""#, pen(relation.stroke(), edge.change))?;
        let opacity = self.drawing.opacity(edge);
        if opacity < 1.0 {
            write!(f, r#" opacity="{opacity:.2}""#)?;
        }
        if edge.both_ways {
            write!(f, r#" marker-start="url(#{head})""#)?;
        }
        f.write_str("/></g>")
    }

    fn label(&self, f: &mut Formatter<'_>, edge: &Edge) -> fmt::Result {
        let route = self.drawing.route(edge);
        if edge.label.is_empty() || (route.label.is_none() && !edge.needs_label) {
            return Ok(());
        }
        // The page shows a label that found no room while the user points at one of its nodes.
        let visibility = if route.label.is_some() { "" } else { r#" visibility="hidden""# };
        let place = route.label.unwrap_or_else(|| route.curve.at(0.5));
        let text = Drawing::label(edge);
        let backdrop = Rect::around(place, label_size(&text));
        self.open_edge(f, "label", edge)?;
        write!(f, "{visibility}>")?;
        write!(f, r##"<rect {} rx="4" fill="#fff" fill-opacity=".88"/>"##, Place(backdrop))?;
        write_text(f, place, DETAIL_SIZE, r#"fill="currentColor""#, &text)?;
        f.write_str("</g>")
    }

    /// Like [`open_group`], with what the page needs to redraw the edge.
    fn open_edge(&self, f: &mut Formatter<'_>, class: &str, edge: &Edge) -> fmt::Result {
        let colour = self.drawing.scene.relations[edge.relation].colour;
        let bend = self.drawing.route(edge).bend;
        open_group(f, class, colour, edge.change)?;
        let Edge { relation, from, to, .. } = edge;
        write!(f, r#" data-relation="{relation}" data-from="{from}" data-to="{to}" data-bend="{bend:.1}""#)
    }

    fn node(&self, f: &mut Formatter<'_>, node: &Node) -> fmt::Result {
        open_group(f, "node", node.colour, node.change)?;
        if let Some(sig) = node.kind {
            write!(f, r#" data-sig="{}""#, sig.index())?;
        }
        write!(f, r#" data-node="{}" transform="translate({})">"#, node.id, self.drawing.centre(node))?;
        write!(f, "<title>{}", Escaped(&node.title))?;
        for line in node.lines.iter().filter(|line| line.change != Change::Gone) {
            write!(f, "\n{}", Escaped(&line.text))?;
        }
        f.write_str("</title>")?;
        let shape = figure(node.shape, &self.drawing.outline(node));
        highlight(f, &shape, node.change)?;
        write!(f, r#"<{shape} class="shape" fill="{}" {}/>"#, node.colour.fill, pen(node.stroke, node.change))?;
        let block = Block::of(node);
        let mut places = block.levels().map(|level| Point::new(0.0, level));
        if !block.title.is_empty()
            && let Some(place) = places.next()
        {
            write_text(f, place, TITLE_SIZE, &format!(r#"font-weight="600" fill="{INK}""#), &block.title)?;
        }
        for ((line, text), place) in block.rows.iter().zip(places) {
            self.row(f, line, text, place)?;
        }
        f.write_str("</g>")
    }

    /// A mark is a badge in its relation's colour, and an attribute is plain text.
    fn row(&self, f: &mut Formatter<'_>, line: &NodeLine, text: &str, place: Point) -> fmt::Result {
        let colour = self.drawing.scene.relations[line.relation].colour;
        open_group(f, if line.is_mark { "mark" } else { "attribute" }, colour, line.change)?;
        write!(f, r#" data-relation="{}">"#, line.relation)?;
        let badge = Place(Rect::around(place, Point::new(text_width(text, DETAIL_SIZE) + 10.0, 15.0)));
        if line.is_mark {
            highlight(f, &format!(r#"rect {badge} rx="7.5""#), line.change)?;
            write!(f, r#"<rect {badge} rx="7.5" fill="currentColor"/>"#)?;
        } else if line.change == Change::New {
            write!(f, r#"<rect {badge} rx="3" fill="{HIGHLIGHT}"/>"#)?;
        }
        let decoration = if line.change == Change::Gone { r#" text-decoration="line-through""# } else { "" };
        let fill = if line.is_mark { "#fff" } else { INK };
        write_text(f, place, DETAIL_SIZE, &format!(r#"fill="{fill}"{decoration}"#), text)?;
        f.write_str("</g>")
    }
}

/// Writes a `<g` tag that is still open for more attributes.
fn open_group(f: &mut Formatter<'_>, class: &str, colour: Colour, change: Change) -> fmt::Result {
    write!(f, r#"<g color="{}" "#, colour.line)?;
    match change {
        Change::Same => write!(f, r#"class="{class}""#),
        Change::New => write!(f, r#"class="{class} new""#),
        Change::Gone => write!(f, r#"class="{class} gone" opacity=".5""#),
    }
}

/// A glow along `figure`, a tag's name and attributes, if it is new.
fn highlight(f: &mut Formatter<'_>, figure: &str, change: Change) -> fmt::Result {
    if change != Change::New {
        return Ok(());
    }
    write!(f, r#"<{figure} class="glow" stroke="{HIGHLIGHT}" stroke-width="7" stroke-linejoin="round"/>"#)
}

fn figure(shape: Shape, outline: &Outline) -> String {
    let size = outline.size();
    match shape {
        Shape::Box => format!(r#"rect {} rx="6""#, Place(Rect::around(Point::default(), size))),
        Shape::Ellipse | Shape::Circle => format!(r#"ellipse rx="{:.1}" ry="{:.1}""#, size.x / 2.0, size.y / 2.0),
        _ => format!(r#"polygon points="{}""#, outline.0.iter().map(Point::to_string).collect::<Vec<_>>().join(" ")),
    }
}

fn pen(stroke: Stroke, change: Change) -> &'static str {
    let stroke = if change == Change::Gone { Stroke::Dotted } else { stroke };
    match stroke {
        Stroke::Solid => r#"stroke="currentColor" stroke-width="1.4""#,
        Stroke::Bold => r#"stroke="currentColor" stroke-width="3""#,
        Stroke::Dashed => r#"stroke="currentColor" stroke-width="1.4" stroke-dasharray="6 4""#,
        Stroke::Dotted => r#"stroke="currentColor" stroke-width="1.4" stroke-dasharray="2 3""#,
    }
}

fn arrowhead(colour: Colour) -> String {
    colour.line.replace('#', "arrow-")
}

fn write_text(f: &mut Formatter<'_>, middle: Point, size: f64, style: &str, text: &str) -> fmt::Result {
    let baseline = middle.y + BASELINE_DROP * size;
    write!(f, r#"<text x="{:.1}" y="{baseline:.1}" font-size="{size}" {style}>{}</text>"#, middle.x, Escaped(text))
}

/// Displays as the attributes of a `<rect>`.
struct Place(Rect);

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let corner = self.0.min;
        let size = self.0.size();
        write!(f, r#"x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}""#, corner.x, corner.y, size.x, size.y)
    }
}
