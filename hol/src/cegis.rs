//! The counterexample-guided loop of Alloy* (Milicevic, Near, Kang and Jackson, ICSE 2015). It solves
//! `∃x. F(x) ∧ ∀y. G(x, y)`:
//!
//! 1. Find a candidate `x` that meets `F` and the increments so far.
//! 2. Ask another such loop for a `y` that refutes `G(x, y)`. If there is none, `x` is the answer.
//! 3. Add `G(x, that y)` as an increment, and go again.
//!
//! An increment follows from its universal, so no solution is lost; and it is false of the candidate, so the loop ends.
//! The files of `techniques` make it faster, and its overview says where each is called.

use std::rc::Rc;
use std::time::Instant;

use kodkod_circuit::{
    Assignment, Bit, BlockId, Circuit, Claim, Decider, Effort, Error, Iteration, Observer, Values, Verdict,
};

use crate::candidates::CandidateSearch;
use crate::hints::Hints;
use crate::settings::Settings;
use crate::techniques::full_increments;
use crate::universal::Universals;

/// A [`Decider`] for bits with quantifiers, nested to any depth.
pub struct Cegis {
    settings: Rc<Settings>,
    nesting: Nesting,
    search: CandidateSearch,
    hints: Hints,
    universals: Universals,
    /// The universals that the last candidate was put to.
    relied_on: Vec<Bit>,
    candidates_tried: usize,
    best: Option<Assignment>,
}

/// Where a loop stands among the loops that verify each other.
#[derive(Clone, Copy, Default)]
pub(crate) struct Nesting {
    /// 0 for the outermost.
    pub(crate) depth: usize,
    /// The quantified inputs that it finds values for, unless it is the outermost.
    pub(crate) block: Option<BlockId>,
}

/// Values for the inputs of a universal that make it false of a candidate.
struct Refutation {
    universal: Bit,
    block: BlockId,
    counterexample: Assignment,
}

impl Cegis {
    fn solve(&mut self, circuit: &mut Circuit, assumptions: &[Bit], observer: Observer) -> Result<Verdict, Error> {
        let relaxed = self.relax(circuit, assumptions);
        loop {
            let started = Instant::now();
            let mut candidate = match self.hints.find_candidate(self.search.sat(), circuit, &relaxed)? {
                Verdict::Found(candidate) => candidate,
                conflict => return Ok(conflict),
            };
            let universals = self.search.promises(circuit, assumptions, &mut candidate);
            self.note_candidate(circuit, &candidate, &universals);

            let found = Instant::now();
            let mut refutations = self.verify(circuit, &mut candidate, &universals, observer)?;
            if !universals.is_empty() {
                observer(circuit, self.iteration(&mut candidate, refutations.first_mut(), started, found));
            }
            if refutations.is_empty() {
                return Ok(Verdict::Found(candidate));
            }

            for refutation in refutations {
                self.refine(circuit, &mut candidate, refutation)?;
            }
        }
    }

    /// A counterexample for each of `universals` that `candidate` breaks, or for a universal in their increments.
    fn verify(
        &mut self,
        circuit: &mut Circuit,
        candidate: &mut Assignment,
        universals: &[Bit],
        observer: Observer,
    ) -> Result<Vec<Refutation>, Error> {
        let mut refutations = Vec::new();
        for &gate in universals {
            // Until its increments hold in full, a universal could only repeat their counterexamples.
            let increments = &self.universals.of(circuit, gate).full_increments;
            let inner = self.search.promises_of(circuit, increments, candidate);
            let inner_refutations = self.verify(circuit, candidate, &inner, observer)?;
            if !inner_refutations.is_empty() {
                refutations.extend(inner_refutations);
                continue;
            }
            let universal = self.universals.of(circuit, gate);
            if let Some(counterexample) = universal.counterexample(circuit, candidate, observer)? {
                refutations.push(Refutation { universal: gate, block: universal.block_id(), counterexample });
            }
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
        let Refutation { universal: gate, mut counterexample, .. } = refutation;
        let universal = self.universals.of(circuit, gate);
        let increments =
            universal.increments(circuit, candidate, &mut counterexample, self.search.sat().variables())?;
        self.search.add_increments(circuit, gate, &increments);

        self.hints.learn(circuit, universal, candidate, &mut counterexample);
        full_increments::keep_if_needed(&self.settings, &mut self.search, circuit, universal, candidate, &increments)
    }
}

impl Cegis {
    /// An outermost loop without facts.
    pub fn new(settings: Settings) -> Cegis {
        Cegis::nested(&Rc::new(settings), Nesting::default())
    }

