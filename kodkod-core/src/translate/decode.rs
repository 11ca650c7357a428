//! Reading values back from an assignment to the inputs.

use std::rc::Rc;
use std::sync::Arc;

use kodkod_circuit::{Assignment, Bit, Circuit, Values};

use super::encoder::{Encoder, digit_weight};
use super::lasso::Lasso;
use super::leaf::Leaf;
use super::leaves::Leaves;
use super::sets::{Matrix, Packing};
use crate::logic::{Relation, Variable};
use crate::model::{Atom, Instance, TupleSet, Universe};
use crate::prepare::Skolem;

/// Reads traces of the current length.
pub(crate) struct Decoder<'a> {
    encoder: &'a Encoder,
    leaves: &'a Leaves,
    lasso: &'a Lasso,
    skolems: &'a [Skolem],
}

/// What one bit of a trace means.
pub(crate) struct LegendEntry {
    pub(crate) kind: &'static str,
    pub(crate) bit: Bit,
    /// What it is about.
    pub(crate) words: Vec<String>,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(encoder: &'a Encoder, leaves: &'a Leaves, lasso: &'a Lasso, skolems: &'a [Skolem]) -> Self {
        Decoder { encoder, leaves, lasso, skolems }
    }

    /// The trace that `assignment` encodes.
    pub(crate) fn instance(&self, assignment: &mut Assignment) -> Instance {
        let Encoder { circuit, universe, packing, bitwidth, integers, .. } = self.encoder;
        let starts = self.lasso.loop_starts();
        let loop_start = starts.iter().position(|&is_start| assignment.value(circuit, is_start)).unwrap_or(0);
        let mut instance = Instance::new(universe.clone(), *bitwidth, starts.len(), loop_start);
        instance.integers = *integers;
        for relation in self.leaves.relations() {
            let mut values = Vec::new();
            for leaf in self.leaves_in_trace(relation) {
                values.push(Arc::new(read(leaf, universe, *packing, |bit| assignment.value(circuit, bit))));
            }
            instance.values.insert(relation.clone(), values);
        }
        for skolem in self.skolems {
            instance.witnesses.push((skolem.variable.clone(), skolem.relation.clone()));
        }
        instance
    }

    /// The relation that holds the first witness for `variable`.
    pub(crate) fn witness(&self, variable: &Variable) -> Option<&'a Relation> {
        let skolem = self.skolems.iter().find(|skolem| skolem.variable == *variable)?;
        Some(&skolem.relation)
    }

    /// The undecided bits that tell apart two values of `relations`, or of the witnesses for `parameters`.
    pub(crate) fn distinguishing_bits(
        &self,
        relations: impl Iterator<Item = &'a Relation>,
        parameters: &[Variable],
    ) -> Vec<Bit> {
        let witnesses = self.skolems.iter().filter(|skolem| parameters.contains(&skolem.variable));
        let mut bits = Vec::new();
        for relation in relations.chain(witnesses.map(|skolem| &skolem.relation)) {
            for leaf in self.leaves_in_trace(relation) {
                bits.extend(leaf.bits().map(Bit::plain));
            }
        }
        // The trace loops to the first state just if it loops to no other.
        bits.extend(self.lasso.loop_starts().iter().skip(1).map(|bit| bit.plain()));
        bits.retain(|bit| bit.constant().is_none());
        bits.sort_unstable();
        bits.dedup();
        bits
    }

    /// What each bit of the trace means, as [`Dimacs::write`](crate::solve::Dimacs::write) describes it.
    pub(crate) fn legend(&self) -> Vec<LegendEntry> {
        let mut legend = Vec::new();
        for (state, &bit) in self.lasso.loop_starts().iter().enumerate() {
            legend.push(LegendEntry { kind: "loop", bit, words: vec![state.to_string()] });
        }
        for relation in self.leaves.relations() {
            for (state, leaf) in self.leaves_in_trace(relation).iter().enumerate() {
                let subject = [relation.name().to_owned(), state.to_string()];
                let Some(coded) = leaf.as_coded() else {
                    self.explain_cells("tuple", &subject, &leaf.planes()[0], &mut legend);
                    continue;
                };
                self.explain_cells("defined", &subject, coded.domain(), &mut legend);
                for (place, digit) in coded.digits().iter().enumerate() {
                    let mut subject = subject.to_vec();
                    subject.push(digit_weight(place, coded.digits().len()).to_string());
                    self.explain_cells("digit", &subject, digit, &mut legend);
                }
            }
        }
        legend
    }

    fn explain_cells(&self, kind: &'static str, subject: &[String], matrix: &Matrix, legend: &mut Vec<LegendEntry>) {
        for (key, bit) in matrix.cells() {
            let atoms = self.encoder.packing.unpack(key, matrix.arity);
            let mut words = subject.to_vec();
            words.extend(atoms.map(|atom| self.encoder.universe.name(atom).to_owned()));
            legend.push(LegendEntry { kind, bit, words });
        }
    }

    fn leaves_in_trace(&self, relation: &Relation) -> &'a [Rc<Leaf>] {
        let leaves = self.leaves.of(relation);
        &leaves[..leaves.len().min(self.lasso.length() as usize)]
    }
}

/// Reads the candidates and counterexamples of a search that goes in rounds. It leaves the circuit to that search.
pub(crate) struct RoundDecoder<'a> {
    universe: &'a Universe,
    packing: Packing,
    leaves: &'a Leaves,
}

impl<'a> RoundDecoder<'a> {
    pub(super) fn new(universe: &'a Universe, packing: Packing, leaves: &'a Leaves) -> Self {
        RoundDecoder { universe, packing, leaves }
    }

    /// For display: the values of a quantifier's variables, or else of the undecided relations in the first state.
    pub(crate) fn describe(&self, circuit: &Circuit, values: Values) -> Vec<(String, TupleSet)> {
        let mut described = Vec::new();
        let mut describe = |name: &str, leaf: &Leaf| {
            if leaf.bits().any(|bit| bit.constant().is_none()) {
                let value = read(leaf, self.universe, self.packing, |bit| values.assignment.value(circuit, bit));
                described.push((name.to_owned(), value));
            }
        };
        if let Some(variables) = values.block.and_then(|block| self.leaves.of_quantifier(block)) {
            for bound in variables {
                describe(bound.variable.name(), &bound.leaf);
            }
        } else {
            for relation in self.leaves.relations() {
                if let Some(first) = self.leaves.of(relation).first() {
                    describe(relation.name(), first);
                }
            }
        }
        described
    }
}

/// The value of `leaf`, if `holds` tells the value of each bit.
fn read(leaf: &Leaf, universe: &Universe, packing: Packing, mut holds: impl FnMut(Bit) -> bool) -> TupleSet {
    let rows = &leaf.planes()[0];
    let digits = &leaf.planes()[1..];
    let is_coded = !digits.is_empty();
    let mut atoms = Vec::new();
    for (key, bit) in rows.cells() {
        if !holds(bit) {
            continue;
        }
        atoms.extend(packing.unpack(key, rows.arity));
        if is_coded {
            let set_places = (0..digits.len()).filter(|&place| holds(digits[place].cell(key)));
            let value = set_places.map(|place| digit_weight(place, digits.len())).sum();
            // The facts rule out a value without an atom.
            atoms.push(universe.int_atom(value).unwrap_or(Atom(0)));
        }
    }
    TupleSet::from_flat(rows.arity + usize::from(is_coded), atoms)
}
