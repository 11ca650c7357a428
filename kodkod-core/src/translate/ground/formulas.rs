//! Formulas as bits.

use std::ops::ControlFlow;

use kodkod_circuit::Bit;
use smallvec::SmallVec;

use super::{BoundValue, Grounder};
use crate::error::Error;
use crate::logic::{Op, Term};
use crate::translate::encoder::Encoder;
use crate::translate::lasso::Time;
use crate::translate::sets::Key;

impl Grounder<'_> {
    pub(in crate::translate) fn formula(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        self.cached(term, time, |caches| &mut caches.formulas, Self::new_formula)
    }

    fn new_formula(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        self.encoder.circuit.spend(1)?;
        Ok(match (term.op(), term.args()) {
            (Op::Not, [operand]) => !self.formula(operand, time)?,
            (Op::And, parts) => self.conjunction(parts.iter().map(|part| (part, false)), time)?,
            (Op::Or, parts) => !self.conjunction(parts.iter().map(|part| (part, true)), time)?,
            (Op::Implies, [premise, conclusion]) => self.implication(premise, conclusion, time)?,
            (Op::Iff, [a, b]) => {
                let a = self.formula(a, time)?;
                let b = self.formula(b, time)?;
                self.encoder.circuit.iff(a, b)
            }
            (Op::IfElse, _) => self.if_else(term, time, Self::formula, choose_bit)?,
            (Op::Subset, [a, b]) => self.subset(a, b, time)?,
            (Op::Equal, [a, b]) => self.equal(a, b, time)?,
            (Op::AtLeast(n), [set]) => self.at_least(set, *n, time)?,
            (Op::Less | Op::SameNumber, [a, b]) => {
                let a = self.number(a, time)?;
                let b = self.number(b, time)?;
                let mut numbers = self.encoder.numbers();
                if *term.op() == Op::Less { numbers.less(&a, &b) } else { numbers.equal(&a, &b) }
            }
            (Op::Overflows, [number]) => self.overflows(number, time)?,
            (Op::All(_), _) => self.for_all_atoms(term, time)?,
            (Op::AllSubsets(_), _) => self.for_all_subsets(term, time)?,
            (Op::TotalOrder | Op::Improve, [meaning, ..]) => self.formula(meaning, time)?,
            (Op::Next, [operand]) => self.next(operand, time, Self::formula, choose_bit)?,
            (Op::Before, [operand]) => self.previous(time, |this, time| this.formula(operand, time))?,
            (Op::Until | Op::Since, _) => self.on_timeline(term, time)?,
            (op, _) => return Err(Error::Internal(format!("{op:?} is not a formula"))),
        })
    }

    /// Each part holds, or fails if the flag beside it is set.
    fn conjunction<'a>(&mut self, parts: impl Iterator<Item = (&'a Term, bool)>, time: Time) -> Result<Bit, Error> {
        let mut bits = SmallVec::<[Bit; 8]>::new();
        for (part, negate) in parts {
            match self.formula(part, time)?.negated_if(negate) {
                Bit::FALSE => return Ok(Bit::FALSE),
                bit => bits.push(bit),
            }
        }
        Ok(self.encoder.circuit.all(bits))
    }

    fn implication(&mut self, premise: &Term, conclusion: &Term, time: Time) -> Result<Bit, Error> {
        if premise.is_true() {
            return self.formula(conclusion, time);
        }
        Ok(!self.conjunction([(premise, false), (conclusion, true)].into_iter(), time)?)
    }

    /// `∀ x ∈ A | F = ⋀ { A[a] ⇒ F(a) | a is an atom }`
    fn for_all_atoms(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let mut cases = Vec::new();
        self.for_each_atom(term, 0, time, |this, _, is_in| {
            let body = this.implication(term.arg(1), term.arg(2), time)?;
            let case = this.encoder.circuit.implies(is_in, body);
            cases.push(case);
            Ok(if case == Bit::FALSE { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(self.encoder.circuit.all(cases))
    }

    fn subset(&mut self, a: &Term, b: &Term, time: Time) -> Result<Bit, Error> {
        if let Some(bit) = self.coded_subset(a, b, time)? {
            return Ok(bit);
        }
        if let Some(tuple) = self.known_tuple(a) {
            return self.contains(b, tuple, time);
        }
        let a = self.set(a, time)?;
        let b = self.set(b, time)?;
        self.encoder.sets().subset(&a, &b)
    }

    /// Whether `set` holds `tuple`, without building a row of a closure for the sake of one cell.
    fn contains(&mut self, set: &Term, tuple: Key, time: Time) -> Result<Bit, Error> {
        if let (Op::Join, [front, rest]) = (set.op(), set.args())
            && front.arity() == 1
            && let Some(atom) = self.known_tuple(front)
        {
            self.encoder.packing.check_arity(rest.arity())?;
            return self.contains(rest, self.encoder.packing.concat(atom, tuple, set.arity()), time);
        }
        let set = self.set(set, time)?;
        Ok(self.encoder.sets().cell(&set, tuple))
    }

    fn equal(&mut self, a: &Term, b: &Term, time: Time) -> Result<Bit, Error> {
        if let (Some(a), Some(b)) = (self.known_tuple(a), self.known_tuple(b)) {
            return Ok(Bit::from(a == b));
        }
        if let Some(bit) = self.coded_equal(a, b, time)? {
            return Ok(bit);
        }
        let a = self.set(a, time)?;
        let b = self.set(b, time)?;
        self.encoder.sets().equal(&a, &b)
    }

    fn at_least(&mut self, set: &Term, n: usize, time: Time) -> Result<Bit, Error> {
        if let (Op::Intersection, [a, b]) = (set.op(), set.args())
            && let (Some(a), Some(b)) = (self.known_tuple(a), self.known_tuple(b))
        {
            return Ok(Bit::from(usize::from(a == b) >= n));
        }
        let set = self.countable(set, time)?;
        self.encoder.sets().at_least(&set, n)
    }

    /// The one tuple of a product of variables that are bound to atoms.
    fn known_tuple(&self, term: &Term) -> Option<Key> {
        match (term.op(), term.args()) {
            (Op::Variable(variable), _) => match self.value_of(variable) {
                BoundValue::Atom(atom) => Some(atom.0.into()),
                BoundValue::Subset { .. } => None,
            },
            (Op::Product, [front, back]) if self.encoder.packing.check_arity(term.arity()).is_ok() => {
                Some(self.encoder.packing.concat(self.known_tuple(front)?, self.known_tuple(back)?, back.arity()))
            }
            _ => None,
        }
    }
}

fn choose_bit(encoder: &mut Encoder, condition: Bit, then: &Bit, otherwise: &Bit) -> Result<Bit, Error> {
    Ok(encoder.circuit.if_else(condition, *then, *otherwise))
}