    pub(crate) fn nested(settings: &Rc<Settings>, nesting: Nesting) -> Cegis {
        Cegis {
            settings: settings.clone(),
            nesting,
            search: CandidateSearch::new(&settings.circuit),
            hints: Hints::new(settings, nesting.depth == 0),
            universals: Universals::new(settings, nesting.depth + 1),
            relied_on: Vec::new(),
            candidates_tried: 0,
            best: None,
        }
    }

    /// Makes later solutions have as many of these values as are quickly found to fit.
    pub(crate) fn aim_at(&mut self, random_values: Vec<Bit>) {
        self.hints.aim_at(random_values);
    }

    /// Gives the candidate search the facts asserted since the last call, and returns `assumptions`, relaxed.
    fn relax(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Vec<Bit> {
        let new_goals = self.search.relax_new_facts(circuit);
        let relaxed = self.search.abstraction().relax_each(circuit, assumptions);
        self.hints.note_goals(self.search.abstraction(), circuit, &new_goals);
        relaxed
    }

    fn note_candidate(&mut self, circuit: &mut Circuit, candidate: &Assignment, universals: &[Bit]) {
        self.relied_on = universals.to_vec();
        if universals.is_empty() {
            return;
        }
        self.candidates_tried += 1;
        // If all that is left to verify is that nothing beats the candidate, it is worth showing after a time-out.
        if self.nesting.depth == 0 && universals.iter().all(|&gate| self.universals.of(circuit, gate).is_optimality()) {
            self.best = Some(candidate.clone());
        }
    }

    fn iteration<'a>(
        &self,
        candidate: &'a mut Assignment,
        refutation: Option<&'a mut Refutation>,
        started: Instant,
        found: Instant,
    ) -> Iteration<'a> {
        Iteration {
            depth: self.nesting.depth,
            number: self.candidates_tried,
            candidate: Values { block: self.nesting.block, assignment: candidate },
            counterexample: refutation.map(|it| Values { block: Some(it.block), assignment: &mut it.counterexample }),
            search_time: found - started,
            verify_time: found.elapsed(),
        }
    }
}

impl Decider for Cegis {
    fn assert(&mut self, fact: Bit) {
        self.search.assert(fact);
    }

    fn prefer(&mut self, preference: Bit) {
        self.search.sat().prefer(preference);
    }

    fn prepare(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Result<(), Error> {
        let relaxed = self.relax(circuit, assumptions);
        self.search.sat().prepare(circuit, &relaxed)
    }

    fn decide(&mut self, circuit: &mut Circuit, assumptions: &[Bit], observer: Observer) -> Result<Verdict, Error> {
        self.best = None;
        self.solve(circuit, assumptions, observer)
    }

    fn take_best(&mut self) -> Option<Assignment> {
        self.best.take()
    }

    fn last_conflict(&self) -> Option<Claim> {
        self.search.last_conflict()
    }

    fn last_verifications(&self) -> Option<Vec<&Claim>> {
        self.relied_on.iter().map(|&gate| self.universals.last_verification(gate)).collect()
    }

    fn effort(&self) -> Effort {
        Effort { candidates: self.candidates_tried, ..self.search.effort() }
    }
}
