//! From the tuples of one frame to its graph.
//!
//! A tuple of one atom is a mark on its node. A longer one is an edge from its first atom to its last, unless the last
//! is a value such as an integer: then it is an attribute of the first. Tuples that begin with a value, or of which
//! projection leaves nothing, have no node to go to, and gather in one of their own.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Scene;
use super::graph::{Change, Edge, Graph, Node, NodeLine};
use crate::picture::style::{Colour, Shape, Stroke};
use crate::picture::theme::NodeStyle;

impl Scene<'_> {
    pub(super) fn graph_of(&self, frame: usize) -> Graph {
        let (state, chosen) = self.coordinates(frame);
        let atom_table = &self.atom_table;
        let chosen: FxHashSet<_> = chosen.into_iter().map(|atom| atom_table.id(atom)).collect();
        let projected: FxHashSet<_> =
            self.axes.iter().flat_map(|(_, atoms)| atoms).map(|atom| atom_table.id(atom)).collect();
        let members = self.instance.states()[state].sigs().flat_map(|(_, atoms)| atoms).map(|atom| atom_table.id(atom));
        let present = members.filter(|id| !projected.contains(id) && !atom_table.look(*id).is_value).collect();
        let mut builder =
            Builder { scene: self, present, sets: FxHashMap::default(), lines: Items::new(), edges: Items::new() };
        for (index, relation) in self.relations.iter().enumerate() {
            for tuple in relation.tuples(state) {
                let (dropped, kept): (Vec<_>, Vec<_>) =
                    tuple.iter().map(|atom| atom_table.id(atom)).partition(|id| projected.contains(id));
                if dropped.iter().all(|id| chosen.contains(id)) {
                    builder.add(index, &kept);
                }
            }
        }
        builder.finish()
    }
}

/// For each line or edge, the parts of tuples that it lists.
type Items<Key> = BTreeMap<Key, Vec<String>>;

struct Builder<'a> {
    scene: &'a Scene<'a>,
    present: BTreeSet<usize>,
    /// By node, what the sets that hold it say about its style.
    sets: FxHashMap<usize, NodeStyle>,
    /// By node and relation. A mark lists nothing.
    lines: Items<(usize, usize)>,
    /// By relation and ends.
    edges: Items<(usize, usize, usize)>,
}

