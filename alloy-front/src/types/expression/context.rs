//! Where an expression stands.

use super::draft::{Draft, EnclosingSig};
use crate::ids::{ModuleId, VariableId};
use crate::source::Span;

/// Where an expression stands, which decides what it may mention.
pub(in crate::types) struct Context<'a> {
    pub module: ModuleId,
    pub place: Place,
    /// The sig whose fields mean `this.f`.
    pub sig: Option<EnclosingSig>,
    /// The names bound around the expression, innermost last.
    pub locals: Vec<(&'a str, Local)>,
    /// The macros being expanded around it.
    pub macro_depth: usize,
    /// Whether it is being checked once for each of several uses.
    pub is_repeated: bool,
    /// Whether `_x` means the previous value of `x`.
    pub is_improvement: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::types) enum Place {
    Anywhere,
    /// The bound of a parameter or a result: no calls.
    Signature,
    /// No calls, and no fields of other sigs.
    FieldBound,
}

#[derive(Clone)]
pub(in crate::types) enum Local {
    Variable(VariableId),
    /// An argument of a macro that still lacks arguments of its own, or the atom that a meta variable stands for.
    /// It comes with the place of its name.
    Substitute(Draft, Span),
}

impl<'a> Context<'a> {
    pub(in crate::types) fn new(module: ModuleId) -> Self {
        Self {
            module,
            place: Place::Anywhere,
            sig: None,
            locals: Vec::new(),
            macro_depth: 0,
            is_repeated: false,
            is_improvement: false,
        }
    }

    /// What `name` is bound to around the expression.
    pub(super) fn local(&self, name: &str) -> Option<&Local> {
        self.locals.iter().rfind(|(local, _)| *local == name).map(|(_, local)| local)
    }

    pub(in crate::types) fn bind_variable(&mut self, name: &'a str, variable: VariableId) {
        self.locals.push((name, Local::Variable(variable)));
    }
}
