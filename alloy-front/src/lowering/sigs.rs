//! Sigs: their relations and bounds, and the constraints of the hierarchy and the scopes.

use kodkod_core::{Expr, Formula, Relation, TupleSet};

use super::builder::{Outcome, ProblemBuilder};
use super::formulas::{disjoint, ever_in};
use super::given;
use super::relations::{Declared, Relations, new_relation};
use crate::diagnostic::Report;
use crate::given::TableTarget;
use crate::ids::SigId;
use crate::limits;
use crate::scopes::Scopes;
use crate::syntax::ast::SigMultiplicity;
use crate::types::{Program, Sig};

/// Declares all sigs. It lowers no term, so it comes before anything that does.
pub(super) fn declare<'a>(
    program: &'a Program,
    scopes: &'a Scopes,
    relations: &mut Relations<'a>,
    builder: &mut ProblemBuilder,
) -> Outcome<()> {
    SigLowerer { program, scopes, relations, builder, atoms_in_bounds: 0 }.declare_all()
}

struct SigLowerer<'s, 'a> {
    program: &'a Program,
    scopes: &'a Scopes,
    relations: &'s mut Relations<'a>,
    builder: &'s mut ProblemBuilder,
    /// The sizes of the sigs' upper bounds, added up.
    atoms_in_bounds: usize,
}

impl SigLowerer<'_, '_> {
    fn declare_all(&mut self) -> Outcome<()> {
        let program = self.program;
        let sigs = || program.parents_first.iter().map(|sig| program.sig(*sig));
        // Bounding in the written order keeps the relations in that order.
        for sig in sigs().filter(|sig| sig.takes_scope()) {
            if self.is_union_of_children(sig) {
                continue;
            }
            let extent = self.scopes.extent(sig.id);
            let relation = new_relation(&sig.name, 1, sig.is_var && !extent.is_constant());
            self.bound_sig(sig.id, relation, extent.lower_bound(), extent.upper_bound())?;
        }
        for sig in sigs().rev().filter(|sig| sig.takes_scope()) {
            if self.is_union_of_children(sig) {
                self.relations.sigs[sig.id.index()].value = self.relations.union_of_sigs(&sig.children);
            }
            self.constrain_children(sig);
            self.constrain_size(sig);
            self.constrain_listing(sig)?;
        }
        self.declare_builtin_sigs()?;
        for sig in sigs().filter(|sig| !sig.subset_of.is_empty()) {
            self.declare_subset_sig(sig)?;
        }
        Ok(())
    }

    /// An abstract sig needs a relation of its own only to stay fixed while its children are chosen or change.
    fn is_union_of_children(&self, sig: &Sig) -> bool {
        let follows_children = sig.is_var || sig.children.iter().all(|child| !self.program.sig(*child).is_var);
        let is_open = !self.scopes.extent(sig.id).is_constant() && self.scopes.extent(sig.id).listing.is_none();
        sig.is_abstract && !sig.children.is_empty() && follows_children && is_open
    }

    fn bound_sig(&mut self, sig: SigId, relation: Relation, lower: TupleSet, upper: TupleSet) -> Outcome<()> {
        self.atoms_in_bounds += upper.len();
        if self.atoms_in_bounds > limits::SIG_BOUNDS {
            let message = format!("the sigs together range over more atoms than the limit of {}", limits::SIG_BOUNDS);
            return Err(Report::new(self.builder.command, message));
        }
        self.builder.change_bounds(|bounds| bounds.bound(&relation, lower, upper))?;
        self.relations.sigs[sig.index()] = Declared { value: relation.expr(), relation: Some(relation) };
        Ok(())
    }

    /// Children lie in their parent and share no atom. The bounds see to that for those with a fixed value.
    fn constrain_children(&mut self, sig: &Sig) {
        let is_open = |child: &&SigId| !self.scopes.extent(**child).is_constant();
        let open: Vec<SigId> = sig.children.iter().filter(is_open).copied().collect();
        let whole = self.relations.sig(sig.id);
        let extent = self.scopes.extent(sig.id);
        if !self.is_union_of_children(sig) {
            if !open.is_empty() && !extent.is_constant() {
                self.builder.require_always(self.relations.union_of_sigs(&open).subset_of(&whole), sig.span);
            }
            if sig.is_abstract && !sig.children.is_empty() && !extent.shared.is_empty() {
                self.builder.require_always(whole.subset_of(&self.relations.union_of_sigs(&sig.children)), sig.span);
            }
        }
        // An atom never moves between children, nor between a child and the rest of the parent.
        let mut parts: Vec<Expr> = open.iter().map(|child| self.atoms_of_trace(*child)).collect();
        if !sig.is_abstract && open.iter().any(|child| self.program.sig(*child).is_var) {
            parts.push(ever_in(&whole.difference(&self.relations.union_of_sigs(&open))));
        }
        if parts.len() > 1 {
            self.builder.require(disjoint(&parts), sig.span);
        }
    }

