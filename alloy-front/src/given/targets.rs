//! The relation that a table names, and what its columns may hold.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::diagnostic::Report;
use crate::ids::{FieldId, SigId, VariableId};
use crate::source::Span;
use crate::syntax::{Multiplicity, Op};
use crate::types::{self, FieldDecl, Goal, Kind, Program, Sig, reachable};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TableTarget {
    Sig(SigId),
    Field(FieldId),
    /// Of the pred or fun being run.
    Parameter(VariableId),
}

/// Everything that can be given for a command.
pub(super) struct TableTargets {
    all: Vec<NamedTarget>,
    /// The places in `all` of those with each last part of a name.
    by_last_part: FxHashMap<String, Vec<usize>>,
    by_full_name: FxHashMap<String, Vec<usize>>,
}

struct NamedTarget {
    /// Such as `Node.edge`.
    full_name: String,
    target: TableTarget,
}

impl TableTargets {
    pub(super) fn new(program: &Program, goal: &Goal) -> Self {
        let sigs = program.sigs.iter().filter(|sig| !sig.is_builtin && !sig.is_meta);
        let mut all: Vec<_> =
            sigs.map(|sig| NamedTarget { full_name: sig.name.clone(), target: TableTarget::Sig(sig.id) }).collect();
        for field in program.fields.iter().filter(|field| !field.is_meta) {
            let full_name = format!("{}.{}", program.sig(field.owner).name, field.name);
            all.push(NamedTarget { full_name, target: TableTarget::Field(field.id) });
        }
        if let types::Target::Function(function) = goal.target {
            let function = program.function(function);
            for id in &function.parameters {
                let full_name = format!("{}.{}", function.name, program.variable(*id).name);
                all.push(NamedTarget { full_name, target: TableTarget::Parameter(*id) });
            }
        }
        let index = |key: fn(&str) -> &str| {
            let mut places: FxHashMap<String, Vec<usize>> = FxHashMap::default();
            for (place, named) in all.iter().enumerate() {
                places.entry(key(&named.full_name).to_owned()).or_default().push(place);
            }
            places
        };
        Self { by_last_part: index(last_part), by_full_name: index(|name| name), all }
    }

    /// The one whose name is `written`, or else ends in it.
    pub(super) fn find(&self, written: &str, span: Span) -> Result<TableTarget, Report> {
        let name = written.strip_prefix("this/").unwrap_or(written);
        match self.by_full_name.get(name).or_else(|| self.by_last_part.get(name)).map(Vec::as_slice) {
            Some([place]) => Ok(self.all[*place].target),
            // A pred may have the name of a sig, and a parameter that of its field.
            Some([field, parameter])
                if name.contains('.') && matches!(self.all[*parameter].target, TableTarget::Parameter(_)) =>
            {
                Ok(self.all[*field].target)
            }
            Some(places) => {
                let names: Vec<_> = places.iter().map(|place| format!("`{}`", self.all[*place].full_name)).collect();
                Err(Report::new(span, format!("`{written}` names several relations"))
                    .note(format!("write one of {}", names.join(", "))))
            }
            None => {
                let full_names = self.all.iter().map(|named| &*named.full_name);
                let known = full_names.map(|full| if name.contains('.') { full } else { last_part(full) });
                Err(Report::new(span, format!("the model has no sig or field named `{written}`")).suggest(name, known))
            }
        }
    }
}

impl TableTarget {
    /// For each column, the sigs that its atoms may come from. None is a subset sig.
    pub(super) fn columns(self, program: &Program) -> Vec<Vec<SigId>> {
        let products: Vec<&[SigId]> = match self {
            TableTarget::Sig(sig) => return vec![underlying(program, sig)],
            TableTarget::Field(field) => program.field(field).types.iter().map(|columns| &columns[..]).collect(),
            TableTarget::Parameter(id) => program.variable(id).ty.inhabited().map(|columns| &columns[..]).collect(),
        };
        let column = |index: usize| distinct(products.iter().filter_map(|columns| columns.get(index).copied()));
        (0..products.first().map_or(1, |columns| columns.len())).map(column).collect()
    }

    /// The `one` sig that it is a field of, if any. Its first column then goes without saying.
    pub(super) fn single_owner(self, program: &Program) -> Option<&Sig> {
        let TableTarget::Field(field) = self else { return None };
        Some(program.sig(program.field(field).owner)).filter(|owner| owner.is_singleton())
    }

    /// Whether it is a field that is declared to have a value for each owner.
    pub(super) fn is_total(self, program: &Program) -> bool {
        let TableTarget::Field(field) = self else { return false };
        let Some(decl) = declaration(program, field) else { return false };
        matches!(decl.bound.kind, Kind::Operator(Op::Bound(Multiplicity::One | Multiplicity::Some), _))
    }

    /// Whether it may differ between states. What is defined by `=` needs no `var` of its own for that.
    pub(crate) fn is_var(self, program: &Program) -> bool {
        let is_var_sig = |sig: SigId| match sig {
            SigId::UNIV => program.sigs.iter().any(|sig| sig.is_var),
            _ => program.sig(sig).is_var,
        };
        match self {
            TableTarget::Sig(sig) => {
                let parts = |sig: SigId| program.sig(sig).subset_of.iter().filter(move |_| program.sig(sig).is_exact);
                reachable(sig, |sig| parts(sig).copied()).any(is_var_sig)
            }
            TableTarget::Field(field) if program.field(field).is_var => true,
            TableTarget::Field(field) => {
                declaration(program, field).is_some_and(FieldDecl::is_definition) && program.has_var()
            }
            TableTarget::Parameter(_) => false,
        }
    }
}

fn declaration(program: &Program, field: FieldId) -> Option<&FieldDecl> {
    program.field_decls.iter().find(|decl| decl.fields.contains(&field))
}

fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// The sig itself or, for a subset sig, the sigs with atoms of their own that it lies in.
fn underlying(program: &Program, sig: SigId) -> Vec<SigId> {
    let is_subset = |sig: SigId| !program.sig(sig).subset_of.is_empty();
    let above = reachable(sig, |sig| program.sig(sig).subset_of.iter().copied());
    distinct(above.filter(|sig| !is_subset(*sig)))
}

fn distinct(sigs: impl Iterator<Item = SigId>) -> Vec<SigId> {
    sigs.collect::<BTreeSet<_>>().into_iter().collect()
}
