//! Alloy's instance XML, with one `<instance>` for each state.

use std::collections::BTreeMap;
use std::ops::Range;

use alloy_front::{Coverage, Diagnostic, Table};
use roxmltree::{Document, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Data;
use super::source::{Row, Source};

pub(super) fn read(source: &Source) -> Result<Data, Diagnostic> {
    let document = Document::parse(source.text()).map_err(|cause| {
        let place = source.point(cause.pos().row as usize, cause.pos().col as usize);
        source.error(place, format!("this is not XML: {cause}"))
    })?;
    let mut instances: Vec<Node> = document.descendants().filter(|node| node.has_tag_name("instance")).collect();
    let first =
        *instances.first().ok_or_else(|| source.error(source.first_line(), "this file holds no `<instance>`"))?;
    if has_flag(first, "metamodel") {
        return Err(source.error(source.first_line(), "this file is a metamodel, which has no atoms or tuples"));
    }
    let mut warnings = Vec::new();
    let length = trace_length(source, &instances, &mut warnings);
    instances.truncate(length);
    let loop_start = loop_start(first, instances.len());
    if loop_start.is_none() && instances.len() > 1 {
        let message = "this trace has no state to loop back to, so any states may follow it";
        warnings.push(source.warning(opening_tag(first), message));
    }
    let states = instances.into_iter().map(|instance| state(source, instance)).collect::<Result<_, _>>()?;
    Ok(Data::of(super::trace(states, loop_start), warnings))
}

/// How many of `instances` are the states of one trace.
///
/// Alloy states the length, and may write further laps of the loop. Forge writes each state once, and `loop`.
fn trace_length(source: &Source, instances: &[Node], warnings: &mut Vec<Diagnostic>) -> usize {
    let first = instances[0];
    if let Some(length) = number(first, "tracelength") {
        if length > instances.len() {
            let message = format!("this promises {length} states, but the file has {}", instances.len());
            warnings.push(source.warning(opening_tag(first), message));
        }
        return length.max(1);
    }
    if ["backloop", "loop", "prefixLength"].iter().any(|name| number(first, name).is_some()) {
        return instances.len();
    }
    if let Some(&unread) = instances.get(1) {
        warnings.push(source.warning(opening_tag(unread), "only the first instance is read, not this one"));
    }
    1
}

/// The state that follows the last of `states`, if the `first` names one that is there.
fn loop_start(first: Node, states: usize) -> Option<usize> {
    let by_length = number(first, "looplength").and_then(|lap| states.checked_sub(lap));
    let start = by_length.or(number(first, "backloop")).or(number(first, "loop"))?;
    (start < states).then_some(start)
}

fn number(element: Node, attribute: &str) -> Option<usize> {
    element.attribute(attribute)?.parse().ok()
}

fn opening_tag(instance: Node) -> Range<usize> {
    let start = instance.range().start;
    start..start + "<instance".len()
}

fn state(source: &Source, instance: Node) -> Result<Vec<Table>, Diagnostic> {
    let sigs: FxHashMap<_, _> = elements(instance, "sig").map(|sig| (sig.attribute("ID"), sig)).collect();
    let mut children: FxHashMap<_, Vec<Node>> = FxHashMap::default();
    for sig in elements(instance, "sig") {
        children.entry(sig.attribute("parentID")).or_default().push(sig);
    }
    let kinds = kinds(instance, &sigs);
    let mut tables = Vec::new();
    let mut add = |name: &str, element: Node, owner: Node, rows| {
        let mut table = source.table(name, Coverage::Exactly, element.range(), rows);
        table.kinds = kinds.as_ref().map(|kinds| kinds_of_cells(element, kinds)).unwrap_or_default();
        // Alloy has names of its own for the modules that an `enum` opens.
        table.is_optional = has_flag(owner, "private") && name.contains('/');
        tables.push(table);
    };
    for sig in elements(instance, "sig").filter(|sig| is_own(*sig)) {
        add(label(source, sig)?, sig, sig, members(source, sig, &children)?);
    }
    for field in elements(instance, "field") {
        let owner = sigs.get(&field.attribute("parentID"));
        let owner = *owner.ok_or_else(|| source.error(field.range(), "this field belongs to no sig"))?;
        if is_own(owner) && is_own(field) {
            let rows = elements(field, "tuple").map(|tuple| row(source, tuple, elements(tuple, "atom")));
            let name = format!("{}.{}", label(source, owner)?, label(source, field)?);
            add(&name, field, owner, rows.collect::<Result<_, _>>()?);
        }
    }
    Ok(tables)
}

/// The top-level sig behind the label of each atom, if some atoms have names that do not tell them apart.
fn kinds<'a>(
    instance: Node<'a, 'a>,
    sigs: &FxHashMap<Option<&str>, Node<'a, 'a>>,
) -> Option<FxHashMap<&'a str, &'a str>> {
    let mut atoms = elements(instance, "sig").flat_map(|sig| elements(sig, "atom"));
    if !atoms.any(|atom| atom.has_attribute("name")) {
        return None;
    }
    let parent =
        |sig: &Node<'a, 'a>| sigs.get(&Some(sig.attribute("parentID")?)).copied().filter(|parent| is_own(*parent));
    let mut kinds = FxHashMap::default();
    for sig in elements(instance, "sig").filter(|sig| sig.has_attribute("parentID")) {
        // The parents in a damaged file may form a cycle.
        let ancestry = std::iter::successors(Some(sig), parent).take(sigs.len());
        let top = ancestry.last()?.attribute("label")?;
        let labels = elements(sig, "atom").filter_map(|atom| atom.attribute("label"));
        kinds.extend(labels.map(|label| (label, top.strip_prefix("this/").unwrap_or(top))));
    }
    Some(kinds)
}

