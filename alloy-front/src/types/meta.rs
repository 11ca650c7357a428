//! Meta sigs: one atom for each sig and each field, so that a model can speak of its own declarations.

use rustc_hash::FxHashMap;

use super::findings::Findings;
use super::lattice::Type;
use super::program::{FieldDecl, Program};
use super::schema::Sig;
use super::sigs;
use super::term::{Kind, Term};
use crate::ids::{FieldId, ModuleId, SigId};
use crate::modules::{DeclaredSig, Item, Modules, Namespaces};
use crate::source::Span;
use crate::syntax::Op;
use crate::syntax::ast::SigMultiplicity;

/// Declares the meta sigs and their fields, once all other sigs and fields are declared.
pub(super) fn declare(modules: &Modules, names: &mut Namespaces, program: &mut Program, findings: &mut Findings) {
    let mut meta =
        MetaSigs { modules, names, program, findings, of_sigs: FxHashMap::default(), of_fields: FxHashMap::default() };
    let sig_root = meta.add_root("sig$");
    let field_root = meta.add_root("field$");
    for declared in &modules.sigs {
        meta.mirror(declared, sig_root, field_root);
    }
    for declared in &modules.sigs {
        meta.describe_sig(declared.id);
    }
    meta.add_union("static$", meta.members(false));
    meta.add_union("var$", meta.members(true));
}

/// The meta atoms that a variable of this type may be, if it can be nothing else.
pub(super) fn atoms_of_type(program: &Program, ty: &Type) -> Option<Vec<SigId>> {
    let lattice = &program.lattice;
    let all = lattice.union(program.meta_roots.iter().map(|root| &program.sig_types[root.index()]));
    if !ty.has_tuples() || !lattice.is_subtype(ty, &all) {
        return None;
    }
    let atoms = program.meta_roots.iter().flat_map(|root| &program.sig(*root).children);
    Some(atoms.copied().filter(|atom| lattice.overlap(&Type::of(&[*atom]), ty)).collect())
}

struct MetaSigs<'a> {
    modules: &'a Modules,
    names: &'a mut Namespaces,
    program: &'a mut Program,
    findings: &'a mut Findings,
    /// The meta sig of each sig.
    of_sigs: FxHashMap<SigId, SigId>,
    /// The meta sig of each field.
    of_fields: FxHashMap<FieldId, SigId>,
}

