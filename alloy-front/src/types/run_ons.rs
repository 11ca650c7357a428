//! One mistake that reads as two formulas on a line: `p(a)`, `x * 2`, `if c`.
//!
//! The second formula is then cut off from the variables of the first, so its errors would mislead. Whether it is a
//! mistake shows only in the errors, as each of these can also be right.

use std::ops::Range;

use crate::diagnostic::Report;
use crate::source::{Files, Span};
use crate::syntax::ast::Expr;
use crate::syntax::habits;

/// Two formulas of a block that may be meant as one.
pub(super) struct RunOn {
    habit: Habit,
    /// The parenthesis, symbol or word at which they meet.
    seam: Span,
    /// Where the first ends.
    first_end: usize,
    /// Where the text ends whose errors may follow from it.
    end: usize,
}

#[derive(Clone, Copy)]
enum Habit {
    /// `p(a)`, or with `is_spaced`, `p (a)`.
    Call {
        is_spaced: bool,
    },
    Product,
    Power,
    Keyword,
}

/// The run-ons among the `formulas` of a block.
pub(super) fn find(files: &Files, formulas: &[Expr], block: Span) -> impl Iterator<Item = RunOn> {
    formulas.windows(2).filter_map(move |pair| {
        let first_end = pair[0].span.range().end;
        let (habit, seam) = habit_at(files.text(block.file), first_end)?;
        let reach = if matches!(habit, Habit::Keyword) { block } else { pair[1].span };
        Some(RunOn { habit, seam: Span::new(block.file, seam), first_end, end: reach.range().end })
    })
}

/// Leaves one error for each run-on that has any.
pub(super) fn merge_errors(run_ons: &mut Vec<RunOn>, errors: &mut Vec<Report>) {
    run_ons.sort_by_key(|run_on| run_on.seam);
    run_ons.dedup_by_key(|run_on| run_on.seam);
    for run_on in run_ons {
        let Some(first) = errors.iter().position(|error| run_on.covers(error)) else { continue };
        if let Some(merged) = run_on.explain(&errors[first..]) {
            errors.retain(|error| !run_on.covers(error));
            errors.insert(first, merged);
        }
    }
}

impl RunOn {
    fn covers(&self, error: &Report) -> bool {
        error.span().is_some_and(|span| {
            span.file == self.seam.file && span.range().end >= self.first_end && span.range().start < self.end
        })
    }

    /// The one error to report, unless the fault lies elsewhere. `errors` start with the first that it covers.
    fn explain(&self, errors: &[Report]) -> Option<Report> {
        let first = &errors[0];
        let is_before_seam = first.span()?.range().end == self.first_end;
        let at_seam = |message: &str, advice| Some(Report::new(self.seam, message).note(advice));
        match self.habit {
            Habit::Call { .. } if is_before_seam => Some(first.clone().note(habits::CALL)),
            Habit::Call { is_spaced: false } => at_seam("this parenthesis starts a new formula", habits::CALL),
            Habit::Call { is_spaced: true } => None,
            Habit::Product => at_seam("`*` takes the closure of a relation", habits::MULTIPLY),
            Habit::Power => at_seam("this takes the closure of a relation", habits::POWER),
            Habit::Keyword => errors.iter().find(|error| error.span() == Some(self.seam)).cloned(),
        }
    }
}

/// What may be meant where a formula ends at `end` and another follows, and the text that shows it.
fn habit_at(text: &str, end: usize) -> Option<(Habit, Range<usize>)> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let last_word = text[..end].trim_end_matches(is_in_word).len()..end;
    let rest = text[end..].trim_start_matches([' ', '\t', ')']);
    let start = text.len() - rest.len();
    let next_word = start..text.len() - rest.trim_start_matches(is_in_word).len();
    let is_keyword = |word: &Range<usize>| {
        let word = &text[word.clone()];
        !["and", "or", "not", "all", "some", "no", "one", "lone"].contains(&word) && habits::for_keyword(word).is_some()
    };
    if let Some(word) = [last_word.clone(), next_word].into_iter().find(is_keyword) {
        return Some((Habit::Keyword, word));
    }
    let is_spaced = text[..start].ends_with(' ');
    // A closure is written `a *r`, and arithmetic `a * b` or `a*b`.
    let is_infix = rest.trim_start_matches(['*', '^']).starts_with(' ') == is_spaced;
    let habit = match rest.as_bytes() {
        [b'(', ..] if !last_word.is_empty() => Habit::Call { is_spaced },
        [b'*', b'*', ..] | [b'^', ..] if is_infix => Habit::Power,
        [b'*', ..] if is_infix => Habit::Product,
        _ => return None,
    };
    Some((habit, start..start + 1))
}
