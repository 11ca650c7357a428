//! The solver: translation, search, trace lengths and the check of each answer.

mod certify;
mod check;
mod dimacs;
mod engine;
mod enumerate;
mod exclude;
mod explore;
mod improve;
mod likeness;
mod minimal;
mod portfolio;
mod quote;

use std::time::{Duration, Instant};

use kodkod_circuit::{Assignment, Bit, Circuit, Decider, Effort, Iteration, Stop, Verdict, Worker, with_stack};

use self::check::check;
pub use self::dimacs::Dimacs;
pub use self::engine::{Describe, Engine};
use self::enumerate::Enumeration;
use self::exclude::Exclusion;
pub use self::explore::Change;
use self::explore::Exploration;
pub use self::likeness::AtomNames;
use self::minimal::Size;
use crate::logic::{Term, depth_of};
use crate::prepare::{normalise, two_valued};
use crate::translate::Translator;
use crate::{Bounds, Cancellation, Certificate, Error, Formula, Instance, Options, Problem, Progress, Relation};

/// What a solver has done so far.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The time spent on circuits and clauses before searching.
    pub translate_time: Duration,
    /// The number of SAT variables.
    pub variables: usize,
    /// The number of clauses.
    pub clauses: usize,
    /// The number of candidates that a higher-order search has tried.
    pub candidates: usize,
    /// No further instance has this many states or fewer. If answers are certified, it is 0 until that is.
    pub states_exhausted: usize,
    /// The position in the problem of the constraint with the most gates.
    pub largest_constraint: Option<usize>,
    /// The relation with the most undecided tuples.
    pub largest_relation: Option<Relation>,
}

/// The answer of [`Solver::solve_assuming`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Assumed {
    /// An instance that meets the assumptions too.
    Instance(Instance),
    /// The positions of some assumptions that leave no instance; not always as few as would do.
    Conflict(Vec<usize>),
}

/// Finds the instances of a problem, one at a time, and takes further constraints on the way.
///
/// It stays on the thread that made it, as CaDiCaL's bindings are not `Send`. Problems, options and instances can move.
pub struct Solver {
    /// What the caller has asked for.
    stated: Problem,
    /// That, and what the solver has ruled out on its way.
    problem: Problem,
    options: Options,
    engine: Engine,
    translator: Translator,
    decider: Box<dyn Decider>,
    /// The constraints and relations that the translator has been given, once it has started.
    translated: Option<(usize, usize)>,
    objectives: Vec<Term>,
    trace: Option<Trace>,
    enumeration: Enumeration,
    exploration: Exploration,
    best: Option<Instance>,
    /// The other members of the portfolio. They end soon after the first search, and are waited for only at the end.
    members: Vec<Worker<()>>,
    /// Used by a member that has proved that there is no instance.
    refuted: Cancellation,
    translation_time: Duration,
    stop: Stop,
    /// That of the deepest term so far.
    depth: u32,
    certificate: Option<Certificate>,
}

/// The trace length that the search is set to.
#[derive(Clone, Copy)]
struct Trace {
    length: usize,
    /// Assuming this makes the trace that long.
    switch: Bit,
}

impl Solver {
    /// A solver for a first-order problem. Quantifiers over sets must be existential and under no universal one.
    ///
    /// # Errors
    /// If a constraint is ill-formed.
    pub fn new(problem: &Problem, options: &Options) -> Result<Solver, Error> {
        Solver::with_engine(problem, options, Engine::first_order())
    }

    #[doc(hidden)]
    pub fn with_engine(problem: &Problem, options: &Options, engine: Engine) -> Result<Solver, Error> {
        problem.constraints.iter().try_for_each(|constraint| constraint.0.validate())?;
        let (refuted, stop) = (Cancellation::new(), options.stop());
        Ok(Solver {
            translator: Translator::new(problem, options, stop.or(&refuted))?,
            decider: engine.new_decider(&options.for_circuit()),
            stated: problem.clone(),
            problem: problem.clone(),
            options: options.clone(),
            engine,
            translated: None,
            objectives: Vec::new(),
            trace: None,
            enumeration: Enumeration::new(problem.steps.min()),
            exploration: Exploration::default(),
            best: None,
            members: Vec::new(),
            refuted,
            translation_time: Duration::ZERO,
            stop,
            depth: depth_of(problem.constraints.iter().map(|constraint| &constraint.0)),
            certificate: None,
        })
    }

    /// Makes instances count as the same if they read the same under these names.
    #[doc(hidden)]
    pub fn name_atoms(&mut self, names: Box<dyn AtomNames>) {
        self.exploration.reader.names = Some(names);
    }

