//! Searching for a counterexample to one universal, candidate after candidate. No symmetry is broken here.

use std::rc::Rc;

use kodkod_circuit::{Assignment, Bit, Circuit, Claim, Cone, Decider, Error, Observer, Verdict, with_stack};

use crate::cegis::{Cegis, Nesting};
use crate::settings::{Settings, Technique};
use crate::techniques::persistence::Delivery;

pub(crate) struct Verifier {
    settings: Rc<Settings>,
    nesting: Nesting,
    /// What a counterexample must meet whatever the candidate is.
    fixed: Vec<Bit>,
    /// The rest, and the way to it from the candidate.
    dependent: Bit,
    cone: Cone,
    /// The loop that served the last candidate, if it is to serve the next.
    kept: Option<InnerLoop>,
    /// If it [is certified](Verifier::is_certified): the clauses of the last search that found no counterexample.
    last_conflict: Option<Claim>,
}

struct InnerLoop {
    cegis: Box<Cegis>,
    delivery: Delivery,
    /// Its SAT variables after the first candidate.
    first_variables: Option<usize>,
}

impl Verifier {
    /// A verifier that looks for values which make `violation` true. The candidate gives values to the `outer` inputs.
    pub(crate) fn new(
        circuit: &mut Circuit,
        violation: Bit,
        outer: &[Bit],
        settings: &Rc<Settings>,
        nesting: Nesting,
    ) -> Verifier {
        let conjuncts = circuit.conjuncts(&[violation]);
        let whole = Cone::new(circuit, outer, &conjuncts);
        let (dependent, fixed): (Vec<Bit>, Vec<Bit>) =
            conjuncts.into_iter().partition(|&conjunct| whole.contains(conjunct));
        let dependent = circuit.all(dependent);
        let cone = Cone::new(circuit, outer, &[dependent]);
        Verifier { settings: settings.clone(), nesting, fixed, dependent, cone, kept: None, last_conflict: None }
    }

    /// A counterexample to the candidate that gives the outer inputs these `values`, near `random_values` if they fit.
    pub(crate) fn find(
        &mut self,
        circuit: &mut Circuit,
        values: &[Bit],
        random_values: Vec<Bit>,
        observer: Observer,
    ) -> Result<Option<Assignment>, Error> {
        let mut inner = self.kept.take().unwrap_or_else(|| self.start_loop(circuit, values));
        let assumptions = self.deliver(circuit, inner.delivery, values);
        inner.cegis.aim_at(random_values);
        let counterexample = match inner.cegis.decide(circuit, &assumptions, observer)? {
            Verdict::Found(counterexample) => Some(counterexample),
            Verdict::Conflict(_) => None,
        };
        if counterexample.is_none() && self.is_certified() {
            self.last_conflict = inner.cegis.last_conflict();
        }
        let variables = inner.cegis.effort().variables;
        let first_variables = *inner.first_variables.get_or_insert(variables);
        if inner.delivery.is_worth_keeping(first_variables, variables) {
            self.kept = Some(inner);
        }
        Ok(counterexample)
    }

    /// Whether an instance's certificate is to cover this search, as it does those of the outermost quantifiers.
    pub(crate) fn is_certified(&self) -> bool {
        self.nesting.depth == 1 && self.settings.circuit.certifies
    }

    pub(crate) fn last_conflict(&self) -> Option<&Claim> {
        self.last_conflict.as_ref()
    }

    /// A loop with its facts, for a first candidate with these `values`.
    fn start_loop(&self, circuit: &mut Circuit, values: &[Bit]) -> InnerLoop {
        let mut cegis = Box::new(Cegis::nested(&self.settings, self.nesting));
        for &fact in &self.fixed {
            cegis.assert(fact);
        }
        let folded = self.cone.copy(circuit, values)[0];
        let delivery = if self.settings.uses(Technique::PersistentVerifier) {
            Delivery::choose(circuit, &self.fixed, self.dependent, folded)
        } else {
            Delivery::FoldedFact
        };
        match delivery {
            Delivery::FoldedFact => cegis.assert(folded),
            Delivery::FoldedAssumption => {}
            Delivery::AssumedInputs => cegis.assert(self.dependent),
        }
        InnerLoop { cegis, delivery, first_variables: None }
    }

    /// What a loop is to assume for the candidate with these `values`.
    fn deliver(&self, circuit: &mut Circuit, delivery: Delivery, values: &[Bit]) -> Vec<Bit> {
        match delivery {
            Delivery::FoldedFact => Vec::new(),
            Delivery::FoldedAssumption => self.cone.copy(circuit, values),
            Delivery::AssumedInputs => {
                let inputs = self.cone.inputs().iter().zip(values);
                inputs.map(|(input, &value)| input.negated_if(value == Bit::FALSE)).collect()
            }
        }
    }
}

impl Drop for Verifier {
    // Loops hold each other as deeply as quantifiers alternate.
    fn drop(&mut self) {
        with_stack(0, || self.kept = None);
    }
}
