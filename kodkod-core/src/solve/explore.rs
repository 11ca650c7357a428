//! Asking for an instance that differs from the last in a particular way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::enumerate::Enumeration;
use super::exclude::Exclusion;
use super::fingerprint::{AtomNames, Fingerprint, Fingerprinter};
use super::minimal::minimise;
use super::remaining::Remaining;
use crate::error::Error;
use crate::logic::Relation;
use crate::model::{Instance, Problem};

/// A fork takes an equation for each state before it, so a position that is absurdly far is refused.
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

/// Which instances are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Any,
    Minimal,
}

/// The instances that have been given, and where the next is to be looked for.
#[derive(Default)]
pub(super) struct Exploration {
    last: Option<Instance>,
    fingerprinter: Fingerprinter,
    /// The instances given. The first is entered only when a second is asked for.
    seen: FxHashSet<Fingerprint>,
    /// For some relations, the values that are skipped for good. An exclusion would let their duplicates through.
    skipped: FxHashMap<Vec<Relation>, FxHashSet<Fingerprint>>,
    /// By position, the traces forked there. Their states up to it are not offered by a fork again.
    forks: FxHashMap<usize, Vec<Instance>>,
    /// The other traces of the last configuration, once one has been asked for.
    other_traces: Option<Enumeration>,
}

/// The traces that have the configuration of the `last` one, and its states before a `position`.
struct Continuations<'a> {
    enumeration: &'a mut Enumeration,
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
    LostPrefix,
}

impl Exploration {
    pub(super) fn name_atoms(&mut self, names: Box<dyn AtomNames>) {
        self.fingerprinter.names = Some(names);
    }

    pub(super) fn has_given_instance(&self) -> bool {
        self.last.is_some()
    }

    /// Notes that `instance` is being given.
    pub(super) fn give(&mut self, remaining: &mut Remaining, instance: &Instance, wanted: Wanted) -> Result<(), Error> {
        if wanted == Wanted::Minimal {
            let larger = Exclusion::Containing(instance.clone());
            remaining.exclude(&larger)?;
            remaining.keep(larger);
            self.forget_other_traces();
        }
        self.last = Some(instance.clone());
        Ok(())
    }

    /// For when the problem or the configuration changes.
    pub(super) fn forget_other_traces(&mut self) {
        self.other_traces = None;
    }

    pub(super) fn forget_instances(&mut self) {
        self.last = None;
        self.seen.clear();
        self.forks.clear();
    }

    /// An instance that differs from the last one given as `change` says, and from all others in some way.
    pub(super) fn next(
        &mut self,
        remaining: &mut Remaining,
        change: &Change,
        wanted: Wanted,
    ) -> Result<Option<Instance>, Error> {
        let Some(last) = self.last.clone() else { return Ok(None) };
        if self.seen.is_empty() {
            let relations = telling_relations(remaining.stated(), &last);
            self.seen.insert(self.fingerprinter.read(&last).trace(&relations));
        }
        match change {
            Change::Any => {
                self.forget_other_traces();
                self.next_acceptable(remaining, None, wanted)
            }
            Change::Configuration => {
                let mut relations = remaining.stated().undecided_relations(&last);
                relations.retain(|relation| !relation.varies());
                self.other_value(remaining, &last, &relations, wanted)
            }
            Change::Relations(relations) => self.other_value(remaining, &last, relations, wanted),
            Change::Trace => self.other_trace(remaining, &last, wanted),
            Change::FirstState => self.fork(remaining, &last, 0, wanted),
            Change::Fork(position) => self.fork(remaining, &last, *position, wanted),
        }
    }

    fn other_value(
        &mut self,
        remaining: &mut Remaining,
        last: &Instance,
        relations: &[Relation],
        wanted: Wanted,
    ) -> Result<Option<Instance>, Error> {
        // Excluding one value leaves the chosen representative of every other class of instances.
        let exclusion = Exclusion::agreeing_for_ever(remaining.stated(), last, relations);
        remaining.exclude(&exclusion)?;
        self.forget_other_traces();
        let value = self.fingerprinter.read(last).trace(relations);
        let is_newly_skipped = self.skipped_values(relations).insert(value);
        let found = self.next_acceptable(remaining, None, wanted);
        if matches!(found, Ok(Some(_))) {
            remaining.keep(exclusion);
        } else {
            remaining.retract_exclusions();
            if is_newly_skipped {
                self.skipped_values(relations).remove(&value);
            }
        }
        found
    }

    fn skipped_values(&mut self, relations: &[Relation]) -> &mut FxHashSet<Fingerprint> {
        self.skipped.entry(relations.to_vec()).or_default()
    }

    fn other_trace(
        &mut self,
        remaining: &mut Remaining,
        last: &Instance,
        wanted: Wanted,
    ) -> Result<Option<Instance>, Error> {
        if !remaining.stated().bounds.relations().any(Relation::varies) {
            return Ok(None);
        }
        let mut enumeration = match self.other_traces.take() {
            Some(begun) => begun,
            None => remaining.continuations_of(last, 0)?,
        };
        let traces = Continuations { enumeration: &mut enumeration, last, position: 0, avoided: FxHashSet::default() };
        let found = self.next_acceptable(remaining, Some(traces), wanted);
        self.other_traces = Some(enumeration);
        found
    }

