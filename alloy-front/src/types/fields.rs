//! Field declarations.

use rustc_hash::FxHashMap;

use super::expression::{Context, Place};
use super::sig_index::SigIndex;
use super::{Checker, Field, FieldDecl, Kind, Program, Term};
use crate::diagnostic::Report;
use crate::ids::{FieldId, ModuleId, SigId};
use crate::modules::Item;
use crate::source::Span;
use crate::syntax::{Op, ast};

impl<'a> Checker<'a> {
    /// Checks either the fields with a bound, or those with a definition.
    pub(super) fn check_fields(&mut self, sigs: &[SigId], definitions: bool) {
        for declared in sigs.iter().filter_map(|sig| self.modules.declared(*sig)) {
            let decls = self.modules.paragraph(declared).into_iter().flat_map(|paragraph| &paragraph.fields);
            for decl in decls.filter(|decl| decl.is_definition() == definitions) {
                self.check_field_decl(declared.module, declared.id, decl);
            }
        }
    }

    fn check_field_decl(&mut self, module: ModuleId, owner: SigId, decl: &'a ast::Decl) {
        let place = if decl.is_definition() { Place::Anywhere } else { Place::FieldBound };
        let this = self.enter_sig(Context { place, ..Context::new(module) }, owner);
        let bound = self.bound(&decl.bound);
        if bound.ty.is_relation() && !bound.ty.has_tuples() {
            self.errors.push(Report::new(bound.span, "the bound of this field is always empty"));
        }
        let mut fields = Vec::new();
        for name in &decl.names {
            let id = self.add_field(owner, &name.text, &bound, name.span);
            let field = &mut self.program.fields[id.index()];
            (field.is_private, field.is_var) = (decl.is_private, decl.is_var);
            field.location = Some(self.files.locate(name.span));
            self.names.declare(module, &name.text, Item::Field(id), decl.is_private);
            fields.push(id);
        }
        let span = decl.names[0].span.to(decl.bound.span);
        if !decl.is_var && !decl.is_definition() {
            self.warn_about_static_field(owner, &bound, span);
        }
        let (is_disjoint, has_disjoint_images) = (decl.is_disjoint, decl.disjoint_images.is_some());
        self.program.field_decls.push(FieldDecl { owner, this, fields, bound, is_disjoint, has_disjoint_images, span });
    }

    /// Enters a field without qualifiers.
    pub(super) fn add_field(&mut self, owner: SigId, name: &str, bound: &Term, span: Span) -> FieldId {
        let id = FieldId::new(self.program.fields.len());
        let ty = self.program.lattice.product(&self.sig_type(owner), &bound.ty);
        let types = ty.inhabited().map(|product| product.to_vec()).collect();
        let is_meta = self.program.sig(owner).is_meta;
        let name = name.to_owned();
        let field = Field { id, name, owner, types, is_private: false, is_var: false, is_meta, location: None, span };
        self.program.fields.push(field);
        self.program.sigs[owner.index()].fields.push(id);
        self.field_types.push(ty);
        self.crowds.clear();
        id
    }

    fn warn_about_static_field(&mut self, owner: SigId, bound: &Term, span: Span) {
        let varying = |sig: SigId| self.program.sigs.get(sig.index()).filter(|sig| sig.is_var).map(|sig| &sig.name);
        let in_bound = bound.subterms().find_map(|term| match term.kind {
            Kind::Sig(sig) => varying(sig),
            Kind::Field(field) => Some(self.program.field(field)).filter(|field| field.is_var).map(|field| &field.name),
            _ => None,
        });
        // Of a bound such as `A - V` or `V + W`, no one part holds all that the field may.
        let is_product = bound.subterms().all(|term| {
            matches!(term.kind, Kind::Sig(_) | Kind::Operator(Op::Bound(_) | Op::Product(..) | Op::Sequence, _))
        });
        let message = match (varying(owner).or(in_bound.filter(|_| is_product)), in_bound) {
            (Some(name), _) => {
                format!("this field is static, so it can hold only atoms that never leave the var `{name}`")
            }
            (None, Some(name)) => {
                format!("this field is static, so it must fit its bound however the var `{name}` changes")
            }
            (None, None) => return,
        };
        self.warnings.push(Report::new(span, message));
    }

    /// Two fields may share a name only if no atom can own both.
    pub(super) fn reject_clashing_fields(&mut self) {
        let Program { fields, lattice, .. } = &self.program;
        let mut namesakes: FxHashMap<&str, SigIndex> = FxHashMap::default();
        for field in fields {
            let earlier = namesakes.entry(&field.name).or_default();
            let owners = || self.sig_types[field.owner.index()].inhabited().map(|product| product[0]);
            let clashing = owners().flat_map(|owner| earlier.overlapping(lattice, owner)).map(|list| list[0]);
            if let Some(other) = clashing.min().map(|index| &fields[index]) {
                let mut error = Report::duplicate("field", &field.name, field.span, other.span);
                if other.owner != field.owner {
                    let [first, second] = [other.owner, field.owner].map(|owner| &self.program.sig(owner).name);
                    error = error.note(format!("an atom can be in both `{first}` and `{second}`"));
                }
                self.errors.push(error);
            }
            owners().for_each(|owner| earlier.insert(lattice, owner, field.id.index()));
        }
    }
}
