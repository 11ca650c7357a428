//! Sigs: their relations and bounds, and the constraints of the hierarchy and the scopes.

use kodkod_core::{Decl, Expr, Relation, TupleSet, Variable};

use super::terms::Value;
use super::{Declared, Lowerer, Outcome, disjoint, new_relation};
use crate::diagnostic::Report;
use crate::given::Target;
use crate::ids::{SigId, VariableId};
use crate::limits;
use crate::scopes::Extent;
use crate::syntax::ast::SigMultiplicity;
use crate::types::Sig;

impl<'a> Lowerer<'a> {
    pub(super) fn declare_sigs(&mut self) -> Outcome<()> {
        let program = self.program;
        let sigs = || program.parents_first.iter().map(|sig| program.sig(*sig));
        // Bounding in the written order keeps the relations in that order.
        for sig in sigs().filter(|sig| sig.takes_scope() && !self.is_union_of_children(sig)).collect::<Vec<_>>() {
            let extent = self.extent(sig.id);
            let relation = new_relation(&sig.name, 1, sig.is_var && !extent.is_constant());
            self.bound_sig(sig.id, relation, extent.lower_bound(), extent.upper_bound())?;
        }
        for sig in sigs().rev().filter(|sig| sig.takes_scope()) {
            if self.is_union_of_children(sig) {
                self.sigs[sig.id.index()].value = self.union_of_sigs(&sig.children);
            }
            self.constrain_children(sig);
            self.constrain_size(sig);
            self.constrain_listing(sig)?;
        }
        self.declare_builtin_sigs()?;
        sigs().filter(|sig| !sig.subset_of.is_empty()).try_for_each(|sig| self.declare_subset_sig(sig))
    }

