//! The side of a search that owns the solver. It lives on the search's own thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use alloy_front::{Diagnostic, FieldId, Lowered, SigId};
use kodkod_core::{Certificate, Problem, Relation, Solver, Steps};

use super::change::Change;
use super::naming::PrintedNames;
use super::options::Options;
use super::progress::Statistics;
use super::wrap_around::Audit;
use crate::error::Error;
use crate::instance::Instance;
use crate::model::{Command, Terms};

/// Where `1.. steps` gives up when no time-out would end it.
const STATES_WITHOUT_TIMEOUT: usize = 20;

/// What a [`StagedSolver`] is asked to do.
#[derive(Debug)]
pub(super) enum Request {
    Next(Change),
    /// The next instance in which one of these differs.
    Differ(Vec<SigId>, Vec<FieldId>),
    /// To add a constraint. The answer holds no instance.
    Require(String),
}

/// An answer, and what was learnt on the way to it.
#[derive(Debug)]
pub(super) struct Reply {
    pub(super) found: Result<Option<Instance>, Error>,
    pub(super) best_so_far: Option<Instance>,
    pub(super) certificate: Option<Certificate>,
    pub(super) statistics: Statistics,
    pub(super) new_warnings: Vec<Diagnostic>,
}

/// Solves the [stages](Stage) of a command in turn, and then enumerates the instances of the one that gave the answer.
pub(super) struct StagedSolver {
    command: Command,
    options: Options,
    deadline: Option<Instant>,
    /// The stage being solved, and then the one whose instances are enumerated.
    stage: Option<Stage>,
    /// The last stage before `stage` that had an instance, with that instance.
    fallback: Option<(Stage, Instance)>,
    /// The work that `stage` does not count itself: lowering, and the other stages.
    translation: Duration,
    candidates: usize,
    warnings: Vec<Diagnostic>,
    warnings_sent: usize,
    warned_of_wrap_around: bool,
}

/// One of the problems that a command poses in turn. Only growing scopes and chains have several.
struct Stage {
    lowered: Arc<Lowered>,
    solver: Solver,
    is_minimal: bool,
}

impl StagedSolver {
    pub(super) fn new(command: Command, options: Options, deadline: Option<Instant>) -> StagedSolver {
        StagedSolver {
            command,
            options,
            deadline,
            stage: None,
            fallback: None,
            translation: Duration::ZERO,
            candidates: 0,
            warnings: Vec::new(),
            warnings_sent: 0,
            warned_of_wrap_around: false,
        }
    }

    pub(super) fn answer(&mut self, request: Request) -> Reply {
        let is_first = self.stage.is_none();
        let found = self.serve(request).map_err(|error| self.blame(error));
        if let Ok(Some(instance)) = &found {
            self.audit(|audit| audit.of_instance(instance));
            if is_first {
                self.audit(|audit| audit.of_instance_for_lack_of_atoms(instance));
            }
            if is_first && self.is_higher_order() {
                self.audit(|audit| audit.of_higher_order_instance(instance));
            }
        }
        let certificate = match &found {
            Ok(Some(instance)) => instance.certificate(),
            Ok(None) => self.stage.as_ref().and_then(|stage| stage.solver.certificate()),
            Err(_) => None,
        };
        let certificate = certificate.cloned();
        let statistics = self.statistics();
        let best_so_far = if found.as_ref().is_err_and(Error::is_cut_short) { self.best_so_far() } else { None };
        let new_warnings = self.warnings[self.warnings_sent..].to_vec();
        self.warnings_sent = self.warnings.len();
        if matches!(found, Err(Error::OutOfMemory(_))) {
            // The caller is to have the memory back before it goes on to other work.
            self.stage = None;
            self.fallback = None;
        }
        Reply { found, best_so_far, certificate, statistics, new_warnings }
    }

    /// Adds to the message of a limit where the model is largest.
    fn blame(&self, mut error: Error) -> Error {
        if let Error::Limit(message) | Error::OutOfMemory(message) = &mut error
            && let Some(stage) = &self.stage
        {
            *message += &stage.largest_parts();
        }
        error
    }

    /// The first answer: the instance of the last stage that has one.
    fn solve_stages(&mut self) -> Result<Option<Instance>, Error> {
        let command = self.command.clone();
        let started = Instant::now();
        let mut lowered = command.lower(&self.options.for_lowering())?;
        self.translation += started.elapsed();
        loop {
            let stage = self.enter(lowered)?;
            let found = stage.next_instance(&kodkod_core::Change::Any)?;
            let instance = found.as_ref().map(|found| Instance::read(&command, &stage.lowered, found)).transpose()?;
            let next = command.next_stage(&stage.lowered, found.as_ref())?;
            if found.is_none() {
                match self.fallback.as_ref().map(|(_, instance)| instance.clone()) {
                    Some(earlier) => self.audit(|audit| audit.of_no_extension((earlier.lowered(), earlier.found()))),
                    None => self.audit(|audit| audit.of_no_instance()),
                }
            }
            let Some(next) = next else {
                let fallback = self.fallback.take();
                if instance.is_none()
                    && let Some((stage, instance)) = fallback
                {
                    self.resume(stage);
                    return Ok(Some(instance));
                }
                return Ok(instance);
            };
            if let Some(solved) = self.leave().zip(instance) {
                self.fallback = Some(solved);
            }
            lowered = next;
        }
    }

