//! Asking for an instance that differs from the last in a particular way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Solver;
use super::exclude::Exclusion;
use super::likeness::{Fingerprint, Reader};
use super::minimal::Size;
use super::quote::Quoter;
use crate::{Error, Instance, Options, Relation};

const MAX_FORK_POSITION: usize = 10_000;

/// How the next instance is to differ from the last. The configuration is the value of the relations that do not vary.
///
/// A change that finds nothing skips nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// In any way.
    #[default]
    Any,
    /// In its configuration. What is left of the last configuration is skipped for good.
    Configuration,
    /// In its trace, with the same configuration.
    Trace,
    /// In its first state, with the same configuration: a fork at 0.
    FirstState,
    /// In the state at this position, with the same configuration and the same states before it.
    /// Forking again there gives yet another state.
    Fork(usize),
    /// In one of these relations. Other instances with their last value are skipped for good.
    Relations(Vec<Relation>),
}

#[derive(Default)]
pub(super) struct Exploration {
    pub(super) last: Option<Instance>,
    pub(super) reader: Reader,
    /// Those that hold for good.
    pub(super) exclusions: Vec<Exclusion>,
    pub(super) has_excluded_twins: bool,
    /// Whether the solver holds exclusions that have been taken back.
    pub(super) must_start_afresh: bool,
    /// The instances given. The first is entered only when a second is asked for.
    seen: FxHashSet<Fingerprint>,
    /// For some relations, the values that are skipped for good. An exclusion would let their twins through.
    skipped: FxHashMap<Vec<Relation>, FxHashSet<Fingerprint>>,
    /// By position, the traces forked there. Their states up to it are not offered by a fork again.
    forks: FxHashMap<usize, Vec<Instance>>,
    /// A solver for other traces of the last configuration.
    branch: Option<Box<Solver>>,
}

impl Exploration {
    pub(super) fn forget_branch(&mut self) {
        self.branch = None;
    }

    pub(super) fn forget_instances(&mut self) {
        self.last = None;
        self.seen.clear();
        self.forks.clear();
    }
}

/// A solver for the traces that have the configuration of the last one, and its states before a position.
struct Branch<'a> {
    solver: &'a mut Solver,
    last: &'a Instance,
    position: usize,
    /// The states up to that position which are not to be offered.
    avoided: FxHashSet<Fingerprint>,
}

/// Why an instance that a solver has found is not given.
enum Objection {
    Seen,
    /// For its value of these relations.
    Skipped(Vec<Relation>),
    /// For its states before this position.
    Forked(usize),
    /// Shrinking has changed what was to be kept.
    LeftBranch,
}

impl Solver {
    pub(super) fn differing_from(
        &mut self,
        last: &Instance,
        change: &Change,
        size: Size,
    ) -> Result<Option<Instance>, Error> {
        if self.exploration.seen.is_empty() {
            let relations = self.telling_relations(last);
            let first = self.exploration.reader.read(last).trace(&relations);
            self.exploration.seen.insert(first);
        }
        match change {
            Change::Any => {
                self.exploration.forget_branch();
                self.next_acceptable(None, size)
            }
            Change::Configuration => {
                let mut relations = self.undecided_relations(last);
                relations.retain(|relation| !relation.varies());
                self.other_value(last, &relations, size)
            }
            Change::Relations(relations) => self.other_value(last, relations, size),
            Change::Trace => self.other_trace(last, size),
            Change::FirstState => self.fork(last, 0, size),
            Change::Fork(position) => self.fork(last, *position, size),
        }
    }

    pub(super) fn undecided_relations(&self, instance: &Instance) -> Vec<Relation> {
        let undecided = self.stated.bounds.entries().iter().filter(|bound| !bound.is_exact());
        undecided
            .map(|bound| bound.relation.clone())
            .filter(|relation| instance.values.contains_key(relation))
            .collect()
    }

    /// Those in which instances count as different.
    fn telling_relations(&self, instance: &Instance) -> Vec<Relation> {
        let parameters = instance.witnesses.iter().filter(|(variable, _)| self.stated.parameters.contains(variable));
        let mut relations = self.undecided_relations(instance);
        relations.extend(parameters.map(|(_, witness)| witness.clone()));
        relations
    }

    fn other_value(&mut self, last: &Instance, relations: &[Relation], size: Size) -> Result<Option<Instance>, Error> {
        // Excluding one value leaves the chosen representative of every other class of instances.
        let exclusion = self.agreeing_for_ever(last, relations);
        self.exclude(&exclusion)?;
        let value = self.exploration.reader.read(last).trace(relations);
        let is_newly_skipped = self.skipped_values(relations).insert(value);
        let found = self.next_acceptable(None, size);
        if matches!(found, Ok(Some(_))) {
            self.exploration.exclusions.push(exclusion);
        } else {
            self.retract_exclusions();
            if is_newly_skipped {
                self.skipped_values(relations).remove(&value);
            }
        }
        found
    }

    fn skipped_values(&mut self, relations: &[Relation]) -> &mut FxHashSet<Fingerprint> {
        self.exploration.skipped.entry(relations.to_vec()).or_default()
    }

