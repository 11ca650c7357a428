//! The subset sigs, fields and skolems that a picture shows, all treated alike.

use std::slice::ChunksExact;

use alloy_front::{Field, Sig};

use crate::instance::{Atom, Instance, State};
use crate::model::{Model, is_bit};
use crate::picture::style::{Colour, Stroke};
use crate::picture::theme::{EdgeStyle, NodeStyle, Theme};

pub(crate) struct Relation<'a> {
    /// Unlike that of any other relation, as in `Node.edge`.
    pub(crate) name: String,
    /// What a picture calls it unless the theme says otherwise, as in `edge`.
    pub(super) short_name: &'a str,
    pub(crate) colour: Colour,
    /// The style if tuples have one column, after projection, and the style if they have more.
    pub(super) as_set: NodeStyle,
    pub(super) as_edges: EdgeStyle,
    arity: usize,
    /// For each state, the tuples end to end.
    values: Vec<&'a [Atom]>,
}

impl<'a> Relation<'a> {
    pub(super) fn all(instance: &'a Instance, theme: &Theme) -> Vec<Relation<'a>> {
        let model = instance.model();
        let first = &instance.states()[0];
        let is_shown = |sig: &Sig| theme.shows_private || !sig.is_private;
        let mut relations = Vec::new();
        let fields = by_state(instance, |state| state.fields().map(|(_, value)| value.atoms()));
        for ((field, value), values) in first.fields().zip(fields) {
            if is_shown(model.sig(field.owner)) && (theme.shows_private || !field.is_private) {
                let fits = |types: &[String]| types.iter().all(|name| has_column(model, field, name));
                let relation = Relation::new(&field.name, value.arity(), values, theme, fits);
                relations.push(Relation { name: model.qualified_name(field), ..relation });
            }
        }
        let sigs = by_state(instance, |state| state.sigs().map(|(_, atoms)| atoms));
        for ((sig, _), values) in first.sigs().zip(sigs) {
            if is_shown(sig) && !sig.subset_of.is_empty() && !is_bit(sig) {
                relations.push(Relation::new(&sig.name, 1, values, theme, |_| true));
            }
        }
        for (name, value) in first.skolems().filter(|_| !theme.hides_skolems) {
            let values = vec![value.atoms(); instance.states().len()];
            relations.push(Relation::new(name, value.arity(), values, theme, |_| true));
        }
        for (index, relation) in relations.iter_mut().enumerate() {
            relation.colour = relation.as_edges.colour.unwrap_or(Colour::nth(index));
        }
        relations
    }

    fn new(
        name: &'a str,
        arity: usize,
        values: Vec<&'a [Atom]>,
        theme: &Theme,
        fits: impl Fn(&[String]) -> bool,
    ) -> Relation<'a> {
        let as_set = theme.set(name, &fits);
        let as_edges = theme.relation(name, &fits);
        Relation { name: name.to_owned(), short_name: name, colour: Colour::GRAY, as_set, as_edges, arity, values }
    }

    pub(super) fn tuples(&self, state: usize) -> ChunksExact<'a, Atom> {
        self.values[state].chunks_exact(self.arity)
    }

    pub(crate) fn stroke(&self) -> Stroke {
        self.as_edges.stroke.unwrap_or_default()
    }

    /// Whether its edges should point up the page.
    pub(crate) fn is_backwards(&self) -> bool {
        self.as_edges.backwards == Some(true)
    }
}

/// Turns each state's list of values into each value's list of states.
fn by_state<'a, Values: Iterator<Item = &'a [Atom]>>(
    instance: &'a Instance,
    values: impl Fn(&'a State) -> Values,
) -> impl Iterator<Item = Vec<&'a [Atom]>> {
    let mut states: Vec<_> = instance.states().iter().map(values).collect();
    std::iter::from_fn(move || states.iter_mut().map(Iterator::next).collect())
}

/// Whether the sig called `name` is one of the field's column types, or above one.
fn has_column(model: &Model, field: &Field, name: &str) -> bool {
    field.types.iter().flatten().flat_map(|&sig| model.ancestry(sig)).any(|sig| sig.name == name)
}
