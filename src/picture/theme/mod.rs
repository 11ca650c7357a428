//! What a user has chosen about the look of pictures.

mod read;

use super::style::{Colour, Shape, Stroke};

/// How pictures of instances look: the basics of a `.thm` file, as the Alloy Analyzer saves it.
///
/// The default gives each sig a colour and a shape of its own, and shows integers and strings as attributes.
#[derive(Clone, Debug, Default)]
pub struct Theme {
    pub(super) projection: Vec<String>,
    pub(super) shows_private: bool,
    pub(super) hides_skolems: bool,
    pub(super) default_node: NodeStyle,
    pub(super) default_edge: EdgeStyle,
    sigs: Vec<(String, NodeStyle)>,
    sets: Vec<Rule<NodeStyle>>,
    relations: Vec<Rule<EdgeStyle>>,
}

/// The style of the set or relation with this name and these column types.
#[derive(Clone, Debug)]
struct Rule<Style> {
    name: String,
    types: Vec<String>,
    style: Style,
}

/// The style of a sig's atoms, or of a set's members. What is `None` is inherited.
#[derive(Clone, Debug, Default)]
pub(super) struct NodeStyle {
    pub(super) label: Option<String>,
    pub(super) visible: Option<bool>,
    pub(super) hide_unconnected: Option<bool>,
    pub(super) number_atoms: Option<bool>,
    pub(super) show_mark: Option<bool>,
    pub(super) colour: Option<Colour>,
    pub(super) shape: Option<Shape>,
    pub(super) stroke: Option<Stroke>,
}

/// The style of a relation. What is `None` is inherited.
#[derive(Clone, Debug, Default)]
pub(super) struct EdgeStyle {
    pub(super) label: Option<String>,
    pub(super) visible: Option<bool>,
    pub(super) attribute: Option<bool>,
    pub(super) merge: Option<bool>,
    pub(super) backwards: Option<bool>,
    pub(super) colour: Option<Colour>,
    pub(super) stroke: Option<Stroke>,
}

impl Theme {
    pub(super) fn sig(&self, name: &str) -> NodeStyle {
        self.sigs.iter().rfind(|(sig, _)| sig == name).map(|(_, style)| style.clone()).unwrap_or_default()
    }

    pub(super) fn set(&self, name: &str, fits: impl Fn(&[String]) -> bool) -> NodeStyle {
        find(&self.sets, name, fits)
    }

    pub(super) fn relation(&self, name: &str, fits: impl Fn(&[String]) -> bool) -> EdgeStyle {
        find(&self.relations, name, fits).or(&self.default_edge)
    }

    /// The styles of all sigs and sets.
    pub(super) fn node_styles(&self) -> impl Iterator<Item = &NodeStyle> {
        self.sigs.iter().map(|(_, style)| style).chain(self.sets.iter().map(|rule| &rule.style))
    }
}

/// Fields of different sigs may share a name, so `fits` judges a rule's column types.
fn find<Style: Clone + Default>(rules: &[Rule<Style>], name: &str, fits: impl Fn(&[String]) -> bool) -> Style {
    let last = rules.iter().rfind(|rule| rule.name == name && fits(&rule.types));
    last.map(|rule| rule.style.clone()).unwrap_or_default()
}

impl NodeStyle {
    /// Fills what is open from `parent`. A label is never inherited.
    pub(super) fn or(self, parent: &NodeStyle) -> NodeStyle {
        NodeStyle {
            label: self.label,
            visible: self.visible.or(parent.visible),
            hide_unconnected: self.hide_unconnected.or(parent.hide_unconnected),
            number_atoms: self.number_atoms.or(parent.number_atoms),
            show_mark: self.show_mark.or(parent.show_mark),
            colour: self.colour.or(parent.colour),
            shape: self.shape.or(parent.shape),
            stroke: self.stroke.or(parent.stroke),
        }
    }
}

impl EdgeStyle {
    fn or(self, default: &EdgeStyle) -> EdgeStyle {
        EdgeStyle {
            label: self.label,
            visible: self.visible.or(default.visible),
            attribute: self.attribute.or(default.attribute),
            merge: self.merge.or(default.merge),
            backwards: self.backwards.or(default.backwards),
            colour: self.colour.or(default.colour),
            stroke: self.stroke.or(default.stroke),
        }
    }
}
