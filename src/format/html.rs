//! The viewer: one HTML page that holds its data, its script and its style.
//!
//! Every picture that the page can show is drawn here, so the script only picks among SVG elements. The data is
//! described in `viewer/src/data.js`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use alloy_front::SigId;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::markup::Escaped;
use super::svg::Element;
use crate::instance::{Instance, State};
use crate::model::Command;
use crate::picture::{Drawing, Scene, Theme};

const STYLE: &str = include_str!("../../viewer/src/page.css");
const BODY: &str = include_str!("../../viewer/src/body.html");

/// Each after those that it imports. They are joined into one module, so their top-level names must differ.
const SCRIPTS: [&str; 9] = [
    include_str!("../../viewer/src/data.js"),
    include_str!("../../viewer/src/dom.js"),
    include_str!("../../viewer/src/curves.js"),
    include_str!("../../viewer/src/camera.js"),
    include_str!("../../viewer/src/graph.js"),
    include_str!("../../viewer/src/tables.js"),
    include_str!("../../viewer/src/timeline.js"),
    include_str!("../../viewer/src/sidebar.js"),
    include_str!("../../viewer/src/main.js"),
];

/// Forbids the page to load or send anything.
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/// An interactive view of what some commands found. It displays as an HTML page that needs nothing else.
///
/// ```
/// use alloy_star::{HtmlPage, Model, Options, Theme};
///
/// let command = Model::parse("sig Node { edge: Node }  run show { some Node }")?.command("show")?;
/// let instances = command.search(&Options::default()).take(3).collect::<Result<Vec<_>, _>>()?;
/// let mut page = HtmlPage::new("Nodes");
/// page.add(&command, "the first three", &instances, &Theme::default());
/// assert!(page.to_string().contains("<title>Nodes</title>"));
/// # Ok::<(), alloy_star::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HtmlPage {
    title: String,
    /// As JSON.
    commands: Vec<Arc<str>>,
}

impl HtmlPage {
    /// A page with no commands yet.
    pub fn new(title: &str) -> HtmlPage {
        HtmlPage { title: title.to_owned(), commands: Vec::new() }
    }

    /// Adds a command with its instances, which may be none. `verdict` says in a few words how its search ended.
    ///
    /// An instance that is [too large](Instance::check_drawable) has its tables, and a notice in place of its graph.
    pub fn add<'a>(
        &mut self,
        command: &Command,
        verdict: &str,
        instances: impl IntoIterator<Item = &'a Instance>,
        theme: &Theme,
    ) {
        let instances = instances.into_iter().map(|instance| {
            let views: Vec<_> = scenes(instance, theme).into_iter().map(view).collect();
            let states: Vec<_> = instance.states().iter().map(|state| tables(instance, state)).collect();
            json!({ "views": views, "states": states, "loop": instance.loop_start() })
        });
        let command =
            json!({ "title": command.to_string(), "verdict": verdict, "instances": Value::from_iter(instances) });
        // Nothing but `<` can end a script element early, and in JSON it stands only within strings.
        self.commands.push(command.to_string().replace('<', "\\u003c").into());
    }
}

impl Display for HtmlPage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(f, r#"<meta http-equiv="Content-Security-Policy" content="{POLICY}">"#)?;
        writeln!(f, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        writeln!(f, "<title>{}</title>\n<style>\n{STYLE}</style>\n{BODY}", Escaped(&self.title))?;
        writeln!(f, r#"<script type="application/json" id="data">[{}]</script>"#, self.commands.join(","))?;
        writeln!(f, r#"<script type="module">"#)?;
        let lines = SCRIPTS.iter().flat_map(|script| script.lines());
        for line in lines.filter(|line| !line.starts_with("import ")) {
            writeln!(f, "{line}")?;
        }
        writeln!(f, "</script>\n</html>")
    }
}

/// The theme's own projection comes first. The others are none, and one for each sig that is worth it.
fn scenes<'a>(instance: &'a Instance, theme: &Theme) -> Vec<Scene<'a>> {
    let themed = Scene::new(instance, theme);
    let mut others = Vec::new();
    if !themed.axes.is_empty() {
        others.push(Scene::whole(instance, theme));
    }
    for sig in projectable(instance) {
        let projected = Scene::projected(instance, theme, &[sig]);
        others.extend(projected.filter(|scene| !scene.axes.is_empty() && scene.axes != themed.axes));
    }
    others.retain(|scene| scene.excess().is_none());
    others.insert(0, themed);
    others
}

