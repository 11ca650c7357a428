//! Expressions as sets.

use std::ops::ControlFlow;
use std::rc::Rc;

use kodkod_circuit::Bit;

use super::{BoundValue, Grounder};
use crate::error::Error;
use crate::logic::{Op, Term};
use crate::translate::encoder::Encoder;
use crate::translate::lasso::Time;
use crate::translate::sets::{Key, Matrix, Set, check_size};

/// Allocating a set takes about as long as this much work, however few gates it has.
const WORK_PER_SET: usize = 16;

/// The first atoms of a tuple of a comprehension.
#[derive(Clone, Copy)]
struct PartialTuple {
    key: Key,
    columns: usize,
    /// Each atom is in the bound of its variable.
    is_in_bounds: Bit,
}

impl Grounder<'_> {
    pub(in crate::translate) fn set(&mut self, term: &Term, time: Time) -> Result<Set, Error> {
        self.cached(term, time, |caches| &mut caches.sets, Self::new_set)
    }

    /// All the cells of `term`.
    pub(in crate::translate) fn matrix(&mut self, term: &Term, time: Time) -> Result<Rc<Matrix>, Error> {
        let set = self.set(term, time)?;
        self.encoder.sets().matrix(&set)
    }

    fn new_set(&mut self, term: &Term, time: Time) -> Result<Set, Error> {
        self.encoder.circuit.spend(WORK_PER_SET)?;
        match (term.op(), term.args()) {
            (Op::Relation(relation), _) => {
                let leaf = self.leaves.in_state(self.encoder, relation, time.state)?;
                leaf.as_set(self.encoder)
            }
            (Op::Variable(variable), _) => match self.value_of(variable).clone() {
                BoundValue::Atom(atom) => Ok(self.encoder.single_atom(atom)),
                BoundValue::Subset { leaf, .. } => leaf.as_set(self.encoder),
            },
            (Op::Comprehension(_), _) => self.comprehension(term, time),
            (Op::AtomOf, [number]) => {
                let number = self.number(number, time)?;
                Ok(self.encoder.atom_of(&number))
            }
            (Op::BitsOf, [number]) => {
                let number = self.number(number, time)?;
                Ok(self.encoder.bits_of(&number))
            }
            (Op::IfElse, _) => self.if_else(term, time, Self::set, choose_set),
            (Op::Next, [operand]) => self.next(operand, time, Self::set, choose_set),
            (Op::Incumbent | Op::AsIntegers, [operand]) => self.set(operand, time),
            // The commonest case needs no vector.
            (_, [a, b]) => {
                let operands = [self.set(a, time)?, self.set(b, time)?];
                self.encoder.apply(term, &operands)
            }
            (_, operands) => {
                let operands = operands.iter().map(|operand| self.set(operand, time)).collect::<Result<Vec<_>, _>>()?;
                self.encoder.apply(term, &operands)
            }
        }
    }

    /// `{ x₁ ∈ A₁, …, xₙ ∈ Aₙ | F }[a₁, …, aₙ] = A₁[a₁] ∧ … ∧ Aₙ[aₙ] ∧ F(a₁, …, aₙ)`
    fn comprehension(&mut self, term: &Term, time: Time) -> Result<Set, Error> {
        self.encoder.packing.check_arity(term.arity())?;
        let mut cells = Vec::new();
        let empty = PartialTuple { key: 0, columns: 0, is_in_bounds: Bit::TRUE };
        self.complete_tuple(term, empty, time, &mut cells)?;
        Ok(self.encoder.sets().set(term.arity(), cells))
    }

    /// Appends the cells of the comprehension `term` that begin with `front`.
    fn complete_tuple(
        &mut self,
        term: &Term,
        front: PartialTuple,
        time: Time,
        cells: &mut Vec<(Key, Bit)>,
    ) -> Result<(), Error> {
        if front.columns == term.op().binds().len() {
            let condition = self.formula(term.arg(front.columns), time)?;
            if condition != Bit::FALSE {
                cells.push((front.key, self.encoder.circuit.and(front.is_in_bounds, condition)));
            }
            return check_size(cells.len());
        }
        self.for_each_atom(term, front.columns, time, |this, atom, is_in| {
            let longer = PartialTuple {
                key: this.encoder.packing.concat(front.key, atom.0.into(), 1),
                columns: front.columns + 1,
                is_in_bounds: this.encoder.circuit.and(front.is_in_bounds, is_in),
            };
            this.complete_tuple(term, longer, time, cells)?;
            Ok(ControlFlow::Continue(()))
        })
    }
}

fn choose_set(encoder: &mut Encoder, condition: Bit, then: &Set, otherwise: &Set) -> Result<Set, Error> {
    encoder.sets().if_else(condition, then, otherwise)
}