/// For a field or a subset sig, the kind of each cell. Only numbers are listed in no sig.
fn kinds_of_cells(element: Node, kinds: &FxHashMap<&str, &str>) -> BTreeMap<(usize, usize), String> {
    let members = elements(element, "atom").filter(|_| !element.has_attribute("parentID")).map(|atom| vec![atom]);
    let rows = members.chain(elements(element, "tuple").map(|tuple| elements(tuple, "atom").collect()));
    let mut cells = BTreeMap::new();
    for (row, atoms) in rows.enumerate() {
        for (column, atom) in atoms.into_iter().enumerate() {
            let kind = atom.attribute("label").and_then(|label| kinds.get(label));
            cells.insert((row, column), kind.copied().unwrap_or("Int").to_owned());
        }
    }
    cells
}

/// A `<sig>` lists only the atoms that none of its children has.
fn members(source: &Source, sig: Node, children: &FxHashMap<Option<&str>, Vec<Node>>) -> Result<Vec<Row>, Diagnostic> {
    let mut pending = vec![sig];
    let mut seen = FxHashSet::default();
    let mut rows = Vec::new();
    while let Some(sig) = pending.pop() {
        for atom in elements(sig, "atom") {
            rows.push(row(source, atom, std::iter::once(atom))?);
        }
        let below = sig.attribute("ID").and_then(|id| children.get(&Some(id))).into_iter().flatten();
        pending.extend(below.rev().filter(|child| seen.insert(child.id())));
    }
    Ok(rows)
}

fn row<'a>(source: &Source, whole: Node, atoms: impl Iterator<Item = Node<'a, 'a>>) -> Result<Row, Diagnostic> {
    Ok((atoms.map(|atom| name(source, atom)).collect::<Result<_, _>>()?, whole.range()))
}

/// We write a `name` where it would not do as a label, and `json` where XML cannot hold its characters.
fn name(source: &Source, atom: Node) -> Result<String, Diagnostic> {
    if let Some(name) = atom.attribute("json").and_then(|json| serde_json::from_str(json).ok()) {
        return Ok(name);
    }
    atom.attribute("name").map_or_else(|| label(source, atom), Ok).map(str::to_owned)
}

fn label<'a>(source: &Source, element: Node<'a, '_>) -> Result<&'a str, Diagnostic> {
    let label = element.attribute("label").ok_or_else(|| source.error(element.range(), "this has no `label`"))?;
    Ok(label.strip_prefix("this/").unwrap_or(label))
}

fn elements<'a>(parent: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

/// Alloy* lists a sig of its `util/integer` in every instance.
fn is_own(element: Node) -> bool {
    !has_flag(element, "builtin") && !has_flag(element, "meta") && element.attribute("label") != Some("integer/Bit")
}

fn has_flag(element: Node, flag: &str) -> bool {
    element.attribute(flag) == Some("yes")
}
