//! What lowering notes of a command's numbers, for warnings that are worded later.

use kodkod_core::IntExpr;
use rustc_hash::FxHashMap;

use crate::diagnostic::Report;
use crate::source::Span;

#[derive(Default)]
pub(crate) struct NumberNotes {
    /// Where each number is first written, outside the bundled modules.
    pub spans: FxHashMap<IntExpr, Span>,
    /// Literals and counts that the bitwidth cannot hold. The cure is added once all numbers are known.
    pub too_large: Vec<Report>,
    /// The bitwidth that would hold those.
    pub bitwidth_needed: u32,
}
