//! The meaning of [`Problem::no_overflow`](crate::Problem::no_overflow), straight from its definition.
//!
//! The solver rewrites such formulas into two-valued ones. This does not, and so can check that rewriting.

use super::{Evaluator, VariableValue, every};
use crate::error::Error;
use crate::logic::{Op, Term, Variable};

/// Kleene's truth values. In this order, "and" is the minimum and "or" the maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Truth {
    False,
    Undefined,
    True,
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Truth {
        if holds { Truth::True } else { Truth::False }
    }
}

impl Truth {
    fn not(self) -> Truth {
        match self {
            Truth::False => Truth::True,
            Truth::Undefined => Truth::Undefined,
            Truth::True => Truth::False,
        }
    }
}

impl Evaluator<'_> {
    /// Whether overflow can leave `term` undefined.
    pub(super) fn is_three_valued(&self, term: &Term) -> bool {
        self.no_overflow && term.traits().counts
    }

    pub(super) fn truth(&mut self, term: &Term, at: usize) -> Result<Truth, Error> {
        if !self.is_three_valued(term) {
            return self.holds(term, at).map(Truth::from);
        }
        self.remembered(term, at, |memos| &mut memos.kleene_truths, Self::new_truth)
    }

    fn new_truth(&mut self, term: &Term, at: usize) -> Result<Truth, Error> {
        Ok(match (term.op(), term.args()) {
            (Op::Not, [operand]) => self.truth(operand, at)?.not(),
            (Op::And, parts) => least(parts, |part| self.truth(part, at))?,
            (Op::Or, parts) => least(parts, |part| Ok(self.truth(part, at)?.not()))?.not(),
            (Op::Implies, [premise, conclusion]) => self.implication(premise, conclusion, at)?,
            (Op::Iff, [a, b]) => match self.truth(a, at)? {
                Truth::True => self.truth(b, at)?,
                Truth::False => self.truth(b, at)?.not(),
                Truth::Undefined => Truth::Undefined,
            },
            (Op::IfElse, [condition, then, otherwise]) => match self.truth(condition, at)? {
                Truth::True => self.truth(then, at)?,
                Truth::False => self.truth(otherwise, at)?,
                Truth::Undefined => Truth::Undefined,
            },
            (Op::All(variable) | Op::AllSubsets(variable), _) => self.universal_truth(variable, term, at)?,
            (Op::TotalOrder | Op::Improve, [meaning, ..]) => self.truth(meaning, at)?,
            (Op::Next, [operand]) => self.truth(operand, at + 1)?,
            (Op::Before, _) if at == 0 => Truth::False,
            (Op::Before, [operand]) => self.truth(operand, at - 1)?,
            (Op::Until, _) => self.goal_truth(term, self.positions_from(term, at))?,
            (Op::Since, _) => self.goal_truth(term, (0..=at).rev())?,
            (Op::Overflows, _) => self.decide(term, at)?.into(),
            (_, operands) if !self.are_defined(operands, at)? => Truth::Undefined,
            _ => self.decide(term, at)?.into(),
        })
    }

    fn implication(&mut self, premise: &Term, conclusion: &Term, at: usize) -> Result<Truth, Error> {
        match self.truth(premise, at)? {
            Truth::False => Ok(Truth::True),
            premise => Ok(premise.not().max(self.truth(conclusion, at)?)),
        }
    }

    fn universal_truth(&mut self, variable: &Variable, term: &Term, at: usize) -> Result<Truth, Error> {
        if !self.is_defined(term.arg(0), at)? {
            return Ok(Truth::Undefined);
        }
        let values = self.values_of(term, term.arg(0), at)?;
        let case = |this: &mut Self| this.implication(term.arg(1), term.arg(2), at);
        let truth = least(values, |value| self.with(variable, value, case))?;
        Ok(if truth == Truth::Undefined && term.arg(0).is_integers() { Truth::True } else { truth })
    }

    /// The right operand holds at one of `positions`, and the left one at all that come before it.
    fn goal_truth(&mut self, term: &Term, positions: impl Iterator<Item = usize>) -> Result<Truth, Error> {
        let mut reached = Truth::False;
        let mut so_far = Truth::True;
        for at in positions {
            reached = reached.max(so_far.min(self.truth(term.arg(1), at)?));
            so_far = so_far.min(self.truth(term.arg(0), at)?);
        }
        Ok(reached)
    }

    /// Whether a set or a number is computed without overflow.
    pub(super) fn is_defined(&mut self, term: &Term, at: usize) -> Result<bool, Error> {
        if !self.is_three_valued(term) {
            return Ok(true);
        }
        self.remembered(term, at, |memos| &mut memos.defined, Self::is_newly_defined)
    }

    fn is_newly_defined(&mut self, term: &Term, at: usize) -> Result<bool, Error> {
        Ok(match (term.op(), term.args()) {
            (Op::IfElse, [condition, ..]) => {
                self.truth(condition, at)? != Truth::Undefined
                    && self.branch(term, at).and_then(|taken| self.is_defined(taken, at))?
            }
            (Op::Next, [operand]) => self.is_defined(operand, at + 1)?,
            // A tuple whose condition is undefined is left out.
            (Op::Comprehension(variables), operands) => {
                self.is_each_defined(variables, &operands[..variables.len()], at)?
            }
            (Op::SumOver(_), operands) => {
                self.is_each_defined(term.op().binds(), operands, at)? && !self.overflows(term, at)?
            }
            (Op::Literal(_) | Op::Count | Op::SumOfAtoms | Op::Arithmetic(_), operands) => {
                self.are_defined(operands, at)? && !self.overflows(term, at)?
            }
            (_, operands) => self.are_defined(operands, at)?,
        })
    }

    fn are_defined(&mut self, terms: &[Term], at: usize) -> Result<bool, Error> {
        every(terms, |term| self.is_defined(term, at))
    }

    /// Whether each of `operands` is defined for all values of the variables that the operands before it bound.
    fn is_each_defined(&mut self, variables: &[Variable], operands: &[Term], at: usize) -> Result<bool, Error> {
        let [first, rest @ ..] = operands else { return Ok(true) };
        if !self.is_defined(first, at)? {
            return Ok(false);
        }
        if rest.is_empty() {
            return Ok(true);
        }
        let atoms = self.tuples(first, at)?;
        let is_rest_defined = |this: &mut Self| this.is_each_defined(&variables[1..], rest, at);
        every(atoms.atoms(), |&atom| self.with(&variables[0], VariableValue::Atom(atom), is_rest_defined))
    }
}

/// The conjunction of the truths of `items`.
fn least<T>(
    items: impl IntoIterator<Item = T>,
    mut truth: impl FnMut(T) -> Result<Truth, Error>,
) -> Result<Truth, Error> {
    let mut least = Truth::True;
    for item in items {
        least = least.min(truth(item)?);
        if least == Truth::False {
            break;
        }
    }
    Ok(least)
}
