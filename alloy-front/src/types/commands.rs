//! Assertions and commands, with the faults of scopes that concern the whole file.

use super::checker::TypeChecker;
use super::program::{Goal, Program, Target};
use super::term::Term;
use crate::diagnostic::Report;
use crate::ids::{ModuleId, SigId};
use crate::modules::Namespaces;
use crate::syntax::Op;
use crate::syntax::ast::{self, Amount, CommandKind, Count, High, Name, ScopeClause, ScopeEntry, Subject};

/// The assertions of each module.
pub(super) fn check_assertions(checker: &mut TypeChecker) -> Vec<Vec<Term>> {
    let mut assertions = Vec::new();
    for (module, tree) in checker.modules.iter() {
        let mut drafter = checker.in_module(module);
        assertions.push(tree.assertions.iter().map(|assertion| drafter.formula(&assertion.body)).collect());
    }
    assertions
}

pub(super) fn check_commands(checker: &mut TypeChecker, assertions: &[Vec<Term>]) {
    let root = checker.modules.tree(ModuleId::ROOT);
    for chain in &root.commands {
        if checker.findings.has_enough_errors() {
            return;
        }
        let mut goals: Vec<Goal> = chain.iter().map(|command| check_command(checker, command, assertions)).collect();
        // A `check` takes nothing from a `run` before it, and hands nothing on.
        let kind = goals.last().map(|last| last.kind);
        goals.retain(|goal| Some(goal.kind) == kind);
        checker.program.commands.push(goals);
    }
    if root.commands.is_empty() {
        checker.program.commands.push(vec![Goal {
            kind: CommandKind::Run,
            label: Some("Default".into()),
            target: Target::Formula(Term::connective(Op::And, Vec::new(), root.start)),
            scope: ScopeClause::default(),
            expect: None,
            span: root.start,
        }]);
    }
}

/// `assertions` holds those of each module.
pub(super) fn check_command<'a>(
    checker: &mut TypeChecker<'a>,
    command: &'a ast::Command,
    assertions: &[Vec<Term>],
) -> Goal {
    let ast::Command { kind, expect, span, .. } = *command;
    let target = match &command.target {
        ast::Target::Block(body) => Target::Formula(checker.in_module(ModuleId::ROOT).formula(body)),
        ast::Target::Named(name) => named_target(&checker.names, kind, name, assertions).unwrap_or_else(|error| {
            checker.findings.errors.push(error);
            Target::Formula(Term::invalid(span))
        }),
    };
    let target = match target {
        Target::Formula(claim) if kind == CommandKind::Check => {
            Target::Formula(Term::connective(Op::Not, vec![claim.clone()], claim.span))
        }
        target => target,
    };
    let label = command.label.as_ref().map(|label| label.text.clone());
    let scope = check_scope(&command.scope, &checker.names, &checker.program, &mut checker.findings.errors);
    Goal { kind, label, target, scope, expect, span }
}

fn named_target(
    names: &Namespaces,
    kind: CommandKind,
    name: &Name,
    assertions: &[Vec<Term>],
) -> Result<Target, Report> {
    // The root module's own names come first.
    let name = Name::new(format!("this/{}", name.text), name.span);
    let function = || names.function(ModuleId::ROOT, &name);
    let assertion = || names.assertion(ModuleId::ROOT, &name);
    match kind {
        CommandKind::Run => match function() {
            Ok(function) => Ok(Target::Function(function)),
            Err(error) if assertion().is_ok() => Err(error.note("it is an assertion, which takes `check`")),
            Err(error) => Err(error),
        },
        CommandKind::Check => match assertion() {
            Ok((module, index)) => Ok(Target::Formula(assertions[module.index()][index].clone())),
            Err(error) if function().is_ok() => Err(error.note("it is a pred or fun, which takes `run`")),
            Err(error) => Err(error),
        },
    }
}

/// Leaves out the entries that have errors.
pub(super) fn check_scope(
    scope: &ScopeClause<Name>,
    names: &Namespaces,
    program: &Program,
    errors: &mut Vec<Report>,
) -> ScopeClause<SigId> {
    let mut entries: Vec<ScopeEntry<SigId>> = Vec::new();
    for entry in &scope.entries {
        match scope_entry(names, program, entry, &entries) {
            Ok(entry) => entries.push(entry),
            Err(error) => errors.push(error),
        }
    }
    ScopeClause { overall: scope.overall, entries, span: scope.span }
}

fn scope_entry(
    names: &Namespaces,
    program: &Program,
    entry: &ScopeEntry<Name>,
    earlier: &[ScopeEntry<SigId>],
) -> Result<ScopeEntry<SigId>, Report> {
    let subject = match &entry.subject {
        Subject::Sig(name) => Subject::Sig(names.sig(ModuleId::ROOT, name)?),
        Subject::Int => Subject::Int,
        Subject::Seq => Subject::Seq,
        Subject::Steps => Subject::Steps,
    };
    let fault = match (&subject, &entry.amount) {
        (Subject::Int | Subject::Seq | Subject::Steps, _) if earlier.iter().any(|other| other.subject == subject) => {
            Some("this scope is given twice")
        }
        (Subject::Sig(SigId::UNIV | SigId::NONE), _) => Some("`univ` and `none` take no scope"),
        (Subject::Seq | Subject::Steps, Amount::Integers { .. }) => Some("this scope must be a number"),
        (_, Amount::Integers { .. }) => None,
        (subject, Amount::Count(count)) => count_fault(program, subject, count),
    };
    match fault {
        Some(message) => Err(Report::new(entry.span, message)),
        None => Ok(ScopeEntry { subject, amount: entry.amount.clone(), span: entry.span }),
    }
}

fn count_fault(program: &Program, subject: &Subject<SigId>, count: &Count) -> Option<&'static str> {
    let var_sig = match subject {
        Subject::Sig(sig) => Some(program.sig(*sig)).filter(|sig| sig.is_var),
        _ => None,
    };
    Some(match subject {
        Subject::Int | Subject::Seq if count.says_exactly => "this scope is always exact, so `exactly` is not allowed",
        Subject::Int if count.high == High::Unbounded => "a range of integers needs both ends",
        Subject::Int if count.high != High::Absent => return None,
        _ if count.low < 0 => "a scope cannot be negative",
        Subject::Seq if count.is_range() => "the length of sequences cannot be a range",
        Subject::Steps if count.low == 0 => "a trace has at least one state",
        Subject::Steps if count.step != 1 => "a range of `steps` cannot skip lengths",
        Subject::Steps if count.high == High::Unbounded && count.low != 1 => "an open range of `steps` must be `1..`",
        _ if var_sig.is_some() && count.is_exact() => "a var sig cannot have an exact scope",
        _ if var_sig.is_some_and(|sig| !sig.is_top_level()) => "a var sig takes a scope only if it is top-level",
        _ => return None,
    })
}
