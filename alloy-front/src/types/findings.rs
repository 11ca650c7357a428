//! What checking brings to light beside the program.

use rustc_hash::{FxHashMap, FxHashSet};

use super::run_ons::{self, RunOn};
use crate::diagnostic::Report;
use crate::ids::VariableId;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::Name;

/// Checking only ever adds to these, except where it tries a meaning or copies a body and takes the result back.
#[derive(Default)]
pub(super) struct Findings {
    pub errors: Vec<Report>,
    pub warnings: Vec<Report>,
    /// The names that nothing declares, which may show that the model is in another dialect.
    pub unknown_names: Vec<Box<str>>,
    pub mentions: Vec<Mention>,
    pub used_variables: FxHashSet<VariableId>,
    pub run_ons: Vec<RunOn>,
    /// The binders whose bodies were copied for each meta atom.
    pub meta_binders: FxHashSet<Span>,
}

/// A name in the text, and the declaration that it means.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mention {
    pub span: Span,
    pub declaration: Span,
}

impl Findings {
    /// Whether further errors would go unreported, so that no time should go into finding advice for them.
    pub(super) fn has_enough_errors(&self) -> bool {
        self.errors.len() >= limits::ERRORS
    }

    /// Leaves the errors that are to be reported.
    pub(super) fn settle_errors(&mut self) {
        self.errors.truncate(limits::ERRORS);
        run_ons::merge_errors(&mut self.run_ons, &mut self.errors);
    }

    /// Reports each of `names` that repeats an earlier one.
    pub(super) fn reject_duplicates<'n>(&mut self, kind: &str, names: impl IntoIterator<Item = &'n Name>) {
        let mut seen = FxHashMap::default();
        for name in names {
            if let Some(earlier) = seen.insert(&name.text, name.span) {
                self.errors.push(Report::duplicate(kind, &name.text, name.span, earlier));
            }
        }
    }

    /// Makes the errors after the first `earlier` ones, which are in the body of a macro, point at its use too.
    pub(super) fn blame_macro_use(&mut self, earlier: usize, used_at: Span) {
        let found = self.errors.split_off(earlier).into_iter().take(limits::ERRORS);
        self.errors.extend(found.map(|error| error.label(used_at, "in this use of a macro")));
    }
}
