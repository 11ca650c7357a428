//! Warnings that need the whole checked program. Those that one operator shows are in `expression/warnings.rs`.

mod arithmetic;
mod hierarchy;
mod idle_operands;
mod subject;
mod time;

use rustc_hash::FxHashSet;

use super::program::Program;
use super::term::Term;
use crate::diagnostic::Report;
use crate::source::{Files, Span};
use subject::LintSubject;

pub(super) fn warnings(
    program: &Program,
    assertions: &[Vec<Term>],
    files: &Files,
    meta_binders: &FxHashSet<Span>,
) -> Vec<Report> {
    let subject = LintSubject::new(program, assertions, files, meta_binders);
    let lints = [arithmetic::warnings, hierarchy::warnings, idle_operands::warnings, time::warnings];
    lints.iter().flat_map(|lint| lint(&subject)).collect()
}
