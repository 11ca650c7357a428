//! From tables to lists, and what their rows say of the atoms in them.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cells::{CellReader, show};
use super::data::{Cell, GivenData, List};
use super::table::{Coverage, Table};
use super::targets::{TableTarget, TableTargets};
use super::{consistency, near_duplicates};
use crate::diagnostic::{Report, counted};
use crate::ids::SigId;
use crate::limits;
use crate::source::{Files, Span};
use crate::types::{Goal, Program};

pub(crate) fn resolve(
    program: &Program,
    goal: &Goal,
    tables: &[&Table],
    files: &mut Files,
) -> Result<GivenData, Report> {
    let targets = TableTargets::new(program, goal);
    let mut found = Vec::new();
    for &table in tables {
        let span = files.adopt(&table.location);
        match targets.find(&table.relation, span) {
            Ok(target) => found.push(NamedTable { table, target, columns: target.columns(program), span }),
            Err(_) if table.is_optional => {}
            Err(error) => return Err(error),
        }
    }
    found.sort_by_key(NamedTable::reading_order);
    let mut listed: FxHashMap<TableTarget, Vec<&Table>> = FxHashMap::default();
    for named in &found {
        listed.entry(named.target).or_default().push(named.table);
    }
    let upper_bounds = found.iter().filter(|named| named.table.coverage.is_upper());
    let mut reader = TableReader {
        program,
        listed: &listed,
        bounded: bounded_sigs(program, upper_bounds.map(|named| named.target)),
        cells: CellReader::new(program, goal, &listed),
        data: GivenData::default(),
    };
    for NamedTable { table, target, columns, span } in found {
        reader.read(table, target, &columns, span)?;
    }
    let mut data = reader.data;
    consistency::check(program, &data)?;
    data.warnings = near_duplicates::warnings(&data);
    Ok(data)
}

/// The sigs that have an upper bound among `targets`, and the abstract ones whose children all do.
fn bounded_sigs(program: &Program, targets: impl Iterator<Item = TableTarget>) -> FxHashSet<TableTarget> {
    let mut bounded: FxHashSet<TableTarget> = targets.collect();
    for sig in program.parents_first.iter().rev().map(|sig| program.sig(*sig)) {
        let is_bounded = |child: &SigId| bounded.contains(&TableTarget::Sig(*child));
        if sig.is_abstract && !sig.children.is_empty() && sig.children.iter().all(is_bounded) {
            bounded.insert(TableTarget::Sig(sig.id));
        }
    }
    bounded
}

/// A table, with the relation that it names.
struct NamedTable<'a> {
    table: &'a Table,
    target: TableTarget,
    /// For each column, the sigs that its atoms may come from.
    columns: Vec<Vec<SigId>>,
    span: Span,
}

impl NamedTable<'_> {
    /// Where a column may hold several kinds of atom, the other tables tell which each is. Those of sigs tell most.
    fn reading_order(&self) -> (bool, bool) {
        let has_mixed_column = self.columns.iter().any(|sigs| sigs.len() > 1 || sigs == &[SigId::UNIV]);
        (has_mixed_column, !matches!(self.target, TableTarget::Sig(_)))
    }
}

struct TableReader<'a> {
    program: &'a Program,
    /// The tables of each relation that has any.
    listed: &'a FxHashMap<TableTarget, Vec<&'a Table>>,
    /// All that tables bound from above.
    bounded: FxHashSet<TableTarget>,
    cells: CellReader<'a>,
    data: GivenData,
}

impl<'a> TableReader<'a> {
    fn read(
        &mut self,
        table: &'a Table,
        target: TableTarget,
        columns: &[Vec<SigId>],
        span: Span,
    ) -> Result<(), Report> {
        let owner = target.single_owner(self.program);
        let narrowest = (columns.len() - usize::from(owner.is_some())).max(1);
        let is_owner_open = owner.is_some_and(|owner| {
            !owner.takes_scope()
                || (!table.coverage.is_lower() && self.listed.contains_key(&TableTarget::Sig(owner.id)))
        });
        let has_owners = !table.rows.is_empty() && table.rows.iter().all(|(names, _)| names.len() > narrowest);
        let chooses_owner = is_owner_open && has_owners;
        let arity = narrowest + usize::from(chooses_owner);
        let Table { coverage, state, loop_start, .. } = *table;
        if state >= limits::GIVEN_STATES {
            let message = format!("this trace has more states than the limit of {}", limits::GIVEN_STATES);
            return Err(Report::new(span, message));
        }
        let is_var = target.is_var(self.program);
        let mut list = List {
            target,
            coverage,
            is_var,
            state,
            loop_start,
            arity,
            cells: Vec::new(),
            chooses_owner,
            rows: Vec::new(),
            span,
        };
        for (number, (names, range)) in table.rows.iter().enumerate() {
            let row = span_of_row(table, range, span);
            if !(arity..=columns.len()).contains(&names.len()) {
                return Err(self.wrong_arity(table, columns, names.len(), row));
            }
            let written_columns = &columns[columns.len() - names.len()..];
            for (index, (name, sigs)) in names.iter().zip(written_columns).enumerate() {
                let cell = self.cells.read(&mut self.data, name, sigs, table.kinds.get(&(number, index)), row)?;
                if let Cell::Atom(atom) = cell {
                    self.mention(atom, sigs, &list, table.rows.len(), row)?;
                }
                let is_evident_owner = index + arity < names.len();
                if !is_evident_owner {
                    list.cells.push(cell);
                }
            }
            list.rows.push(row);
        }
        self.read_unfinished_rows(table, columns, &list)?;
        self.data.add(list);
        Ok(())
    }

