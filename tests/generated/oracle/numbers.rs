//! Numbers: wrapped or exact. Where the manual leaves a value open, or `no_overflow` makes it undefined, the oracle
//! notes a doubt, and claims nothing of the instance at hand.

use std::ops::Range;

use super::evaluate::Context;
use super::sets::{self, Atom, Set};
use super::{Oracle, TooLarge, atoms};
use crate::tree::Term;

/// Two exact numbers below this have a product that the oracle can hold.
const LARGEST_EXACT: i64 = 1 << 30;
const LONGEST_EXACT_SHIFT: i64 = 30;

impl<'a> Context<'a> {
    pub(super) fn number(&self, term: &'a Term) -> Result<i64, TooLarge> {
        self.spend_fuel()?;
        if let Some((context, term)) = self.stands_for(term)? {
            return context.number(term);
        }
        let oracle = self.oracle;
        Ok(match term {
            Term::Number(number) => oracle.fit((*number).into()),
            Term::Prefix("#", operand) => oracle.fit(self.set(operand)?.len() as i64),
            Term::Infix(..) if self.spells_least_integer(term) => {
                oracle.doubt_if(oracle.model.arithmetic.is_exact || oracle.model.arithmetic.no_overflow);
                oracle.integers().start.into()
            }
            Term::Infix(left, shift @ ("<<" | ">>" | ">>>"), right) => {
                oracle.shift(self.number(left)?, shift, self.number(right)?)
            }
            Term::Binder("sum", variables, body) => {
                let bindings = self.bindings(variables)?;
                oracle.total(&bindings.iter().map(|(inner, _)| inner.number(body)).collect::<Result<Vec<_>, _>>()?)
            }
            Term::Call(name, arguments) if name == "int" => self.number(&arguments[0])?,
            Term::Call(name, arguments) if is_arithmetic(name) => {
                oracle.compute(self.number(&arguments[0])?, name, self.number(&arguments[1])?)
            }
            _ => {
                let members = self.set(term)?.into_iter().map(|tuple| tuple[0]);
                oracle.total(&members.filter(|&atom| atoms::is_integer(atom)).map(i64::from).collect::<Vec<_>>())
            }
        })
    }

    /// Whether a term is a number and not a set, once calls, `let` and `=> else` are seen through.
    pub(super) fn is_number(&self, term: &'a Term) -> Result<bool, TooLarge> {
        match self.stands_for(term)? {
            Some((context, term)) => context.is_number(term),
            None => Ok(self.computes_number(term)),
        }
    }

    /// Whether the outermost operator gives a number.
    pub(super) fn computes_number(&self, term: &Term) -> bool {
        match term {
            Term::Number(_) | Term::Prefix("#", _) | Term::Binder("sum", ..) => true,
            Term::Infix(_, operator, _) => matches!(*operator, "<<" | ">>" | ">>>") || self.spells_least_integer(term),
            Term::Call(name, _) => name == "int" || is_arithmetic(name),
            _ => false,
        }
    }

    fn stands_for(&self, term: &'a Term) -> Result<Option<(Self, &'a Term)>, TooLarge> {
        Ok(match term {
            Term::Name(name) => self.substitute(name),
            Term::Call(name, arguments) => self.enter(name, arguments),
            Term::Next(operand) => Some((self.next(), operand)),
            Term::If(parts) => Some((self.clone(), self.branch(parts)?)),
            _ => None,
        })
    }

    /// Alloy reads `0 - 8` as the least integer, at a bitwidth where 8 is one too many.
    fn spells_least_integer(&self, term: &Term) -> bool {
        let Term::Infix(left, "-", right) = term else { return false };
        matches!((&**left, &**right), (Term::Number(0), Term::Number(number)) if *number == self.oracle.integers().end)
    }
}

fn is_arithmetic(name: &str) -> bool {
    matches!(name, "plus" | "minus" | "mul" | "div" | "rem")
}

impl Oracle<'_> {
    /// Those that have atoms.
    pub(super) fn integers(&self) -> Range<Atom> {
        let half = 1 << (self.bitwidth() - 1);
        -half..half
    }

    pub(super) fn atom_of(&self, number: i64) -> Set {
        let atom = Atom::try_from(number).ok().filter(|atom| self.integers().contains(atom));
        self.doubt_if(atom.is_none() && self.may_lack_integers());
        sets::atoms(atom)
    }

    fn fit(&self, number: i64) -> i64 {
        if self.model.arithmetic.is_exact {
            self.doubt_if(number.abs() > LARGEST_EXACT);
            return number.clamp(-LARGEST_EXACT, LARGEST_EXACT);
        }
        let unused = i64::BITS - self.bitwidth();
        let wrapped = number << unused >> unused;
        self.doubt_if(self.model.arithmetic.no_overflow && wrapped != number);
        wrapped
    }

    /// A part of a sum may overflow although the whole does not.
    fn total(&self, summands: &[i64]) -> i64 {
        let gains = self.fit(summands.iter().filter(|summand| **summand > 0).sum());
        let losses = self.fit(summands.iter().filter(|summand| **summand < 0).sum());
        self.fit(gains + losses)
    }

    fn compute(&self, left: i64, operator: &str, right: i64) -> i64 {
        self.doubt_if(self.model.arithmetic.no_overflow && right == 0 && matches!(operator, "div" | "rem"));
        self.fit(match operator {
            "plus" => left + right,
            "minus" => left - right,
            "mul" => left * right,
            "div" => left.checked_div(right).unwrap_or(-left.signum()),
            _ => left.checked_rem(right).unwrap_or(left),
        })
    }

    fn shift(&self, left: i64, operator: &str, right: i64) -> i64 {
        if self.model.arithmetic.is_exact {
            self.doubt_if(right.abs() > LONGEST_EXACT_SHIFT);
            let distance = right.abs().min(LONGEST_EXACT_SHIFT);
            let goes_left = (operator == "<<") == (right >= 0);
            return self.fit(if goes_left { left << distance } else { left >> distance });
        }
        let is_plain = (0..self.bitwidth().into()).contains(&right) && (operator != ">>>" || left >= 0);
        self.doubt_if(!is_plain && self.model.arithmetic.no_overflow);
        let distance = right.rem_euclid(self.bitwidth().next_power_of_two().into());
        self.fit(match operator {
            "<<" => left << distance,
            ">>>" if left < 0 => left.rem_euclid(1 << self.bitwidth()) >> distance,
            _ => left >> distance,
        })
    }
}
