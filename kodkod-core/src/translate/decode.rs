//! Reading values back from an assignment to the inputs.

use std::rc::Rc;
use std::sync::Arc;

use kodkod_circuit::{Assignment, Bit, BlockId, Circuit, Values};
use rustc_hash::FxHashMap;

use super::Translator;
use super::leaves::{Leaf, Leaves};
use super::sets::Packing;
use crate::{Atom, Instance, Relation, TupleSet, Universe, Variable};

impl Translator {
    /// The trace of the current length that `assignment` encodes.
    pub(crate) fn decode(&self, assignment: &mut Assignment) -> Instance {
        let starts = self.lasso.loop_starts();
        let loop_start = starts.iter().position(|&is_start| assignment.value(&self.circuit, is_start)).unwrap_or(0);
        let mut instance = Instance::new(self.universe.clone(), self.bitwidth, starts.len(), loop_start);
        instance.integers = self.integers;
        for relation in self.leaves.relations() {
            let values = self
                .leaves_in_trace(relation)
                .iter()
                .map(|leaf| Arc::new(self.decoder().read(&self.circuit, leaf, assignment)));
            instance.values.insert(relation.clone(), values.collect());
        }
        instance.witnesses =
            self.skolems.iter().map(|skolem| (skolem.variable.clone(), skolem.relation.clone())).collect();
        instance
    }

    /// The relation that holds the first witness for `variable`.
    pub(crate) fn witness(&self, variable: &Variable) -> Option<&Relation> {
        self.skolems.iter().find(|skolem| skolem.variable == *variable).map(|skolem| &skolem.relation)
    }

    /// The undecided bits that tell apart two values of `relations`, or of the witnesses for `parameters`.
    pub(crate) fn distinguishing_bits<'a>(
        &'a self,
        relations: impl Iterator<Item = &'a Relation>,
        parameters: &[Variable],
    ) -> Vec<Bit> {
        let witnesses = self.skolems.iter().filter(|skolem| parameters.contains(&skolem.variable));
        let leaves = relations.chain(witnesses.map(|skolem| &skolem.relation)).flat_map(|r| self.leaves_in_trace(r));
        let loop_starts = self.lasso.loop_starts().iter().copied().skip(1);
        let mut bits: Vec<Bit> = leaves.flat_map(|leaf| leaf.bits()).chain(loop_starts).map(Bit::plain).collect();
        bits.retain(|bit| bit.constant().is_none());
        bits.sort_unstable();
        bits.dedup();
        bits
    }

    /// The circuit, and beside it the means to read values back while a search changes it.
    pub(crate) fn circuit_and_decoder(&mut self) -> (&mut Circuit, Decoder<'_>) {
        let Translator { circuit, universe, packing, leaves, block_variables, .. } = self;
        (circuit, Decoder { universe, packing: *packing, leaves, block_variables })
    }

    fn decoder(&self) -> Decoder<'_> {
        let Translator { universe, packing, leaves, block_variables, .. } = self;
        Decoder { universe, packing: *packing, leaves, block_variables }
    }

    /// What each bit of the trace means: a kind, the bit, and the words that say what it is about.
    pub(crate) fn legend(&self) -> Vec<(&'static str, Bit, Vec<String>)> {
        let starts = self.lasso.loop_starts().iter().enumerate();
        let mut legend: Vec<_> = starts.map(|(state, &bit)| ("loop", bit, vec![state.to_string()])).collect();
        for relation in self.leaves.relations() {
            for (state, leaf) in self.leaves_in_trace(relation).iter().enumerate() {
                let last = leaf.planes().len() - 1;
                for (index, plane) in leaf.planes().iter().enumerate() {
                    let kind = if index > 0 {
                        "digit"
                    } else if last > 0 {
                        "defined"
                    } else {
                        "tuple"
                    };
                    let weight = index.checked_sub(1).map(|place| if index == last { -1_i64 } else { 1 } << place);
                    let about = [relation.name().to_owned(), state.to_string()]
                        .into_iter()
                        .chain(weight.map(|w| w.to_string()));
                    let atoms =
                        |key| self.packing.unpack(key, plane.arity).map(|atom| self.universe.name(atom).to_owned());
                    legend
                        .extend(plane.cells().map(|(key, bit)| (kind, bit, about.clone().chain(atoms(key)).collect())));
                }
            }
        }
        legend
    }

    fn leaves_in_trace(&self, relation: &Relation) -> &[Rc<Leaf>] {
        let leaves = self.leaves.of(relation);
        &leaves[..leaves.len().min(self.lasso.length() as usize)]
    }
}

/// Reads tuples back from values for the inputs.
pub(crate) struct Decoder<'a> {
    universe: &'a Universe,
    packing: Packing,
    leaves: &'a Leaves,
    block_variables: &'a FxHashMap<BlockId, Vec<(Variable, Rc<Leaf>)>>,
}

impl Decoder<'_> {
    /// For display: the values of a quantifier's variables, or else of the undecided relations in the first state.
    pub(crate) fn describe(&self, circuit: &Circuit, values: Values) -> Vec<(String, TupleSet)> {
        let named: Vec<(&str, &Rc<Leaf>)> = match values.block.and_then(|block| self.block_variables.get(&block)) {
            Some(variables) => variables.iter().map(|(variable, leaf)| (variable.name(), leaf)).collect(),
            None => self.leaves.relations().filter_map(|r| Some((r.name(), self.leaves.of(r).first()?))).collect(),
        };
        let undecided = named.into_iter().filter(|(_, leaf)| leaf.bits().any(|bit| bit.constant().is_none()));
        undecided.map(|(name, leaf)| (name.to_owned(), self.read(circuit, leaf, values.assignment))).collect()
    }

    fn read(&self, circuit: &Circuit, leaf: &Leaf, assignment: &mut Assignment) -> TupleSet {
        let (rows, digits) = (&leaf.planes()[0], &leaf.planes()[1..]);
        let mut holds = |bit: Bit| assignment.value(circuit, bit);
        let mut atoms = Vec::new();
        for (key, bit) in rows.cells() {
            if !holds(bit) {
                continue;
            }
            atoms.extend(self.packing.unpack(key, rows.arity));
            if let Some((sign, digits)) = digits.split_last() {
                let sign = -i64::from(holds(sign.cell(key)));
                let value =
                    digits.iter().rev().fold(sign, |value, digit| 2 * value + i64::from(holds(digit.cell(key))));
                atoms.push(self.universe.int_atom(value).unwrap_or(Atom(0)));
            }
        }
        TupleSet::from_flat(rows.arity + usize::from(!digits.is_empty()), atoms)
    }
}