    fn read_unfinished_rows(&mut self, table: &'a Table, columns: &[Vec<SigId>], list: &List) -> Result<(), Report> {
        let is_total = !table.unfinished_rows.is_empty() && list.target.is_total(self.program);
        for (names, range) in &table.unfinished_rows {
            let row = span_of_row(table, range, list.span);
            if is_total {
                return Err(Report::new(row, "this row has an empty value")
                    .note(format!("declare `{}` as `lone` if it may have none", table.relation)));
            }
            let left_out = columns.len().checked_sub(names.len());
            let left_out = left_out.ok_or_else(|| self.wrong_arity(table, columns, names.len(), row))?;
            let filled = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
            for (name, sigs) in names[..filled].iter().zip(&columns[left_out..]) {
                if let Cell::Atom(atom) = self.cells.read(&mut self.data, name, sigs, None, row)? {
                    self.mention(atom, sigs, list, 0, row)?;
                }
            }
        }
        Ok(())
    }

    /// Notes what follows for an atom from its standing in `list`, which has `row_count` rows, in a column of `sigs`.
    fn mention(&mut self, atom: usize, sigs: &[SigId], list: &List, row_count: usize, row: Span) -> Result<(), Report> {
        let program = self.program;
        let family = self.data.atoms.all[atom].family;
        let holders: SmallVec<[SigId; 2]> = sigs.iter().copied().filter(|sig| program.family(*sig) == family).collect();
        let holds_all = |above: &SigId| holders.iter().all(|sig| program.extends(*sig, *above));
        let sig = holders.first().and_then(|first| program.lineage(*first).find(holds_all)).unwrap_or(family);
        let is_listed = |sig: &SigId| self.listed.contains_key(&TableTarget::Sig(*sig));
        let is_bounded = |sig: &SigId| self.bounded.contains(&TableTarget::Sig(*sig));
        let is_required = match list.target {
            _ if list.coverage.is_lower() => true,
            TableTarget::Sig(own) => own == sig && row_count == 1 && program.sig(sig).is_singleton(),
            // The columns of a field stand in for the lists of sigs that have none.
            TableTarget::Field(_) => !is_listed(&sig) && !is_bounded(&sig) && !holders.iter().any(is_listed),
            TableTarget::Parameter(_) => false,
        };
        if !is_required {
            return Ok(());
        }
        let is_column = matches!(list.target, TableTarget::Field(_)) && list.coverage.is_upper() && holders.len() == 1;
        if is_column && !is_listed(&sig) && !program.sig(sig).is_var {
            self.data.closed.entry(sig).or_insert(list.span);
        }
        if list.coverage != Coverage::AtMost {
            if program.sig(sig).is_var {
                self.data.atoms.visit(atom, &[sig]);
            }
            if holders.len() > 1 {
                self.data.atoms.visit(atom, &holders);
            }
        }
        self.data.atoms.place(program, atom, sig, row)
    }

    fn wrong_arity(&self, table: &Table, columns: &[Vec<SigId>], found: usize, row: Span) -> Report {
        let name = &table.relation;
        let wanted = counted(columns.len(), "column");
        let columns: Vec<String> = columns.iter().map(|sigs| show(self.program, sigs)).collect();
        Report::new(row, format!("this row has {}, but `{name}` has {wanted}", counted(found, "value")))
            .note(format!("its type is `{}`", columns.join(" -> ")))
    }
}

/// A caller's range may lie outside the text. The row then stands for the whole table.
fn span_of_row(table: &Table, range: &Range<usize>, whole: Span) -> Span {
    let is_in_source = table.location.source().get(range.clone()).is_some();
    if is_in_source { Span::new(whole.file, range.clone()) } else { whole }
}
