//! Symmetries that are broken by deciding tuples outright.

use crate::logic::{Op, Term};
use crate::translate::Translator;
use crate::translate::sets::Key;
use crate::translate::time::Time;
use crate::{Atom, Error, Relation};

impl Translator {
    /// If `formula` orders some atoms of one class, lets them be the first of the class, in the universe's order.
    pub(super) fn follow_total_order(&mut self, formula: &Term) -> Result<(), Error> {
        let (Op::TotalOrder, [_, next, set, first]) = (formula.op(), formula.args()) else { return Ok(()) };
        if formula.traits().higher_order {
            return Ok(());
        }
        let [next, set, first] =
            [next, set, first].map(|term| self.set(term, Time::FIRST).and_then(|set| self.sets().matrix(&set)));
        let (next, set, first) = (next?, set?, first?);
        if self.take_class(&set.keys).is_none() {
            return Ok(());
        }
        let links: Vec<Key> = set.keys.windows(2).map(|pair| self.packing.concat(pair[0], pair[1], 1)).collect();
        let is_whole = self.is_known_to_be_whole(formula.arg(2), set.len());
        for (&link, &is_ordered) in links.iter().zip(&set.bits[1..]) {
            let fact = self.circuit.iff(next.cell(link), if is_whole { true.into() } else { is_ordered });
            self.facts.push(fact);
        }
        self.facts.extend(next.cells().filter(|(key, _)| links.binary_search(key).is_err()).map(|(_, bit)| !bit));
        self.facts.extend(first.cells().map(|(key, bit)| bit.negated_if(key != set.keys[0])));
        Ok(())
    }

    fn is_known_to_be_whole(&self, set: &Term, size: usize) -> bool {
        self.conjuncts.iter().any(|conjunct| *conjunct.term.op() == Op::AtLeast(size) && conjunct.term.arg(0) == set)
    }

    /// If `formula` is [`Formula::acyclic`](crate::Formula::acyclic) on the atoms of one class, sorts them topologically.
    pub(super) fn follow_acyclic_relation(&mut self, formula: &Term) -> Result<(), Error> {
        let Some(relation) = acyclic_relation(formula) else { return Ok(()) };
        let edges = self.set(relation, Time::FIRST).and_then(|set| self.sets().matrix(&set))?;
        let mut atoms: Vec<Key> =
            edges.keys.iter().flat_map(|&key| <[Key; 2]>::from(self.packing.split(key, 1))).collect();
        atoms.sort_unstable();
        atoms.dedup();
        if self.take_class(&atoms).is_some() {
            let leads_back = |key: Key| matches!(self.packing.split(key, 1), (from, to) if to <= from);
            self.facts.extend(edges.cells().filter(|&(key, _)| leads_back(key)).map(|(_, bit)| !bit));
        }
        Ok(())
    }

    /// Withdraws from the lex-leader predicate the class that has just these atoms.
    fn take_class(&mut self, atoms: &[Key]) -> Option<Vec<Atom>> {
        let is_wanted = |class: &Vec<Atom>| class.iter().map(|atom| Key::from(atom.0)).eq(atoms.iter().copied());
        self.symmetry.classes.iter().position(is_wanted).map(|place| self.symmetry.classes.remove(place))
    }

    /// Single atoms lead the lex-leader's word, so the n-th that may lie in a class lies among its first n atoms.
    pub(super) fn confine_witnesses(&mut self, witnesses: &[Relation]) {
        for class in &self.symmetry.classes {
            let mut allowed = 1;
            for leaf in
                witnesses.iter().flat_map(|witness| self.leaves.of(witness)).filter(|leaf| leaf.as_coded().is_none())
            {
                let cell = |atom: &Atom| leaf.planes()[0].cell(atom.0.into());
                self.facts.extend(class.iter().skip(allowed).map(|atom| !cell(atom)));
                allowed += usize::from(cell(&class[0]).constant().is_none());
            }
        }
    }
}

fn acyclic_relation(formula: &Term) -> Option<&Term> {
    let loops = formula.as_negation().filter(|some| *some.op() == Op::AtLeast(1))?.arg(0);
    let (Op::Intersection, [paths, iden]) = (loops.op(), loops.args()) else { return None };
    let relation = (*paths.op() == Op::Closure && *iden.op() == Op::Iden).then(|| paths.arg(0))?;
    relation.as_relation().is_some_and(|relation| !relation.varies()).then_some(relation)
}