    /// An instance that has not been given before, shortest trace first, or nothing if none is left.
    ///
    /// `change` says how it is to differ from the last one. Instances differ in a bounded relation or a parameter, and
    /// traces as endless sequences. Of instances that differ only by renaming atoms, one comes at least. A problem
    /// with a [`Formula::improving`] has one instance: the last improvement.
    ///
    /// # Errors
    /// If time or room runs out, the search is cancelled, or the problem is ill-formed.
    pub fn next_instance(&mut self, change: &Change) -> Result<Option<Instance>, Error> {
        self.next_of_size(change, Size::Any)
    }

    fn next_of_size(&mut self, change: &Change, size: Size) -> Result<Option<Instance>, Error> {
        if self.refuted.is_cancelled() {
            return Ok(None);
        }
        let found = match self.exploration.last.clone() {
            None => self.race(Solver::first_instance)?.map(|first| self.with_size(first, size)).transpose()?,
            Some(_) if !self.objectives.is_empty() => None,
            Some(last) => self.differing_from(&last, change, size)?,
        };
        let Some(found) = found else { return Ok(None) };
        if size == Size::Minimal {
            self.exclude_for_good(Exclusion::Containing(found.clone()))?;
        }
        self.exploration.last = Some(found.clone());
        Ok(Some(found))
    }

    fn first_instance(&mut self) -> Result<Option<Instance>, Error> {
        let found = if self.objectives.is_empty() { self.next_unseen()? } else { self.optimise()? };
        if found.is_none() {
            self.certify_no_instance()?;
        }
        Ok(found)
    }

    /// Adds relations and a constraint. Instances that have been given are not given again, unless a new relation is
    /// undecided: then the enumeration starts over.
    ///
    /// # Errors
    /// If the constraint is ill-formed or a relation has bounds already. Also if solving has begun and the new bounds
    /// tell apart atoms that the old ones did not, since symmetry breaking may have discarded what they ask for,
    /// or the constraint asks to optimise.
    pub fn add(&mut self, new_relations: &Bounds, constraint: &Formula) -> Result<(), Error> {
        if self.translated.is_some() && constraint.0.traits().improves {
            return Err(Error::LateObjective);
        }
        self.translator.check_symmetry(new_relations.entries())?;
        self.add_unchecked(new_relations, constraint)?;
        self.stated.bounds.extend(new_relations)?;
        self.stated.constraints.push(constraint.clone());
        // The new bounds may tell twins apart.
        if self.exploration.has_excluded_twins && new_relations.relations().len() > 0 {
            self.retract_exclusions();
        }
        if !new_relations.entries().iter().all(|bound| bound.is_exact()) {
            self.restart_enumeration();
            self.exploration.forget_instances();
        }
        Ok(())
    }

    fn add_unchecked(&mut self, new_relations: &Bounds, constraint: &Formula) -> Result<(), Error> {
        self.admit(constraint)?;
        self.problem.bounds.extend(new_relations)?;
        self.problem.constraints.push(constraint.clone());
        self.exploration.forget_branch();
        Ok(())
    }

    fn admit(&mut self, formula: &Formula) -> Result<(), Error> {
        formula.0.validate()?;
        self.depth = self.depth.max(formula.0.traits().depth);
        Ok(())
    }

    /// The shortest instance in which `assumptions` hold too, whether or not it has been given before.
    ///
    /// What a [`Change`], [`Solver::next_minimal`] or an optimisation has skipped for good stays excluded.
    ///
    /// # Errors
    /// As for [`Solver::next_instance`].
    pub fn solve_assuming(&mut self, assumptions: &[Formula]) -> Result<Assumed, Error> {
        let mut conflict = Vec::new();
        if self.refuted.is_cancelled() {
            return Ok(Assumed::Conflict(conflict));
        }
        self.catch_up()?;
        assumptions.iter().try_for_each(|assumption| self.admit(assumption))?;
        let assumptions = with_stack(self.depth, || two_valued(&self.problem, assumptions));
        for length in self.problem.steps.min()..=self.problem.steps.max() {
            match self.solve_at(length, &assumptions, &[])? {
                Attempt::Found(mut assignment) => {
                    return self.checked(&mut assignment, &assumptions).map(Assumed::Instance);
                }
                Attempt::Conflict { assumptions, is_final: true } => return Ok(Assumed::Conflict(assumptions)),
                Attempt::Conflict { assumptions, .. } => conflict.extend(assumptions),
            }
        }
        conflict.sort_unstable();
        conflict.dedup();
        Ok(Assumed::Conflict(conflict))
    }

    /// After an optimisation was cut short: the best instance that it had found, which is not proved to be the best.
    pub fn best_so_far(&self) -> Option<&Instance> {
        self.best.as_ref()
    }

    /// What has been done so far.
    pub fn statistics(&self) -> Statistics {
        let Effort { variables, clauses, candidates } = self.decider.effort();
        Statistics {
            translate_time: self.translation_time,
            variables,
            clauses,
            candidates,
            states_exhausted: if self.options.certifies() && self.certificate.is_none() {
                0
            } else if self.refuted.is_cancelled() {
                self.problem.steps.max()
            } else {
                self.enumeration.length - 1
            },
            largest_constraint: self.translator.largest_constraint(),
            largest_relation: self.translator.largest_relation(),
        }
    }

