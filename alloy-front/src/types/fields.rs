//! Field declarations.

use rustc_hash::FxHashMap;

use super::checker::TypeChecker;
use super::expression::context::{Context, Place};
use super::program::{FieldDecl, Program};
use super::sig_index::SigIndex;
use super::term::{Kind, Term};
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::modules::{DeclaredSig, Item};
use crate::source::Span;
use crate::syntax::{Op, ast};

/// The two kinds are checked apart, since only a definition may call a pred or fun.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FieldKind {
    /// `f: e`
    Bounded,
    /// `f = e`
    Defined,
}

/// Checks the fields of one kind, those of a sig after those that it inherits.
pub(super) fn check(checker: &mut TypeChecker, kind: FieldKind) {
    let modules = checker.modules;
    for sig in checker.program.parents_first.clone() {
        let Some(owner) = modules.declared(sig) else { continue };
        let Some(paragraph) = modules.paragraph(owner) else { continue };
        for decl in paragraph.fields.iter().filter(|decl| decl.is_definition() == (kind == FieldKind::Defined)) {
            check_decl(checker, owner, decl);
        }
    }
}

fn check_decl<'a>(checker: &mut TypeChecker<'a>, owner: &DeclaredSig, decl: &'a ast::Decl) {
    let place = if decl.is_definition() { Place::Anywhere } else { Place::FieldBound };
    let mut drafter = checker.at(Context { place, ..Context::new(owner.module) });
    let this = drafter.enter_sig(owner.id);
    let bound = drafter.bound(&decl.bound);

    let TypeChecker { files, names, program, findings, .. } = checker;
    if bound.ty.is_relation() && !bound.ty.has_tuples() {
        findings.errors.push(Report::new(bound.span, "the bound of this field is always empty"));
    }
    let mut fields = Vec::new();
    for name in &decl.names {
        let id = program.add_field(owner.id, &name.text, &bound, name.span);
        let field = &mut program.fields[id.index()];
        field.is_private = decl.is_private;
        field.is_var = decl.is_var;
        field.location = Some(files.locate(name.span));
        names.declare(owner.module, &name.text, Item::Field(id), decl.is_private);
        fields.push(id);
    }
    let span = decl.names[0].span.to(decl.bound.span);
    if !decl.is_var && !decl.is_definition() {
        findings.warnings.extend(static_field_warning(program, owner.id, &bound, span));
    }
    program.field_decls.push(FieldDecl {
        owner: owner.id,
        this,
        fields,
        bound,
        is_disjoint: decl.is_disjoint,
        has_disjoint_images: decl.disjoint_images.is_some(),
        span,
    });
}

/// For a static field whose owner or bound is `var`.
fn static_field_warning(program: &Program, owner: SigId, bound: &Term, span: Span) -> Option<Report> {
    let varying = |sig: SigId| program.sigs.get(sig.index()).filter(|sig| sig.is_var).map(|sig| &sig.name);
    let in_bound = bound.subterms().find_map(|term| match term.kind {
        Kind::Sig(sig) => varying(sig),
        Kind::Field(field) => Some(program.field(field)).filter(|field| field.is_var).map(|field| &field.name),
        _ => None,
    });
    // Of a bound such as `A - V` or `V + W`, no one part holds all that the field may.
    let is_product = bound.subterms().all(|term| {
        matches!(term.kind, Kind::Sig(_) | Kind::Operator(Op::Bound(_) | Op::Product(..) | Op::Sequence, _))
    });
    let holds_all = varying(owner).or(if is_product { in_bound } else { None });
    let message = match (holds_all, in_bound) {
        (Some(name), _) => {
            format!("this field is static, so it can hold only atoms that never leave the var `{name}`")
        }
        (None, Some(name)) => {
            format!("this field is static, so it must fit its bound however the var `{name}` changes")
        }
        (None, None) => return None,
    };
    Some(Report::new(span, message))
}

/// Two fields may share a name only if no atom can own both.
pub(super) fn reject_clashes(program: &Program, errors: &mut Vec<Report>) {
    let Program { fields, lattice, sig_types, .. } = program;
    let mut namesakes: FxHashMap<&str, SigIndex> = FxHashMap::default();
    for field in fields {
        let earlier = namesakes.entry(&field.name).or_default();
        let owners = || sig_types[field.owner.index()].inhabited().map(|product| product[0]);
        let clashing = owners().flat_map(|owner| earlier.overlapping(lattice, owner)).map(|list| list[0]);
        if let Some(other) = clashing.min().map(|index| &fields[index]) {
            let mut error = Report::duplicate("field", &field.name, field.span, other.span);
            if other.owner != field.owner {
                let first = &program.sig(other.owner).name;
                let second = &program.sig(field.owner).name;
                error = error.note(format!("an atom can be in both `{first}` and `{second}`"));
            }
            errors.push(error);
        }
        for owner in owners() {
            earlier.insert(lattice, owner, field.id.index());
        }
    }
}
