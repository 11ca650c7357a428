//! One universal quantifier: finding its counterexamples, and turning them into increments.

use std::rc::Rc;

use kodkod_circuit::{Assignment, Bit, Block, BlockId, Circuit, Claim, Cone, Error, Kind, Observer};
use rustc_hash::FxHashMap;

use crate::cegis::Nesting;
use crate::settings::{Settings, Technique};
use crate::techniques::{diversity, expansion, generalisation};
use crate::verifier::Verifier;

/// Climbing needs many rounds by nature, so it is given this many before anything else is tried.
const ROUNDS_LEFT_TO_CLIMBING: usize = 256;

pub(crate) struct Universal {
    settings: Rc<Settings>,
    gate: Bit,
    block_id: BlockId,
    block: Rc<Block>,
    /// Holds of values for the block just if they are a counterexample.
    violation: Bit,
    /// From the block to `violation`.
    cone: Cone,
    /// The inputs through which it depends on the candidate.
    outer: Vec<Bit>,
    /// For each input of the block, the bit of the candidate that it is compared with, if there are such bits.
    counterparts: Vec<Bit>,
    verifier: Verifier,
    /// The values of `outer` for which it was last found to hold.
    holds_for: Option<Vec<Bit>>,
    rounds: usize,
    /// The SAT variables of the candidate search at the last round.
    variables: usize,
    is_expanded: bool,
    /// Increments whose own universals are verified too.
    pub(crate) full_increments: Vec<Bit>,
}

impl Universal {
    fn new(circuit: &mut Circuit, gate: Bit, settings: &Rc<Settings>, depth: usize) -> Universal {
        let (Kind::ForAll(block_id), &[domain, body, ref counterparts @ ..]) =
            (circuit.kind(gate), circuit.operands(gate))
        else {
            unreachable!("a Proc lists only quantifiers as its universals");
        };
        let counterparts = counterparts.to_vec();
        let block = circuit.block(block_id);
        let outer = circuit.free_inputs(&[gate]);
        let violation = circuit.and(domain, !body);
        Universal {
            verifier: Verifier::new(circuit, violation, &outer, settings, Nesting { depth, block: Some(block_id) }),
            cone: Cone::new(circuit, &block.inputs, &[violation]),
            settings: settings.clone(),
            gate,
            block_id,
            block,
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

    /// Values for the block that make the quantifier false of `candidate`.
    pub(crate) fn counterexample(
        &mut self,
        circuit: &mut Circuit,
        candidate: &mut Assignment,
        observer: Observer,
    ) -> Result<Option<Assignment>, Error> {
        let values = candidate.constants(circuit, &self.outer);
        let holds_by_increments = self.is_expanded && !self.verifier.is_certified();
        if holds_by_increments || self.holds_for.as_ref() == Some(&values) {
            return Ok(None);
        }
        let is_random = self.settings.uses(Technique::Diversity) && !self.is_climbing();
        let random_values =
            if is_random { diversity::random_values(&self.block, self.rounds as u64) } else { Vec::new() };
        let counterexample = self.verifier.find(circuit, &values, random_values, observer)?;
        if counterexample.is_none() {
            self.holds_for = Some(values);
        }
        Ok(counterexample)
    }

    /// Instances of the quantifier, one at least of which is false of `candidate`, for a search with that many `variables`.
    pub(crate) fn increments(
        &mut self,
        circuit: &mut Circuit,
        candidate: &mut Assignment,
        counterexample: &mut Assignment,
        variables: usize,
    ) -> Result<Vec<Bit>, Error> {
        let found = counterexample.constants(circuit, &self.block.inputs);
        let mut all_values = self.further_values(circuit, candidate, &found, variables);
        all_values.push(found);
        let mut increments = Vec::new();
        for values in &all_values {
            increments.push(!self.cone.copy(circuit, values)[0]);
            circuit.status()?;
        }
        Ok(increments)
    }

    /// What to instantiate the block with, beside the counterexample that was `found`.
    fn further_values(
        &mut self,
        circuit: &mut Circuit,
        candidate: &mut Assignment,
        found: &[Bit],
        variables: usize,
    ) -> Vec<Vec<Bit>> {
        let growth = variables - self.variables;
        self.variables = variables;
        self.rounds += 1;
        let rounds = self.rounds.saturating_sub(if self.is_climbing() { ROUNDS_LEFT_TO_CLIMBING } else { 0 });
        if self.settings.uses(Technique::Expansion) && expansion::is_due(&self.block, self.cone.size(), growth, rounds)
        {
            self.is_expanded = true;
            return expansion::all_values(&self.block);
        }
        if self.settings.uses(Technique::Generalisation) && generalisation::is_due(rounds) {
            let outer: Vec<_> = self.outer.iter().copied().zip(candidate.constants(circuit, &self.outer)).collect();
            return Vec::from_iter(generalisation::generalise(circuit, self.violation, &self.block, &outer, found));
        }
        Vec::new()
    }

    pub(crate) fn gate(&self) -> Bit {
        self.gate
    }

    pub(crate) fn block_id(&self) -> BlockId {
        self.block_id
    }

    /// Whether it compares its inputs with part of the candidate, as "nothing valid is better" does.
    pub(crate) fn is_optimality(&self) -> bool {
        !self.counterparts.is_empty()
    }

    pub(crate) fn is_climbing(&self) -> bool {
        self.is_optimality() && self.settings.uses(Technique::Climbing)
    }

    /// Whether its increments say all that it does.
    pub(crate) fn is_expanded(&self) -> bool {
        self.is_expanded
    }

    /// Each compared bit of the candidate, with the input of the block that it is compared with.
    pub(crate) fn counterparts(&self) -> impl Iterator<Item = (Bit, Bit)> {
        self.counterparts.iter().copied().zip(self.block.inputs.iter().copied())
    }

    /// Bits that hold just if a candidate looks to this quantifier as `candidate` does.
    pub(crate) fn view_of(&self, circuit: &Circuit, candidate: &mut Assignment) -> Vec<Bit> {
        self.outer.iter().map(|&input| input.negated_if(!candidate.value(circuit, input))).collect()
    }
}

/// The universals that one loop has met, by their gates.
pub(crate) struct Universals {
    settings: Rc<Settings>,
    /// That of the loops which verify them.
    depth: usize,
    by_gate: FxHashMap<Bit, Universal>,
}

impl Universals {
    pub(crate) fn new(settings: &Rc<Settings>, depth: usize) -> Universals {
        Universals { settings: settings.clone(), depth, by_gate: FxHashMap::default() }
    }

    pub(crate) fn of(&mut self, circuit: &mut Circuit, gate: Bit) -> &mut Universal {
        self.by_gate.entry(gate).or_insert_with(|| Universal::new(circuit, gate, &self.settings, self.depth))
    }

    /// The clauses that last asked in vain for a counterexample to `gate`, if they were kept.
    pub(crate) fn last_verification(&self, gate: Bit) -> Option<&Claim> {
        self.by_gate.get(&gate)?.verifier.last_conflict()
    }
}
