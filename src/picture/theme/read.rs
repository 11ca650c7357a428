//! The XML of a `.thm` file. Settings that we have no use for are passed over; a value that means nothing is an error.

use std::path::Path;

use alloy_front::{Diagnostic, Severity};
use roxmltree::{Document, Node, ParsingOptions};

use super::{EdgeStyle, NodeStyle, Rule, Theme};
use crate::error::Error;
use crate::load::{decode, read_file};
use crate::picture::style::{Colour, Shape, Stroke};

const SWITCHES: &[(&str, bool)] = &[("yes", true), ("no", false), ("true", true), ("false", false)];

const STROKES: &[(&str, Stroke)] =
    &[("Solid", Stroke::Solid), ("Dashed", Stroke::Dashed), ("Dotted", Stroke::Dotted), ("Bold", Stroke::Bold)];

const COLOURS: &[(&str, Colour)] = &[
    ("Yellow", Colour::YELLOW),
    ("Green", Colour::GREEN),
    ("Blue", Colour::BLUE),
    ("Red", Colour::RED),
    ("Gray", Colour::GRAY),
    ("White", Colour::WHITE),
    ("Black", Colour::BLACK),
];

/// Shapes with doubled or extra lines are drawn plain.
const SHAPES: &[(&str, Shape)] = &[
    ("Box", Shape::Box),
    ("Lined Square", Shape::Box),
    ("Ellipse", Shape::Ellipse),
    ("Egg", Shape::Ellipse),
    ("Circle", Shape::Circle),
    ("Dbl Circle", Shape::Circle),
    ("Lined Circle", Shape::Circle),
    ("Hexagon", Shape::Hexagon),
    ("Octagon", Shape::Octagon),
    ("Dbl Octagon", Shape::Octagon),
    ("Tpl Octagon", Shape::Octagon),
    ("Parallelogram", Shape::Parallelogram),
    ("Trapezoid", Shape::Trapezoid),
    ("Inv Trapezoid", Shape::InvertedTrapezoid),
    ("House", Shape::House),
    ("Inv House", Shape::InvertedHouse),
    ("Triangle", Shape::Triangle),
    ("Inv Triangle", Shape::InvertedTriangle),
    ("Diamond", Shape::Diamond),
    ("Lined Diamond", Shape::Diamond),
];

impl Theme {
    /// Reads a `.thm` file, in any encoding that a model may have.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the file cannot be read or is no theme.
    pub fn load(path: impl AsRef<Path>) -> Result<Theme, Error> {
        let path = path.as_ref();
        let refusal = |cause: &str| invalid(format!("cannot read the theme `{}`: {cause}", path.display()));
        let bytes = read_file(path).map_err(|error| refusal(&error.to_string()))?;
        let decoded = decode(&bytes).map_err(|_| refusal("it is a binary file"))?;
        theme(&decoded.text).map_err(|cause| refusal(&cause))
    }

    /// Reads the text of a `.thm` file.
    ///
    /// # Errors
    /// [`Error::Invalid`] if it is no theme.
    pub fn parse(text: &str) -> Result<Theme, Error> {
        theme(text).map_err(|cause| invalid(format!("cannot read the theme: {cause}")))
    }
}

fn invalid(message: String) -> Error {
    Diagnostic::new(Severity::Error, message).into()
}

fn theme(text: &str) -> Result<Theme, String> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start_matches('\u{feff}').trim_start(), options)
        .map_err(|error| format!("it is not XML: {error}"))?;
    let view = document.descendants().find(|element| element.has_tag_name("view")).ok_or("it has no <view> element")?;
    let mut theme = Theme {
        shows_private: choice(view, "hidePrivate", SWITCHES)? == Some(false),
        hides_skolems: choice(view, "hideSkolem", SWITCHES)? == Some(true),
        ..Theme::default()
    };
    for element in view.children() {
        match element.tag_name().name() {
            "projection" => theme.projection.extend(children(element, "type").map(name)),
            "defaultnode" => theme.default_node = node_style(element)?,
            "defaultedge" => theme.default_edge = edge_style(element)?,
            "node" => {
                let style = node_style(element)?;
                theme.sigs.extend(children(element, "type").map(|sig| (name(sig), style.clone())));
                theme.sets.extend(children(element, "set").map(|set| rule(set, &style)));
            }
            "edge" => {
                let style = edge_style(element)?;
                theme.relations.extend(children(element, "relation").map(|relation| rule(relation, &style)));
            }
            _ => {}
        }
    }
    Ok(theme)
}

fn node_style(element: Node<'_, '_>) -> Result<NodeStyle, String> {
    Ok(NodeStyle {
        label: element.attribute("label").map(str::to_owned),
        visible: choice(element, "visible", SWITCHES)?,
        hide_unconnected: choice(element, "hideunconnected", SWITCHES)?,
        number_atoms: choice(element, "numberatoms", SWITCHES)?,
        show_mark: choice(element, "showlabel", SWITCHES)?,
        colour: choice(element, "color", COLOURS)?,
        shape: choice(element, "shape", SHAPES)?,
        stroke: choice(element, "style", STROKES)?,
    })
}

fn edge_style(element: Node<'_, '_>) -> Result<EdgeStyle, String> {
    Ok(EdgeStyle {
        label: element.attribute("label").map(str::to_owned),
        visible: choice(element, "visible", SWITCHES)?,
        attribute: choice(element, "attribute", SWITCHES)?,
        merge: choice(element, "merge", SWITCHES)?,
        backwards: choice(element, "layout", SWITCHES)?,
        colour: choice(element, "color", COLOURS)?,
        stroke: choice(element, "style", STROKES)?,
    })
}

/// A set has its type in an attribute, and a relation has its types as children.
fn rule<Style: Clone>(element: Node<'_, '_>, style: &Style) -> Rule<Style> {
    let types = element.attribute("type").map(plain).into_iter().chain(children(element, "type").map(name));
    Rule { name: name(element), types: types.collect(), style: style.clone() }
}

/// The meaning of an attribute, or `None` if the theme leaves it open.
fn choice<T: Copy>(element: Node<'_, '_>, attribute: &str, meanings: &[(&str, T)]) -> Result<Option<T>, String> {
    let value = element.attribute(attribute).unwrap_or_default().trim();
    if ["", "inherit", "Magic"].iter().any(|open| open.eq_ignore_ascii_case(value)) {
        return Ok(None);
    }
    let meaning = meanings.iter().find(|(word, _)| word.eq_ignore_ascii_case(value));
    meaning.map(|&(_, meaning)| Some(meaning)).ok_or_else(|| {
        let line = element.document().text_pos_at(element.range().start).row;
        let words: Vec<_> = meanings.iter().map(|&(word, _)| word).collect();
        format!("line {line} has {attribute}={value:?}, which is none of {}", words.join(", "))
    })
}

fn children<'a, 'input>(parent: Node<'a, 'input>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

fn name(element: Node<'_, '_>) -> String {
    plain(element.attribute("name").unwrap_or_default())
}

fn plain(name: &str) -> String {
    name.trim().trim_start_matches("this/").to_owned()
}
