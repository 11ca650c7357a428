//! The first-order problem that candidates come from.
//!
//! Each universal quantifier is replaced by a guard: a new input that, when true, promises that the quantifier holds.
//! Guards occur only positively, so every real solution solves the abstraction, and a solution of the abstraction is
//! real if the promises that it relies on are kept.

use kodkod_core::internal::{Assignment, Bit, Circuit, with_stack};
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
        let (relaxed, has_universals) = match &shape {
            Proc::Fol(bit) => (*bit, false),
            Proc::Or(choices) => {
                let relaxed = self.relax_each(circuit, choices);
                (circuit.any(relaxed), choices.iter().any(|&choice| self.has_universals(choice)))
            }
            Proc::Ea { first_order, universals, nested } => {
                let mut relaxed = self.relax_each(circuit, nested);
                relaxed.extend(universals.iter().map(|&universal| self.guard(circuit, universal)));
                let has_universals = !universals.is_empty() || nested.iter().any(|&part| self.has_universals(part));
                (circuit.all(relaxed.into_iter().chain(first_order.iter().copied())), has_universals)
            }
        };
        self.parts.insert(formula, Part { shape, relaxed, has_universals });
        relaxed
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

    /// The universals that must hold for `formulas` to be true of `candidate`, given that their relaxations are.
    /// Without a candidate, those that must hold whichever choices are made.
    pub(crate) fn relied_on(
        &self,
        circuit: &Circuit,
        formulas: &[Bit],
        mut candidate: Option<&mut Assignment>,
    ) -> Vec<Bit> {
        let (mut pending, mut seen, mut needed) = (formulas.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(formula) = pending.pop() {
            match self
                .parts
                .get(&formula)
                .filter(|part| part.has_universals && seen.insert(formula))
                .map(|part| &part.shape)
            {
                Some(Proc::Ea { universals, nested, .. }) => {
                    needed.extend(universals);
                    pending.extend(nested);
                }
                Some(Proc::Or(choices)) => {
                    let relaxed = |choice: Bit| self.parts.get(&choice).map_or(choice, |part| part.relaxed);
                    let is_made =
                        |choice: &Bit| candidate.as_mut().is_some_and(|values| values.value(circuit, relaxed(*choice)));
                    pending.extend(
                        choices.iter().copied().filter(is_made).min_by_key(|&choice| self.has_universals(choice)),
                    );
                }
                Some(Proc::Fol(_)) | None => {}
            }
        }
        needed.sort_unstable();
        needed.dedup();
        needed
    }
}
