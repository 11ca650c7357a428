//! From modules to a typed program: every name resolved, every macro expanded.
//!
//! [`paragraphs`] has the order of the steps, and [`expression`] the two passes over each expression.

mod checker;
mod commands;
mod expression;
mod fields;
mod findings;
mod functions;
mod lattice;
mod lints;
mod mentions;
mod meta;
mod orderings;
mod outside;
mod paragraphs;
mod program;
mod run_ons;
mod schema;
mod sig_index;
mod sigs;
mod snippet;
mod symbols;
mod term;

pub(crate) use lattice::Type;
pub(crate) use outside::{AtomsNamed, Outside};
pub(crate) use program::{FieldDecl, Function, Goal, Program, Target, reachable};
pub use schema::{Field, Ordering, Sig};
pub(crate) use snippet::{Environment, SnippetChecker};
pub(crate) use symbols::symbols;
pub use symbols::{Symbol, SymbolKind};
pub(crate) use term::{Binder, Decl, Kind, Term};

use crate::diagnostic::{Failure, Report};
use crate::modules::{Modules, Namespaces};
use crate::source::Files;
use checker::TypeChecker;
use findings::Findings;

/// A model without errors.
pub(crate) struct Checked {
    pub program: Program,
    pub environment: Environment,
    pub warnings: Vec<Report>,
}

/// Checks a whole model.
pub(crate) fn check(modules: Modules, names: Namespaces, files: &Files) -> Result<Checked, Failure> {
    let TypeChecker { mut program, names, mut findings, .. } = paragraphs::check_all(&modules, names, files);
    findings.settle_errors();
    let Findings { errors, mut warnings, unknown_names, .. } = findings;
    if !errors.is_empty() {
        return Err(Failure { errors, is_syntactic: false, unknown_names });
    }
    warnings.retain(|warning| warning.span().is_some_and(|span| !files.is_bundled(span.file)));
    warnings.sort_by_key(Report::span);
    program.orderings = orderings::find(&program, &modules);
    Ok(Checked { program, environment: Environment::new(modules, names), warnings })
}
