//! The kinds of gate, and the inputs that a quantifier binds.

use std::ops::Range;

use super::bit::Bit;

/// What a gate computes from its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The gate of the two constants.
    Constant,
    /// An unknown.
    Input,
    /// All operands hold.
    And,
    /// Just one of the two operands holds.
    Xor,
    /// The second operand if the first holds, else the third.
    IfElse,
    /// Both bits of some pair of operands hold. Wherever the gate matters, at most one pair's first bit does.
    Select,
    /// Not a bit: the weighted sum of the operands, for `AtLeast` gates to share. Holds the index of the weights.
    Tally(u32),
    /// The operand, a tally, reaches this threshold.
    AtLeast(u32),
    /// For all values of the block's inputs, the first operand (the domain) implies the second (the body).
    ///
    /// Further operands, if any, mean nothing and are a hint: for each input, its counterpart in the outer value
    /// that the quantifier compares its own with.
    ForAll(BlockId),
}

/// Names a [`Block`] of a circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockId(pub(super) u32);

/// The inputs that one quantifier binds: a quantifier block, as in QBF.
#[derive(Debug, Default)]
pub struct Block {
    /// The bound inputs.
    pub inputs: Vec<Bit>,
    /// A partition of `inputs` into the parts that encode one value each.
    pub groups: Vec<InputGroup>,
}

/// Consecutive inputs of a block that together encode one value.
#[derive(Clone, Debug)]
pub struct InputGroup {
    /// The positions in the block.
    pub places: Range<usize>,
    /// Whether the quantifier's domain lets only one of them hold.
    pub one_hot: bool,
}
