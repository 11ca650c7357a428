//! Alloy 6's JSON: `receipt.json`, and the solutions in it.
//!
//! A key whose value is false, zero or empty is left out of a receipt, as there.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use alloy_star::{Command, Field, Instance, Model, Options, Sig, SigId, SigMultiplicity, State};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::folder::set_apart;
use super::scope::ScopeParts;
use crate::output::words::keyword;

/// Alloy's defaults for the settings that it reports. A part of a scope that is left open is -1.
const SYMMETRY: usize = 20;
const BITWIDTH: i32 = 4;
const CORE_MINIMIZATION: u8 = 2;
const OPEN: i32 = -1;

#[derive(Clone, Serialize)]
pub(super) struct Receipt {
    commands: InOrder,
    sigs: InOrder,
    #[serde(flatten)]
    settings: Value,
}

/// A map that keeps the model's order.
#[derive(Clone)]
struct InOrder(Vec<(String, Value)>);

impl Serialize for InOrder {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl Receipt {
    pub(super) fn new(model: &Model, options: &Options, solver: &str, repeat: usize, depth: u32) -> Receipt {
        let sigs = model.sigs().iter().filter(|sig| !sig.is_private);
        let settings = json!({
            "solver": solver,
            "timestamp": milliseconds(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()),
            "noOverflow": options.no_overflow,
            "symmetry": options.symmetry.unwrap_or(SYMMETRY),
            "unrolls": options.unrolls.map_or(OPEN.into(), i64::from),
            "skolemDepth": depth,
            "repeat": repeat.min(i32::MAX as usize),
            "coreMinimization": CORE_MINIMIZATION,
            "inferPartialInstance": true,
        });
        let sigs = InOrder(sigs.map(|sig| (sig.name.clone(), sig_entry(model, sig))).collect());
        Receipt { commands: InOrder(Vec::new()), sigs, settings: terse(settings) }
    }

    /// Records a command with its solutions, or with the file that it was written to. Commands come from last to first.
    ///
    /// Of namesakes the last has the name for its key, as in Alloy, which loses the others.
    pub(super) fn prepend(&mut self, command: &Command, solutions: Vec<Value>, written_to: Option<String>) {
        let scope = ScopeParts::of(command);
        let mut source = command.location().text();
        if command.expect().is_some()
            && let Some((start, _)) = source.rsplit_once("expect")
        {
            source = start.trim_end();
        }
        let mut entry = json!({
            "type": keyword(command),
            "name": command.name(),
            "source": source,
            "scopes": scope.sigs,
            "expects": command.expect().map_or(OPEN, i32::from),
            "overall": scope.overall.unwrap_or(OPEN),
            "bitwidth": scope.bitwidth.unwrap_or(BITWIDTH),
            "maxseq": scope.sequences.unwrap_or(OPEN),
            "minprefix": scope.min_steps.unwrap_or(OPEN),
            "maxprefix": scope.max_steps.unwrap_or(OPEN),
            "transformPath": written_to,
        });
        entry["solution"] = solutions.into();
        let is_taken = self.commands.0.iter().any(|(key, _)| key == command.name());
        let key = if is_taken { set_apart(command.name(), command.index()) } else { command.name().to_owned() };
        self.commands.0.insert(0, (key, terse(entry)));
    }
}

fn sig_entry(model: &Model, sig: &Sig) -> Value {
    let cardinality = match sig.multiplicity.filter(|_| sig.subset_of.is_empty()) {
        _ if sig.is_abstract => "none",
        Some(SigMultiplicity::Lone) => "lone",
        Some(SigMultiplicity::One) => "one",
        Some(SigMultiplicity::Some) => "some",
        _ => "set",
    };
    let fields = sig.fields.iter().map(|&field| model.field(field)).filter(|field| !field.is_private);
    let parents = if sig.subset_of.is_empty() { std::slice::from_ref(&sig.id) } else { &sig.subset_of };
    terse(json!({
        "name": sig.name,
        "builtin": sig.is_builtin,
        "meta": sig.is_meta,
        "isEnum": sig.is_enum,
        "cardinality": cardinality,
        "type": type_text(model, parents.chunks(1)),
        "fields": fields.map(|field| (&field.name, field_entry(model, field))).collect::<BTreeMap<_, _>>(),
    }))
}

fn field_entry(model: &Model, field: &Field) -> Value {
    terse(json!({
        "name": field.name,
        "meta": field.is_meta,
        "var": field.is_var,
        "arity": field.types.first().map(Vec::len),
        "type": type_text(model, field.types.iter().map(Vec::as_slice)),
    }))
}

/// As in `{A->B, A->C}`.
fn type_text<'a>(model: &Model, products: impl Iterator<Item = &'a [SigId]>) -> String {
    let product = |sigs: &[SigId]| sigs.iter().map(|&sig| &*model.sig(sig).name).collect::<Vec<_>>().join("->");
    format!("{{{}}}", products.map(product).collect::<Vec<_>>().join(", "))
}

/// A trace, which Alloy calls a solution; its states are what Alloy calls instances.
pub(super) fn solution(instance: &Instance, time: Duration) -> Value {
    let now = SystemTime::now();
    json!({
        "instances": instance.states().iter().enumerate().map(state).collect::<Vec<_>>(),
        "loopstate": instance.loop_start(),
        "incremental": true,
        "sigs": {},
        "duration": milliseconds(time),
        "utctime": milliseconds(now.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default()),
        "localtime": humantime::format_rfc3339_nanos(now).to_string().trim_end_matches('Z'),
        "timezone": "UTC",
    })
}

/// Under `values`, each atom has each of its fields, without the owner's column.
///
/// `members` is our own key: nothing in Alloy's tells which atoms a subset sig has.
fn state((index, state): (usize, &State)) -> Value {
    let mut values: BTreeMap<&str, BTreeMap<&str, Vec<_>>> = BTreeMap::new();
    let mut members = BTreeMap::new();
    for (sig, atoms) in state.sigs() {
        members.insert(sig.id, atoms);
        values.extend(atoms.iter().map(|atom| (atom.name(), BTreeMap::new())));
    }
    for (field, tuples) in state.fields() {
        for owner in members.get(&field.owner).copied().unwrap_or_default() {
            values.entry(owner.name()).or_default().entry(&field.name).or_default();
        }
        for tuple in tuples {
            values.entry(tuple[0].name()).or_default().entry(&field.name).or_default().push(&tuple[1..]);
        }
    }
    let skolems = state.skolems().map(|(name, value)| (name, json!({"arity": value.arity(), "data": value})));
    json!({
        "state": index,
        "values": values,
        "members": state.sigs().map(|(sig, atoms)| (&sig.name, atoms)).collect::<BTreeMap<_, _>>(),
        "skolems": skolems.collect::<BTreeMap<_, _>>(),
        "messages": [],
    })
}

fn milliseconds(time: Duration) -> u64 {
    time.as_millis().try_into().unwrap_or(u64::MAX)
}

/// Drops the keys whose values are false, zero or empty.
fn terse(mut object: Value) -> Value {
    if let Some(entries) = object.as_object_mut() {
        entries.retain(|_, value| ![json!(null), json!(false), json!(0), json!([]), json!({})].contains(value));
    }
    object
}
