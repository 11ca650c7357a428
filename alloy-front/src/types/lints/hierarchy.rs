//! `abstract` on a sig that nothing extends, where it has no effect.

use rustc_hash::FxHashMap;

use super::subject::LintSubject;
use crate::diagnostic::Report;
use crate::types::schema::Sig;

pub(super) fn warnings(subject: &LintSubject) -> Vec<Report> {
    let program = subject.program;
    let mut first_subsets = FxHashMap::default();
    for subset in program.sigs.iter().rev() {
        first_subsets.extend(subset.subset_of.iter().map(|parent| (*parent, subset)));
    }
    // A file without commands may be a library, which leaves its sigs for others to extend.
    let written_command = program.commands.iter().flatten().find(|goal| !goal.span.range().is_empty());
    let is_beside_commands = |sig: &Sig| written_command.is_some_and(|goal| goal.span.file == sig.span.file);
    let childless = program.sigs.iter().filter(|sig| sig.is_abstract && !sig.is_meta && sig.children.is_empty());
    let doubtful = childless.filter(|sig| is_beside_commands(sig) || first_subsets.contains_key(&sig.id));
    doubtful.map(|sig| warning(sig, first_subsets.get(&sig.id).copied())).collect()
}

fn warning(sig: &Sig, subset: Option<&Sig>) -> Report {
    let message = format!("nothing extends the abstract sig `{}`, so it has atoms of its own", sig.name);
    let warning = Report::new(sig.span, message);
    let Some(subset) = subset else { return warning };
    warning
        .label(subset.span, "a subset sig does not count")
        .note("write `extends` for kinds that exclude each other, or let a fact say that the subsets cover it")
}