    fn serve(&mut self, request: Request) -> Result<Option<Instance>, Error> {
        let Some(stage) = &mut self.stage else { return self.solve_stages() };
        let change = match request {
            Request::Next(change) => change.for_engine(),
            Request::Differ(sigs, fields) => kodkod_core::Change::Relations(stage.relations(&sigs, &fields)),
            Request::Require(text) => {
                let mut terms = Terms::new(&self.command, &stage.lowered);
                let formula = terms.formula(&text)?;
                stage.solver.add(&terms.constants, &formula)?;
                return Ok(None);
            }
        };
        let found = stage.next_instance(&change)?;
        found.map(|found| Instance::read(&self.command, &stage.lowered, &found)).transpose()
    }

    fn enter(&mut self, lowered: Lowered) -> Result<&mut Stage, Error> {
        for warning in lowered.warnings() {
            if !self.warnings.iter().any(|known| known.to_string() == warning.to_string()) {
                self.warnings.push(warning.clone());
            }
        }
        let problem = bounded_in_time(&lowered, self.deadline);
        let mut solver = hol::solver(&problem, &self.options.for_solving(problem.bounds.universe(), self.deadline))?;
        let lowered = Arc::new(lowered);
        solver.name_atoms(Box::new(PrintedNames(lowered.clone())));
        Ok(self.stage.insert(Stage { lowered, solver, is_minimal: self.options.minimal }))
    }

    fn leave(&mut self) -> Option<Stage> {
        let so_far = self.statistics();
        self.translation = so_far.translate_time;
        self.candidates = so_far.candidates;
        self.stage.take()
    }

    /// Goes back to an earlier stage, which from now on counts its own work again.
    fn resume(&mut self, stage: Stage) {
        self.leave();
        let counted = stage.solver.statistics();
        self.translation -= counted.translate_time;
        self.candidates -= counted.candidates;
        self.stage = Some(stage);
    }

    fn best_so_far(&self) -> Option<Instance> {
        let read = |stage: &Stage| Instance::read(&self.command, &stage.lowered, stage.solver.best_so_far()?).ok();
        let of_earlier_stage = || self.fallback.as_ref().map(|(_, instance)| instance.clone());
        self.stage.as_ref().and_then(read).or_else(of_earlier_stage)
    }

    fn statistics(&self) -> Statistics {
        let current = self.stage.as_ref().map(|stage| stage.solver.statistics()).unwrap_or_default();
        Statistics {
            total_time: Duration::ZERO,
            translate_time: self.translation + current.translate_time,
            variables: current.variables,
            clauses: current.clauses,
            candidates: self.candidates + current.candidates,
            states_exhausted: current.states_exhausted,
        }
    }

    /// Puts the current stage to `check`, unless the bitwidth has been warned of already.
    fn audit(&mut self, check: impl FnOnce(&Audit) -> Option<Diagnostic>) {
        let Some(stage) = self.stage.as_ref().filter(|_| !self.warned_of_wrap_around) else { return };
        let audit =
            Audit { command: &self.command, lowered: &stage.lowered, options: &self.options, deadline: self.deadline };
        let warning = check(&audit);
        self.warned_of_wrap_around = warning.is_some();
        self.warnings.extend(warning);
    }

    fn is_higher_order(&self) -> bool {
        self.stage
            .as_ref()
            .is_some_and(|stage| stage.solver.statistics().candidates > 0 || stage.lowered.problem().optimises())
    }
}

impl Stage {
    fn largest_parts(&self) -> String {
        let statistics = self.solver.statistics();
        let constraint = statistics.largest_constraint.and_then(|place| self.lowered.origins().get(place));
        let constraint = constraint.map(|location| format!("the largest constraint is at {location}"));
        let relation =
            statistics.largest_relation.map(|relation| format!("the largest relation is `{}`", relation.name()));
        let parts: Vec<String> = constraint.into_iter().chain(relation).collect();
        if parts.is_empty() { String::new() } else { format!("; {}", parts.join(", and ")) }
    }

    fn relations(&self, sigs: &[SigId], fields: &[FieldId]) -> Vec<Relation> {
        let of_fields = fields.iter().filter_map(|&field| self.lowered.field_relation(field).cloned());
        sigs.iter().flat_map(|&sig| self.lowered.sig_relations(sig)).chain(of_fields).collect()
    }

    fn next_instance(&mut self, change: &kodkod_core::Change) -> Result<Option<kodkod_core::Instance>, Error> {
        let next = if self.is_minimal { Solver::next_minimal } else { Solver::next_instance };
        match next(&mut self.solver, change)? {
            // Running out of short traces proves nothing about longer ones.
            None if is_unbounded(&self.lowered) => Err(Error::StepLimit(STATES_WITHOUT_TIMEOUT)),
            found => Ok(found),
        }
    }
}

/// The problem, with a last length of traces unless a deadline will end the search.
pub(crate) fn bounded_in_time(lowered: &Lowered, deadline: Option<Instant>) -> Problem {
    let mut problem = lowered.problem().clone();
    if is_unbounded(lowered) && deadline.is_none() {
        problem.steps = Steps::between(problem.steps.min(), STATES_WITHOUT_TIMEOUT);
    }
    problem
}

pub(super) fn is_unbounded(lowered: &Lowered) -> bool {
    lowered.problem().steps.max() == usize::MAX
}
