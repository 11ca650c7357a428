//! Symmetries that are broken by deciding tuples outright.

use kodkod_circuit::Bit;
use rustc_hash::FxHashMap;

use super::Symmetry;
use crate::error::Error;
use crate::logic::{Expr, Op, Term};
use crate::model::{Atom, Bounds, TupleSet};
use crate::prepare::{Conjunct, Skolem};
use crate::translate::ground::Grounder;
use crate::translate::lasso::Time;
use crate::translate::leaves::Leaves;
use crate::translate::sets::{Algebra, Key, Set};
use crate::translate::tighten::FixedValues;

impl Symmetry {
    /// Values in the universe's order, for the relations of each total order on just the atoms of one class.
    pub(in crate::translate) fn fix_total_orders(&mut self, bounds: &Bounds, conjuncts: &[Conjunct]) -> FixedValues {
        let mut fixed = FixedValues::default();
        for formula in self.usable_formulas(conjuncts) {
            fixed.extend(self.follow_total_order(formula, bounds).unwrap_or_default());
        }
        fixed
    }

    /// Breaks what else can be broken without a predicate.
    pub(in crate::translate) fn break_directly(
        &mut self,
        grounder: &mut Grounder,
        conjuncts: &[Conjunct],
        skolems: &[Skolem],
    ) -> Result<(), Error> {
        if !self.breaks_directly {
            return Ok(());
        }
        for formula in self.usable_formulas(conjuncts) {
            if let Some(acyclic) = Acyclic::stated_by(formula) {
                self.follow_acyclic_relation(grounder, &acyclic)?;
            }
        }
        // A refinement loop, as in synthesis, is slowed by having to find the one leader among the topological orders.
        if conjuncts.iter().any(|conjunct| conjunct.term.traits().higher_order) {
            self.classes.retain(|class| !self.blocked_swaps.contains_key(&class[0]));
        }
        grounder.encoder.facts.extend(self.confine_witnesses(grounder.leaves, skolems));
        Ok(())
    }

    /// The conjuncts that direct symmetry breaking may go by.
    fn usable_formulas<'a>(&self, conjuncts: &'a [Conjunct]) -> Vec<&'a Term> {
        if self.classes.is_empty() || !self.breaks_directly {
            return Vec::new();
        }
        let terms = conjuncts.iter().map(|conjunct| &conjunct.term);
        terms.filter(|term| !term.traits().is_temporal() && !term.traits().higher_order).collect()
    }

    fn follow_total_order(&mut self, formula: &Term, bounds: &Bounds) -> Option<FixedValues> {
        let (Op::TotalOrder, [_, next, set, first]) = (formula.op(), formula.args()) else { return None };
        let next = next.as_relation()?;
        let first = first.as_relation()?;
        let set = bounds.get(set.as_relation()?).filter(|set| set.is_exact())?;
        let atoms = set.lower.atoms();
        let place = self.classes.binary_search_by(|class| class[..].cmp(atoms)).ok()?;
        self.classes.remove(place);
        let mut fixed = FixedValues::default();
        fixed.insert(next.clone(), TupleSet::from_flat(2, atoms.windows(2).flatten().copied().collect()));
        fixed.insert(first.clone(), TupleSet::from_atoms([atoms[0]]));
        Some(fixed)
    }

    /// Puts the members of each class in topological order.
    ///
    /// That can be done for all classes at once, and swapping neighbours of which neither reaches the other keeps the
    /// order. So the lex-leader predicate goes on to choose among the orders, by those swaps alone.
    fn follow_acyclic_relation(&mut self, grounder: &mut Grounder, acyclic: &Acyclic) -> Result<(), Error> {
        let paths = grounder.set(acyclic.closure, Time::FIRST)?;
        let members = grounder.set(&acyclic.members, Time::FIRST)?;
        for class in self.classes_with_edges(grounder, acyclic.closure.arg(0))? {
            let mut sets = grounder.encoder.sets();
            let mut leads = |from: Atom, to: Atom| leads_between_members(&mut sets, &paths, &members, from, to);
            if self.is_in_topological_order(&class) || leads(class[0], class[1]) == Bit::FALSE {
                continue;
            }
            for neighbours in class.windows(2) {
                self.blocked_swaps.insert(neighbours[0], leads(neighbours[0], neighbours[1]));
            }
            let mut no_way_back = Vec::new();
            for (place, &later) in class.iter().enumerate() {
                no_way_back.extend(class[..place].iter().map(|&earlier| !leads(later, earlier)));
            }
            grounder.encoder.facts.extend(no_way_back);
        }
        Ok(())
    }

    fn is_in_topological_order(&self, class: &[Atom]) -> bool {
        self.blocked_swaps.contains_key(&class[0])
    }

    /// The classes whose first atom may start a tuple of `edges`.
    fn classes_with_edges(&self, grounder: &mut Grounder, edges: &Term) -> Result<Vec<Vec<Atom>>, Error> {
        let edges = grounder.matrix(edges, Time::FIRST)?;
        let mut classes = Vec::new();
        for (source, _) in edges.rows(grounder.encoder.packing, 1) {
            if let Ok(place) = self.classes.binary_search_by_key(&source, |class| class[0].0.into()) {
                classes.push(self.classes[place].clone());
            }
        }
        Ok(classes)
    }

    /// Single atoms lead the lex-leader's word, so the n-th that may lie in a class lies among its first n atoms.
    /// Returns the facts that say so.
    fn confine_witnesses(&self, leaves: &Leaves, skolems: &[Skolem]) -> Vec<Bit> {
        // For each atom, the position of its class, and its rank there.
        let mut places = FxHashMap::<Key, (usize, usize)>::default();
        for (class, atoms) in self.classes.iter().enumerate() {
            if !self.is_in_topological_order(atoms) {
                places.extend(atoms.iter().enumerate().map(|(rank, atom)| (atom.0.into(), (class, rank))));
            }
        }
        // For each class, how many witnesses so far may or may not be its first atom.
        let mut earlier_witnesses = vec![0; self.classes.len()];
        let mut facts = Vec::new();
        let witnesses = skolems.iter().filter(|skolem| skolem.is_atom);
        for leaf in witnesses.flat_map(|skolem| leaves.of(&skolem.relation)) {
            if leaf.as_coded().is_some() {
                continue;
            }
            // The first atom of a class comes last, so that this witness is not counted against itself.
            for (key, bit) in leaf.planes()[0].cells().rev() {
                let Some(&(class, rank)) = places.get(&key) else { continue };
                if rank > earlier_witnesses[class] {
                    facts.push(!bit);
                }
                if rank == 0 && bit != Bit::TRUE {
                    earlier_witnesses[class] += 1;
                }
            }
        }
        facts
    }
}

