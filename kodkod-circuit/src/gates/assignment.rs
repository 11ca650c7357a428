//! Values for inputs, and the values of gates that follow from them.

use super::arena::Circuit;
use super::bit::Bit;
use super::gate_map::GateMap;
use super::kind::Kind;

/// A value for each input: false unless set.
#[derive(Clone, Debug, Default)]
pub struct Assignment {
    values: GateMap<Option<bool>>,
}

impl Assignment {
    /// Gives each input its value.
    pub fn new(values: impl IntoIterator<Item = (Bit, bool)>) -> Assignment {
        let mut assignment = Assignment::default();
        for (input, value) in values {
            assignment.values[input] = Some(value != input.is_negated());
        }
        assignment
    }

    /// The value of `bit`, which must have no quantifier below it.
    pub fn value(&mut self, circuit: &Circuit, bit: Bit) -> bool {
        if !self.is_settled(circuit, bit) {
            self.settle(circuit, bit);
        }
        self.known(bit)
    }

    /// The values of `bits`, as constants.
    pub fn constants(&mut self, circuit: &Circuit, bits: &[Bit]) -> Vec<Bit> {
        bits.iter().map(|&bit| Bit::from(self.value(circuit, bit))).collect()
    }

    fn is_settled(&self, circuit: &Circuit, bit: Bit) -> bool {
        self.values[bit].is_some() || matches!(circuit.kind(bit), Kind::Constant | Kind::Input)
    }

    fn known(&self, bit: Bit) -> bool {
        self.values[bit].unwrap_or(false) != bit.is_negated()
    }

    fn settle(&mut self, circuit: &Circuit, root: Bit) {
        let mut pending = vec![root];
        while let Some(&bit) = pending.last() {
            let waiting = pending.len();
            if self.values[bit].is_none() {
                pending.extend(circuit.operands(bit).iter().filter(|&&operand| !self.is_settled(circuit, operand)));
            }
            if pending.len() == waiting {
                self.values[bit] = self.values[bit].or_else(|| Some(self.compute(circuit, bit)));
                pending.pop();
            }
        }
    }

    fn compute(&self, circuit: &Circuit, gate: Bit) -> bool {
        match (circuit.kind(gate), circuit.operands(gate)) {
            (Kind::And, operands) => operands.iter().all(|&operand| self.known(operand)),
            (Kind::Xor, &[a, b]) => self.known(a) != self.known(b),
            (Kind::IfElse, &[condition, then, otherwise]) => {
                self.known(if self.known(condition) { then } else { otherwise })
            }
            (Kind::Select, pairs) => pairs.chunks(2).any(|pair| self.known(pair[0]) && self.known(pair[1])),
            (Kind::AtLeast(threshold), &[tally]) => {
                let holding = circuit.tallied(tally).filter(|&(bit, _)| self.known(bit));
                holding.map(|(_, weight)| weight).sum::<i64>() >= threshold.into()
            }
            _ => false,
        }
    }
}
