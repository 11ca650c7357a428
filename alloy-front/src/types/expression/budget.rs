//! Keeps macros and overloaded names from taking unbounded stack or time.

use crate::diagnostic::Report;
use crate::limits;
use crate::source::Span;
use crate::types::lattice::Type;

/// As many pairs of products count as one expression against the limit on expansion.
const PAIRS_PER_EXPRESSION: usize = 128;

/// What checking has used of the limits on nesting and expansion.
#[derive(Default)]
pub(in crate::types) struct Budget {
    /// The levels of nesting around the expression being checked.
    depth: usize,
    /// The work done on expressions that are checked more than once.
    repeated_work: usize,
    /// Whether a limit has been reported, after which nothing more is checked.
    is_exhausted: bool,
}

impl Budget {
    /// Goes one level deeper unless that passes a limit, which is then reported once.
    pub(super) fn descend(&mut self, span: Span, is_repeated: bool, errors: &mut Vec<Report>) -> bool {
        if self.is_exhausted {
            return false;
        }
        self.spend(usize::from(is_repeated));
        let message = if self.repeated_work > limits::EXPANSION {
            format!("macros and overloaded names expand to more than the limit of {} expressions", limits::EXPANSION)
        } else if self.depth >= limits::EXPANDED_NESTING {
            format!("macros expand deeper than the limit of {} levels", limits::EXPANDED_NESTING)
        } else {
            self.depth += 1;
            return true;
        };
        self.exhaust();
        errors.push(Report::new(span, message));
        false
    }

    pub(super) fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub(super) fn spend(&mut self, expressions: usize) {
        self.repeated_work = self.repeated_work.saturating_add(expressions);
    }

    /// An operator compares each two products, so a wide type is far more work than one expression.
    pub(super) fn spend_on_operator(&mut self, ty: &Type) {
        self.spend(ty.products().len().pow(2) / PAIRS_PER_EXPRESSION);
    }

    pub(super) fn exhaust(&mut self) {
        self.is_exhausted = true;
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }
}
