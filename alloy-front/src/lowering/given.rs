//! Given data: bounds where the engine's bounds can say it, and constraints for `var` relations and parameters.
//!
//! A loose lowering states each row as a constraint instead, so that an explanation can name it.

use kodkod_core::{Atom, Expr, Formula, Relation, TupleSet};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::builder::{Outcome, ProblemBuilder};
use super::relations::Relations;
use crate::diagnostic::Report;
use crate::given::{Cell, Coverage, List, TableTarget};
use crate::ids::VariableId;
use crate::scopes::Scopes;
use crate::source::Files;
use crate::types::Program;

/// Narrows the bounds of a field or a subset sig to its lists, within `within`.
pub(super) fn narrow_bounds(
    scopes: &Scopes,
    builder: &mut ProblemBuilder,
    target: TableTarget,
    relation: &Relation,
    within: &Expr,
) -> Outcome<()> {
    if !is_bounded_by_data(scopes, target) {
        return Ok(());
    }
    let lists = || scopes.data.lists_of(target);
    let required = lists().filter(|list| list.coverage.is_lower()).flat_map(List::tuples);
    let lower = builder.accepted(tuples(scopes, relation.arity(), required.map(|(cells, _)| cells)))?;
    let mut upper: Option<TupleSet> = None;
    for list in lists().filter(|list| list.coverage.is_upper()) {
        let allowed = builder.accepted(tuples_of(scopes, list))?;
        upper = Some(match upper {
            Some(upper) => upper.filter(|tuple| allowed.contains(tuple)),
            None => allowed,
        });
    }
    builder.change_bounds(|bounds| match upper {
        Some(upper) => bounds.bound(relation, lower, upper),
        None => bounds.bound_between(relation, lower, within),
    })
}

fn is_bounded_by_data(scopes: &Scopes, target: TableTarget) -> bool {
    let mut lists = scopes.data.lists_of(target).peekable();
    !scopes.is_loose && lists.peek().is_some() && lists.all(|list| !list.is_var && !list.chooses_owner)
}

/// States the lists that the bounds do not.
pub(super) fn require_lists(files: &Files, relations: &Relations, builder: &mut ProblemBuilder) -> Outcome<()> {
    let Relations { program, scopes, .. } = *relations;
    builder.warnings.extend_from_slice(&scopes.data.warnings);
    let mut primed = Primed::default();
    for list in &scopes.data.lists {
        let (declared, keeps_bounds) = match list.target {
            TableTarget::Sig(sig) if program.sig(sig).takes_scope() && !list.is_var => continue,
            TableTarget::Sig(sig) => (&relations.sigs[sig.index()], scopes.integers.members(sig).is_none()),
            // The order of an enum replaces the bounds of these.
            TableTarget::Field(id) => (&relations.fields[id.index()], !files.is_bundled(program.field(id).span.file)),
            TableTarget::Parameter(_) => continue,
        };
        if keeps_bounds && declared.relation.is_some() && is_bounded_by_data(scopes, list.target) {
            continue;
        }
        let value = if list.chooses_owner { &declared.value } else { relations.without_singleton(&declared.value) };
        let now = primed.in_state(value, list.state);
        if scopes.is_loose {
            require_each_row(scopes, builder, list, &now)?;
        } else {
            let formula = covered(scopes, builder, list, &now)?;
            builder.require(formula, list.span);
        }
        if list.is_var
            && let Some(loop_start) = list.loop_start
        {
            builder.require(now.prime().equals(&primed.in_state(value, loop_start)).always(), list.span);
        }
    }
    Ok(())
}

fn require_each_row(scopes: &Scopes, builder: &mut ProblemBuilder, list: &List, value: &Expr) -> Outcome<()> {
    if list.coverage.is_lower() {
        for (cells, row) in list.tuples() {
            let tuple = builder.accepted(tuples(scopes, list.arity, [cells]))?;
            let tuple = builder.constant("given row", tuple)?;
            builder.require(tuple.subset_of(value), row);
        }
    }
    if list.coverage.is_upper() {
        let rows = rows_of(scopes, builder, list)?;
        builder.require(value.subset_of(&rows), list.span);
    }
    Ok(())
}

/// For each given relation, its value in each of the first states.
#[derive(Default)]
struct Primed(FxHashMap<Expr, Vec<Expr>>);

impl Primed {
    /// `value` with `state` primes. Later states share the term of earlier ones, or a long trace would be quadratic.
    fn in_state(&mut self, value: &Expr, state: usize) -> Expr {
        let states = self.0.entry(value.clone()).or_insert_with(|| vec![value.clone()]);
        while states.len() <= state {
            states.push(states[states.len() - 1].prime());
        }
        states[state].clone()
    }
}

/// What `list` says of `value`.
pub(super) fn covered(scopes: &Scopes, builder: &mut ProblemBuilder, list: &List, value: &Expr) -> Outcome<Formula> {
    let rows = rows_of(scopes, builder, list)?;
    Ok(match list.coverage {
        Coverage::Exactly => value.equals(&rows),
        Coverage::AtLeast => rows.subset_of(value),
        Coverage::AtMost => value.subset_of(&rows),
    })
}

/// A named atom is not interchangeable with any other. A chain through them all tells the engine so.
pub(super) fn tell_named_atoms_apart(scopes: &Scopes, builder: &mut ProblemBuilder) -> Outcome<()> {
    let atoms = &scopes.layout.named;
    let Some(&last) = atoms.last() else { return Ok(()) };
    let closing_loop = [last, last];
    let chain = builder.accepted(TupleSet::from_tuples(2, atoms.windows(2).chain([&closing_loop[..]])))?;
    builder.constant("given atoms", chain)?;
    Ok(())
}

/// The variables by which added constraints name given atoms, each with its atom.
pub(super) fn named_in_constraints(
    program: &Program,
    scopes: &Scopes,
    builder: &mut ProblemBuilder,
) -> Outcome<Vec<(VariableId, Expr)>> {
    let mut bindings = Vec::new();
    for &id in &program.outside {
        let variable = program.variable(id);
        let name = &variable.name;
        let Some(place) = scopes.data.atoms.find(program, name) else {
            return Err(Report::new(variable.span, format!("`{name}` no longer names just one atom of the data")));
        };
        let atom = builder.constant(name, TupleSet::from_atoms([scopes.layout.named[place]]))?;
        bindings.push((id, atom));
    }
    Ok(bindings)
}

/// A constant that holds the rows of `list`.
fn rows_of(scopes: &Scopes, builder: &mut ProblemBuilder, list: &List) -> Outcome<Expr> {
    let rows = builder.accepted(tuples_of(scopes, list))?;
    builder.constant("given rows", rows)
}

fn tuples_of(scopes: &Scopes, list: &List) -> Result<TupleSet, kodkod_core::Error> {
    tuples(scopes, list.arity, list.tuples().map(|(cells, _)| cells))
}

fn tuples<'c>(
    scopes: &Scopes,
    arity: usize,
    rows: impl IntoIterator<Item = &'c [Cell]>,
) -> Result<TupleSet, kodkod_core::Error> {
    let Scopes { layout, data, .. } = scopes;
    // The scopes have made an atom for each number and string.
    let atom = |cell: &Cell| match *cell {
        Cell::Atom(place) => Some(layout.named[place]),
        Cell::Number(number) => layout.number(number),
        Cell::String(place) => layout.strings.get(&data.strings[place]).copied(),
    };
    let tuple = |cells: &[Cell]| -> SmallVec<[Atom; 4]> { cells.iter().filter_map(atom).collect() };
    TupleSet::from_tuples(arity, rows.into_iter().map(tuple))
}
