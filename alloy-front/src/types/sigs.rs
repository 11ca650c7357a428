//! The hierarchy of sigs, and their facts.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::expression::Context;
use super::program::SigFact;
use super::{Checker, Sig, Type};
use crate::diagnostic::Report;
use crate::ids::{ModuleId, SigId};
use crate::limits;
use crate::modules::DeclaredSig;
use crate::syntax::ast::{self, Name, Parents};

impl Checker<'_> {
    /// Enters the built-in and the declared sigs, and returns the declared ones with parents before children.
    pub(super) fn declare_sigs(&mut self) -> Vec<SigId> {
        let start = self.modules.tree(ModuleId::ROOT).start;
        let parents = [None, Some(SigId::UNIV), Some(SigId::INT), Some(SigId::UNIV)];
        for (index, (name, parent)) in SigId::BUILTIN.into_iter().zip(parents).enumerate() {
            self.program.sigs.push(Sig { parent, is_builtin: true, ..Sig::new(SigId::new(index), name.into(), start) });
        }
        let prefixes = self.names.prefixes();
        for declared in &self.modules.sigs {
            let name = format!("{}{}", prefixes[declared.module.index()], declared.name.text);
            let location = Some(self.files.locate(declared.name.span));
            let mut sig = Sig { location, ..Sig::new(declared.id, name, declared.name.span) };
            if let Some(paragraph) = self.modules.paragraph(declared)
                && !self.has_enough_errors()
                && let Err(error) = self.describe(&mut sig, declared, paragraph)
            {
                self.errors.push(error);
            }
            self.program.sigs.push(sig);
        }
        for sig in self.sort_parents_first() {
            self.place(sig);
        }
        self.program.sigs.iter_mut().for_each(|sig| sig.children.sort_unstable());
        self.check_enum_members();
        self.record_exact_sigs();
        self.program.parents_first[SigId::BUILTIN.len()..].to_vec()
    }

    fn describe(&self, sig: &mut Sig, declared: &DeclaredSig, paragraph: &ast::Sig) -> Result<(), Report> {
        let ast::Qualifiers { multiplicity, is_abstract, is_private, is_var, is_enum } = paragraph.qualifiers;
        (sig.multiplicity, sig.is_abstract, sig.is_private) = (multiplicity, is_abstract, is_private);
        (sig.is_var, sig.is_enum) = (is_var, is_enum);
        match &paragraph.parents {
            Parents::None => {}
            Parents::Extends(name) => sig.parent = Some(self.extended(declared, name)?),
            Parents::In(_) | Parents::Equals(_) if is_abstract => {
                return Err(Report::new(sig.span, "a subset sig cannot be abstract"));
            }
            Parents::In(names) | Parents::Equals(names) => {
                let parent = |name: &Name| match self.names.sig(declared.module, name)? {
                    SigId::NONE => Err(Report::new(name.span, "a sig cannot lie in `none`")),
                    parent => Ok(parent),
                };
                sig.subset_of = names.iter().map(parent).collect::<Result<_, _>>()?;
                sig.is_exact = matches!(paragraph.parents, Parents::Equals(_));
                sig.parent = None;
            }
        }
        Ok(())
    }

    /// The sig that `name` means after `extends`.
    fn extended(&self, child: &DeclaredSig, name: &Name) -> Result<SigId, Report> {
        let parent = self.names.sig(child.module, name)?;
        let kind = match self.paragraph_of(parent) {
            None if parent != SigId::UNIV && self.modules.declared(parent).is_none() => "built-in sig",
            Some(ast::Sig { parents: Parents::In(_) | Parents::Equals(_), .. }) => "subset sig",
            _ => return Ok(parent),
        };
        Err(Report::new(name.span, format!("the {kind} `{}` cannot be extended", name.text))
            .note(format!("`sig {} in {}` declares a subset of it", child.name.text, name.text)))
    }

    fn paragraph_of(&self, sig: SigId) -> Option<&ast::Sig> {
        self.modules.paragraph(self.modules.declared(sig)?)
    }

    /// Whatever extends an enum is one more member of it.
    fn check_enum_members(&mut self) {
        for members in self.program.sigs.iter().filter(|sig| sig.is_enum).map(|sig| &sig.children) {
            for member in members.iter().map(|member| self.program.sig(*member)) {
                if !member.is_singleton() {
                    self.errors.push(Report::new(member.span, "only a `one` sig can extend an enum"));
                }
                if let Some(child) = member.children.first() {
                    self.errors
                        .push(Report::new(self.program.sig(*child).span, "a member of an enum cannot be extended"));
                }
            }
        }
    }

    /// Leaves out the sigs in or below a cycle, and reports one of them.
    fn sort_parents_first(&mut self) -> Vec<SigId> {
        let sigs = &self.program.sigs;
        let mut below = vec![Vec::new(); sigs.len()];
        let mut waiting: Vec<usize> = sigs.iter().map(|sig| sig.supersets().count()).collect();
        for sig in sigs {
            sig.supersets().for_each(|superset| below[superset.index()].push(sig.id));
        }
        let mut ready = BTreeSet::from([SigId::UNIV]);
        let mut sorted = Vec::new();
        while let Some(next) = ready.pop_first() {
            sorted.push(next);
            for sig in &below[next.index()] {
                waiting[sig.index()] -= 1;
                ready.extend((waiting[sig.index()] == 0).then_some(*sig));
            }
        }
        // Each sig that still waits does so for another, so going up from one leads into a cycle.
        let is_waiting = |sig: &&Sig| waiting[sig.id.index()] > 0;
        let above = |sig: &&Sig| sig.supersets().map(|superset| &sigs[superset.index()]).find(is_waiting);
        let mut seen = FxHashSet::default();
        if let Some(sig) = std::iter::successors(sigs.iter().find(is_waiting), above).find(|sig| !seen.insert(sig.id)) {
            self.errors.push(Report::new(sig.span, format!("the sig `{}` is its own ancestor", sig.name)));
        }
        sorted
    }

    /// Links a sig to its parents, which must have been placed, and gives it its type.
    pub(super) fn place(&mut self, id: SigId) {
        let Sig { parent, span, .. } = *self.program.sig(id);
        self.program.parents_first.push(id);
        self.program.lattice.add(id, parent);
        if self.program.lattice.depth(id) == limits::NESTING {
            let message = format!("sigs extend each other deeper than the limit of {} levels", limits::NESTING);
            self.errors.push(Report::new(span, message));
        }
        if let Some(parent) = parent {
            self.program.sigs[parent.index()].children.push(id);
        }
        self.sig_types.resize(self.program.sigs.len(), Type::invalid());
        self.sig_types[id.index()] = match &self.program.sig(id).subset_of[..] {
            [] => Type::of(&[id]),
            parents => self.program.lattice.union(parents.iter().map(|parent| &self.sig_types[parent.index()])),
        };
        self.warn_about_mixed_variability(id);
    }

    fn warn_about_mixed_variability(&mut self, id: SigId) {
        let sig = self.program.sig(id);
        for parent in sig.supersets().map(|parent| self.program.sig(parent)).filter(|parent| !parent.is_builtin) {
            let (name, parent_name) = (&sig.name, &parent.name);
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
            self.warnings.push(Report::new(sig.span, message));
        }
    }

    fn record_exact_sigs(&mut self) {
        for &(id, span) in &self.modules.exact_sigs {
            let sig = self.program.sig(id);
            if sig.is_var {
                let message = format!("the var sig `{}` cannot be ordered or given an exact scope", sig.name);
                self.errors.push(Report::new(span, message));
            } else if sig.takes_scope() {
                self.program.exact_sigs.push(id);
            }
        }
    }

    pub(super) fn sig_type(&self, sig: SigId) -> Type {
        self.sig_types.get(sig.index()).cloned().unwrap_or_else(|| Type::of(&[SigId::NONE]))
    }

    pub(super) fn check_sig_facts(&mut self) {
        for declared in &self.modules.sigs {
            if let Some(fact) = self.modules.paragraph(declared).and_then(|paragraph| paragraph.fact.as_ref()) {
                let this = self.enter_sig(Context::new(declared.module), declared.id);
                let body = self.formula(fact);
                self.program.sig_facts.push(SigFact { sig: declared.id, this, body });
            }
        }
    }
}
