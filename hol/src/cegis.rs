//! The counterexample-guided loop. It solves `∃x. F(x) ∧ ∀y. G(x, y)`:
//!
//! 1. Find a candidate `x` that meets `F` and the increments so far.
//! 2. Ask another such loop for a `y` that refutes `G(x, y)`. If there is none, `x` is the answer.
//! 3. Add `G(x, that y)` as an increment, and go again.
//!
//! An increment follows from its universal, so no solution is lost; and it is false of the candidate, so the loop ends.

use std::rc::Rc;
use std::time::Instant;

use kodkod_core::Error;
use kodkod_core::internal::{Assignment, Bit, Circuit, Claim, Effort, ScopeId, Search, Session, Translator, Verdict};
use rustc_hash::FxHashMap;

use crate::abstraction::Abstraction;
use crate::hints::Hints;
use crate::universal::Universal;
use crate::{Options, Round, Technique};

/// The most conflicts spent on showing that the first-order part of an increment keeps a candidate out.
const EXCLUSION_CONFLICTS: u64 = 1000;

/// Where a verifying loop stands.
#[derive(Clone, Copy)]
pub(crate) struct Nesting {
    pub(crate) depth: usize,
    /// The variables that it finds values for.
    pub(crate) scope: ScopeId,
}

pub(crate) struct Cegis {
    pub(crate) options: Rc<Options>,
    nesting: Option<Nesting>,
    pub(crate) session: Session,
    pub(crate) abstraction: Abstraction,
    pub(crate) hints: Hints,
    unrelaxed: Vec<Bit>,
    /// The facts that have universals in them.
    goals: Vec<Bit>,
    universals: FxHashMap<Bit, Universal>,
    candidates: usize,
    best: Option<Assignment>,
    /// The universals that the last candidate was put to.
    relied_on: Vec<Bit>,
}

/// Values for the variables of a universal that make it false of a candidate.
pub(crate) struct Refutation {
    pub(crate) universal: Bit,
    pub(crate) counterexample: Assignment,
}

impl Search for Cegis {
    fn solve(&mut self, translator: &mut Translator, assumptions: &[Bit]) -> Result<Verdict, Error> {
        let relaxed = self.take_facts(translator.circuit(), assumptions);
        let goals = [&self.goals, assumptions].concat();
        self.best = None;
        loop {
            let started = Instant::now();
            let mut candidate = match self.find_candidate(translator.circuit(), &relaxed)? {
                Verdict::Found(candidate) => candidate,
                conflict => return Ok(conflict),
            };
            let universals = self.abstraction.relied_on(translator.circuit(), &goals, Some(&mut candidate));
            self.relied_on.clone_from(&universals);
            if universals.is_empty() {
                return Ok(Verdict::Found(candidate));
            }
            self.note_candidate(translator.circuit(), &candidate, &universals);
            let found = Instant::now();
            let mut refutations = self.refute(translator, &mut candidate, &universals)?;
            self.report(translator, &mut candidate, &mut refutations, [started, found]);
            if refutations.is_empty() {
                return Ok(Verdict::Found(candidate));
            }
            for refutation in refutations {
                self.refine(translator.circuit(), &mut candidate, refutation)?;
            }
        }
    }

    fn assert(&mut self, fact: Bit) {
        self.unrelaxed.push(fact);
    }

    fn prefer(&mut self, preference: Bit) {
        self.session.prefer(preference);
    }

    fn prepare(&mut self, translator: &mut Translator, assumptions: &[Bit]) -> Result<(), Error> {
        let relaxed = self.take_facts(translator.circuit(), assumptions);
        self.session.prepare(translator.circuit(), &relaxed)
    }

    fn take_best(&mut self) -> Option<Assignment> {
        self.best.take()
    }

    fn last_conflict(&self) -> Option<Claim> {
        self.session.last_conflict()
    }

    fn last_verifications(&self) -> Option<Vec<&Claim>> {
        self.relied_on.iter().map(|gate| self.universals.get(gate)?.verifier.last_conflict.as_ref()).collect()
    }

    fn effort(&self) -> Effort {
        Effort { candidates: self.candidates, ..self.session.effort() }
    }
}

impl Cegis {
    pub(crate) fn new(options: Rc<Options>, nesting: Option<Nesting>) -> Cegis {
        Cegis {
            session: Session::new(&options.engine),
            options,
            nesting,
            abstraction: Abstraction::default(),
            hints: Hints::default(),
            unrelaxed: Vec::new(),
            goals: Vec::new(),
            universals: FxHashMap::default(),
            candidates: 0,
            best: None,
            relied_on: Vec::new(),
        }
    }

