//! Alloy's instance XML, with one `<instance>` for each state.

use alloy_front::{Coverage, Table};
use roxmltree::{Document, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Data;
use super::source::{Row, Source};
use crate::Diagnostic;

pub(super) fn read(source: &Source) -> Result<Data, Diagnostic> {
    let document = Document::parse(source.text()).map_err(|cause| {
        source.error(
            source.point(cause.pos().row as usize, cause.pos().col as usize),
            format!("this is not XML: {cause}"),
        )
    })?;
    let mut instances: Vec<Node> = document.descendants().filter(|node| node.has_tag_name("instance")).collect();
    let first =
        *instances.first().ok_or_else(|| source.error(source.first_line(), "this file holds no `<instance>`"))?;
    if has_flag(first, "metamodel") {
        return Err(source.error(source.first_line(), "this file is a metamodel, which has no atoms or tuples"));
    }
    let number = |name| first.attribute(name).and_then(|text| text.parse::<usize>().ok());
    // Alloy may write further laps of the loop.
    instances.truncate(number("tracelength").unwrap_or(1).max(1));
    let loop_start = number("looplength").and_then(|lap| instances.len().checked_sub(lap)).or(number("backloop"));
    let loop_start = loop_start.filter(|&start| start < instances.len());
    let states = instances.into_iter().map(|instance| state(source, instance)).collect::<Result<_, _>>()?;
    Ok(Data::of(super::trace(states, loop_start), Vec::new()))
}

fn state(source: &Source, instance: Node) -> Result<Vec<Table>, Diagnostic> {
    let sigs: FxHashMap<_, _> = elements(instance, "sig").map(|sig| (sig.attribute("ID"), sig)).collect();
    let mut children: FxHashMap<_, Vec<Node>> = FxHashMap::default();
    elements(instance, "sig").for_each(|sig| children.entry(sig.attribute("parentID")).or_default().push(sig));
    let mut tables = Vec::new();
    let mut add = |name: &str, element: Node, owner: Node, rows| {
        let mut table = source.table(name, Coverage::Exactly, element.range(), rows);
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

/// A `<sig>` lists only the atoms that none of its children has.
fn members(source: &Source, sig: Node, children: &FxHashMap<Option<&str>, Vec<Node>>) -> Result<Vec<Row>, Diagnostic> {
    let (mut pending, mut seen, mut rows) = (vec![sig], FxHashSet::default(), Vec::new());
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
    // We write a `name` where it would not do as a label.
    let names = atoms.map(|atom| atom.attribute("name").map_or_else(|| label(source, atom), Ok).map(str::to_owned));
    Ok((names.collect::<Result<_, _>>()?, whole.range()))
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
