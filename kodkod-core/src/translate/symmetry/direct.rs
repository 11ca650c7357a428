//! Symmetries that are broken by deciding tuples outright.

use kodkod_circuit::Bit;
use rustc_hash::FxHashMap;

use crate::logic::{Op, Term};
use crate::translate::Translator;
use crate::translate::sets::Key;
use crate::translate::time::Time;
use crate::{Atom, Bounds, Error, Expr, Relation, TupleSet};

impl Translator {
    /// If `formula` orders just the atoms of one class, the values that its relations have in the universe's order.
    pub(super) fn follow_total_order(&mut self, formula: &Term, bounds: &Bounds) -> Option<[(Relation, TupleSet); 2]> {
        let (Op::TotalOrder, [_, next, set, first]) = (formula.op(), formula.args()) else { return None };
        let (next, first) = (next.as_relation()?, first.as_relation()?);
        let atoms = bounds.get(set.as_relation()?).filter(|set| set.is_exact())?.lower.atoms();
        let place = self.symmetry.classes.binary_search_by(|class| class[..].cmp(atoms)).ok()?;
        self.symmetry.classes.remove(place);
        let links = TupleSet::from_flat(2, atoms.windows(2).flatten().copied().collect());
        Some([(next.clone(), links), (first.clone(), TupleSet::from_atoms([atoms[0]]))])
    }

    /// If `formula` keeps some atoms off the cycles of a relation, puts those of each class in topological order.
    ///
    /// That can be done for all classes at once, and swapping neighbours of which neither reaches the other keeps the
    /// order. So the lex-leader predicate goes on to choose among the orders, by those swaps alone.
    pub(super) fn follow_acyclic_relation(&mut self, formula: &Term) -> Result<(), Error> {
        let Some((closure, members)) = acyclic_closure(formula) else { return Ok(()) };
        let (paths, members) = (self.set(closure, Time::FIRST)?, self.set(&members, Time::FIRST)?);
        for class in self.classes_with_edges(closure.arg(0))? {
            let (packing, is_ordered) = (self.packing, self.symmetry.blocked_swaps.contains_key(&class[0]));
            let mut leads = |from: Atom, to: Atom| {
                let ends = [from, to].map(|atom| self.sets().cell(&members, atom.0.into()));
                let path = self.sets().cell(&paths, packing.pack([from, to]));
                self.circuit.all([path, ends[0], ends[1]])
            };
            if is_ordered || leads(class[0], class[1]) == Bit::FALSE {
                continue;
            }
            let forward: Vec<_> = class.windows(2).map(|pair| (pair[0], leads(pair[0], pair[1]))).collect();
            let pairs = class
                .iter()
                .enumerate()
                .flat_map(|(place, &later)| class[..place].iter().map(move |&earlier| [earlier, later]));
            let backward: Vec<Bit> = pairs.map(|pair| leads(pair[1], pair[0])).collect();
            self.symmetry.blocked_swaps.extend(forward);
            self.facts.extend(backward.into_iter().map(|bit| !bit));
        }
        Ok(())
    }

    /// The classes whose first atom may start a tuple of `edges`.
    fn classes_with_edges(&mut self, edges: &Term) -> Result<Vec<Vec<Atom>>, Error> {
        let edges = self.set(edges, Time::FIRST).and_then(|edges| self.sets().matrix(&edges))?;
        let classes = &self.symmetry.classes;
        let led_by = |(source, _)| classes.binary_search_by_key(&source, |class| class[0].0.into()).ok();
        Ok(edges.rows(self.packing, 1).filter_map(led_by).map(|place| classes[place].clone()).collect())
    }

    /// Single atoms lead the lex-leader's word, so the n-th that may lie in a class lies among its first n atoms.
    pub(super) fn confine_witnesses(&mut self) {
        let classes = self.symmetry.classes.iter().filter(|class| !self.symmetry.blocked_swaps.contains_key(&class[0]));
        let places: FxHashMap<Key, (Atom, usize)> = classes
            .flat_map(|class| class.iter().enumerate().map(|(rank, atom)| (atom.0.into(), (class[0], rank))))
            .collect();
        // For the first atom of each class, how many witnesses so far may or may not be that atom.
        let mut earlier = FxHashMap::<Atom, usize>::default();
        let witnesses = self.skolems.iter().filter(|skolem| skolem.is_atom);
        for leaf in
            witnesses.flat_map(|skolem| self.leaves.of(&skolem.relation)).filter(|leaf| leaf.as_coded().is_none())
        {
            // The first atom of a class comes last, so that this witness is not counted against itself.
            for (key, bit) in leaf.planes()[0].cells().rev() {
                let Some(&(first, rank)) = places.get(&key) else { continue };
                let earlier = earlier.entry(first).or_default();
                self.facts.extend((rank > *earlier).then_some(!bit));
                *earlier += usize::from(rank == 0 && bit != Bit::TRUE);
            }
        }
    }
}

/// `^r` and `S`, for `no ^r & iden`, with `iden` perhaps confined to `S -> S`, or for `all x: S | x not in x.^r`.
fn acyclic_closure(formula: &Term) -> Option<(&Term, Term)> {
    let is_closure = |term: &Term| *term.op() == Op::Closure && term.free().is_empty();
    if let (Op::All(variable), [members, domain, body]) = (formula.op(), formula.args()) {
        let is_own = |term: &Term| matches!(term.op(), Op::Variable(own) if own == variable);
        let inclusion = body.as_negation().filter(|inclusion| *inclusion.op() == Op::Subset && domain.is_true())?;
        let (Op::Join, [a, b]) = (inclusion.arg(1).op(), inclusion.arg(1).args()) else { return None };
        let closure = [(a, b), (b, a)].into_iter().find(|(own, other)| is_own(own) && is_closure(other))?.1;
        return is_own(inclusion.arg(0)).then(|| (closure, members.clone()));
    }
    let loops = formula.as_negation().filter(|some| *some.op() == Op::AtLeast(1))?.arg(0);
    let (Op::Intersection, [a, b]) = (loops.op(), loops.args()) else { return None };
    let (closure, identity) = [(a, b), (b, a)].into_iter().find(|(closure, _)| is_closure(closure))?;
    match (identity.op(), identity.args()) {
        (Op::Iden, _) => Some((closure, Expr::univ().0)),
        (Op::Intersection, [iden, square]) if *iden.op() == Op::Iden && *square.op() == Op::Product => {
            (square.arg(0) == square.arg(1)).then(|| (closure, square.arg(0).clone()))
        }
        _ => None,
    }
}