/// `paths[from, to] ∧ members[from] ∧ members[to]`
fn leads_between_members(sets: &mut Algebra, paths: &Set, members: &Set, from: Atom, to: Atom) -> Bit {
    let starts_inside = sets.cell(members, from.0.into());
    let ends_inside = sets.cell(members, to.0.into());
    let has_path = sets.cell(paths, sets.packing.pack([from, to]));
    sets.circuit.all([has_path, starts_inside, ends_inside])
}

/// A constraint that keeps the `members` off the cycles of a relation.
struct Acyclic<'a> {
    /// The closure of that relation.
    closure: &'a Term,
    members: Term,
}

impl<'a> Acyclic<'a> {
    fn stated_by(formula: &'a Term) -> Option<Self> {
        Acyclic::atom_by_atom(formula).or_else(|| Acyclic::without_loops(formula))
    }

    /// `all x: S | x not in x.^r`, or the same with `^r.x`.
    fn atom_by_atom(formula: &'a Term) -> Option<Self> {
        let (Op::All(variable), [members, domain, body]) = (formula.op(), formula.args()) else { return None };
        let inclusion = body.as_negation()?;
        let (Op::Subset, [atom, reached]) = (inclusion.op(), inclusion.args()) else { return None };
        let (Op::Join, [a, b]) = (reached.op(), reached.args()) else { return None };
        let (closure, start) = closure_and_other(a, b)?;
        let is_acyclic = domain.is_true() && atom.is_variable(variable) && start.is_variable(variable);
        is_acyclic.then(|| Acyclic { closure, members: members.clone() })
    }

    /// `no ^r & iden`, with `iden` perhaps confined to `S -> S`.
    fn without_loops(formula: &'a Term) -> Option<Self> {
        let some = formula.as_negation()?;
        let (Op::AtLeast(1), [loops]) = (some.op(), some.args()) else { return None };
        let (Op::Intersection, [a, b]) = (loops.op(), loops.args()) else { return None };
        let (closure, identity) = closure_and_other(a, b)?;
        match (identity.op(), identity.args()) {
            (Op::Iden, _) => Some(Acyclic { closure, members: Expr::univ().0 }),
            (Op::Intersection, [iden, square]) if *iden.op() == Op::Iden && *square.op() == Op::Product => {
                (square.arg(0) == square.arg(1)).then(|| Acyclic { closure, members: square.arg(0).clone() })
            }
            _ => None,
        }
    }
}

/// The first of two terms that is a closure without free variables, and the other one.
fn closure_and_other<'a>(a: &'a Term, b: &'a Term) -> Option<(&'a Term, &'a Term)> {
    let is_closure = |term: &Term| *term.op() == Op::Closure && term.free().is_empty();
    [(a, b), (b, a)].into_iter().find(|(first, _)| is_closure(first))
}