impl MetaSigs<'_> {
    fn add_root(&mut self, name: &str) -> SigId {
        let root = self.add_sig(Sig { is_abstract: true, ..self.global_sig(name) });
        self.declare_everywhere(name, Item::Sig(root));
        self.program.meta_roots.push(root);
        root
    }

    /// Declares `A$` for a sig `A`, and `A$f` for each of its fields.
    fn mirror(&mut self, declared: &DeclaredSig, sig_root: SigId, field_root: SigId) {
        let original = self.program.sig(declared.id).clone();
        let mirror = self.add_mirror(declared, sig_root, "", original.is_private);
        self.of_sigs.insert(original.id, mirror);
        for id in original.fields {
            let field = self.program.field(id).clone();
            let mirror = self.add_mirror(declared, field_root, &field.name, original.is_private || field.is_private);
            self.of_fields.insert(id, mirror);
        }
    }

    fn add_mirror(&mut self, declared: &DeclaredSig, root: SigId, suffix: &str, is_private: bool) -> SigId {
        let original = self.program.sig(declared.id);
        let plain = Sig::new(self.next_id(), format!("{}${suffix}", original.name), original.span);
        let id =
            self.add_sig(Sig { parent: Some(root), multiplicity: Some(SigMultiplicity::One), is_private, ..plain });
        self.names.declare(declared.module, &format!("{}${suffix}", declared.name.text), Item::Sig(id), is_private);
        id
    }

    /// Gives the meta sigs of a sig and of its fields their `value`, `fields`, `subfields` and `parent`.
    fn describe_sig(&mut self, id: SigId) {
        let Sig { parent, span, fields, .. } = self.program.sig(id).clone();
        let mut pending = vec![id];
        let mut subfields = Vec::new();
        while let Some(sig) = pending.pop().map(|sig| self.program.sig(sig)) {
            subfields.extend(sig.fields.iter().map(|field| self.of_fields[field]));
            pending.extend(&sig.children);
        }
        let own_fields: Vec<SigId> = fields.iter().map(|field| self.of_fields[field]).collect();
        let parent = parent.and_then(|parent| self.of_sigs.get(&parent).copied());

        let mirror = self.of_sigs[&id];
        self.define_field(mirror, "value", self.union_of_sigs(&[id], span));
        self.define_field(mirror, "fields", self.union_of_sigs(&own_fields, span));
        self.define_field(mirror, "subfields", self.union_of_sigs(&subfields, span));
        self.define_field(mirror, "parent", self.union_of_sigs(parent.as_slice(), span));
        for field in fields {
            self.define_field(self.of_fields[&field], "value", self.program.field_term(field, span));
        }
    }

    /// The meta sigs of the sigs and fields that are `var`, or of those that are not.
    fn members(&self, is_var: bool) -> Vec<SigId> {
        let of_sigs = self.of_sigs.iter().filter(|(sig, _)| self.program.sig(**sig).is_var == is_var);
        let of_fields = self.of_fields.iter().filter(|(field, _)| self.program.field(**field).is_var == is_var);
        let mut members: Vec<SigId> = of_sigs.map(|(_, mirror)| *mirror).collect();
        members.extend(of_fields.map(|(_, mirror)| *mirror));
        members.sort_unstable();
        members
    }

    fn add_union(&mut self, name: &str, members: Vec<SigId>) {
        let sig = if members.is_empty() {
            SigId::NONE
        } else {
            self.add_sig(Sig { parent: None, subset_of: members, is_exact: true, ..self.global_sig(name) })
        };
        self.declare_everywhere(name, Item::Sig(sig));
    }

    fn union_of_sigs(&self, sigs: &[SigId], span: Span) -> Term {
        if sigs.is_empty() {
            return self.program.sig_term(SigId::NONE, span);
        }
        let parts: Vec<Term> = sigs.iter().map(|sig| self.program.sig_term(*sig, span)).collect();
        let ty = self.program.lattice.union(parts.iter().map(|part| &part.ty));
        Term::new(Kind::Operator(Op::Union, parts), ty, span)
    }

    fn define_field(&mut self, owner: SigId, name: &str, value: Term) {
        let span = value.span;
        let ty = value.ty.clone();
        let bound = Term::new(Kind::Operator(Op::Exactly, vec![value]), ty, span);
        let field = self.program.add_field(owner, name, &bound, span);
        self.declare_everywhere(name, Item::Field(field));
        let this = self.program.add_variable("this", span, Type::of(&[owner]));
        let fields = vec![field];
        let decl = FieldDecl { owner, this, fields, bound, is_disjoint: false, has_disjoint_images: false, span };
        self.program.field_decls.push(decl);
    }

    fn next_id(&self) -> SigId {
        SigId::new(self.program.sigs.len())
    }

    /// The next sig, for one that no declaration gives rise to.
    fn global_sig(&self, name: &str) -> Sig {
        Sig::new(self.next_id(), name.into(), self.modules.tree(ModuleId::ROOT).start)
    }

    fn add_sig(&mut self, sig: Sig) -> SigId {
        let id = sig.id;
        self.program.sigs.push(Sig { is_meta: true, ..sig });
        sigs::place(self.program, id, self.findings);
        id
    }

    fn declare_everywhere(&mut self, name: &str, item: Item) {
        for (module, _) in self.modules.iter() {
            self.names.declare(module, name, item, true);
        }
    }
}