/// The top-level sigs that the columns of visible fields belong to.
fn projectable(instance: &Instance) -> BTreeSet<SigId> {
    let model = instance.model();
    let fields = model.fields().iter().filter(|field| !field.is_private && !model.sig(field.owner).is_private);
    let columns = fields.flat_map(|field| field.types.iter().flatten());
    columns.map(|&sig| model.top_level(sig)).filter(|sig| !sig.is_builtin && !sig.is_meta).map(|sig| sig.id).collect()
}

/// Frames have most elements in common, so each element is stored once.
fn view(scene: Scene<'_>) -> Value {
    if let Some(excess) = scene.excess() {
        return undrawn(&excess, scene.instance.states().len());
    }
    let drawing = Drawing::new(scene);
    let scene = &drawing.scene;
    let bounds = drawing.bounds();
    let mut elements = Vec::new();
    let mut indices = FxHashMap::default();
    let mut frames = Vec::new();
    for graph in &scene.frames {
        let mut frame = Vec::new();
        for element in [Element::Arrowheads].into_iter().chain(Element::all(graph)) {
            let markup = element.of(&drawing).to_string();
            let index = indices.entry(markup).or_insert_with_key(|markup: &String| {
                elements.push(markup.clone());
                elements.len() - 1
            });
            frame.push(*index);
        }
        frames.push(frame);
    }
    let model = scene.instance.model();
    let axes = scene.axes.iter().map(|(sig, atoms)| json!({ "sig": model.sig(*sig).name, "atoms": atoms }));
    json!({
        "axes": Value::from_iter(axes),
        "box": { "x": bounds.min.x, "y": bounds.min.y, "width": bounds.size().x, "height": bounds.size().y },
        "sigs": legend_of_sigs(scene),
        "relations": legend_of_relations(scene),
        "elements": elements,
        "frames": frames,
    })
}

/// A sig has the colour of its first node.
fn legend_of_sigs(scene: &Scene<'_>) -> Value {
    let mut colours = BTreeMap::new();
    for node in scene.frames.iter().flat_map(|graph| &graph.nodes) {
        if let Some(sig) = node.kind {
            colours.entry(sig).or_insert(node.colour.line);
        }
    }
    let model = scene.instance.model();
    colours.into_iter().map(|(sig, colour)| legend_entry(sig.index(), &model.sig(sig).name, colour)).collect()
}

fn legend_of_relations(scene: &Scene<'_>) -> Value {
    let mut shown = BTreeSet::new();
    for graph in &scene.frames {
        shown.extend(graph.nodes.iter().flat_map(|node| &node.lines).map(|line| line.relation));
        shown.extend(graph.edges.iter().map(|edge| edge.relation));
    }
    let entry = |id: usize| legend_entry(id, &scene.relations[id].name, scene.relations[id].colour.line);
    shown.into_iter().map(entry).collect()
}

fn legend_entry(id: usize, name: &str, colour: &str) -> Value {
    json!({ "id": id, "name": name, "colour": colour })
}

fn undrawn(reason: &str, states: usize) -> Value {
    json!({
        "axes": [],
        "box": { "x": 0, "y": 0, "width": 1, "height": 1 },
        "sigs": [],
        "relations": [],
        "elements": [],
        "frames": vec![json!([]); states],
        "notice": format!("Not drawn: {reason}. The tables show it all."),
    })
}

/// All of a state, whatever the theme hides.
fn tables(instance: &Instance, state: &State) -> Vec<Value> {
    let table = |kind: &str, name: &str, rows: Value| json!({ "kind": kind, "name": name, "rows": rows });
    let sigs = state.sigs().map(|(sig, atoms)| table("sig", &sig.name, json!(Vec::from_iter(atoms.chunks(1)))));
    let fields =
        state.fields().map(|(field, value)| table("field", &instance.model().qualified_name(field), json!(value)));
    sigs.chain(fields).chain(state.skolems().map(|(name, value)| table("skolem", name, json!(value)))).collect()
}
