//! Primes and temporal operators over what never changes, as when `var` is forgotten.

use rustc_hash::{FxHashMap, FxHashSet};

use super::subject::LintSubject;
use crate::diagnostic::Report;
use crate::ids::{FieldId, FunctionId, SigId, VariableId};
use crate::limits;
use crate::syntax::{Constant, Op, Tense, habits};
use crate::types::program::Program;
use crate::types::term::{Kind, Term};

pub(super) fn warnings(subject: &LintSubject) -> Vec<Report> {
    if !subject.roots.iter().any(|root| root.term.subterms().any(Term::is_temporal_operator)) {
        return Vec::new();
    }
    let mut lint = TimeLint::new(subject);
    for root in &subject.roots {
        lint.visit(root.term);
    }
    lint.warnings
}

/// What is known of a term. That of a whole is the greatest of its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variability {
    Never,
    /// Never, and a warning inside it says so.
    Reported,
    Possible,
}

struct TimeLint<'a> {
    subject: &'a LintSubject<'a>,
    has_var: bool,
    defined_fields: FxHashSet<FieldId>,
    /// Those whose bodies may change even if their arguments do not.
    changing_functions: FxHashSet<FunctionId>,
    /// Parameters and the variables of `let` stand for expressions. A quantified variable keeps its value.
    changing_variables: FxHashSet<VariableId>,
    warnings: Vec<Report>,
}

impl<'a> TimeLint<'a> {
    fn new(subject: &'a LintSubject<'a>) -> Self {
        let Program { field_decls, functions, .. } = subject.program;
        let definitions = field_decls.iter().filter(|decl| decl.is_definition());
        let mut lint = Self {
            subject,
            has_var: subject.program.has_var(),
            defined_fields: definitions.flat_map(|decl| decl.fields.iter().copied()).collect(),
            changing_functions: FxHashSet::default(),
            changing_variables: FxHashSet::default(),
            warnings: Vec::new(),
        };
        lint.find_changing_functions();
        if lint.has_var {
            lint.changing_variables.extend(functions.iter().flat_map(|function| &function.parameters));
        }
        lint
    }

    fn find_changing_functions(&mut self) {
        let mut callers: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
        let mut pending = Vec::new();
        for (index, function) in self.subject.program.functions.iter().enumerate() {
            for term in function.body.subterms() {
                match term.kind {
                    Kind::Call(callee, _) => callers.entry(callee).or_default().push(FunctionId::new(index)),
                    _ if self.may_change_by_itself(term) => pending.push(FunctionId::new(index)),
                    _ => {}
                }
            }
        }
        while let Some(function) = pending.pop() {
            self.changing_functions.insert(function);
            pending.extend(callers.remove(&function).unwrap_or_default());
        }
    }

    /// Whether it may differ between two states even if its parts do not.
    fn may_change_by_itself(&self, term: &Term) -> bool {
        let program = self.subject.program;
        match &term.kind {
            Kind::Sig(SigId::NONE) => false,
            Kind::Sig(SigId::UNIV) | Kind::Constant(Constant::Iden) | Kind::Operator(Op::ReflexiveClosure, _) => {
                self.has_var
            }
            Kind::Sig(sig) => program.sig(*sig).is_var || (self.has_var && program.sig(*sig).is_exact),
            Kind::Field(field) => program.field(*field).is_var || (self.has_var && self.defined_fields.contains(field)),
            Kind::Variable(variable) => self.changing_variables.contains(variable),
            Kind::Call(function, _) => self.changing_functions.contains(function),
            // It is false in the first state, whatever it is said of.
            Kind::Operator(Op::Temporal(Tense::Before), _) => true,
            _ => false,
        }
    }

    fn visit(&mut self, term: &Term) -> Variability {
        if self.subject.meta_binders.contains(&term.span) {
            return Variability::Possible;
        }
        match self.visit_parts(term) {
            _ if self.may_change_by_itself(term) => Variability::Possible,
            Variability::Never if term.is_temporal_operator() => {
                self.warnings.push(self.warning(term));
                Variability::Reported
            }
            change => change,
        }
    }

    fn visit_parts(&mut self, term: &Term) -> Variability {
        limits::with_stack(|| {
            let Kind::Let(variable, value, body) = &term.kind else {
                let changes = term.parts().into_iter().map(|part| self.visit(part));
                return changes.max().unwrap_or(Variability::Never);
            };
            if self.visit(value) == Variability::Possible {
                self.changing_variables.insert(*variable);
            }
            self.visit(body)
        })
    }

    fn warning(&self, term: &Term) -> Report {
        let is_semicolon = self.subject.files.snippet(term.span).starts_with(';');
        let message = match &term.kind {
            Kind::Operator(Op::Temporal(_), _) if is_semicolon => {
                let message = "`;` means \"and in the next state\", but nothing after it is `var`";
                return Report::new(term.span, message).note(habits::SEMICOLON);
            }
            Kind::Operator(Op::Temporal(tense), operands) => {
                let word = format!("{tense:?}").to_lowercase();
                match operands.len() {
                    1 => format!("`{word}` has no effect, as nothing under it is `var`"),
                    _ => format!("`{word}` says no more than its right side, as nothing under it is `var`"),
                }
            }
            _ => "the prime has no effect, as nothing under it is `var`".to_owned(),
        };
        Report::new(term.span, message).note("only a sig or a field that is declared `var` changes from state to state")
    }
}
