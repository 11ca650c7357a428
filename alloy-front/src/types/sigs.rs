//! The hierarchy of sigs.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::findings::Findings;
use super::lattice::Type;
use super::program::Program;
use super::schema::Sig;
use crate::diagnostic::Report;
use crate::ids::{ModuleId, SigId};
use crate::limits;
use crate::modules::{DeclaredSig, Modules, Namespaces};
use crate::source::{Files, Span};
use crate::syntax::ast::{self, Name, Parents};

/// Enters the built-in and the declared sigs.
pub(super) fn declare(
    modules: &Modules,
    files: &Files,
    names: &Namespaces,
    program: &mut Program,
    findings: &mut Findings,
) {
    declare_builtins(program, modules.tree(ModuleId::ROOT).start);
    let prefixes = names.prefixes();
    for declared in &modules.sigs {
        let name = format!("{}{}", prefixes[declared.module.index()], declared.name.text);
        let mut sig = Sig::new(declared.id, name, declared.name.span);
        sig.location = Some(files.locate(declared.name.span));
        if let Some(paragraph) = modules.paragraph(declared)
            && !findings.has_enough_errors()
            && let Err(error) = describe(modules, names, &mut sig, declared, paragraph)
        {
            findings.errors.push(error);
        }
        program.sigs.push(sig);
    }
    for sig in sort_parents_first(&program.sigs, &mut findings.errors) {
        place(program, sig, findings);
    }
    for sig in &mut program.sigs {
        sig.children.sort_unstable();
    }
    check_enum_members(program, &mut findings.errors);
    record_exact_sigs(modules, program, &mut findings.errors);
}

fn declare_builtins(program: &mut Program, start: Span) {
    for (index, name) in SigId::BUILTIN.into_iter().enumerate() {
        let id = SigId::new(index);
        let parent = match id {
            SigId::UNIV => None,
            SigId::SEQ_INT => Some(SigId::INT),
            _ => Some(SigId::UNIV),
        };
        program.sigs.push(Sig { parent, is_builtin: true, ..Sig::new(id, name.into(), start) });
    }
}

/// Gives a sig the qualifiers and the parents that its paragraph states.
fn describe(
    modules: &Modules,
    names: &Namespaces,
    sig: &mut Sig,
    declared: &DeclaredSig,
    paragraph: &ast::Sig,
) -> Result<(), Report> {
    let ast::Qualifiers { multiplicity, is_abstract, is_private, is_var, is_enum } = paragraph.qualifiers;
    sig.multiplicity = multiplicity;
    sig.is_abstract = is_abstract;
    sig.is_private = is_private;
    sig.is_var = is_var;
    sig.is_enum = is_enum;

    match &paragraph.parents {
        Parents::None => {}
        Parents::Extends(name) => sig.parent = Some(extended(modules, names, declared, name)?),
        Parents::In(_) | Parents::Equals(_) if is_abstract => {
            return Err(Report::new(sig.span, "a subset sig cannot be abstract"));
        }
        Parents::In(parents) | Parents::Equals(parents) => {
            let parent = |name: &Name| match names.sig(declared.module, name)? {
                SigId::NONE => Err(Report::new(name.span, "a sig cannot lie in `none`")),
                parent => Ok(parent),
            };
            sig.subset_of = parents.iter().map(parent).collect::<Result<_, _>>()?;
            sig.is_exact = matches!(paragraph.parents, Parents::Equals(_));
            sig.parent = None;
        }
    }
    Ok(())
}

/// The sig that `name` means after `extends`.
fn extended(modules: &Modules, names: &Namespaces, child: &DeclaredSig, name: &Name) -> Result<SigId, Report> {
    let parent = names.sig(child.module, name)?;
    let declared = modules.declared(parent);
    let kind = match declared.and_then(|declared| modules.paragraph(declared)) {
        None if parent != SigId::UNIV && declared.is_none() => "built-in sig",
        Some(ast::Sig { parents: Parents::In(_) | Parents::Equals(_), .. }) => "subset sig",
        _ => return Ok(parent),
    };
    Err(Report::new(name.span, format!("the {kind} `{}` cannot be extended", name.text))
        .note(format!("`sig {} in {}` declares a subset of it", child.name.text, name.text)))
}

