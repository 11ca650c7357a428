//! Why a model did not load in one dialect, and what that says about the other.

use crate::diagnostic::Report;
use crate::modules::is_alloy_star_name;
use crate::source::{Files, Span};
use crate::syntax::is_temporal_keyword;

pub(crate) struct Failure {
    pub errors: Vec<Report>,
    /// Whether some file did not parse.
    pub is_syntactic: bool,
    pub unknown_names: Vec<Box<str>>,
}

impl Failure {
    /// Whether a model that failed this way as Alloy 6 may be meant as Alloy 4.
    pub(crate) fn suggests_alloy_4(&self) -> bool {
        self.is_syntactic || self.unknown_names.iter().any(|name| is_alloy_star_name(name))
    }

    /// Whether this failure as Alloy 4 is more likely the author's than the failure `as_alloy_6`.
    pub(crate) fn is_likelier_than(&self, as_alloy_6: &Failure, files: &Files) -> bool {
        if self.is_syntactic {
            if self.errors.iter().filter_map(Report::span).any(|span| is_at_var(span, files)) {
                return false;
            }
            // The wrong dialect stumbles more often, or at least sooner.
            let rank = |failure: &Failure| (std::cmp::Reverse(failure.errors.len()), failure.errors[0].span());
            return as_alloy_6.is_syntactic && rank(self) > rank(as_alloy_6);
        }
        !self.unknown_names.iter().any(|name| is_temporal_keyword(name))
    }
}

/// Whether an error is at the word `var` or right after it, as when Alloy 4 meets a declaration of Alloy 6.
fn is_at_var(span: Span, files: &Files) -> bool {
    let before = files.text(span.file)[..span.range().start].trim_end();
    files.snippet(span) == "var" || before.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next() == Some("var")
}
