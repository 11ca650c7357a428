//! Expressions as sets.

use kodkod_circuit::Bit;

use super::sets::{Key, Set, check_size};
use super::time::Time;
use super::{Binding, Translator};
use crate::logic::{Op, Term};
use crate::{Atom, Error};

/// Allocating a set takes about as long as this much work, however few gates it has.
const WORK_PER_SET: usize = 16;

impl Translator {
    pub(super) fn set(&mut self, term: &Term, time: Time) -> Result<Set, Error> {
        self.cached(term, time, |caches| &mut caches.sets, Self::new_set)
    }

    fn new_set(&mut self, term: &Term, time: Time) -> Result<Set, Error> {
        self.circuit.spend(WORK_PER_SET)?;
        match (term.op(), term.args()) {
            (Op::Relation(relation), _) => {
                let leaf = self.leaf(relation, time.state)?;
                self.cells_of(&leaf)
            }
            (Op::Variable(variable), _) => match self.binding(variable).clone() {
                Binding::Atom(atom) => Ok(self.single_atom(atom)),
                Binding::Subset(_, leaf) => self.cells_of(&leaf),
            },
            (Op::Comprehension(_), _) => {
                self.packing.check_arity(term.arity())?;
                let mut cells = Vec::new();
                self.comprehend(term, 0, (0, Bit::TRUE), time, &mut cells)?;
                Ok(self.sets().set(term.arity(), cells))
            }
            (Op::AtomOf, [number]) => self.atom_of(number, time),
            (Op::BitsOf, [number]) => self.bits_of(number, time),
            (Op::IfElse, _) => self.branch(term, time, Self::set, |this, test, a, b| this.sets().if_else(test, a, b)),
            (Op::Next, [operand]) => {
                self.next(operand, time, Self::set, |this, test, a, b| this.sets().if_else(test, a, b))
            }
            (Op::Incumbent | Op::AsIntegers, [operand]) => self.set(operand, time),
            (_, [a, b]) => {
                let operands = [self.set(a, time)?, self.set(b, time)?];
                self.apply(term, &operands)
            }
            (_, operands) => {
                let operands = operands.iter().map(|operand| self.set(operand, time)).collect::<Result<Vec<_>, _>>()?;
                self.apply(term, &operands)
            }
        }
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
        if let Some(known) = self.caches.constants.get(op) {
            return known.clone();
        }
        let (universe, packing, arity) = (self.universe.clone(), self.packing, if *op == Op::Iden { 2 } else { 1 });
        let atoms = universe.atoms().filter(|&atom| *op != Op::Ints || universe.int_value(atom).is_some());
        let set = self.sets().set(arity, atoms.map(|atom| (packing.pack(std::iter::repeat_n(atom, arity)), Bit::TRUE)));
        self.caches.constants.insert(op.clone(), set.clone());
        set
    }

    pub(super) fn single_atom(&mut self, atom: Atom) -> Set {
        if let Some(known) = self.caches.atoms.get(&atom) {
            return known.clone();
        }
        let set = self.sets().set(1, [(atom.0.into(), Bit::TRUE)]);
        self.caches.atoms.insert(atom, set.clone());
        set
    }

    /// Appends the cells that extend `prefix`, which has an atom for each of the first `column` variables.
    fn comprehend(
        &mut self,
        term: &Term,
        column: usize,
        prefix: (Key, Bit),
        time: Time,
        cells: &mut Vec<(Key, Bit)>,
    ) -> Result<(), Error> {
        if column == term.op().binds().len() {
            let condition = self.formula(term.arg(column), time)?;
            if condition != Bit::FALSE {
                cells.push((prefix.0, self.circuit.and(prefix.1, condition)));
            }
            return check_size(cells.len());
        }
        self.for_each_atom(term, column, time, |this, atom, is_in| {
            let longer = (this.packing.concat(prefix.0, atom.0.into(), 1), this.circuit.and(prefix.1, is_in));
            this.comprehend(term, column + 1, longer, time, cells).map(|()| true)
        })
    }
}
