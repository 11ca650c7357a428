//! The files that `alloy exec` writes for a solution.

use alloy_star::{Atom, Instance, Sig, State};
use serde_json::Value;

use crate::output::terminal::printable;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Form {
    None,
    Text,
    Table,
    Json,
    Xml,
}

impl Form {
    /// The extension and the contents of the file for the solution with this `index`; `json` is its receipt entry.
    pub(super) fn file(self, instance: &Instance, index: usize, json: &Value) -> Option<(&'static str, String)> {
        match self {
            Form::None => None,
            Form::Text => Some(("txt", printable(&text(instance)))),
            Form::Table => Some(("md", table(instance, index))),
            Form::Json => Some(("json", format!("{json:#}\n"))),
            Form::Xml => Some(("xml", instance.to_xml())),
        }
    }
}

fn table(instance: &Instance, index: usize) -> String {
    let rows = [
        ("Command", instance.command().name().to_owned()),
        ("Solution index", index.to_string()),
        ("Trace length", instance.states().len().to_string()),
        ("Loop state", instance.loop_start().to_string()),
    ];
    format!("{}\n{instance}", rows.map(|(key, value)| format!("{key:<40} {value}\n")).concat())
}

/// One `name={tuples}` line for each relation in each state.
fn text(instance: &Instance) -> String {
    let mut lines = vec!["---Trace---".to_owned()];
    for (index, state) in instance.states().iter().enumerate() {
        let mark = if index == instance.loop_start() { " (loop)" } else { "" };
        lines.push(format!("------State {index}{mark}-------"));
        for name in ["univ", "Int", "seq/Int", "String", "none"] {
            lines.extend(instance.evaluate_at(name, index).map(|value| format!("{name}={value}")));
        }
        lines.extend(sigs_and_fields(instance, state));
        lines.extend(state.skolems().map(|(name, value)| format!("skolem {name}={value}")));
    }
    lines.join("\n") + "\n\n"
}

fn sigs_and_fields(instance: &Instance, state: &State) -> Vec<String> {
    let label = |sig: &Sig| if sig.name.contains('/') { sig.name.clone() } else { format!("this/{}", sig.name) };
    let mut lines = Vec::new();
    for (sig, atoms) in state.sigs() {
        let names: Vec<_> = atoms.iter().map(Atom::name).collect();
        lines.push((sig.id, format!("{}={{{}}}", label(sig), names.join(", "))));
    }
    for (field, value) in state.fields() {
        let owner = instance.model().sig(field.owner);
        lines.push((owner.id, format!("{}<:{}={value}", label(owner), field.name)));
    }
    lines.sort_by_key(|&(sig, _)| sig);
    lines.into_iter().map(|(_, line)| line).collect()
}
