//! Confirming a constraint as it was given, with the instance's witnesses for its existential quantifiers.
//!
//! Trying every value would cost far more than solving did, and is out of reach for quantifiers over sets.

use std::sync::Arc;

use super::three_valued::Truth;
use super::{Evaluator, Tuples, VariableValue, every, some};
use crate::error::Error;
use crate::logic::{Op, Term, Variable};

/// A pred that is called in many places has many witnesses for each variable, and their combinations multiply.
const MAX_WITNESSES_TRIED: usize = 20_000;

/// What came of following the witnesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Confirmation {
    /// The first-order parts of the formula hold.
    Confirmed,
    /// They do not hold with these witnesses.
    Refuted,
    /// There were too many combinations of witnesses.
    GaveUp,
}

impl Evaluator<'_> {
    pub(crate) fn confirm(&mut self, formula: &Term) -> Result<Confirmation, Error> {
        self.witnesses_tried = 0;
        let is_supported = self.supports(formula, true, 0)?;
        let gave_up = self.witnesses_tried > MAX_WITNESSES_TRIED;
        if gave_up {
            // A "no" that was remembered on the way to giving up is not to be trusted.
            self.memos.true_by_witnesses.clear();
            self.memos.false_by_witnesses.clear();
        }
        Ok(match (is_supported, gave_up) {
            (true, _) => Confirmation::Confirmed,
            (false, true) => Confirmation::GaveUp,
            (false, false) => Confirmation::Refuted,
        })
    }

    /// Whether `term` has the `wanted` value, taking on trust each universal quantifier over sets.
    fn supports(&mut self, term: &Term, wanted: bool, at: usize) -> Result<bool, Error> {
        if term.traits().binder_depth == 0 {
            self.has_value(term, wanted, at)
        } else if wanted {
            let descend = |this: &mut Self, term: &Term, at| this.descend(term, true, at);
            self.remembered(term, at, |memos| &mut memos.true_by_witnesses, descend)
        } else {
            let descend = |this: &mut Self, term: &Term, at| this.descend(term, false, at);
            self.remembered(term, at, |memos| &mut memos.false_by_witnesses, descend)
        }
    }

    fn descend(&mut self, term: &Term, wanted: bool, at: usize) -> Result<bool, Error> {
        Ok(match (term.op(), term.args(), wanted) {
            (Op::Not, [operand], _) => self.supports(operand, !wanted, at)?,
            (Op::And, parts, true) | (Op::Or, parts, false) => every(parts, |part| self.supports(part, wanted, at))?,
            (Op::And | Op::Or, parts, _) => some(parts, |part| self.supports(part, wanted, at))?,
            (Op::Implies, [premise, conclusion], true) => {
                self.supports(premise, false, at)? || self.supports(conclusion, true, at)?
            }
            (Op::Implies, [premise, conclusion], false) => {
                self.supports(premise, true, at)? && self.supports(conclusion, false, at)?
            }
            (Op::IfElse, [condition, then, otherwise], _) => {
                (self.has_value(condition, true, at)? && self.supports(then, wanted, at)?)
                    || (self.has_value(condition, false, at)? && self.supports(otherwise, wanted, at)?)
            }
            (Op::Improve, [goal, _], _) => self.supports(goal, wanted, at)?,
            (Op::Next, [operand], _) => self.supports(operand, wanted, at + 1)?,
            (Op::Until, _, true) => self.supports_goal(term, at)?,
            (Op::All(variable) | Op::AllSubsets(variable), _, false) => {
                self.is_refuted_by_witness(variable, term, at)?
            }
            _ => self.has_value(term, wanted, at)?,
        })
    }

    /// Without the witnesses. A higher-order formula is taken on trust.
    fn has_value(&mut self, term: &Term, wanted: bool, at: usize) -> Result<bool, Error> {
        Ok(term.traits().higher_order || self.truth(term, at)? == Truth::from(wanted))
    }

    fn supports_goal(&mut self, until: &Term, from: usize) -> Result<bool, Error> {
        for at in self.positions_from(until, from) {
            if self.supports(until.arg(1), true, at)? {
                return Ok(true);
            }
            if !self.has_value(until.arg(0), true, at)? {
                break;
            }
        }
        Ok(false)
    }

    fn is_refuted_by_witness(&mut self, variable: &Variable, universal: &Term, at: usize) -> Result<bool, Error> {
        let witnesses = self.witnesses_of(variable);
        let bound = universal.arg(0);
        if witnesses.is_empty() || bound.traits().higher_order {
            return self.has_value(universal, false, at);
        }
        if !self.is_defined(bound, at)? {
            return Ok(false);
        }
        for witness in witnesses {
            self.witnesses_tried += 1;
            if self.witnesses_tried > MAX_WITNESSES_TRIED {
                break;
            }
            if !every(witness.iter(), |tuple| self.contains(bound, tuple, at))? {
                continue;
            }
            let value = match (universal.op(), witness.atoms()) {
                (Op::AllSubsets(_), _) => VariableValue::Tuples(witness),
                (_, &[atom]) => VariableValue::Atom(atom),
                _ => continue,
            };
            let refutes = |this: &mut Self| {
                Ok(this.supports(universal.arg(1), true, at)? && this.supports(universal.arg(2), false, at)?)
            };
            if self.with(variable, value, refutes)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn witnesses_of(&mut self, variable: &Variable) -> Vec<Tuples> {
        if self.witnesses.is_empty() {
            for (variable, value) in self.instance.witnesses() {
                let known = self.witnesses.entry(variable.clone()).or_default();
                if known.iter().all(|other| **other != *value) {
                    known.push(Arc::new(value.clone()));
                }
            }
        }
        self.witnesses.get(variable).cloned().unwrap_or_default()
    }
}
