//! Gate constructors. Each folds constants and orders its operands, so that equal gates get one bit.

use smallvec::SmallVec;

use super::arena::Circuit;
use super::bit::Bit;
use super::kind::{BlockId, Kind};

type Bits = SmallVec<[Bit; 16]>;

impl Circuit {
    /// Both hold.
    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        let (a, b) = (a.min(b), a.max(b));
        if a == Bit::FALSE || a == !b {
            Bit::FALSE
        } else if a == Bit::TRUE || a == b {
            b
        } else {
            self.absorb(a, b).unwrap_or_else(|| self.intern(Kind::And, &[a, b]))
        }
    }

    /// `a ∧ b`, where `b` is a gate that has `a` or its negation as an operand.
    fn absorb(&self, a: Bit, b: Bit) -> Option<Bit> {
        if !self.rewrites || self.kind(b) != Kind::And {
            return None;
        }
        let operands = self.operands(b);
        let place = operands.binary_search_by_key(&a.plain(), |operand| operand.plain()).ok()?;
        match (b.is_negated(), operands[place] == a) {
            (false, true) => Some(b),
            (false, false) => Some(Bit::FALSE),
            (true, false) => Some(a),
            (true, true) => None,
        }
    }

    /// Either holds.
    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    /// `b` holds if `a` does.
    pub fn implies(&mut self, a: Bit, b: Bit) -> Bit {
        self.or(!a, b)
    }

    /// All hold.
    pub fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut operands = Bits::new();
        for bit in bits {
            match bit {
                Bit::FALSE => return Bit::FALSE,
                Bit::TRUE => {}
                _ => operands.push(bit),
            }
        }
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => Bit::TRUE,
            [only] => only,
            [a, b] => self.and(a, b),
            _ if operands.windows(2).any(|pair| pair[0] == !pair[1]) => Bit::FALSE,
            _ => self.intern(Kind::And, &operands),
        }
    }

    /// One holds, at least.
    pub fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        !self.all(bits.into_iter().map(|bit| !bit))
    }

    /// Just one holds.
    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        let negate = a.is_negated() != b.is_negated();
        let (a, b) = (a.plain().min(b.plain()), a.plain().max(b.plain()));
        let plain = if a == b {
            Bit::FALSE
        } else if a == Bit::FALSE {
            b
        } else {
            self.intern(Kind::Xor, &[a, b])
        };
        plain.negated_if(negate)
    }

    /// Both hold or neither does.
    pub fn iff(&mut self, a: Bit, b: Bit) -> Bit {
        !self.xor(a, b)
    }

    /// `then` if `condition` holds, else `otherwise`.
    pub fn if_else(&mut self, condition: Bit, then: Bit, otherwise: Bit) -> Bit {
        if condition.is_negated() {
            return self.if_else(!condition, otherwise, then);
        }
        let known =
            |bit: Bit, value: Bit| if bit.plain() == condition { value.negated_if(bit.is_negated()) } else { bit };
        match (known(then, Bit::TRUE), known(otherwise, Bit::FALSE)) {
            _ if condition == Bit::FALSE || then == otherwise => otherwise,
            (Bit::TRUE, otherwise) => self.or(condition, otherwise),
            (Bit::FALSE, otherwise) => self.and(!condition, otherwise),
            (then, Bit::TRUE) => self.or(!condition, then),
            (then, Bit::FALSE) => self.and(condition, then),
            (then, otherwise) if then == !otherwise => self.xor(condition, otherwise),
            (then, otherwise) => {
                let negate = then.is_negated();
                self.intern(Kind::IfElse, &[condition, then.plain(), otherwise.negated_if(negate)]).negated_if(negate)
            }
        }
    }

    /// Both bits of some pair hold.
    pub fn any_pair(&mut self, pairs: impl IntoIterator<Item = [Bit; 2]>) -> Bit {
        let both: Bits = pairs.into_iter().map(|[a, b]| self.and(a, b)).collect();
        self.any(both)
    }

    /// As [`Circuit::any_pair`], where the first bits exclude each other. That needs no variable for each pair.
    pub fn select(&mut self, pairs: impl IntoIterator<Item = [Bit; 2]>) -> Bit {
        let mut pairs: SmallVec<[[Bit; 2]; 16]> =
            pairs.into_iter().filter(|pair| !pair.contains(&Bit::FALSE)).collect();
        pairs.sort_unstable();
        match pairs[..] {
            [[Bit::TRUE, value], ..] => value,
            [] | [_] => self.any_pair(pairs),
            _ if pairs.iter().all(|pair| pair[1] == Bit::TRUE) => self.any_pair(pairs),
            _ => self.intern(Kind::Select, pairs.as_flattened()),
        }
    }

    /// `body` holds for all values of the block's inputs that meet `domain`. For `counterparts`, see [`Kind::ForAll`].
    pub fn for_all(&mut self, block: BlockId, domain: Bit, body: Bit, counterparts: &[Bit]) -> Bit {
        let matrix = self.implies(domain, body);
        if matrix.constant().is_some() || self.block(block).inputs.is_empty() {
            return matrix;
        }
        // A constant hint is of no use, and would keep equal quantifiers apart.
        let is_useful = counterparts.iter().any(|bit| bit.constant().is_none());
        self.intern(Kind::ForAll(block), &[&[domain, body][..], if is_useful { counterparts } else { &[] }].concat())
    }

    /// An equivalent bit whose gate is simpler: `And` for `Xor`, `IfElse` and `Select`, and an adder for `AtLeast`.
    pub fn unfold(&mut self, bit: Bit) -> Bit {
        let operands = Bits::from(self.operands(bit));
        let plain = match (self.kind(bit), &operands[..]) {
            (Kind::Xor, &[a, b]) => self.any_pair([[a, !b], [!a, b]]),
            (Kind::IfElse, &[condition, then, otherwise]) => {
                self.any_pair([[condition, then], [!condition, otherwise]])
            }
            (Kind::Select, pairs) => self.any_pair(pairs.as_chunks().0.iter().copied()),
            (Kind::AtLeast(threshold), &[tally]) => self.reaches_in_binary(tally, threshold),
            _ => bit.plain(),
        };
        plain.negated_if(bit.is_negated())
    }
}