impl Builder<'_> {
    fn add(&mut self, relation: usize, tuple: &[usize]) {
        match *tuple {
            [] => self.add_mark(relation, self.scene.atom_table.spare_id()),
            [member] => self.add_member(relation, member),
            [first, ref middle @ .., last] => self.add_link(relation, first, middle, last),
        }
    }

    fn add_member(&mut self, relation: usize, member: usize) {
        if self.scene.atom_table.look(member).is_value {
            return self.add_attribute(relation, self.scene.atom_table.spare_id(), &[member]);
        }
        let known = self.sets.entry(member).or_default();
        *known = std::mem::take(known).or(&self.scene.relations[relation].as_set);
        self.add_mark(relation, member);
    }

    fn add_mark(&mut self, relation: usize, node: usize) {
        let style = &self.scene.relations[relation].as_set;
        if style.show_mark != Some(false) && style.label.as_deref() != Some("") {
            self.lines.entry((node, relation)).or_default();
        }
    }

    fn add_link(&mut self, relation: usize, first: usize, middle: &[usize], last: usize) {
        let atom_table = &self.scene.atom_table;
        let style = &self.scene.relations[relation].as_edges;
        let is_visible = style.visible != Some(false);
        let has_value =
            (atom_table.look(first).is_value || atom_table.look(last).is_value) && style.attribute != Some(false);
        if style.attribute.unwrap_or(has_value && is_visible) {
            let tuple = [&[first], middle, &[last]].concat();
            let (node, rest) = if atom_table.look(first).is_value { (atom_table.spare_id(), 0) } else { (first, 1) };
            self.add_attribute(relation, node, &tuple[rest..]);
        }
        if is_visible && !has_value {
            self.present.extend([first, last].into_iter().filter(|&end| atom_table.look(end).is_value));
            let item = (!middle.is_empty()).then(|| self.arrows(middle));
            self.edges.entry((relation, first, last)).or_default().extend(item);
        }
    }

    fn add_attribute(&mut self, relation: usize, node: usize, atoms: &[usize]) {
        let item = self.arrows(atoms);
        self.lines.entry((node, relation)).or_default().push(item);
    }

    fn arrows(&self, atoms: &[usize]) -> String {
        let titles: Vec<_> = atoms.iter().map(|&id| self.scene.atom_table.title(id)).collect();
        titles.join("→")
    }

    fn finish(self) -> Graph {
        let styles: BTreeMap<_, _> = self.present.iter().map(|&id| (id, self.style(id))).collect();
        let is_visible = |id: &usize| styles.get(id).is_some_and(|style| style.visible != Some(false));
        let edges = self.edges.iter().filter(|((_, from, to), _)| is_visible(from) && is_visible(to));
        let edges: Vec<_> = edges.map(|(&key, items)| self.edge(key, items)).collect();
        let connected: FxHashSet<_> = edges.iter().flat_map(|edge| [edge.from, edge.to]).collect();
        let is_hidden_as_unconnected =
            |id: &usize, style: &NodeStyle| style.hide_unconnected == Some(true) && !connected.contains(id);
        let shown = styles.iter().filter(|(id, style)| is_visible(id) && !is_hidden_as_unconnected(id, style));
        let nodes = shown.map(|(&id, style)| self.node(id, style));
        Graph { nodes: nodes.chain(self.loose_values()).collect(), edges }
    }

    fn style(&self, id: usize) -> NodeStyle {
        self.sets.get(&id).cloned().unwrap_or_default().or(&self.scene.atom_table.look(id).style)
    }

    fn node(&self, id: usize, style: &NodeStyle) -> Node {
        Node {
            id,
            title: self.scene.atom_table.title(id).to_owned(),
            kind: self.scene.atom_table.look(id).kind,
            colour: style.colour.unwrap_or(Colour::GRAY),
            shape: style.shape.unwrap_or(Shape::Box),
            stroke: style.stroke.unwrap_or_default(),
            lines: self.lines_of(id),
            change: Change::Same,
        }
    }

    fn loose_values(&self) -> Option<Node> {
        let id = self.scene.atom_table.spare_id();
        let lines = self.lines_of(id);
        (!lines.is_empty()).then_some(Node {
            id,
            title: String::new(),
            kind: None,
            colour: Colour::WHITE,
            shape: Shape::Box,
            stroke: Stroke::Dashed,
            lines,
            change: Change::Same,
        })
    }

    /// Attributes first, then marks.
    fn lines_of(&self, node: usize) -> Vec<NodeLine> {
        let lines = self.lines.range((node, 0)..(node + 1, 0)).map(|(&(_, index), items)| {
            let relation = &self.scene.relations[index];
            let label = if items.is_empty() { &relation.as_set.label } else { &relation.as_edges.label };
            let label = label.as_deref().unwrap_or(relation.short_name);
            let colon = if label.is_empty() || items.is_empty() { "" } else { ": " };
            let text = format!("{label}{colon}{}", items.join(", "));
            NodeLine { relation: index, text, is_mark: items.is_empty(), change: Change::Same }
        });
        let mut lines: Vec<_> = lines.collect();
        lines.sort_by_key(|line| line.is_mark);
        lines
    }

    fn edge(&self, (index, from, to): (usize, usize, usize), items: &[String]) -> Edge {
        let relation = &self.scene.relations[index];
        let name = relation.as_edges.label.as_deref().unwrap_or(relation.short_name);
        let label = if items.is_empty() { name.to_owned() } else { format!("{name}[{}]", items.join(", ")) };
        Edge {
            relation: index,
            from,
            to,
            label,
            needs_label: !items.is_empty(),
            both_ways: false,
            change: Change::Same,
        }
    }
}
