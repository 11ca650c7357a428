//! Warnings that need the whole checked program. Those that one operator shows are in `expression/warnings.rs`.

mod arithmetic;
mod hierarchy;
mod idle_operands;
mod time;

use rustc_hash::FxHashSet;

use super::{Program, Target, Term};
use crate::diagnostic::Report;
use crate::source::{Files, Span};

/// What the lints look at.
struct Subject<'a> {
    program: &'a Program,
    files: &'a Files,
    /// The author's terms that lie in no other, each with its declared result if it is the body of a fun.
    roots: Vec<(&'a Term, Option<&'a Term>)>,
    /// What is doubtful in one copy of such a binder's body is not so in what the author wrote.
    meta_binders: &'a FxHashSet<Span>,
}

pub(super) fn warnings(
    program: &Program,
    assertions: &[Vec<Term>],
    files: &Files,
    meta_binders: &FxHashSet<Span>,
) -> Vec<Report> {
    let mut terms: Vec<&Term> = program.facts.iter().chain(assertions.iter().flatten()).collect();
    terms.extend(program.sig_facts.iter().map(|fact| &fact.body));
    terms.extend(program.field_decls.iter().map(|decl| &decl.bound));
    terms.extend(program.functions.iter().flat_map(|function| &function.decls).map(|decl| &decl.bound));
    // Many commands may check one assertion, which is looked at once.
    let mut seen: FxHashSet<Span> = assertions.iter().flatten().map(|assertion| assertion.span).collect();
    terms.extend(program.commands.iter().flatten().filter_map(|goal| match &goal.target {
        Target::Formula(formula) if seen.insert(formula.span) => Some(formula),
        _ => None,
    }));
    let mut roots: Vec<_> = terms.into_iter().map(|term| (term, None)).collect();
    roots.extend(program.functions.iter().map(|function| (&function.body, function.result.as_ref())));
    roots.retain(|(term, _)| !files.is_bundled(term.span.file));

    let subject = Subject { program, files, roots, meta_binders };
    let lints = [arithmetic::warnings, hierarchy::warnings, idle_operands::warnings, time::warnings];
    lints.iter().flat_map(|lint| lint(&subject)).collect()
}