/// Whatever extends an enum is one more member of it.
fn check_enum_members(program: &Program, errors: &mut Vec<Report>) {
    for members in program.sigs.iter().filter(|sig| sig.is_enum).map(|sig| &sig.children) {
        for member in members.iter().map(|member| program.sig(*member)) {
            if !member.is_singleton() {
                errors.push(Report::new(member.span, "only a `one` sig can extend an enum"));
            }
            if let Some(child) = member.children.first() {
                errors.push(Report::new(program.sig(*child).span, "a member of an enum cannot be extended"));
            }
        }
    }
}

/// Leaves out the sigs in or below a cycle, and reports one of them.
fn sort_parents_first(sigs: &[Sig], errors: &mut Vec<Report>) -> Vec<SigId> {
    let mut below = vec![Vec::new(); sigs.len()];
    let mut waiting: Vec<usize> = sigs.iter().map(|sig| sig.supersets().count()).collect();
    for sig in sigs {
        for superset in sig.supersets() {
            below[superset.index()].push(sig.id);
        }
    }
    let mut ready = BTreeSet::from([SigId::UNIV]);
    let mut sorted = Vec::new();
    while let Some(next) = ready.pop_first() {
        sorted.push(next);
        for sig in &below[next.index()] {
            waiting[sig.index()] -= 1;
            if waiting[sig.index()] == 0 {
                ready.insert(*sig);
            }
        }
    }
    // Each sig that still waits does so for another, so going up from one leads into a cycle.
    let is_waiting = |sig: &&Sig| waiting[sig.id.index()] > 0;
    let above = |sig: &&Sig| sig.supersets().map(|superset| &sigs[superset.index()]).find(is_waiting);
    let mut seen = FxHashSet::default();
    let mut way_up = std::iter::successors(sigs.iter().find(is_waiting), above);
    if let Some(sig) = way_up.find(|sig| !seen.insert(sig.id)) {
        errors.push(Report::new(sig.span, format!("the sig `{}` is its own ancestor", sig.name)));
    }
    sorted
}

/// Links a sig to its parents, which must have been placed, and gives it its type.
pub(super) fn place(program: &mut Program, id: SigId, findings: &mut Findings) {
    let Sig { parent, span, .. } = *program.sig(id);
    program.parents_first.push(id);
    program.lattice.add(id, parent);
    if program.lattice.depth(id) == limits::NESTING {
        let message = format!("sigs extend each other deeper than the limit of {} levels", limits::NESTING);
        findings.errors.push(Report::new(span, message));
    }
    if let Some(parent) = parent {
        program.sigs[parent.index()].children.push(id);
    }
    program.sig_types.resize(program.sigs.len(), Type::invalid());
    program.sig_types[id.index()] = match &program.sig(id).subset_of[..] {
        [] => Type::of(&[id]),
        parents => program.lattice.union(parents.iter().map(|parent| &program.sig_types[parent.index()])),
    };
    warn_about_mixed_variability(program, id, &mut findings.warnings);
}

fn warn_about_mixed_variability(program: &Program, id: SigId, warnings: &mut Vec<Report>) {
    let sig = program.sig(id);
    for parent in sig.supersets().map(|parent| program.sig(parent)).filter(|parent| !parent.is_builtin) {
        let name = &sig.name;
        let parent_name = &parent.name;
        let message = match (sig.is_var, parent.is_var) {
            // `sig S = V` changes with `V`, whether or not it is declared var.
            _ if sig.is_meta || sig.is_exact => continue,
            (false, true) if sig.subset_of.len() > 1 => {
                format!("`{name}` is static, so it does not change with the var sig `{parent_name}`")
            }
            (false, true) => {
                format!("`{name}` is static, so its atoms can never leave the var sig `{parent_name}`")
            }
            (true, false) if sig.parent.is_some() => {
                format!("`{name}` is var but cannot change, because it extends the static sig `{parent_name}`")
            }
            _ => continue,
        };
        warnings.push(Report::new(sig.span, message));
    }
}

fn record_exact_sigs(modules: &Modules, program: &mut Program, errors: &mut Vec<Report>) {
    for &(id, span) in &modules.exact_sigs {
        let sig = program.sig(id);
        if sig.is_var {
            let message = format!("the var sig `{}` cannot be ordered or given an exact scope", sig.name);
            errors.push(Report::new(span, message));
        } else if sig.takes_scope() {
            program.exact_sigs.push(id);
        }
    }
}
