//! The order in which the paragraphs of a model are checked.

use super::checker::TypeChecker;
use super::fields::{self, FieldKind};
use super::findings::Findings;
use super::program::{Program, SigFact};
use super::{commands, functions, lints, meta, sigs};
use crate::diagnostic::Report;
use crate::modules::{Item, Modules, Namespaces};
use crate::source::Files;
use crate::syntax::ast::Name;

/// Checks as much of a model as its errors allow. Each step may mention only what the steps before it declare.
pub(super) fn check_all<'a>(modules: &'a Modules, names: Namespaces, files: &'a Files) -> TypeChecker<'a> {
    let mut checker = TypeChecker::new(modules, files, names, Program::default(), None);
    checker.findings.warnings.extend(modules.iter().flat_map(|(_, tree)| tree.warnings.clone()));

    sigs::declare(modules, files, &checker.names, &mut checker.program, &mut checker.findings);
    if !checker.findings.errors.is_empty() {
        return checker;
    }
    declare_macros_and_assertions(modules, &mut checker.names, &mut checker.findings);
    fields::check(&mut checker, FieldKind::Bounded);
    functions::check_signatures(&mut checker);
    fields::check(&mut checker, FieldKind::Defined);
    fields::reject_clashes(&checker.program, &mut checker.findings.errors);
    if modules.iter().any(|(_, tree)| tree.mentions_meta) {
        meta::declare(modules, &mut checker.names, &mut checker.program, &mut checker.findings);
    }

    let errors_in_declarations = checker.findings.errors.len();
    functions::check_bodies(&mut checker);
    check_sig_facts(&mut checker);
    check_facts(&mut checker);
    let assertions = commands::check_assertions(&mut checker);
    commands::check_commands(&mut checker, &assertions);

    let findings = &mut checker.findings;
    findings.errors[errors_in_declarations..].sort_by_key(Report::span);
    if findings.errors.is_empty() {
        findings.warnings.extend(lints::warnings(&checker.program, &assertions, files, &findings.meta_binders));
    }
    checker
}

fn declare_macros_and_assertions(modules: &Modules, names: &mut Namespaces, findings: &mut Findings) {
    for (module, tree) in modules.iter() {
        // Alloy ignores `private` on a macro.
        let mut declare = |name: &Name, item| names.declare(module, &name.text, item, false);
        for (index, definition) in tree.macros.iter().enumerate() {
            declare(&definition.name, Item::Macro(index));
        }
        for (index, assertion) in tree.assertions.iter().enumerate() {
            if let Some(name) = &assertion.name {
                declare(name, Item::Assertion(index));
            }
        }
        findings.reject_duplicates("macro", tree.macros.iter().map(|definition| &definition.name));
        findings.reject_duplicates("assertion", tree.assertions.iter().filter_map(|assertion| assertion.name.as_ref()));
        for definition in &tree.macros {
            findings.reject_duplicates("parameter", &definition.parameters);
        }
    }
}

fn check_sig_facts(checker: &mut TypeChecker) {
    let modules = checker.modules;
    for declared in &modules.sigs {
        let Some(fact) = modules.paragraph(declared).and_then(|paragraph| paragraph.fact.as_ref()) else { continue };
        let mut drafter = checker.in_module(declared.module);
        let this = drafter.enter_sig(declared.id);
        let body = drafter.formula(fact);
        checker.program.sig_facts.push(SigFact { sig: declared.id, this, body });
    }
}

fn check_facts(checker: &mut TypeChecker) {
    for (module, tree) in checker.modules.iter() {
        for fact in &tree.facts {
            let fact = checker.in_module(module).formula(fact);
            checker.program.facts.push(fact);
        }
    }
}
