//! The binary operators on numbers, which terms name and circuits compute.

use crate::Error;

/// The most bits of an exact number. A product's gates grow with the square of this.
const MAX_EXACT_BITS: u64 = 4096;

/// What becomes of a number that the bitwidth cannot hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Integers {
    /// It wraps around, as in Alloy.
    #[default]
    Wrap,
    /// It stays what it is in mathematics. Without an atom it is empty as a set.
    ///
    /// A shift multiplies or divides by a power of two and rounds down. Its count may be negative.
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Plus,
    Minus,
    Times,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRightZeros,
    ShiftRightSign,
}

impl Arithmetic {
    pub(crate) fn is_shift(self) -> bool {
        matches!(self, Arithmetic::ShiftLeft | Arithmetic::ShiftRightZeros | Arithmetic::ShiftRightSign)
    }
}

/// Refuses an exact number of too many `bits`.
pub(crate) fn check_width(bits: u64) -> Result<(), Error> {
    if bits <= MAX_EXACT_BITS {
        return Ok(());
    }
    Err(Error::Limit(format!("a number may need more than the limit of {MAX_EXACT_BITS} bits")))
}
