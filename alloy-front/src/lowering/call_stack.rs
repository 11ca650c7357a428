//! The calls that are being expanded, and the limits on recursion and on repeated work.

use rustc_hash::FxHashMap;

use super::builder::Outcome;
use crate::diagnostic::Report;
use crate::ids::FunctionId;
use crate::limits;
use crate::source::Span;
use crate::types::Program;

/// The most calls that a message lists on the way to a recursive one.
const CALLS_SHOWN: usize = 8;

pub(super) struct CallStack {
    /// See [`LowerOptions::unrolls`](super::options::LowerOptions::unrolls).
    unrolls: Option<u32>,
    /// Outermost first.
    frames: Vec<Frame>,
    /// For each function whose body has been entered, how often it is on the stack.
    active: FxHashMap<FunctionId, u32>,
    /// The terms lowered in bodies that had been lowered before.
    repeated_work: usize,
    recursive_calls: usize,
}

struct Frame {
    function: FunctionId,
    /// Where the call is written.
    site: Span,
    /// Whether the body has been lowered before.
    is_repeat: bool,
}

impl CallStack {
    pub(super) fn new(unrolls: Option<u32>) -> Self {
        Self { unrolls, frames: Vec::new(), active: FxHashMap::default(), repeated_work: 0, recursive_calls: 0 }
    }

    /// Whether a call is within the limit on unrolling. Without such a limit, a recursive call is an error.
    pub(super) fn admit(&mut self, program: &Program, function: FunctionId, site: Span) -> Outcome<bool> {
        let active = self.active.get(&function).copied().unwrap_or(0);
        if active == 0 {
            return Ok(true);
        }
        self.recursive_calls += 1;
        match self.unrolls {
            Some(unrolls) => Ok(active <= unrolls),
            None => Err(self.recursion_error(program, function, site)),
        }
    }

    pub(super) fn push(&mut self, function: FunctionId, site: Span) {
        self.frames.push(Frame { function, site, is_repeat: self.active.contains_key(&function) });
        *self.active.entry(function).or_default() += 1;
    }

    pub(super) fn pop(&mut self) {
        if let Some(frame) = self.frames.pop() {
            *self.active.entry(frame.function).or_default() -= 1;
        }
    }

    /// How many recursive calls have been met so far.
    pub(super) fn recursive_calls(&self) -> usize {
        self.recursive_calls
    }

    /// Where the calls being expanded are written, innermost first.
    pub(super) fn sites(&self) -> impl Iterator<Item = Span> {
        self.frames.iter().rev().map(|frame| frame.site)
    }

    /// Counts one lowered term against the limit on expansion.
    pub(super) fn count_work(&mut self, span: Span) -> Outcome<()> {
        if self.frames.last().is_some_and(|frame| frame.is_repeat) {
            self.repeated_work += 1;
        }
        if self.repeated_work <= limits::EXPANSION {
            return Ok(());
        }
        let outermost = self.frames.first().map_or(span, |frame| frame.site);
        Err(Report::new(outermost, format!("calls expand to more than the limit of {} expressions", limits::EXPANSION)))
    }

    fn recursion_error(&self, program: &Program, function: FunctionId, site: Span) -> Report {
        let mut error = Report::new(site, format!("`{}` calls itself", program.function(function).name))
            .note("recursion needs a limit on unrolling, such as `--unrolls 3`");
        for frame in self.frames.iter().rev().take(CALLS_SHOWN) {
            let name = &program.function(frame.function).name;
            error = error.label(frame.site, format!("reached through this call of `{name}`"));
        }
        error
    }
}
