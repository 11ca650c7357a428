//! The first-order problem that candidates come from.
//!
//! Each universal quantifier is replaced by a guard: a new input that, when true, promises that the quantifier holds.
//! Guards occur only positively, so every real solution solves the abstraction, and a solution of the abstraction is
//! real if the promises that it relies on are kept.

use kodkod_circuit::{Bit, Circuit, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::proc::Proc;

#[derive(Default)]
pub(crate) struct Abstraction {
    parts: FxHashMap<Bit, Part>,
    guards: FxHashMap<Bit, Bit>,
}

struct Part {
    shape: Proc,
    relaxed: Bit,
    has_universals: bool,
}

impl Abstraction {
    /// A first-order bit that can be made true wherever `formula` is.
    pub(crate) fn relax(&mut self, circuit: &mut Circuit, formula: Bit) -> Bit {
        if !circuit.is_quantified(formula) {
            return formula;
        }
        if let Some(part) = self.parts.get(&formula) {
            return part.relaxed;
        }
        let shape = Proc::of(circuit, formula);
        let relaxed = self.relax_shape(circuit, &shape);
        let has_universals = match &shape {
            Proc::Fol(_) => false,
            Proc::Or(choices) => choices.iter().any(|&choice| self.has_universals(choice)),
            Proc::Ea { universals, nested, .. } => {
                !universals.is_empty() || nested.iter().any(|&part| self.has_universals(part))
            }
        };
        self.parts.insert(formula, Part { shape, relaxed, has_universals });
        relaxed
    }

    fn relax_shape(&mut self, circuit: &mut Circuit, shape: &Proc) -> Bit {
        match shape {
            Proc::Fol(bit) => *bit,
            Proc::Or(choices) => {
                let relaxed = self.relax_each(circuit, choices);
                circuit.any(relaxed)
            }
            Proc::Ea { first_order, universals, nested } => {
                let mut relaxed = self.relax_each(circuit, nested);
                relaxed.extend(universals.iter().map(|&universal| self.guard(circuit, universal)));
                relaxed.extend(first_order);
                circuit.all(relaxed)
            }
        }
    }

    pub(crate) fn relax_each(&mut self, circuit: &mut Circuit, formulas: &[Bit]) -> Vec<Bit> {
        // Gates nest more deeply than terms, since traces and counts are chains of them.
        with_stack(0, || formulas.iter().map(|&formula| self.relax(circuit, formula)).collect())
    }

    pub(crate) fn guard(&mut self, circuit: &mut Circuit, universal: Bit) -> Bit {
        *self.guards.entry(universal).or_insert_with(|| circuit.input())
    }

    /// Whether relaxing `formula`, which has been done, lost anything.
    pub(crate) fn has_universals(&self, formula: Bit) -> bool {
        self.parts.get(&formula).is_some_and(|part| part.has_universals)
    }

    /// The universals that must hold for `formulas` to be true, given that their relaxations are. Of a disjunction,
    /// this takes one choice whose relaxation `is_made`, and one without universals if it can.
    pub(crate) fn relied_on(&self, formulas: &[Bit], mut is_made: impl FnMut(Bit) -> bool) -> Vec<Bit> {
        let mut pending = formulas.to_vec();
        let mut seen = FxHashSet::default();
        let mut needed = Vec::new();
        while let Some(formula) = pending.pop() {
            if !self.has_universals(formula) || !seen.insert(formula) {
                continue;
            }
            match &self.parts[&formula].shape {
                Proc::Ea { universals, nested, .. } => {
                    needed.extend(universals);
                    pending.extend(nested);
                }
                Proc::Or(choices) => {
                    let made = choices.iter().copied().filter(|&choice| is_made(self.relaxed(choice)));
                    pending.extend(made.min_by_key(|&choice| self.has_universals(choice)));
                }
                Proc::Fol(_) => {}
            }
        }
        needed.sort_unstable();
        needed.dedup();
        needed
    }

    /// What relaxing `formula`, which has been done, gave.
    fn relaxed(&self, formula: Bit) -> Bit {
        self.parts.get(&formula).map_or(formula, |part| part.relaxed)
    }
}
