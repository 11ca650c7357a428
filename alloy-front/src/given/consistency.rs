//! Rejects data that contradicts itself or the declarations, and points at the row.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::data::{Cell, GivenData, List};
use super::targets::TableTarget;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::source::Span;
use crate::types::{Program, Sig};

pub(super) fn check(program: &Program, data: &GivenData) -> Result<(), Report> {
    check_upper_bounds(program, data)?;
    check_enumerations(program, data)
}

/// What must be in a relation has to be in each list that bounds it from above.
fn check_upper_bounds(program: &Program, data: &GivenData) -> Result<(), Report> {
    let subject = |list: &List| (list.target, list.arity, list.is_var.then_some(list.state));
    let mut required: FxHashMap<_, IndexMap<&[Cell], Span, FxBuildHasher>> = FxHashMap::default();
    for list in data.lists.iter().filter(|list| list.coverage.is_lower()) {
        let rows = required.entry(subject(list)).or_default();
        for (cells, row) in list.tuples() {
            rows.entry(cells).or_insert(row);
        }
    }
    let members = members(program, data);
    for upper in data.lists.iter().filter(|list| list.coverage.is_upper()) {
        let allowed: FxHashSet<&[Cell]> = upper.tuples().map(|(cells, _)| cells).collect();
        let mut rows = required.get(&subject(upper)).into_iter().flatten();
        if let Some((_, row)) = rows.find(|(cells, _)| !allowed.contains(*cells)) {
            return Err(Report::new(*row, "this row is missing from another list for the same relation")
                .label(upper.span, "this list allows no others"));
        }
        let (TableTarget::Sig(sig), _, None) = subject(upper) else { continue };
        let mut places = members.get(&sig).into_iter().flatten();
        if let Some(place) = places.find(|place| !allowed.contains(&[Cell::Atom(**place)][..])) {
            let atom = &data.atoms.all[*place];
            let message = format!("`{}` is not among the atoms given for `{}`", atom.name, program.sig(sig).name);
            return Err(Report::new(atom.span, message).label(upper.span, "they are given here"));
        }
    }
    Ok(())
}

/// The places of the atoms that each sig is known to hold.
fn members(program: &Program, data: &GivenData) -> FxHashMap<SigId, Vec<usize>> {
    let mut members: FxHashMap<SigId, Vec<usize>> = FxHashMap::default();
    for (place, atom) in data.atoms.all.iter().enumerate() {
        for sig in atom.home.into_iter().flat_map(|home| program.lineage(home)) {
            members.entry(sig).or_default().push(place);
        }
    }
    members
}

/// An enum has no atoms but its values, and a `one` sig has no two.
fn check_enumerations(program: &Program, data: &GivenData) -> Result<(), Report> {
    let mut taken = FxHashMap::default();
    let mut is_enumeration = FxHashMap::default();
    for atom in &data.atoms.all {
        let sig = program.sig(atom.sig());
        let name = &atom.name;
        if sig.is_singleton() && atom.home.is_some() {
            if let Some((other, span)) = taken.insert(sig.id, (name, atom.span)) {
                let message = format!("`{}` is a `one` sig, so it cannot hold both `{other}` and `{name}`", sig.name);
                return Err(Report::new(atom.span, message).label(span, format!("`{other}` is given here")));
            }
        } else if *is_enumeration.entry(sig.id).or_insert_with(|| has_only_values(program, data, sig)) {
            let values = sig.children.iter().map(|child| program.sig(*child));
            return Err(Report::new(atom.span, format!("`{name}` is not one of the values of `{}`", sig.name))
                .suggest(name, values.map(|value| &*value.name)));
        }
    }
    Ok(())
}

/// Whether `sig` has no atoms but those of its `one` children, and it is settled which those are.
fn has_only_values(program: &Program, data: &GivenData, sig: &Sig) -> bool {
    // A list of candidates for a value leaves open which atom it is. The order of an enum cannot wait for that.
    let has_candidates = |value: SigId| data.lists_of(TableTarget::Sig(value)).any(|list| !list.coverage.is_lower());
    let is_settled = |value: &SigId| program.sig(*value).is_singleton() && (sig.is_enum || !has_candidates(*value));
    sig.is_abstract && !sig.children.is_empty() && sig.children.iter().all(is_settled)
}