    pub(super) fn extent(&self, sig: SigId) -> &'a Extent {
        &self.scopes.layout.extents[sig.index()]
    }

    pub(super) fn sig(&self, sig: SigId) -> Expr {
        self.sigs.get(sig.index()).map_or_else(|| Expr::none(1), |declared| declared.value.clone())
    }

    fn union_of_sigs(&self, sigs: &[SigId]) -> Expr {
        if sigs.is_empty() { Expr::none(1) } else { Expr::union_of(sigs.iter().map(|sig| self.sig(*sig))) }
    }

    /// An abstract sig needs a relation of its own only to stay fixed while its children are chosen or change.
    fn is_union_of_children(&self, sig: &Sig) -> bool {
        let follows_children = sig.is_var || sig.children.iter().all(|child| !self.program.sig(*child).is_var);
        let is_open = !self.extent(sig.id).is_constant() && self.extent(sig.id).listing.is_none();
        sig.is_abstract && !sig.children.is_empty() && follows_children && is_open
    }

    fn bound_sig(&mut self, sig: SigId, relation: Relation, lower: TupleSet, upper: TupleSet) -> Outcome<()> {
        self.atoms_in_bounds += upper.len();
        if self.atoms_in_bounds > limits::SIG_BOUNDS {
            let message = format!("the sigs together range over more atoms than the limit of {}", limits::SIG_BOUNDS);
            return Err(Report::new(self.command, message));
        }
        let bounded = self.problem.bounds.bound(&relation, lower, upper);
        self.sigs[sig.index()] = Declared { value: relation.expr(), relation: Some(relation) };
        self.accepted(bounded)
    }

    /// Children lie in their parent and share no atom. The bounds see to that for those with a fixed value.
    fn constrain_children(&mut self, sig: &Sig) {
        let is_open = |child: &&SigId| !self.extent(**child).is_constant();
        let open: Vec<SigId> = sig.children.iter().filter(is_open).copied().collect();
        let (whole, extent) = (self.sig(sig.id), self.extent(sig.id));
        if !self.is_union_of_children(sig) {
            if !open.is_empty() && !extent.is_constant() {
                self.require_always(self.union_of_sigs(&open).subset_of(&whole), sig.span);
            }
            if sig.is_abstract && !sig.children.is_empty() && !extent.shared.is_empty() {
                self.require_always(whole.subset_of(&self.union_of_sigs(&sig.children)), sig.span);
            }
        }
        // An atom never moves between children, nor between a child and the rest of the parent.
        let mut parts: Vec<Expr> = open.iter().map(|child| self.atoms_of_trace(*child)).collect();
        if !sig.is_abstract && open.iter().any(|child| self.program.sig(*child).is_var) {
            parts.push(ever_in(&whole.difference(&self.union_of_sigs(&open))));
        }
        if parts.len() > 1 {
            self.require(disjoint(&parts), sig.span);
        }
    }

    fn constrain_size(&mut self, sig: &Sig) {
        let extent @ Extent { limit, .. } = self.extent(sig.id);
        self.constrain_multiplicity(sig, extent.least(), extent.most());
        // As in Alloy, a `var one` sig may pass through more atoms than its scope.
        if extent.most() > *limit && sig.multiplicity != Some(SigMultiplicity::One) {
            self.require(self.atoms_of_trace(sig.id).at_most(*limit), self.command);
        }
    }

    /// States the sig's multiplicity, unless a size from `least` to `most` always meets it.
    fn constrain_multiplicity(&mut self, sig: &Sig, least: usize, most: usize) {
        let atoms = self.sig(sig.id);
        let formula = match sig.multiplicity {
            Some(SigMultiplicity::One) if least < 1 || most > 1 => atoms.one(),
            Some(SigMultiplicity::Lone) if most > 1 => atoms.lone(),
            Some(SigMultiplicity::Some) if least < 1 => atoms.some(),
            _ => return,
        };
        self.require_always(formula, sig.span);
    }

    fn atoms_of_trace(&self, sig: SigId) -> Expr {
        if self.program.sig(sig).is_var { ever_in(&self.sig(sig)) } else { self.sig(sig) }
    }

    fn declare_builtin_sigs(&mut self) -> Outcome<()> {
        self.sigs[SigId::INT.index()].value = Expr::ints();
        for sig in [SigId::SEQ_INT, SigId::STRING] {
            let atoms = self.upper_bound(sig);
            self.bound_sig(sig, Relation::new(&self.program.sig(sig).name, 1), atoms.clone(), atoms)?;
        }
        self.sigs[SigId::UNIV.index()].value = self.union_of_sigs(&self.program.sig(SigId::UNIV).children);
        Ok(())
    }

    /// All that a column of this type can hold. For `Int`, that includes numbers that only a subset sig has.
    pub(super) fn column(&self, sig: SigId) -> Expr {
        let subsets = self.scopes.integers.subsets.iter().map(|(subset, _)| *subset).filter(|_| sig == SigId::INT);
        self.union_of_sigs(&subsets.chain([sig]).collect::<Vec<_>>())
    }

    fn declare_subset_sig(&mut self, sig: &Sig) -> Outcome<()> {
        let relation = new_relation(&sig.name, 1, sig.is_var);
        let upper;
        if let Some(members) = self.scopes.integers.members(sig.id) {
            upper = self.scopes.layout.numbers(members);
            self.bound_sig(sig.id, relation, upper.clone(), upper.clone())?;
        } else {
            upper = TupleSet::from_atoms(
                sig.subset_of.iter().flat_map(|parent| self.upper_bound(*parent).atoms().to_vec()),
            );
            let parents = self.union_of_sigs(&sig.subset_of);
            if sig.is_exact {
                self.sigs[sig.id.index()].value = parents;
            } else {
                self.bound_sig(sig.id, relation.clone(), TupleSet::empty(1), upper.clone())?;
                self.bound_as_given(Target::Sig(sig.id), &relation, &parents)?;
                self.require_always(self.sig(sig.id).subset_of(&parents), sig.span);
            }
        }
        self.constrain_multiplicity(sig, 0, upper.len());
        self.subset_bounds.insert(sig.id, upper);
        Ok(())
    }

    pub(super) fn upper_bound(&self, sig: SigId) -> TupleSet {
        let layout = &self.scopes.layout;
        match sig {
            SigId::UNIV => TupleSet::from_atoms(layout.universe.atoms()),
            SigId::INT => layout.numbers(&self.scopes.integers.atoms),
            SigId::SEQ_INT => layout.numbers(self.scopes.integers.atoms.range(0..self.scopes.sequence_length as i32)),
            SigId::STRING => TupleSet::from_atoms(layout.strings.values().copied()),
            _ => self.subset_bounds.get(&sig).cloned().unwrap_or_else(|| self.extent(sig).upper_bound()),
        }
    }

    /// Binds `this` to the atom of a singleton, or else to a variable, whose declaration is returned.
    pub(super) fn bind_this(&mut self, sig: SigId, this: VariableId) -> Option<Decl> {
        let atoms = self.sig(sig);
        if self.program.sig(sig).is_singleton() {
            self.variables.insert(this, Value::Relation(atoms));
            return None;
        }
        let variable = Variable::new("this", 1);
        self.variables.insert(this, Value::Relation(variable.expr()));
        let is_integers = self.holds_only_integers(sig);
        Some(Decl::one(&variable, &self.quantified_range(atoms, is_integers)))
    }
}

/// The atoms that are in `set` in some state.
pub(super) fn ever_in(set: &Expr) -> Expr {
    let atom = Variable::new("atom", 1);
    Expr::comprehension([Decl::one(&atom, &Expr::univ())], &atom.expr().subset_of(set).eventually())
}
