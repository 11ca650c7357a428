//! Literals, and the list of all clauses so far.

use std::num::NonZeroI32;
use std::ops::Not;

use fixedbitset::FixedBitSet;

/// A SAT variable or its negation, numbered as in DIMACS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lit(NonZeroI32);

impl Lit {
    pub(crate) fn to_dimacs(self) -> i32 {
        self.0.get()
    }

    /// The variable's number, counted from 0.
    pub(crate) fn variable(self) -> usize {
        self.0.unsigned_abs().get() as usize - 1
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0.is_positive()
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(-self.0)
    }
}

/// Every clause added, kept so that any back end can catch up on them.
#[derive(Default)]
pub(crate) struct Clauses {
    lits: Vec<Lit>,
    ends: Vec<usize>,
    variables: i32,
    optional: FixedBitSet,
}

impl Clauses {
    pub(crate) fn new_variable(&mut self) -> Lit {
        self.variables += 1;
        Lit(NonZeroI32::new(self.variables).expect("variables count from 1"))
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.lits.extend(clause);
        self.ends.push(self.lits.len());
    }

    /// Notes that the clauses from the `first` on only choose among solutions.
    pub(crate) fn mark_optional(&mut self, first: usize) {
        self.optional.grow(self.len());
        self.optional.insert_range(first..);
    }

    pub(crate) fn is_optional(&self, index: usize) -> bool {
        self.optional.contains(index)
    }

    pub(crate) fn has_optional(&self) -> bool {
        !self.optional.is_clear()
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables as usize
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, index: usize) -> &[Lit] {
        &self.lits[index.checked_sub(1).map_or(0, |last| self.ends[last])..self.ends[index]]
    }

    /// The clauses from the `first` on.
    pub(crate) fn starting_at(&self, first: usize) -> impl Iterator<Item = &[Lit]> {
        (first..self.len()).map(|index| self.get(index))
    }
}
