//! One universal quantifier: finding its counterexamples, and turning them into increments.

use std::rc::Rc;

use kodkod_core::Error;
use kodkod_core::internal::{Assignment, Bit, Circuit, Cone, Kind, Scope, ScopeId, Translator};

use crate::cegis::Nesting;
use crate::expand::{all_values, is_worth_expanding};
use crate::generalise::generalise;
use crate::verifier::Verifier;
use crate::{Options, Technique};

/// Climbing needs many rounds by nature, so it is given this many before anything else is tried.
const ROUNDS_LEFT_TO_CLIMBING: usize = 256;

pub(crate) struct Universal {
    options: Rc<Options>,
    pub(crate) scope_id: ScopeId,
    scope: Rc<Scope>,
    /// Holds of the variables' values just if they are a counterexample.
    violation: Bit,
    /// From the variables to `violation`.
    cone: Cone,
    /// The inputs through which it depends on the candidate.
    outer: Vec<Bit>,
    counterparts: Vec<Bit>,
    pub(crate) verifier: Verifier,
    /// The values of `outer` for which it was last found to hold.
    holds_for: Option<Vec<Bit>>,
    rounds: usize,
    /// The size of the candidate search at the last round.
    variables: usize,
    is_expanded: bool,
    /// Increments whose own universals are verified too.
    pub(crate) full_increments: Vec<Bit>,
}

impl Universal {
    pub(crate) fn new(circuit: &mut Circuit, gate: Bit, options: Rc<Options>, depth: usize) -> Universal {
        let (Kind::ForAll(scope_id), &[domain, body, ref counterparts @ ..]) =
            (circuit.kind(gate), circuit.operands(gate))
        else {
            unreachable!("a Proc lists only quantifiers as its universals");
        };
        let (scope, counterparts, outer) =
            (circuit.scope(scope_id), counterparts.to_vec(), circuit.free_inputs(&[gate]));
        let violation = circuit.and(domain, !body);
        Universal {
            verifier: Verifier::new(circuit, violation, &outer, options.clone(), Nesting { depth, scope: scope_id }),
            cone: Cone::new(circuit, &scope.inputs, &[violation]),
            options,
            scope_id,
            scope,
            violation,
            outer,
            counterparts,
            holds_for: None,
            rounds: 0,
            variables: 0,
            is_expanded: false,
            full_increments: Vec::new(),
        }
    }

    /// Whether it compares its variables with part of the candidate, as "nothing valid is better" does.
    pub(crate) fn is_optimality(&self) -> bool {
        !self.counterparts.is_empty()
    }

    /// Whether its increments say all that it does.
    pub(crate) fn is_expanded(&self) -> bool {
        self.is_expanded
    }

    pub(crate) fn counterexample(
        &mut self,
        translator: &mut Translator,
        candidate: &mut Assignment,
    ) -> Result<Option<Assignment>, Error> {
        let values = candidate.constants(translator.circuit(), &self.outer);
        if (self.is_expanded && !self.verifier.is_certified()) || self.holds_for.as_ref() == Some(&values) {
            return Ok(None);
        }
        let wishes = self.random_values();
        let counterexample = self.verifier.find(translator, &values, wishes)?;
        if counterexample.is_none() {
            self.holds_for = Some(values);
        }
        Ok(counterexample)
    }

    /// Bits that give each field a value, by a seed that makes runs repeatable. Sets are left as the solver picks them.
    fn random_values(&self) -> Vec<Bit> {
        if self.is_climbing() || !self.options.uses(Technique::Diversity) {
            return Vec::new();
        }
        let mut random = fastrand::Rng::with_seed(self.rounds as u64);
        let mut wishes = Vec::new();
        for field in self.scope.fields.iter().filter(|field| field.places.len() > 1) {
            match &self.scope.inputs[field.places.clone()] {
                inputs if field.one_hot => wishes.push(inputs[random.u32(..inputs.len() as u32) as usize]),
                inputs => wishes.extend(inputs[1..].iter().map(|digit| digit.negated_if(random.bool()))),
            }
        }
        random.shuffle(&mut wishes);
        wishes
    }

    /// Bits that hold just if a candidate looks to this quantifier as `candidate` does.
    pub(crate) fn pins(&self, circuit: &Circuit, candidate: &mut Assignment) -> Vec<Bit> {
        self.outer.iter().map(|&input| input.negated_if(!candidate.value(circuit, input))).collect()
    }

    /// Bits that hold if a candidate takes over the value that beat the last one.
    pub(crate) fn adoption(&self, circuit: &Circuit, counterexample: &mut Assignment) -> Option<Vec<Bit>> {
        let pairs = self.counterparts.iter().zip(&self.scope.inputs);
        self.is_climbing()
            .then(|| pairs.map(|(own, &other)| own.negated_if(!counterexample.value(circuit, other))).collect())
    }

    fn is_climbing(&self) -> bool {
        self.is_optimality() && self.options.uses(Technique::Climbing)
    }

    /// Instances of the quantifier, one at least of which is false of `candidate`, for a search with that many `variables`.
    pub(crate) fn increments(
        &mut self,
        circuit: &mut Circuit,
        candidate: &mut Assignment,
        counterexample: &mut Assignment,
        variables: usize,
    ) -> Result<Vec<Bit>, Error> {
        let growth = variables - std::mem::replace(&mut self.variables, variables);
        self.rounds += 1;
        let rounds = self.rounds.saturating_sub(if self.is_climbing() { ROUNDS_LEFT_TO_CLIMBING } else { 0 });
        let found = counterexample.constants(circuit, &self.scope.inputs);
        let mut values = Vec::new();
        if self.options.uses(Technique::Expansion) && is_worth_expanding(&self.scope, self.cone.size(), growth, rounds)
        {
            (self.is_expanded, values) = (true, all_values(&self.scope));
        } else if self.options.uses(Technique::Generalisation) && is_power_of_four(rounds) {
            let outer: Vec<_> = self.outer.iter().copied().zip(candidate.constants(circuit, &self.outer)).collect();
            values.extend(generalise(circuit, self.violation, &self.scope, &outer, &found));
        }
        let instantiate = |values: &Vec<Bit>| {
            let violation = self.cone.copy(circuit, values)[0];
            circuit.status().map(|()| !violation)
        };
        values.iter().chain([&found]).map(instantiate).collect()
    }
}

/// Generalising is costly and mostly works at once or not at all, so it is tried ever more rarely.
fn is_power_of_four(n: usize) -> bool {
    n.is_power_of_two() && n.trailing_zeros().is_multiple_of(2)
}
