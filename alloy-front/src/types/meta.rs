//! Meta sigs: one atom for each sig and each field, so that a model can speak of its own declarations.

use rustc_hash::FxHashMap;

use super::{Checker, FieldDecl, Kind, Sig, Term, Type};
use crate::ids::{FieldId, ModuleId, SigId};
use crate::modules::Item;
use crate::source::Span;
use crate::syntax::Op;
use crate::syntax::ast::SigMultiplicity;

/// The meta sig of each sig and field.
#[derive(Default)]
struct Mirrors {
    sigs: FxHashMap<SigId, SigId>,
    fields: FxHashMap<FieldId, SigId>,
}

impl Checker<'_> {
    pub(super) fn declare_meta_sigs(&mut self) {
        let start = self.modules.tree(ModuleId::ROOT).start;
        let roots = ["sig$", "field$"].map(|name| {
            let id = SigId::new(self.program.sigs.len());
            self.declare_everywhere(name, Item::Sig(id));
            self.add_meta_sig(Sig { is_abstract: true, ..Sig::new(id, name.into(), start) })
        });
        self.meta_roots = roots.to_vec();
        let mirrors = self.mirror_declarations(roots);
        for declared in &self.modules.sigs {
            self.describe_sig(declared.id, &mirrors);
        }
        let mut by_variability = [Vec::new(), Vec::new()];
        for (sig, mirror) in &mirrors.sigs {
            by_variability[usize::from(self.program.sig(*sig).is_var)].push(*mirror);
        }
        for (field, mirror) in &mirrors.fields {
            by_variability[usize::from(self.program.field(*field).is_var)].push(*mirror);
        }
        for (name, mut members) in ["static$", "var$"].into_iter().zip(by_variability) {
            members.sort_unstable();
            let sig = if members.is_empty() {
                SigId::NONE
            } else {
                let id = SigId::new(self.program.sigs.len());
                self.add_meta_sig(Sig {
                    parent: None,
                    subset_of: members,
                    is_exact: true,
                    ..Sig::new(id, name.into(), start)
                })
            };
            self.declare_everywhere(name, Item::Sig(sig));
        }
    }

    fn add_meta_sig(&mut self, sig: Sig) -> SigId {
        let id = sig.id;
        self.program.sigs.push(Sig { is_meta: true, ..sig });
        self.place(id);
        id
    }

    fn declare_everywhere(&mut self, name: &str, item: Item) {
        for (module, _) in self.modules.iter() {
            self.names.declare(module, name, item, true);
        }
    }

    /// Declares `A$` for each sig and `A$f` for each field.
    fn mirror_declarations(&mut self, [sig_root, field_root]: [SigId; 2]) -> Mirrors {
        let mut mirrors = Mirrors::default();
        for declared in &self.modules.sigs {
            let original = self.program.sig(declared.id).clone();
            let mirror = |checker: &mut Self, parent, suffix: &str, is_private| {
                let id = SigId::new(checker.program.sigs.len());
                let plain = Sig::new(id, format!("{}${suffix}", original.name), original.span);
                checker.names.declare(
                    declared.module,
                    &format!("{}${suffix}", declared.name.text),
                    Item::Sig(id),
                    is_private,
                );
                checker.add_meta_sig(Sig {
                    parent: Some(parent),
                    multiplicity: Some(SigMultiplicity::One),
                    is_private,
                    ..plain
                })
            };
            mirrors.sigs.insert(original.id, mirror(self, sig_root, "", original.is_private));
            for id in &original.fields {
                let field = self.program.field(*id).clone();
                mirrors
                    .fields
                    .insert(*id, mirror(self, field_root, &field.name, original.is_private || field.is_private));
            }
        }
        mirrors
    }

    /// Gives the meta sigs of a sig and of its fields their `value`, `fields`, `subfields` and `parent`.
    fn describe_sig(&mut self, id: SigId, mirrors: &Mirrors) {
        let Sig { parent, span, ref fields, .. } = *self.program.sig(id);
        let (fields, mirror) = (fields.clone(), mirrors.sigs[&id]);
        let mut family = vec![id];
        let mut subfields = Vec::new();
        while let Some(sig) = family.pop().map(|sig| self.program.sig(sig)) {
            subfields.extend(sig.fields.iter().map(|field| mirrors.fields[field]));
            family.extend(&sig.children);
        }
        let own_fields = fields.iter().map(|field| mirrors.fields[field]).collect();
        let parents = parent.and_then(|parent| mirrors.sigs.get(&parent).copied()).into_iter().collect();
        for (name, sigs) in [("value", vec![id]), ("fields", own_fields), ("subfields", subfields), ("parent", parents)]
        {
            self.define_meta_field(mirror, name, self.union_of_sigs(&sigs, span));
        }
        for field in fields {
            let value = Term::new(Kind::Field(field), self.field_types[field.index()].clone(), span);
            self.define_meta_field(mirrors.fields[&field], "value", value);
        }
    }

    fn union_of_sigs(&self, sigs: &[SigId], span: Span) -> Term {
        let parts: Vec<Term> = sigs.iter().map(|sig| self.sig_term(*sig, span)).collect();
        if parts.is_empty() {
            return self.sig_term(SigId::NONE, span);
        }
        let ty = self.program.lattice.union(parts.iter().map(|part| &part.ty));
        Term::new(Kind::Operator(Op::Union, parts), ty, span)
    }

    fn define_meta_field(&mut self, owner: SigId, name: &str, value: Term) {
        let (ty, span) = (value.ty.clone(), value.span);
        let bound = Term::new(Kind::Operator(Op::Exactly, vec![value]), ty, span);
        let field = self.add_field(owner, name, &bound, span);
        self.declare_everywhere(name, Item::Field(field));
        let this = self.add_variable("this", span, Type::of(&[owner]));
        let fields = vec![field];
        let decl = FieldDecl { owner, this, fields, bound, is_disjoint: false, has_disjoint_images: false, span };
        self.program.field_decls.push(decl);
    }

    /// The meta atoms that a variable of this type may be, if it can be nothing else.
    pub(super) fn meta_atoms(&self, ty: &Type) -> Option<Vec<SigId>> {
        let lattice = &self.program.lattice;
        let all = lattice.union(self.meta_roots.iter().map(|root| &self.sig_types[root.index()]));
        (ty.has_tuples() && lattice.is_subtype(ty, &all)).then(|| {
            let atoms = self.meta_roots.iter().flat_map(|root| &self.program.sig(*root).children);
            atoms.copied().filter(|atom| lattice.overlap(&Type::of(&[*atom]), ty)).collect()
        })
    }
}