    /// Gives the candidate search the facts asserted since the last call, and returns `assumptions`, relaxed.
    fn take_facts(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Vec<Bit> {
        let known = self.goals.len();
        for fact in std::mem::take(&mut self.unrelaxed) {
            self.session.assert(self.abstraction.relax(circuit, fact));
            self.goals.extend(self.abstraction.has_universals(fact).then_some(fact));
        }
        let relaxed = self.abstraction.relax_each(circuit, assumptions);
        let new_goals = self.goals[known..].to_vec();
        self.guide(circuit, &new_goals);
        relaxed
    }

    fn depth(&self) -> usize {
        self.nesting.map_or(0, |nesting| nesting.depth)
    }

    fn universal(&mut self, circuit: &mut Circuit, gate: Bit) -> &mut Universal {
        let depth = self.depth() + 1;
        self.universals.entry(gate).or_insert_with(|| Universal::new(circuit, gate, self.options.clone(), depth))
    }

    /// If all that is left to verify is that nothing beats the candidate, it is worth showing after a time-out.
    fn note_candidate(&mut self, circuit: &mut Circuit, candidate: &Assignment, universals: &[Bit]) {
        self.candidates += 1;
        if self.nesting.is_none() && universals.iter().all(|&gate| self.universal(circuit, gate).is_optimality()) {
            self.best = Some(candidate.clone());
        }
    }

    /// A counterexample for each of `universals` that `candidate` breaks, or for a universal in their increments.
    fn refute(
        &mut self,
        translator: &mut Translator,
        candidate: &mut Assignment,
        universals: &[Bit],
    ) -> Result<Vec<Refutation>, Error> {
        let mut refutations = Vec::new();
        for &gate in universals {
            // Until its increments hold in full, a universal could only repeat their counterexamples.
            let increments = self.universal(translator.circuit(), gate).full_increments.clone();
            let inner = self.abstraction.relied_on(translator.circuit(), &increments, Some(candidate));
            let inner = self.refute(translator, candidate, &inner)?;
            if inner.is_empty() {
                let counterexample =
                    self.universal(translator.circuit(), gate).counterexample(translator, candidate)?;
                refutations.extend(counterexample.map(|counterexample| Refutation { universal: gate, counterexample }));
            }
            refutations.extend(inner);
        }
        Ok(refutations)
    }

    /// Adds the increments for a counterexample.
    fn refine(
        &mut self,
        circuit: &mut Circuit,
        candidate: &mut Assignment,
        refutation: Refutation,
    ) -> Result<(), Error> {
        let Refutation { universal: gate, mut counterexample } = refutation;
        let (guard, variables) = (self.abstraction.guard(circuit, gate), self.session.variables());
        let universal = self.universal(circuit, gate);
        let climb = universal.adoption(circuit, &mut counterexample);
        let increments = universal.increments(circuit, candidate, &mut counterexample, variables)?;
        let (is_expanded, same_candidate) = (universal.is_expanded(), universal.pins(circuit, candidate));
        if self.nesting.is_none() && climb.is_none() && self.options.uses(Technique::Repair) {
            self.hints.previous = same_candidate.iter().copied().filter(|pin| !pin.is_negated()).collect();
        }
        self.hints.climb = climb.or(self.hints.climb.take());
        for &increment in &increments {
            let relaxed = self.abstraction.relax(circuit, increment);
            self.session.assert(circuit.implies(guard, relaxed));
        }
        let weakened: Vec<Bit> =
            increments.into_iter().filter(|&increment| self.abstraction.has_universals(increment)).collect();
        if weakened.is_empty() {
            return Ok(());
        }
        let assumptions = [&[guard], &same_candidate[..]].concat();
        let is_needed_in_full = self.options.full_increments
            || is_expanded
            || !matches!(
                self.session.solve_within(circuit, &assumptions, Some(EXCLUSION_CONFLICTS))?,
                Some(Verdict::Conflict(_))
            );
        if is_needed_in_full {
            self.universal(circuit, gate).full_increments.extend(weakened);
        }
        Ok(())
    }

    fn report(
        &self,
        translator: &Translator,
        candidate: &mut Assignment,
        refutations: &mut [Refutation],
        [started, found]: [Instant; 2],
    ) {
        let Some(on_round) = &self.options.on_round else { return };
        let describe = |refutation: &mut Refutation| {
            translator.describe(Some(self.universals[&refutation.universal].scope_id), &mut refutation.counterexample)
        };
        on_round(&Round {
            depth: self.depth(),
            number: self.candidates,
            search_time: found - started,
            verify_time: found.elapsed(),
            verified: refutations.is_empty(),
            candidate: translator.describe(self.nesting.map(|nesting| nesting.scope), candidate),
            counterexample: refutations.first_mut().map(describe).unwrap_or_default(),
        });
    }
}
