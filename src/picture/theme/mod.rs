//! What a user has chosen about the look of pictures.

mod read;

use std::path::Path;

use super::{Colour, Shape, Stroke};
use crate::load::{decode, read_file};
use crate::{Diagnostic, Error, Severity};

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
    /// Reads a `.thm` file, in any encoding that a model may have.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the file cannot be read or is no theme.
    pub fn load(path: impl AsRef<Path>) -> Result<Theme, Error> {
        let path = path.as_ref();
        let bytes = read_file(path).map_err(|error| error.to_string());
        let decoded = bytes.and_then(|bytes| decode(&bytes).map_err(|_| "it is a binary file".to_owned()));
        let theme = decoded.and_then(|decoded| read::theme(&decoded.text));
        theme.map_err(|cause| invalid(format!("cannot read the theme `{}`: {cause}", path.display())))
    }

    /// Reads the text of a `.thm` file.
    ///
    /// # Errors
    /// [`Error::Invalid`] if it is no theme.
    pub fn parse(text: &str) -> Result<Theme, Error> {
        read::theme(text).map_err(|cause| invalid(format!("cannot read the theme: {cause}")))
    }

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
    rules.iter().rfind(|rule| rule.name == name && fits(&rule.types)).map(|rule| rule.style.clone()).unwrap_or_default()
}

fn invalid(message: String) -> Error {
    Diagnostic::new(Severity::Error, message).into()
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