    fn other_trace(&mut self, last: &Instance, size: Size) -> Result<Option<Instance>, Error> {
        if !self.stated.bounds.relations().any(Relation::varies) {
            return Ok(None);
        }
        let mut solver = match self.exploration.branch.take() {
            Some(solver) => solver,
            None => self.branch(last, 0)?,
        };
        let branch = Branch { solver: &mut solver, last, position: 0, avoided: FxHashSet::default() };
        let found = self.next_acceptable(Some(branch), size);
        self.exploration.branch = Some(solver);
        found
    }

    fn fork(&mut self, last: &Instance, position: usize, size: Size) -> Result<Option<Instance>, Error> {
        if position > MAX_FORK_POSITION {
            return Err(Error::Limit(format!("a fork at state {position} is past the limit of {MAX_FORK_POSITION}")));
        }
        let relations = self.undecided_relations(last);
        let end = position + 1;
        let mut solver = self.branch(last, position)?;
        let mut avoided = FxHashSet::default();
        let forks = self.exploration.forks.entry(position).or_default();
        forks.push(last.clone());
        for instance in forks {
            avoided.insert(self.exploration.reader.read(instance).prefix(&relations, end));
            solver.exclude(&Exclusion::Agreeing { instance: instance.clone(), relations: relations.clone(), end })?;
        }
        self.next_acceptable(Some(Branch { solver: &mut solver, last, position, avoided }), size)
    }

    /// A solver for the traces that agree with `last` before `position`.
    /// It breaks no symmetry, since the predicate could clash with the states that are kept.
    fn branch(&self, last: &Instance, position: usize) -> Result<Box<Solver>, Error> {
        let mut problem = self.stated.clone();
        let mut quoter = Quoter::new(&problem);
        problem.constraints.push(quoter.agreement(last, &self.undecided_relations(last), position)?);
        problem.bounds.extend(&quoter.constants)?;
        let options = Options { symmetry: Some(0), ..self.options.clone() };
        let mut solver = Solver::with_engine(&problem, &options, self.engine.clone())?;
        self.exploration.exclusions.iter().try_for_each(|exclusion| solver.exclude(exclusion))?;
        Ok(Box::new(solver))
    }

    /// The next instance of the branch, or else of this solver, to which there is no objection.
    fn next_acceptable(&mut self, mut branch: Option<Branch>, size: Size) -> Result<Option<Instance>, Error> {
        loop {
            let Some(found) = self.source(&mut branch).next_unseen()? else { return Ok(None) };
            let found = self.with_size(found, size)?;
            let Some(objection) = self.admit_instance(&found, branch.as_ref()) else { return Ok(Some(found)) };
            let exclusion = match (size, objection) {
                (Size::Minimal, Objection::Seen) => Some(Exclusion::Containing(found)),
                // What contains it and loops otherwise may yet be minimal.
                (Size::Minimal, _) => Some(Exclusion::ContainingWithLoop(found)),
                (Size::Any, Objection::Skipped(relations)) => Some(self.agreeing_for_ever(&found, &relations)),
                (Size::Any, Objection::Forked(end)) => {
                    Some(Exclusion::Agreeing { relations: self.undecided_relations(&found), instance: found, end })
                }
                (Size::Any, Objection::Seen | Objection::LeftBranch) => None,
            };
            if let Some(exclusion) = exclusion {
                self.source(&mut branch).exclude(&exclusion)?;
            }
            if branch.is_none() {
                self.exclude_twins()?;
            }
        }
    }

    fn source<'s>(&'s mut self, branch: &'s mut Option<Branch>) -> &'s mut Solver {
        match branch {
            Some(branch) => branch.solver,
            None => self,
        }
    }

    /// Enters an instance as given, unless there is an objection.
    fn admit_instance(&mut self, found: &Instance, branch: Option<&Branch>) -> Option<Objection> {
        let reading = self.exploration.reader.read(found);
        let whole = reading.trace(&self.telling_relations(found));
        if self.exploration.seen.contains(&whole) {
            return Some(Objection::Seen);
        }
        let mut skipped = self.exploration.skipped.iter();
        if let Some((relations, _)) = skipped.find(|(relations, values)| values.contains(&reading.trace(relations))) {
            return Some(Objection::Skipped(relations.clone()));
        }
        if let Some(Branch { last, position, avoided, .. }) = branch {
            let relations = self.undecided_relations(found);
            if !relations.iter().all(|relation| agree_before(found, last, relation, *position)) {
                return Some(Objection::LeftBranch);
            }
            if avoided.contains(&reading.prefix(&relations, position + 1)) {
                return Some(Objection::Forked(position + 1));
            }
        }
        self.exploration.seen.insert(whole);
        None
    }
}

/// A relation that does not vary must agree in any case.
fn agree_before(one: &Instance, other: &Instance, relation: &Relation, position: usize) -> bool {
    let end = if relation.varies() { position } else { 1 };
    (0..end).all(|at| one.tuples(relation, at) == other.tuples(relation, at))
}
