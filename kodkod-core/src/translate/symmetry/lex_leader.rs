//! The lex-leader predicate: no swap of neighbours in a class makes the trace greater, read as a word of bits.

use kodkod_circuit::Bit;

use super::Symmetry;
use crate::model::Atom;
use crate::translate::encoder::Encoder;
use crate::translate::leaves::Leaves;
use crate::translate::sets::{Matrix, Packing};

impl Symmetry {
    /// `⋀ { word ≥ swap(word) | swap exchanges neighbours }`, for the word of a trace with that many `states`.
    pub(in crate::translate) fn lex_leader(&self, encoder: &mut Encoder, leaves: &Leaves, states: u32) -> Bit {
        if self.classes.is_empty() {
            return Bit::TRUE;
        }
        let mut swaps = Swaps::new(&self.classes, encoder.universe.len(), self.predicate_length);
        for state in 0..states as usize {
            for relation in &self.relations {
                let Some(leaf) = leaves.of(relation).get(state) else { continue };
                for plane in leaf.planes() {
                    swaps.read(plane, encoder.packing);
                }
            }
        }

        let circuit = &mut encoder.circuit;
        let mut demands = Vec::new();
        for (atom, pairs) in encoder.universe.atoms().zip(swaps.pairs) {
            let is_blocked = self.blocked_swaps.get(&atom).copied().unwrap_or(Bit::FALSE);
            let mut is_tied = !is_blocked;
            for (own, swapped) in pairs {
                let is_no_less = circuit.implies(swapped, own);
                demands.push(circuit.implies(is_tied, is_no_less));
                let is_no_greater = circuit.implies(own, swapped);
                is_tied = circuit.and(is_tied, is_no_greater);
            }
        }
        circuit.all(demands)
    }
}

/// The swap of each atom with the next of its class.
struct Swaps {
    /// By atom.
    next: Vec<Option<Atom>>,
    /// By atom, the bits that its swap exchanges, in order.
    pairs: Vec<Vec<(Bit, Bit)>>,
    max_pairs: usize,
}

impl Swaps {
    fn new(classes: &[Vec<Atom>], atoms: usize, max_pairs: usize) -> Swaps {
        let mut next = vec![None; atoms];
        for neighbours in classes.iter().flat_map(|class| class.windows(2)) {
            next[neighbours[0].index()] = Some(neighbours[1]);
        }
        Swaps { next, pairs: vec![Vec::new(); atoms], max_pairs }
    }

    /// A tuple that is ruled out has no cell and so no pair. While the words are tied its image is ruled out too.
    fn read(&mut self, matrix: &Matrix, packing: Packing) {
        for (key, own) in matrix.cells() {
            let tuple = packing.unpack(key, matrix.arity);
            for (column, atom) in tuple.clone().enumerate() {
                let Some(next) = self.next[atom.index()] else { continue };
                let pairs = &mut self.pairs[atom.index()];
                if pairs.len() >= self.max_pairs {
                    continue;
                }
                // Of a tuple and its image, only the earlier one is compared, and only once.
                if tuple.clone().take(column).any(|earlier| earlier == atom || earlier == next) {
                    continue;
                }
                let image = tuple.clone().map(|other| swap(other, atom, next));
                let swapped = matrix.cell(packing.pack(image));
                if own != swapped {
                    pairs.push((own, swapped));
                }
            }
        }
    }
}

fn swap(atom: Atom, one: Atom, other: Atom) -> Atom {
    if atom == one {
        other
    } else if atom == other {
        one
    } else {
        atom
    }
}
