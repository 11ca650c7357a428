//! What a picture shows, before anything has a place: a graph for each frame.
//!
//! A frame is a state together with one atom of each projected sig. The state varies fastest, then the first sig.

mod atoms;
mod changes;
mod frame;
mod graph;
mod relations;

use alloy_front::SigId;

use super::theme::Theme;
use crate::instance::{Atom, Instance};
use atoms::AtomTable;
pub(crate) use graph::{Change, Edge, Graph, Node, NodeLine};
use relations::Relation;

/// A projection is refused if it has more frames than this, or if all its frames together go through more tuples.
const MOST_FRAMES: usize = 512;
const MOST_TUPLES: usize = 400_000;

pub(crate) struct Scene<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) atom_table: AtomTable<'a>,
    pub(crate) relations: Vec<Relation<'a>>,
    /// The projected sigs, each with its atoms.
    pub(crate) axes: Vec<(SigId, Vec<&'a Atom>)>,
    pub(crate) frames: Vec<Graph>,
}

impl<'a> Scene<'a> {
    /// The scene under the theme's own projection, or under none if that is too large.
    pub(crate) fn new(instance: &'a Instance, theme: &Theme) -> Scene<'a> {
        let sigs = instance.model().sigs().iter().filter(|sig| theme.projection.contains(&sig.name));
        let projection: Vec<_> = sigs.map(|sig| sig.id).collect();
        Scene::projected(instance, theme, &projection).unwrap_or_else(|| Scene::whole(instance, theme))
    }

    pub(crate) fn whole(instance: &'a Instance, theme: &Theme) -> Scene<'a> {
        Scene::without_frames(instance, theme, &[]).with_frames()
    }

    /// `None` if the projection is too large. A sig without atoms is not projected.
    pub(crate) fn projected(instance: &'a Instance, theme: &Theme, sigs: &[SigId]) -> Option<Scene<'a>> {
        let scene = Scene::without_frames(instance, theme, sigs);
        let tuples: usize = scene.relations.iter().map(|relation| relation.tuples(0).len()).sum();
        let frames = scene.frame_count();
        (frames <= MOST_FRAMES && frames * tuples <= MOST_TUPLES).then(|| scene.with_frames())
    }

    fn without_frames(instance: &'a Instance, theme: &Theme, projection: &[SigId]) -> Scene<'a> {
        let relations = Relation::all(instance, theme);
        let atom_table = AtomTable::new(instance, theme, &relations);
        let axes = projection.iter().map(|&sig| (sig, atom_table.atoms_of(sig))).filter(|(_, atoms)| !atoms.is_empty());
        Scene { instance, axes: axes.collect(), atom_table, relations, frames: Vec::new() }
    }

    fn with_frames(mut self) -> Scene<'a> {
        let mut frames: Vec<_> = (0..self.frame_count()).map(|frame| self.graph_of(frame)).collect();
        changes::merge_opposites(&mut frames, &self.relations);
        frames.chunks_mut(self.steps()).for_each(changes::mark);
        self.frames = frames;
        self
    }

    fn frame_count(&self) -> usize {
        self.axes.iter().fold(self.instance.states().len(), |count, (_, atoms)| count.saturating_mul(atoms.len()))
    }

    /// How many frames in a row are steps in time: the states, or else the atoms of an ordered sig.
    fn steps(&self) -> usize {
        match (self.instance.states().len(), self.axes.first()) {
            (1, Some((sig, atoms))) if self.atom_table.is_numbered_in_order(*sig) => atoms.len(),
            (states, _) => states,
        }
    }

    /// The state of a frame, and its atom of each projected sig.
    fn coordinates(&self, frame: usize) -> (usize, Vec<&'a Atom>) {
        let states = self.instance.states().len();
        let mut rest = frame / states;
        let atoms = self.axes.iter().map(|(_, atoms)| {
            let atom = atoms[rest % atoms.len()];
            rest /= atoms.len();
            atom
        });
        (frame % states, atoms.collect())
    }

    /// What tells a frame from the others, as in `State 2, then back to 1`. Empty if there is nothing to tell.
    pub(crate) fn caption(&self, frame: usize) -> String {
        let (state, atoms) = self.coordinates(frame);
        let last = self.instance.states().len() - 1;
        let back = self.instance.loop_start();
        let step = match state {
            _ if last == 0 => None,
            _ if state < last => Some(format!("State {state}")),
            _ if state == back => Some(format!("State {state}, which repeats")),
            _ => Some(format!("State {state}, then back to {back}")),
        };
        atoms.iter().map(|atom| atom.to_string()).chain(step).collect::<Vec<_>>().join(" · ")
    }
}