    fn constrain_size(&mut self, sig: &Sig) {
        let extent = self.scopes.extent(sig.id);
        self.constrain_multiplicity(sig, extent.least(), extent.most());
        // As in Alloy, a `var one` sig may pass through more atoms than its scope.
        if extent.most() > extent.limit && sig.multiplicity != Some(SigMultiplicity::One) {
            self.builder.require(self.atoms_of_trace(sig.id).at_most(extent.limit), self.builder.command);
        }
    }

    /// States the sig's multiplicity, unless a size from `least` to `most` always meets it.
    fn constrain_multiplicity(&mut self, sig: &Sig, least: usize, most: usize) {
        let atoms = self.relations.sig(sig.id);
        let formula = match sig.multiplicity {
            Some(SigMultiplicity::One) if least < 1 || most > 1 => atoms.one(),
            Some(SigMultiplicity::Lone) if most > 1 => atoms.lone(),
            Some(SigMultiplicity::Some) if least < 1 => atoms.some(),
            _ => return,
        };
        self.builder.require_always(formula, sig.span);
    }

    /// States what the bounds of a sig with a pool leave unsaid.
    fn constrain_listing(&mut self, sig: &Sig) -> Outcome<()> {
        let Some(listing) = &self.scopes.extent(sig.id).listing else { return Ok(()) };
        let atoms = self.relations.sig(sig.id);
        if listing.least > self.scopes.extent(sig.id).least() {
            self.builder.require_always(atoms.at_least(listing.least), self.builder.command);
        }
        if !listing.is_loose {
            return Ok(());
        }
        for residents in listing.residents.chunk_by(|a, b| a.origin == b.origin) {
            let members = TupleSet::from_atoms(residents.iter().map(|resident| resident.atom));
            let members = self.builder.constant("members", members)?;
            let origin = residents[0].origin;
            let mut holds = members.subset_of(&atoms);
            // Which unnamed atoms a sig takes is a free choice, but it must not stand in for the hierarchy.
            if origin == sig.span || origin == self.builder.command {
                holds = self.siblings_are_disjoint(sig).implies(&holds);
            }
            self.builder.require_always(holds, origin);
        }
        if let Some(list) = listing.closed_by {
            let allowed = self.builder.constant("members", listing.upper.clone())?;
            self.builder.require_always(atoms.subset_of(&allowed), list);
        }
        Ok(())
    }

    /// No sig from `sig` upwards shares an atom with a sibling.
    fn siblings_are_disjoint(&self, sig: &Sig) -> Formula {
        Formula::all_of(self.program.lineage(sig.id).skip(1).map(|parent| {
            let children: Vec<Expr> =
                self.program.sig(parent).children.iter().map(|child| self.relations.sig(*child)).collect();
            disjoint(&children)
        }))
    }

    /// The atoms that a sig holds in some state.
    fn atoms_of_trace(&self, sig: SigId) -> Expr {
        if self.program.sig(sig).is_var { ever_in(&self.relations.sig(sig)) } else { self.relations.sig(sig) }
    }

    fn declare_builtin_sigs(&mut self) -> Outcome<()> {
        self.relations.sigs[SigId::INT.index()].value = Expr::ints();
        for sig in [SigId::SEQ_INT, SigId::STRING] {
            let atoms = self.relations.upper_bound(sig);
            self.bound_sig(sig, Relation::new(&self.program.sig(sig).name, 1), atoms.clone(), atoms)?;
        }
        let top_level = &self.program.sig(SigId::UNIV).children;
        self.relations.sigs[SigId::UNIV.index()].value = self.relations.union_of_sigs(top_level);
        Ok(())
    }

    fn declare_subset_sig(&mut self, sig: &Sig) -> Outcome<()> {
        let relation = new_relation(&sig.name, 1, sig.is_var);
        let upper;
        if let Some(members) = self.scopes.integers.members(sig.id) {
            upper = self.scopes.layout.numbers(members);
            self.bound_sig(sig.id, relation, upper.clone(), upper.clone())?;
        } else {
            let atoms_of_parents =
                sig.subset_of.iter().flat_map(|parent| self.relations.upper_bound(*parent).atoms().to_vec());
            upper = TupleSet::from_atoms(atoms_of_parents);
            let parents = self.relations.union_of_sigs(&sig.subset_of);
            if sig.is_exact {
                self.relations.sigs[sig.id.index()].value = parents;
            } else {
                self.bound_sig(sig.id, relation.clone(), TupleSet::empty(1), upper.clone())?;
                given::narrow_bounds(self.scopes, self.builder, TableTarget::Sig(sig.id), &relation, &parents)?;
                self.builder.require_always(self.relations.sig(sig.id).subset_of(&parents), sig.span);
            }
        }
        self.constrain_multiplicity(sig, 0, upper.len());
        self.relations.subset_bounds.insert(sig.id, upper);
        Ok(())
    }
}
