//! Copying part of a circuit with some inputs replaced.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arena::Circuit;
use super::bit::Bit;
use super::counter::Counter;
use super::gate_map::GateMap;
use super::kind::Kind;

/// The gates between some inputs and some outputs, found once and copied as often as needed.
pub struct Cone {
    inputs: Vec<Bit>,
    outputs: Vec<Bit>,
    gates: Vec<Bit>,
}

impl Cone {
    /// The gates below `outputs` that depend on `inputs`, none of which a quantifier below `outputs` may bind.
    pub fn new(circuit: &Circuit, inputs: &[Bit], outputs: &[Bit]) -> Cone {
        let mut depends = GateMap::<bool>::default();
        for &input in inputs {
            depends[input] = true;
        }
        let oldest = inputs.iter().copied().min().unwrap_or(Bit::FALSE);
        let mut gates = if inputs.is_empty() { Vec::new() } else { circuit.gates_below(outputs, oldest) };
        gates.retain(|&gate| {
            let is_inside = circuit.operands(gate).iter().any(|&operand| depends[operand]);
            if is_inside {
                depends[gate] = true;
            }
            is_inside
        });
        Cone { inputs: inputs.to_vec(), outputs: outputs.to_vec(), gates }
    }

    /// The number of gates that a copy rebuilds.
    pub fn size(&self) -> usize {
        self.gates.len()
    }

    /// Whether `bit`, which is at or below the outputs, depends on the inputs.
    pub fn contains(&self, bit: Bit) -> bool {
        self.gates.binary_search(&bit.plain()).is_ok() || self.inputs.contains(&bit.plain())
    }

    /// The inputs that a copy replaces.
    pub fn inputs(&self) -> &[Bit] {
        &self.inputs
    }

    /// The outputs, with each input replaced by the bit at its position in `values`.
    pub fn copy(&self, circuit: &mut Circuit, values: &[Bit]) -> Vec<Bit> {
        let mut images = GateMap::<Option<Bit>>::default();
        let mut counters = FxHashMap::<Bit, Counter>::default();
        let image =
            |images: &GateMap<Option<Bit>>, bit: Bit| images[bit].map_or(bit, |to| to.negated_if(bit.is_negated()));
        for (&input, &value) in self.inputs.iter().zip(values) {
            images[input] = Some(value);
        }
        for &gate in &self.gates {
            let operands: SmallVec<[Bit; 16]> = circuit.operands(gate).iter().map(|&bit| image(&images, bit)).collect();
            images[gate] = Some(match (circuit.kind(gate), &operands[..]) {
                (Kind::Xor, &[a, b]) => circuit.xor(a, b),
                (Kind::IfElse, &[condition, then, otherwise]) => circuit.if_else(condition, then, otherwise),
                (Kind::Select, pairs) => circuit.select(pairs.as_chunks().0.iter().copied()),
                (Kind::ForAll(block), &[domain, body, ref hint @ ..]) => circuit.for_all(block, domain, body, hint),
                (Kind::AtLeast(threshold), &[tally]) => circuit.reaches(&counters[&tally], threshold.into()),
                (Kind::Tally(_), bits) => {
                    let terms: Vec<_> =
                        bits.iter().zip(circuit.tallied(gate)).map(|(&bit, old)| (bit, old.1)).collect();
                    counters.insert(gate, circuit.counter(terms));
                    gate
                }
                (_, conjuncts) => circuit.all(conjuncts.iter().copied()),
            });
        }
        self.outputs.iter().map(|&output| image(&images, output)).collect()
    }
}

impl Circuit {
    /// `outputs`, with each input of `replacements` replaced by the bit beside it.
    pub fn substitute(&mut self, outputs: &[Bit], replacements: &[(Bit, Bit)]) -> Vec<Bit> {
        let (inputs, values): (Vec<Bit>, Vec<Bit>) = replacements.iter().copied().unzip();
        Cone::new(self, &inputs, outputs).copy(self, &values)
    }

    /// The inputs below `outputs` that no quantifier there binds, in order.
    pub fn free_inputs(&self, outputs: &[Bit]) -> Vec<Bit> {
        let mut gates = self.gates_below(outputs, Bit::FALSE);
        let mut is_bound = GateMap::<bool>::default();
        for &gate in &gates {
            if let Kind::ForAll(block) = self.kind(gate) {
                self.block(block).inputs.iter().for_each(|&input| is_bound[input] = true);
            }
        }
        gates.retain(|&gate| self.kind(gate) == Kind::Input && !is_bound[gate]);
        gates
    }

    /// The number of gates at or below `outputs`.
    pub fn size_below(&self, outputs: &[Bit]) -> usize {
        self.gates_below(outputs, Bit::FALSE).len()
    }

    /// The gates at or below `outputs` that are no older than `oldest`, operands first.
    fn gates_below(&self, outputs: &[Bit], oldest: Bit) -> Vec<Bit> {
        let mut seen = GateMap::<bool>::default();
        let mut gates = Vec::new();
        let mut pending = outputs.to_vec();
        while let Some(bit) = pending.pop() {
            if bit >= oldest && !std::mem::replace(&mut seen[bit], true) {
                gates.push(bit.plain());
                pending.extend(self.operands(bit));
            }
        }
        gates.sort_unstable();
        gates
    }
}
