//! The binary operators on numbers, which terms name and circuits compute.

use crate::error::Error;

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

/// A binary operator on numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// The sum.
    Plus,
    /// The difference.
    Minus,
    /// The product.
    Times,
    /// The quotient, rounded toward zero. Dividing by zero gives minus the sign of the dividend.
    Divide,
    /// The remainder, with the sign of the dividend. Dividing by zero leaves the dividend.
    Remainder,
    /// The bits set in both.
    BitAnd,
    /// The bits set in either.
    BitOr,
    /// The bits set in just one.
    BitXor,
    /// Shifts left. Where integers wrap, each shift reads only the low ⌈log₂ bitwidth⌉ bits of its count.
    ShiftLeft,
    /// Shifts right, filling with zeros.
    ShiftRightZeros,
    /// Shifts right, copying the sign.
    ShiftRightSign,
}

impl Arithmetic {
    /// Whether this is one of the three shifts.
    pub fn is_shift(self) -> bool {
        matches!(self, Arithmetic::ShiftLeft | Arithmetic::ShiftRightZeros | Arithmetic::ShiftRightSign)
    }
}

/// Refuses an exact number of too many `bits`.
pub fn check_width(bits: u64) -> Result<(), Error> {
    if bits <= MAX_EXACT_BITS {
        return Ok(());
    }
    Err(Error::Limit(format!("a number may need more than the limit of {MAX_EXACT_BITS} bits")))
}
