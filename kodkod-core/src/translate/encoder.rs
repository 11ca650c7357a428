//! The circuit that a problem is translated into, with what its atoms and numbers stand for.

use kodkod_circuit::{Bit, Calculator, Circuit, Integers, Number, Stop};
use rustc_hash::FxHashMap;

use super::sets::{Algebra, Key, Matrix, Packing, Set};
use crate::error::Error;
use crate::logic::{Op, Term};
use crate::model::{Atom, Problem, Universe};
use crate::options::{Optimisation, Options};

/// Makes gates for sets and numbers. It knows no relation, variable or state.
pub(super) struct Encoder {
    pub(super) circuit: Circuit,
    /// Bits that must hold and that the search has not been given yet.
    pub(super) facts: Vec<Bit>,
    pub(super) universe: Universe,
    pub(super) packing: Packing,
    pub(super) bitwidth: u32,
    pub(super) integers: Integers,
    pub(super) options: Options,
    built_ins: FxHashMap<Op, Set>,
    single_atoms: FxHashMap<Atom, Set>,
}

impl Encoder {
    pub(super) fn new(problem: &Problem, options: &Options, stop: Stop) -> Result<Encoder, Error> {
        if problem.bitwidth > 32 {
            return Err(Error::Limit(format!("a bitwidth of {} is over the limit of 32", problem.bitwidth)));
        }
        let universe = problem.bounds.universe().clone();
        let fits = |value: i64| i32::try_from(value).is_ok();
        if !universe.int_intervals().all(|(low, high)| fits(low) && fits(high)) {
            return Err(Error::Limit("an atom stands for an integer beyond the limit of 32 bits".to_owned()));
        }
        Ok(Encoder {
            circuit: Circuit::new(&options.for_circuit(), stop),
            facts: Vec::new(),
            packing: Packing::new(universe.len()),
            universe,
            bitwidth: problem.bitwidth,
            integers: problem.integers,
            options: options.clone(),
            built_ins: FxHashMap::default(),
            single_atoms: FxHashMap::default(),
        })
    }

    pub(super) fn sets(&mut self) -> Algebra<'_> {
        let is_lazy = self.options.uses(Optimisation::LazySets);
        Algebra { circuit: &mut self.circuit, packing: self.packing, is_lazy }
    }

    pub(super) fn numbers(&mut self) -> Calculator<'_> {
        let unary = self.options.uses(Optimisation::UnaryNumbers);
        Calculator { circuit: &mut self.circuit, bitwidth: self.bitwidth, integers: self.integers, unary }
    }

    /// Applies the operator of `term`, which takes nothing but sets, to `operands`.
    pub(super) fn apply(&mut self, term: &Term, operands: &[Set]) -> Result<Set, Error> {
        self.packing.check_arity(term.arity())?;
        let mut sets = self.sets();
        match (term.op(), operands) {
            (Op::Univ | Op::Iden | Op::Ints, _) => Ok(self.built_in(term.op())),
            (Op::Empty(_) | Op::Union, parts) => sets.union(term.arity(), parts.to_vec()),
            (Op::Listed(tuples), _) => Ok(sets.constant(tuples)),
            (Op::Intersection, [a, b]) => sets.intersection(a, b),
            (Op::Difference, [a, b]) => sets.difference(a, b),
            (Op::Override, [a, b]) => sets.overridden(a, b),
            (Op::Product, [a, b]) => sets.product(a, b),
            (Op::Join, [a, b]) => sets.join(a, b),
            (Op::Transpose, [set]) => sets.project(set, &[1, 0]),
            (Op::Project(columns), [set]) => sets.project(set, columns),
            (Op::Closure, [set]) => sets.closure(set),
            (op, _) => Err(Error::Internal(format!("{op:?} is not an operator on sets"))),
        }
    }

    /// `univ`, `iden` or the integers.
    pub(super) fn built_in(&mut self, op: &Op) -> Set {
        if let Some(known) = self.built_ins.get(op) {
            return known.clone();
        }
        let arity = if *op == Op::Iden { 2 } else { 1 };
        let is_member = |atom: &Atom| *op != Op::Ints || self.universe.int_value(*atom).is_some();
        let cell = |atom: Atom| (self.packing.pack(std::iter::repeat_n(atom, arity)), Bit::TRUE);
        let cells = self.universe.atoms().filter(is_member).map(cell);
        let set = Set::Cells(Matrix::new(self.packing, arity, cells).into());
        self.built_ins.insert(op.clone(), set.clone());
        set
    }

    pub(super) fn single_atom(&mut self, atom: Atom) -> Set {
        if let Some(known) = self.single_atoms.get(&atom) {
            return known.clone();
        }
        let set = self.sets().set(1, [(atom.0.into(), Bit::TRUE)]);
        self.single_atoms.insert(atom, set.clone());
        set
    }

    /// `{ a | a stands for number }`
    pub(super) fn atom_of(&mut self, number: &Number) -> Set {
        let mut atoms: Vec<(Atom, i64)> = self.universe.ints_within(number.interval()).collect();
        atoms.sort_unstable();
        let bits = self.numbers().equal_to_each(number, atoms.iter().map(|&(_, value)| value));
        let keys = atoms.iter().map(|(atom, _)| Key::from(atom.0));
        Set::Cells(Matrix::new(self.packing, 1, keys.zip(bits)).share(true))
    }

    /// `{ a | a stands for the weight of a binary digit that is set in number }`
    pub(super) fn bits_of(&mut self, number: &Number) -> Set {
        let digits = self.numbers().digits(number);
        let mut cells = Vec::new();
        for (place, &digit) in digits.iter().enumerate() {
            if let Some(atom) = self.universe.int_atom(digit_weight(place, digits.len())) {
                cells.push((atom.0.into(), digit));
            }
        }
        Set::Cells(self.sets().gather(1, cells).into())
    }

    /// The integer that the last atom of a tuple stands for.
    pub(super) fn last_int(&self, key: Key) -> Option<i64> {
        self.universe.int_value(Atom(self.packing.last(key) as u32))
    }

    /// The cells that end in an integer, with that integer.
    pub(super) fn int_cells(&self, matrix: &Matrix) -> Vec<(i64, Bit)> {
        matrix.cells().filter_map(|(key, bit)| Some((self.last_int(key)?, bit))).collect()
    }

    /// `∃ (value, bit) ∈ values: bit ∧ number = value`
    pub(super) fn is_among(&mut self, number: &Number, mut values: Vec<(i64, Bit)>) -> Bit {
        values.sort_unstable();
        let mut intervals = Vec::new();
        for run in values.chunk_by(|(value, bit), (next, next_bit)| value + 1 == *next && bit == next_bit) {
            let (low, bit) = run[0];
            let (high, _) = run[run.len() - 1];
            intervals.push((low, high, bit));
        }
        self.numbers().within(number, &intervals)
    }
}

/// In two's complement, the last of the `digits` counts negatively.
pub(super) fn digit_weight(place: usize, digits: usize) -> i64 {
    if place + 1 == digits { -1 << place } else { 1 << place }
}
