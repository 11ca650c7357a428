//! Deciding one problem, at one trace length after another, while it grows.

use std::time::{Duration, Instant};

use kodkod_circuit::{Assignment, Bit, Circuit, Decider, Effort, Enumerator, Iteration, Stop, Verdict, with_stack};

use super::assumptions::{Assumption, Assumptions, Conflict};
use super::certify::Certifier;
use super::check::check;
use super::setup::Setup;
use crate::error::Error;
use crate::logic::{Formula, Term, depth_of};
use crate::model::{Bounds, Instance, Problem};
use crate::options::Progress;
use crate::prepare::{normalise, two_valued};
use crate::translate::Translator;

/// A problem, its circuit, and the decider that has been told that circuit's facts.
pub(super) struct IncrementalSolver {
    problem: Problem,
    setup: Setup,
    translator: Translator,
    decider: Box<dyn Decider>,
    /// How much of the problem the translator has been given, once it has started.
    translated: Option<ProblemSize>,
    /// What the translated constraints ask to optimise, most important first.
    objectives: Vec<Term>,
    length_switch: Option<LengthSwitch>,
    /// That of the deepest term so far.
    depth: u32,
    pub(super) translation_time: Duration,
    /// What an optimisation had reached when it was cut short.
    pub(super) best_so_far: Option<Instance>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct ProblemSize {
    constraints: usize,
    relations: usize,
}

/// The trace length that the search is set to.
#[derive(Clone, Copy)]
struct LengthSwitch {
    length: usize,
    /// Assuming this makes the trace that long. It is true outright if the problem allows no other length.
    bit: Bit,
}

/// The result of searching at one length.
pub(super) enum AtLength {
    Found(Assignment),
    Conflict(Conflict),
}

/// The answer of [`Solver::solve_assuming`](super::Solver::solve_assuming).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Assumed {
    /// An instance that meets the assumptions too.
    Instance(Instance),
    /// The positions of some assumptions that leave no instance; not always as few as would do.
    Conflict(Vec<usize>),
}

impl IncrementalSolver {
    pub(super) fn new(problem: Problem, setup: Setup) -> Result<IncrementalSolver, Error> {
        problem.validate()?;
        Ok(IncrementalSolver {
            translator: Translator::new(&problem, &setup.options, setup.stop.or(&setup.refuted))?,
            decider: setup.engine.new_decider(&setup.options.for_circuit()),
            depth: depth_of(problem.terms()),
            problem,
            setup,
            translated: None,
            objectives: Vec::new(),
            length_switch: None,
            translation_time: Duration::ZERO,
            best_so_far: None,
        })
    }

    /// Adds to the problem. The caller sees to it that the new bounds break no symmetry.
    pub(super) fn add(&mut self, new_relations: &Bounds, constraint: &Formula) -> Result<(), Error> {
        self.admit(constraint)?;
        self.problem.bounds.extend(new_relations)?;
        self.problem.constraints.push(constraint.clone());
        Ok(())
    }

    fn admit(&mut self, formula: &Formula) -> Result<(), Error> {
        formula.0.validate()?;
        self.depth = self.depth.max(formula.0.traits().depth);
        Ok(())
    }

    /// Gives the translator the relations and constraints that it has not seen.
    pub(super) fn catch_up(&mut self) -> Result<(), Error> {
        let size =
            ProblemSize { constraints: self.problem.constraints.len(), relations: self.problem.bounds.entries().len() };
        if self.translated == Some(size) {
            return Ok(());
        }
        self.translating(|this| {
            let known = this.translated.unwrap_or_default();
            let normal = normalise(&this.problem, known.constraints);
            this.objectives.extend(normal.objectives.iter().cloned());
            this.setup.options.report(&Progress::Translating);
            this.translator.extend(&this.problem.bounds, known.relations, normal)
        })?;
        self.translated = Some(size);
        // The new constraints have yet to be applied to the trace.
        self.retire_length();
        Ok(())
    }

    /// The shortest instance in which `assumptions` hold too.
    pub(super) fn solve_assuming(&mut self, assumptions: &[Formula]) -> Result<Assumed, Error> {
        if self.setup.is_refuted() {
            return Ok(Assumed::Conflict(Vec::new()));
        }
        self.catch_up()?;
        for assumption in assumptions {
            self.admit(assumption)?;
        }
        let stated = with_stack(self.depth, || two_valued(&self.problem, assumptions));
        let mut at_some_length = Vec::new();
        for length in self.problem.steps.min()..=self.problem.steps.max() {
            match self.solve_at(length, &stated, &[])? {
                AtLength::Found(mut values) => return self.checked(&mut values, &stated).map(Assumed::Instance),
                AtLength::Conflict(conflict) if conflict.is_final => return Ok(Assumed::Conflict(conflict.stated)),
                AtLength::Conflict(conflict) => at_some_length.extend(conflict.stated),
            }
        }
        at_some_length.sort_unstable();
        at_some_length.dedup();
        Ok(Assumed::Conflict(at_some_length))
    }

    /// Looks for a trace of `length` states in which the `stated` formulas and the `enumeration` bits hold.
    pub(super) fn solve_at(&mut self, length: usize, stated: &[Term], enumeration: &[Bit]) -> Result<AtLength, Error> {
        let is_new_length = self.switch_for(length).is_none();
        let assumptions = self.translating(|this| this.prepare(length, stated, enumeration))?;
        if is_new_length {
            let Effort { variables, clauses, .. } = self.decider.effort();
            self.setup.options.report(&Progress::Solving { states: length, variables, clauses });
        }
        match self.decide(&assumptions)? {
            Verdict::Found(values) => Ok(AtLength::Found(values)),
            Verdict::Conflict(failed) => Ok(AtLength::Conflict(assumptions.conflict(&failed))),
        }
    }

