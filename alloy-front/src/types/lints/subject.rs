//! What the lints look at.

use rustc_hash::FxHashSet;

use crate::source::{Files, Span};
use crate::types::program::{Program, Target};
use crate::types::term::Term;

pub(super) struct LintSubject<'a> {
    pub program: &'a Program,
    pub files: &'a Files,
    /// The author's terms that lie in no other.
    pub roots: Vec<Root<'a>>,
    /// What is doubtful in one copy of such a binder's body is not so in what the author wrote.
    pub meta_binders: &'a FxHashSet<Span>,
}

pub(super) struct Root<'a> {
    pub term: &'a Term,
    /// The declared result, if the term is the body of a fun.
    pub result: Option<&'a Term>,
}

impl<'a> LintSubject<'a> {
    pub(super) fn new(
        program: &'a Program,
        assertions: &'a [Vec<Term>],
        files: &'a Files,
        meta_binders: &'a FxHashSet<Span>,
    ) -> Self {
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
        let mut roots: Vec<_> = terms.into_iter().map(|term| Root { term, result: None }).collect();
        roots.extend(
            program.functions.iter().map(|function| Root { term: &function.body, result: function.result.as_ref() }),
        );
        roots.retain(|root| !files.is_bundled(root.term.span.file));

        Self { program, files, roots, meta_binders }
    }
}