    /// Gives the translator the relations and constraints that it has not seen.
    fn catch_up(&mut self) -> Result<(), Error> {
        if self.exploration.must_start_afresh {
            self.start_afresh()?;
        }
        let now = (self.problem.constraints.len(), self.problem.bounds.entries().len());
        if self.translated == Some(now) {
            return Ok(());
        }
        self.timed(|this| {
            let (constraints, relations) = this.translated.unwrap_or_default();
            let normal = normalise(&this.problem, constraints);
            this.objectives.extend(normal.objectives.iter().cloned());
            this.options.report(&Progress::Translating);
            this.translator.take_on(&this.problem.bounds, relations, normal)?;
            this.translated = Some(now);
            // The new constraints have yet to be applied to the trace.
            this.leave_trace();
            Ok(())
        })
    }

    fn checked(&self, assignment: &mut Assignment, assumptions: &[Term]) -> Result<Instance, Error> {
        let instance = check(&self.problem, &self.translator, assignment, assumptions, &self.stop)?;
        Ok(Instance { certificate: self.certify_verification()?, ..instance })
    }

    fn timed<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = with_stack(self.depth, || translate(self));
        self.translation_time += start.elapsed();
        result
    }

    fn leave_trace(&mut self) {
        if let Some(Trace { switch, .. }) = self.trace.take().filter(|trace| trace.switch != Bit::TRUE) {
            self.decider.assert(!switch);
        }
    }

    /// Asserts all that traces of `length` states need, and returns the bits to assume: those of `assumptions`, then
    /// `extra`, then the switch for the length.
    fn prepare(&mut self, length: usize, assumptions: &[Term], extra: &[Bit]) -> Result<Vec<Bit>, Error> {
        let mut demands = Vec::new();
        let known = self.trace.filter(|trace| trace.length == length);
        if known.is_none() {
            self.leave_trace();
            demands.push(self.translator.set_length(length)?);
            self.decider.prefer(self.translator.lex_leader());
        }
        let mut bits = assumptions.iter().map(|term| self.translator.condition(term)).collect::<Result<Vec<_>, _>>()?;
        if known.is_none() || !assumptions.is_empty() {
            demands.push(self.translator.close_loop()?);
        }
        let is_only_length = self.problem.steps.min() == self.problem.steps.max();
        let circuit = self.translator.circuit();
        let switch =
            known.map_or_else(|| if is_only_length { Bit::TRUE } else { circuit.input() }, |trace| trace.switch);
        let demands: Vec<Bit> =
            circuit.conjuncts(&demands).into_iter().map(|demand| circuit.implies(switch, demand)).collect();
        self.translator.take_facts().into_iter().chain(demands).for_each(|fact| self.decider.assert(fact));
        self.trace = Some(Trace { length, switch });
        bits.extend(extra.iter().copied().chain((switch != Bit::TRUE).then_some(switch)));
        self.decider.prepare(self.translator.circuit(), &bits)?;
        Ok(bits)
    }

    fn solve_at(&mut self, length: usize, assumptions: &[Term], extra: &[Bit]) -> Result<Attempt, Error> {
        let is_new_length = self.trace.is_none_or(|trace| trace.length != length);
        let bits = self.timed(|this| this.prepare(length, assumptions, extra))?;
        if is_new_length {
            let Effort { variables, clauses, .. } = self.decider.effort();
            self.options.report(&Progress::Solving { states: length, variables, clauses });
        }
        let (circuit, decoder) = self.translator.circuit_and_decoder();
        let mut observer = |circuit: &Circuit, iteration: Iteration| {
            self.engine.report(iteration, &|values| decoder.describe(circuit, values));
        };
        match with_stack(self.depth, || self.decider.decide(circuit, &bits, &mut observer)) {
            Ok(Verdict::Found(assignment)) => Ok(Attempt::Found(assignment)),
            Ok(Verdict::Conflict(mut failed)) => {
                // A conflict that involves neither the length nor anything translated for it holds at every length.
                let is_final =
                    failed.iter().all(|&place| assumptions.get(place).is_some_and(|term| !term.traits().sees_loop));
                failed.retain(|&place| place < assumptions.len());
                Ok(Attempt::Conflict { assumptions: failed, is_final })
            }
            Err(error) => {
                if let Some(mut best) = self.decider.take_best() {
                    self.best = Some(check(&self.problem, &self.translator, &mut best, &[], &Stop::default())?);
                }
                Err(error.into())
            }
        }
    }
}

/// The result of searching at one length.
enum Attempt {
    Found(Assignment),
    Conflict { assumptions: Vec<usize>, is_final: bool },
}