    /// Asserts all that traces of `length` states need, and returns what to assume.
    fn prepare(&mut self, length: usize, stated: &[Term], enumeration: &[Bit]) -> Result<Assumptions, Error> {
        let known_switch = self.switch_for(length);
        let mut demands = Vec::new();
        if known_switch.is_none() {
            self.retire_length();
            demands.push(self.translator.set_length(length)?);
            self.decider.prefer(self.translator.lex_leader());
        }
        let mut assumptions = Assumptions::default();
        for (position, formula) in stated.iter().enumerate() {
            let reason = Assumption::Stated { position, sees_loop: formula.traits().sees_loop };
            assumptions.push(self.translator.condition(formula)?, reason);
        }
        // A stated formula may have looked further ahead than anything before it.
        if known_switch.is_none() || !stated.is_empty() {
            demands.push(self.translator.close_loop()?);
        }
        let switch = known_switch.unwrap_or_else(|| self.new_switch());
        self.assert_facts(switch, &demands);
        self.length_switch = Some(LengthSwitch { length, bit: switch });

        for &bit in enumeration {
            assumptions.push(bit, Assumption::Enumeration);
        }
        if switch != Bit::TRUE {
            assumptions.push(switch, Assumption::TraceLength);
        }
        self.decider.prepare(self.translator.circuit_mut(), assumptions.bits())?;
        Ok(assumptions)
    }

    /// Asserts the translator's new facts for good, and the `demands` of one length under its `switch`.
    fn assert_facts(&mut self, switch: Bit, demands: &[Bit]) {
        let mut facts = self.translator.take_facts();
        let circuit = self.translator.circuit_mut();
        for demand in circuit.conjuncts(demands) {
            facts.push(circuit.implies(switch, demand));
        }
        for fact in facts {
            self.decider.assert(fact);
        }
    }

    fn switch_for(&self, length: usize) -> Option<Bit> {
        let current = self.length_switch?;
        (current.length == length).then_some(current.bit)
    }

    fn new_switch(&mut self) -> Bit {
        let is_only_length = self.problem.steps.min() == self.problem.steps.max();
        if is_only_length { Bit::TRUE } else { self.translator.circuit_mut().input() }
    }

    /// Switches off for good what was asked of the current length.
    fn retire_length(&mut self) {
        if let Some(switch) = self.length_switch.take()
            && switch.bit != Bit::TRUE
        {
            self.decider.assert(!switch.bit);
        }
    }

    fn decide(&mut self, assumptions: &Assumptions) -> Result<Verdict, Error> {
        let (circuit, decoder) = self.translator.circuit_and_decoder();
        let mut observer = |circuit: &Circuit, iteration: Iteration| {
            self.setup.engine.report(iteration, &|values| decoder.describe(circuit, values));
        };
        let verdict = with_stack(self.depth, || self.decider.decide(circuit, assumptions.bits(), &mut observer));
        if verdict.is_err()
            && let Some(mut best) = self.decider.take_best()
        {
            // What stopped the search must not stop this check.
            self.best_so_far = Some(check(&self.problem, &self.translator, &mut best, &[], &Stop::default())?);
        }
        Ok(verdict?)
    }

    /// The instance in the `values` that the last search found, checked and perhaps certified.
    pub(super) fn checked(&self, values: &mut Assignment, stated: &[Term]) -> Result<Instance, Error> {
        let instance = check(&self.problem, &self.translator, values, stated, &self.setup.stop)?;
        Ok(Instance { certificate: self.certifier().verification()?, ..instance })
    }

    /// Runs `translate` with room on the stack, and counts its time.
    fn translating<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = with_stack(self.depth, || translate(self));
        self.translation_time += start.elapsed();
        result
    }

    pub(super) fn problem(&self) -> &Problem {
        &self.problem
    }

    pub(super) fn setup(&self) -> &Setup {
        &self.setup
    }

    pub(super) fn translator(&self) -> &Translator {
        &self.translator
    }

    pub(super) fn has_started(&self) -> bool {
        self.translated.is_some()
    }

    pub(super) fn objectives(&self) -> &[Term] {
        &self.objectives
    }

    pub(super) fn depth(&self) -> u32 {
        self.depth
    }

    pub(super) fn effort(&self) -> Effort {
        self.decider.effort()
    }

    pub(super) fn certifier(&self) -> Certifier<'_> {
        Certifier { setup: &self.setup, decider: &*self.decider, steps: self.problem.steps }
    }

    /// For an enumeration, which adds gates and clauses of its own.
    pub(super) fn circuit_and_decider(&mut self) -> (&mut Circuit, &mut dyn Decider) {
        (self.translator.circuit_mut(), &mut *self.decider)
    }

    /// Has `enumerator` rule out the lasso in `values`, whatever the witnesses that are not parameters.
    pub(super) fn block(&mut self, enumerator: &mut Enumerator, values: &mut Assignment) {
        let Problem { bounds, parameters, .. } = &self.problem;
        let telling = || self.translator.decoder().distinguishing_bits(bounds.relations(), parameters);
        enumerator.block(self.translator.circuit(), &mut *self.decider, values, telling);
    }
}
