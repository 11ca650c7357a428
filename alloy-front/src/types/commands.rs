//! Assertions and commands, with the faults of scopes that concern the whole file.

use super::expression::Context;
use super::{Checker, Goal, Target, Term};
use crate::diagnostic::Report;
use crate::ids::{ModuleId, SigId};
use crate::syntax::Op;
use crate::syntax::ast::{self, Amount, CommandKind, Count, High, Name, Scope, ScopeEntry, Subject};

impl<'a> Checker<'a> {
    /// The assertions of each module.
    pub(super) fn check_assertions(&mut self) -> Vec<Vec<Term>> {
        let mut assertions = Vec::new();
        for (module, tree) in self.modules.iter() {
            self.context = Context::new(module);
            assertions.push(tree.assertions.iter().map(|assertion| self.formula(&assertion.body)).collect());
        }
        assertions
    }

    pub(super) fn check_commands(&mut self, assertions: &[Vec<Term>]) {
        self.context = Context::new(ModuleId::ROOT);
        let root = self.modules.tree(ModuleId::ROOT);
        for chain in &root.commands {
            if self.has_enough_errors() {
                return;
            }
            let mut goals: Vec<Goal> = chain.iter().map(|command| self.goal(command, assertions)).collect();
            // A `check` takes nothing from a `run` before it, and hands nothing on.
            let kind = goals.last().map(|last| last.kind);
            goals.retain(|goal| Some(goal.kind) == kind);
            self.program.commands.push(goals);
        }
        if root.commands.is_empty() {
            self.program.commands.push(vec![Goal {
                kind: CommandKind::Run,
                label: Some("Default".into()),
                target: Target::Formula(Term::connective(Op::And, Vec::new(), root.start)),
                scope: Scope::default(),
                expect: None,
                span: root.start,
            }]);
        }
    }

    /// `assertions` holds those of each module.
    pub(super) fn goal(&mut self, command: &'a ast::Command, assertions: &[Vec<Term>]) -> Goal {
        let ast::Command { kind, expect, span, .. } = *command;
        let target = match &command.target {
            ast::Target::Block(body) => Target::Formula(self.formula(body)),
            ast::Target::Named(name) => self.named_target(kind, name, assertions).unwrap_or_else(|error| {
                self.errors.push(error);
                Target::Formula(Term::invalid(span))
            }),
        };
        let target = match (kind, target) {
            (CommandKind::Check, Target::Formula(claim)) => {
                Target::Formula(Term::connective(Op::Not, vec![claim.clone()], claim.span))
            }
            (_, target) => target,
        };
        let label = command.label.as_ref().map(|label| label.text.clone());
        Goal { kind, label, target, scope: self.scope(&command.scope), expect, span }
    }

    fn named_target(&self, kind: CommandKind, name: &Name, assertions: &[Vec<Term>]) -> Result<Target, Report> {
        // The root module's own names come first.
        let name = Name::new(format!("this/{}", name.text), name.span);
        let function = || self.names.function(ModuleId::ROOT, &name);
        let assertion = || self.names.assertion(ModuleId::ROOT, &name);
        let advise =
            |error: Report, is_other_kind: bool, advice| if is_other_kind { error.note(advice) } else { error };
        match kind {
            CommandKind::Run => function()
                .map(Target::Function)
                .map_err(|error| advise(error, assertion().is_ok(), "it is an assertion, which takes `check`")),
            CommandKind::Check => assertion()
                .map(|(module, index)| Target::Formula(assertions[module.index()][index].clone()))
                .map_err(|error| advise(error, function().is_ok(), "it is a pred or fun, which takes `run`")),
        }
    }

    pub(super) fn scope(&mut self, scope: &Scope<Name>) -> Scope<SigId> {
        let mut entries: Vec<ScopeEntry<SigId>> = Vec::new();
        for entry in &scope.entries {
            match self.scope_entry(entry, &entries) {
                Ok(entry) => entries.push(entry),
                Err(error) => self.errors.push(error),
            }
        }
        Scope { overall: scope.overall, entries, span: scope.span }
    }

    fn scope_entry(
        &self,
        entry: &ScopeEntry<Name>,
        earlier: &[ScopeEntry<SigId>],
    ) -> Result<ScopeEntry<SigId>, Report> {
        let subject = match &entry.subject {
            Subject::Sig(name) => Subject::Sig(self.names.sig(ModuleId::ROOT, name)?),
            Subject::Int => Subject::Int,
            Subject::Seq => Subject::Seq,
            Subject::Steps => Subject::Steps,
        };
        let fault = match (&subject, &entry.amount) {
            (Subject::Int | Subject::Seq | Subject::Steps, _)
                if earlier.iter().any(|other| other.subject == subject) =>
            {
                Some("this scope is given twice")
            }
            (Subject::Sig(SigId::UNIV | SigId::NONE), _) => Some("`univ` and `none` take no scope"),
            (Subject::Seq | Subject::Steps, Amount::Integers { .. }) => Some("this scope must be a number"),
            (_, Amount::Integers { .. }) => None,
            (subject, Amount::Count(count)) => self.count_fault(subject, count),
        };
        match fault {
            Some(message) => Err(Report::new(entry.span, message)),
            None => Ok(ScopeEntry { subject, amount: entry.amount.clone(), span: entry.span }),
        }
    }

    fn count_fault(&self, subject: &Subject<SigId>, count: &Count) -> Option<&'static str> {
        let var_sig = match subject {
            Subject::Sig(sig) => Some(self.program.sig(*sig)).filter(|sig| sig.is_var),
            _ => None,
        };
        Some(match subject {
            Subject::Int | Subject::Seq if count.says_exactly => {
                "this scope is always exact, so `exactly` is not allowed"
            }
            Subject::Int if count.high == High::Unbounded => "a range of integers needs both ends",
            Subject::Int if count.high != High::Absent => return None,
            _ if count.low < 0 => "a scope cannot be negative",
            Subject::Seq if count.is_range() => "the length of sequences cannot be a range",
            Subject::Steps if count.low == 0 => "a trace has at least one state",
            Subject::Steps if count.step != 1 => "a range of `steps` cannot skip lengths",
            Subject::Steps if count.high == High::Unbounded && count.low != 1 => {
                "an open range of `steps` must be `1..`"
            }
            _ if var_sig.is_some() && count.is_exact() => "a var sig cannot have an exact scope",
            _ if var_sig.is_some_and(|sig| !sig.is_top_level()) => "a var sig takes a scope only if it is top-level",
            _ => return None,
        })
    }
}
