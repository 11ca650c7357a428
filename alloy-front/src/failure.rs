//! Why a model did not load in one dialect, and what that says about the other.

use crate::diagnostic::Report;
use crate::modules::is_alloy_star_name;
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
    pub(crate) fn is_likelier_than(&self, as_alloy_6: &Failure) -> bool {
        if self.is_syntactic {
            // The wrong dialect stumbles more often, or at least sooner.
            let rank = |failure: &Failure| (std::cmp::Reverse(failure.errors.len()), failure.errors[0].span());
            return as_alloy_6.is_syntactic && rank(self) > rank(as_alloy_6);
        }
        !self.unknown_names.iter().any(|name| is_temporal_keyword(name))
    }
}
