//! The largest picture. Nobody could read a larger one, and its layout would take minutes and gigabytes.

use rustc_hash::FxHashSet;

use super::scene::{Edge, Scene};
use super::theme::Theme;
use crate::error::Error;
use crate::instance::Instance;

const MOST_NODES: usize = 5_000;
const MOST_EDGES: usize = 20_000;

impl Instance {
    /// Checks that [`Instance::to_svg`] and [`HtmlPage`](crate::HtmlPage) will draw the instance. If it is too large,
    /// they show a notice in place of the graph.
    ///
    /// # Errors
    /// [`Error::Limit`] if it has more than 5,000 nodes or 20,000 edges under this theme.
    pub fn check_drawable(&self, theme: &Theme) -> Result<(), Error> {
        Scene::new(self, theme).excess().map_or(Ok(()), |excess| Err(Error::Limit(excess)))
    }
}

impl Scene<'_> {
    /// In what way the scene is too large to lay out, if it is. What several frames show has one place, and counts once.
    pub(crate) fn excess(&self) -> Option<String> {
        let nodes: FxHashSet<_> = self.frames.iter().flat_map(|frame| &frame.nodes).map(|node| node.id).collect();
        let edges: FxHashSet<_> = self.frames.iter().flat_map(|frame| &frame.edges).map(Edge::key).collect();
        let counts = [("nodes", nodes.len(), MOST_NODES), ("edges", edges.len(), MOST_EDGES)];
        let (what, count, limit) = counts.into_iter().find(|&(_, count, limit)| count > limit)?;
        Some(format!("the picture would have {count} {what}, over the limit of {limit}"))
    }
}
