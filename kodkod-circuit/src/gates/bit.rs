//! A reference to a gate, in one word.

use std::ops::Not;

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit(u32);

impl Bit {
    /// The constant false.
    pub const FALSE: Bit = Bit(0);
    /// The constant true.
    pub const TRUE: Bit = Bit(1);

    /// The value, if this is a constant.
    pub fn constant(self) -> Option<bool> {
        (self.gate() == 0).then_some(self == Bit::TRUE)
    }

    /// Whether this is the negation of its gate.
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The gate's own output.
    pub fn plain(self) -> Bit {
        Bit(self.0 & !1)
    }

    /// The negation if `negate` holds, else this.
    pub fn negated_if(self, negate: bool) -> Bit {
        Bit(self.0 ^ u32::from(negate))
    }

    /// The output of the gate at a position of the arena.
    pub(super) fn of_gate(position: u32) -> Bit {
        Bit(position << 1)
    }

    pub(super) fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl Not for Bit {
    type Output = Bit;

    fn not(self) -> Bit {
        Bit(self.0 ^ 1)
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Bit {
        Bit(u32::from(value))
    }
}
