//! Quantifiers over sets and relations, as quantifier gates over new inputs.

use std::rc::Rc;

use kodkod_circuit::{Bit, Block};

use super::leaves::{Leaf, Template};
use super::time::Time;
use super::{Binding, Translator};
use crate::logic::{Op, Term};
use crate::prepare::{Functions, conjuncts_of, counterpart};
use crate::{Error, Variable};

/// Directly nested quantifiers, which become one gate.
struct Prefix {
    /// Each variable, with its bound.
    declarations: Vec<(Variable, Term)>,
    /// What a binding must meet to count.
    conditions: Vec<Term>,
    body: Term,
}

impl Translator {
    pub(super) fn for_all_subsets(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let outer = self.bindings.len();
        let gate = self.quantifier_gate(term, time);
        self.bindings.truncate(outer);
        gate
    }

    fn quantifier_gate(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let prefix = self.prefix(term);
        let refutation = [&prefix.conditions[..], &conjuncts_of(&prefix.body.not())].concat();
        let functions = Functions::among(refutation.iter());
        let (mut block, mut variables, mut domain) = (Block::default(), Vec::new(), Vec::new());
        for (variable, bound) in &prefix.declarations {
            let upper = self.set(bound, time).and_then(|bound| self.sets().matrix(&bound))?;
            let is_function = self.is_function(&variable.expr().0, &upper, &functions);
            let (leaf, is_well_formed) = self.new_leaf(&Template { lower: None, upper, is_function });
            leaf.add_to(&mut block, self.packing);
            domain.push(is_well_formed);
            let leaf = Rc::new(leaf);
            self.bindings.push((variable.clone(), Binding::Subset(self.leaves.next_binding(), leaf.clone())));
            variables.push((variable.clone(), leaf));
        }
        for condition in &prefix.conditions {
            domain.push(self.formula(condition, time)?);
        }
        let (domain, body) = (self.circuit.all(domain), self.formula(&prefix.body, time)?);
        let counterparts = self.counterparts(term, &variables, time)?.unwrap_or_default();
        let block = self.circuit.add_block(block);
        self.block_variables.insert(block, variables);
        Ok(self.circuit.for_all(block, domain, body, &counterparts))
    }

    fn prefix(&mut self, quantifier: &Term) -> Prefix {
        let mut prefix = Prefix { declarations: Vec::new(), conditions: Vec::new(), body: quantifier.clone() };
        let mut rest = quantifier;
        while let (Op::AllSubsets(variable), [bound, domain, body]) = (rest.op(), rest.args()) {
            // All conditions are read with all variables bound, so no variable may hide an earlier one.
            let hides = quantifier.free().contains(variable)
                || prefix.declarations.iter().any(|(earlier, _)| earlier == variable);
            if hides && rest != quantifier {
                break;
            }
            prefix.declarations.push((variable.clone(), bound.clone()));
            prefix.conditions.push(self.interner.intern(&Term::new(Op::Subset, [variable.expr().0, bound.clone()])));
            prefix.conditions.extend(conjuncts_of(domain));
            rest = body;
        }
        Prefix { body: rest.clone(), ..prefix }
    }

    /// For each input of the variables, in block order, its bit in the value that the quantifier compares with.
    fn counterparts(
        &mut self,
        quantifier: &Term,
        variables: &[(Variable, Rc<Leaf>)],
        time: Time,
    ) -> Result<Option<Vec<Bit>>, Error> {
        let mut bits = Vec::new();
        for (variable, leaf) in variables {
            let Some(other) = counterpart(quantifier, variable).filter(|other| !other.traits().higher_order) else {
                return Ok(None);
            };
            if let Some(own) = leaf.as_coded() {
                let Some(other) = self.coded(&other, time)?.filter(|other| other.planes.len() == own.planes.len())
                else {
                    return Ok(None);
                };
                for &key in &own.domain().keys {
                    let planes =
                        own.planes.iter().zip(other.planes.iter()).filter(|(own, _)| own.cell(key) != Bit::FALSE);
                    bits.extend(planes.map(|(_, other)| other.cell(key)));
                }
            } else {
                let other = self.set(&other, time)?;
                bits.extend(leaf.planes()[0].keys.iter().map(|&key| self.sets().cell(&other, key)));
            }
        }
        Ok(Some(bits))
    }
}