    fn fork(
        &mut self,
        remaining: &mut Remaining,
        last: &Instance,
        position: usize,
        wanted: Wanted,
    ) -> Result<Option<Instance>, Error> {
        if position > MAX_FORK_POSITION {
            return Err(Error::Limit(format!("a fork at state {position} is past the limit of {MAX_FORK_POSITION}")));
        }
        let relations = remaining.stated().undecided_relations(last);
        let end = position + 1;
        let mut enumeration = remaining.continuations_of(last, position)?;
        let mut avoided = FxHashSet::default();
        let forks = self.forks.entry(position).or_default();
        forks.push(last.clone());
        for instance in forks {
            avoided.insert(self.fingerprinter.read(instance).prefix(&relations, end));
            let same_states = Exclusion::Agreeing { instance: instance.clone(), relations: relations.clone(), end };
            same_states.impose_on(&mut enumeration.solver)?;
        }
        let traces = Continuations { enumeration: &mut enumeration, last, position, avoided };
        self.next_acceptable(remaining, Some(traces), wanted)
    }

    /// The next instance to which there is no objection, `among` those continuations or else of all that remain.
    fn next_acceptable(
        &mut self,
        remaining: &mut Remaining,
        mut among: Option<Continuations>,
        wanted: Wanted,
    ) -> Result<Option<Instance>, Error> {
        loop {
            let Some(found) = source(remaining, &mut among)?.next_unseen()? else { return Ok(None) };
            let found = wanted.starting_from(found, remaining)?;
            let Some(objection) = self.admit(remaining.stated(), &found, among.as_ref()) else {
                return Ok(Some(found));
            };
            if let Some(exclusion) = objection.exclusion(remaining.stated(), found, wanted) {
                exclusion.impose_on(&mut source(remaining, &mut among)?.solver)?;
            }
            if among.is_none()
                && let Some(names) = &self.fingerprinter.names
            {
                remaining.exclude_duplicates(&**names)?;
            }
        }
    }

    /// Enters an instance as seen, unless there is an objection.
    fn admit(&mut self, problem: &Problem, found: &Instance, among: Option<&Continuations>) -> Option<Objection> {
        let named = self.fingerprinter.read(found);
        let whole = named.trace(&telling_relations(problem, found));
        if self.seen.contains(&whole) {
            return Some(Objection::Seen);
        }
        for (relations, values) in &self.skipped {
            if values.contains(&named.trace(relations)) {
                return Some(Objection::Skipped(relations.clone()));
            }
        }
        if let Some(Continuations { last, position, avoided, .. }) = among {
            let relations = problem.undecided_relations(found);
            if !relations.iter().all(|relation| agree_before(found, last, relation, *position)) {
                return Some(Objection::LostPrefix);
            }
            if avoided.contains(&named.prefix(&relations, position + 1)) {
                return Some(Objection::Forked(position + 1));
            }
        }
        self.seen.insert(whole);
        None
    }
}

impl Wanted {
    /// `found` itself, or a minimal instance within it.
    pub(super) fn starting_from(self, found: Instance, remaining: &Remaining) -> Result<Instance, Error> {
        match self {
            Wanted::Any => Ok(found),
            Wanted::Minimal => minimise(remaining.stated(), remaining.solver().setup(), &found),
        }
    }
}

impl Objection {
    /// What else can be ruled out along with `found`.
    fn exclusion(self, problem: &Problem, found: Instance, wanted: Wanted) -> Option<Exclusion> {
        match (wanted, self) {
            (Wanted::Minimal, Objection::Seen) => Some(Exclusion::Containing(found)),
            // What contains it and loops otherwise may yet be minimal.
            (Wanted::Minimal, _) => Some(Exclusion::ContainingWithLoop(found)),
            (Wanted::Any, Objection::Skipped(relations)) => {
                Some(Exclusion::agreeing_for_ever(problem, &found, &relations))
            }
            (Wanted::Any, Objection::Forked(end)) => {
                let relations = problem.undecided_relations(&found);
                Some(Exclusion::Agreeing { instance: found, relations, end })
            }
            (Wanted::Any, Objection::Seen | Objection::LostPrefix) => None,
        }
    }
}

fn source<'a>(
    remaining: &'a mut Remaining,
    among: &'a mut Option<Continuations>,
) -> Result<&'a mut Enumeration, Error> {
    match among {
        Some(continuations) => Ok(continuations.enumeration),
        None => remaining.enumeration(),
    }
}

/// The relations in which instances count as different.
fn telling_relations(problem: &Problem, instance: &Instance) -> Vec<Relation> {
    let mut relations = problem.undecided_relations(instance);
    for (variable, witness) in &instance.witnesses {
        if problem.parameters.contains(variable) {
            relations.push(witness.clone());
        }
    }
    relations
}

fn agree_before(one: &Instance, other: &Instance, relation: &Relation, position: usize) -> bool {
    relation.positions_before(position).all(|at| one.tuples(relation, at) == other.tuples(relation, at))
}
