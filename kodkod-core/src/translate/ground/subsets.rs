//! Quantifiers over sets and relations, as quantifier gates over new inputs.

use kodkod_circuit::{Bit, Block};

use super::{BoundValue, Grounder};
use crate::error::Error;
use crate::logic::{Op, Term, Variable};
use crate::prepare::{Functions, conjuncts_of, counterpart};
use crate::translate::coded::Coded;
use crate::translate::lasso::Time;
use crate::translate::leaf::Template;
use crate::translate::leaves::VariableLeaf;

/// Directly nested quantifiers, which become one gate.
struct Prefix {
    /// Each variable, with its bound.
    declarations: Vec<(Variable, Term)>,
    /// What a binding must meet to count.
    conditions: Vec<Term>,
    body: Term,
}

impl Grounder<'_> {
    pub(super) fn for_all_subsets(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let outer = self.bindings.len();
        let gate = self.quantifier_gate(term, time);
        self.bindings.truncate(outer);
        gate
    }

    fn quantifier_gate(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let prefix = self.prefix(term);
        // Only counterexamples matter, so a variable may be taken as a function if each of those makes it one.
        let mut refutation = prefix.conditions.clone();
        refutation.extend(conjuncts_of(&prefix.body.not()));
        let functions = Functions::among(refutation.iter());

        let mut block = Block::default();
        let mut variables = Vec::new();
        let mut domain = Vec::new();
        for (variable, bound) in &prefix.declarations {
            let upper = self.matrix(bound, time)?;
            let is_function = self.is_function(&variable.expr().0, &upper, &functions);
            let template = Template { lower: None, upper, is_function };
            let (leaf, is_well_formed) = self.leaves.new_leaf(self.encoder, &template);
            leaf.add_to(&mut block, self.encoder.packing);
            domain.push(is_well_formed);
            self.grounded.subsets_bound += 1;
            let value = BoundValue::Subset { serial: self.grounded.subsets_bound, leaf: leaf.clone() };
            self.bindings.push((variable.clone(), value));
            variables.push(VariableLeaf { variable: variable.clone(), leaf });
        }
        for condition in &prefix.conditions {
            domain.push(self.formula(condition, time)?);
        }
        let domain = self.encoder.circuit.all(domain);
        let body = self.formula(&prefix.body, time)?;

        let counterparts = self.counterparts(term, &variables, time)?.unwrap_or_default();
        let block = self.encoder.circuit.add_block(block);
        self.leaves.add_quantifier(block, variables);
        Ok(self.encoder.circuit.for_all(block, domain, body, &counterparts))
    }

    fn prefix(&mut self, quantifier: &Term) -> Prefix {
        let mut declarations: Vec<(Variable, Term)> = Vec::new();
        let mut conditions = Vec::new();
        let mut rest = quantifier;
        while let (Op::AllSubsets(variable), [bound, domain, body]) = (rest.op(), rest.args()) {
            // All conditions are read with all variables bound, so no variable may hide an earlier one.
            let hides_outer = quantifier.free().contains(variable);
            let hides_earlier = declarations.iter().any(|(earlier, _)| earlier == variable);
            if (hides_outer || hides_earlier) && rest != quantifier {
                break;
            }
            declarations.push((variable.clone(), bound.clone()));
            conditions.push(self.grounded.intern(&Term::new(Op::Subset, [variable.expr().0, bound.clone()])));
            conditions.extend(conjuncts_of(domain));
            rest = body;
        }
        Prefix { declarations, conditions, body: rest.clone() }
    }

    /// For each input of the variables, in block order, its bit in the value that the quantifier compares with.
    fn counterparts(
        &mut self,
        quantifier: &Term,
        variables: &[VariableLeaf],
        time: Time,
    ) -> Result<Option<Vec<Bit>>, Error> {
        let mut bits = Vec::new();
        for VariableLeaf { variable, leaf } in variables {
            let other = match counterpart(quantifier, variable) {
                Some(other) if !other.traits().higher_order => other,
                _ => return Ok(None),
            };
            if let Some(own) = leaf.as_coded() {
                match self.coded(&other, time)? {
                    Some(other) if other.planes.len() == own.planes.len() => bits.extend(matching_digits(&own, &other)),
                    _ => return Ok(None),
                }
            } else {
                let other = self.set(&other, time)?;
                for &key in &leaf.planes()[0].keys {
                    bits.push(self.encoder.sets().cell(&other, key));
                }
            }
        }
        Ok(Some(bits))
    }
}

/// For each input of `own`, row by row, the bit in its place in `other`.
fn matching_digits(own: &Coded, other: &Coded) -> Vec<Bit> {
    let mut bits = Vec::new();
    for &key in &own.domain().keys {
        for (own_plane, other_plane) in own.planes.iter().zip(other.planes.iter()) {
            if own_plane.cell(key) != Bit::FALSE {
                bits.push(other_plane.cell(key));
            }
        }
    }
    bits
}
