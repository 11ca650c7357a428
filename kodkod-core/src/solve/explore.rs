//! Asking for an instance that differs from the last in a particular way.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Solver;
use super::quote::Quoter;
use crate::{Error, Instance, Options, Problem, Relation, TupleSet};

/// Traces that agree for this many states more than the last one has are taken as the same.
const LONGEST_COMPARED: usize = 100;

const MAX_FORK_POSITION: usize = 10_000;

/// How the next instance is to differ from the last. The configuration is the value of the relations that do not vary.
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

/// A trace in a form that all lassos for it share: its static values, its states, and where they loop.
type Canonical = (Vec<Arc<TupleSet>>, Vec<Vec<Arc<TupleSet>>>, usize);

#[derive(Default)]
pub(super) struct Exploration {
    last: Option<Instance>,
    /// Kept only where relations vary or traces differ in length; else blocking clauses are enough.
    seen: FxHashSet<Canonical>,
    /// The forks taken: each trace's states up to the position are not offered by a fork again.
    forks: Vec<(Instance, usize)>,
    /// A solver for other traces of the last configuration.
    branch: Option<Box<Solver>>,
}

impl Exploration {
    pub(super) fn last(&self) -> Option<&Instance> {
        self.last.as_ref()
    }

    pub(super) fn note(&mut self, found: Option<&Instance>) {
        self.last = found.cloned().or(self.last.take());
    }

    pub(super) fn forget_branch(&mut self) {
        self.branch = None;
    }

    pub(super) fn is_new(&mut self, instance: &Instance, problem: &Problem) -> bool {
        problem.steps.max() == 1 && !problem.bounds.relations().any(Relation::varies)
            || self.seen.insert(canonical(instance, problem))
    }
}

fn canonical(instance: &Instance, problem: &Problem) -> Canonical {
    // Exact relations are left out, since more of those come as the search goes on.
    let undecided = || problem.bounds.entries().iter().filter(|bound| !bound.is_exact()).map(|bound| &bound.relation);
    let parameters = instance.witnesses.iter().filter(|(variable, _)| problem.parameters.contains(variable));
    let value = |relation: &Relation, at: usize| instance.shared_tuples(relation, at).cloned();
    let fixed = undecided().filter(|relation| !relation.varies()).chain(parameters.map(|(_, witness)| witness));
    let state = |at: usize| undecided().filter(|relation| relation.varies()).filter_map(|r| value(r, at)).collect();
    let (mut states, mut loop_start): (Vec<Vec<_>>, _) =
        ((0..instance.states).map(state).collect(), instance.loop_start);
    let lap = &states[loop_start..];
    let period =
        (1..lap.len()).find(|&n| lap.len().is_multiple_of(n) && lap[n..] == lap[..lap.len() - n]).unwrap_or(lap.len());
    states.truncate(loop_start + period);
    while loop_start > 0 && states[loop_start - 1] == states[states.len() - 1] {
        loop_start -= 1;
        states.pop();
    }
    (fixed.filter_map(|relation| value(relation, 0)).collect(), states, loop_start)
}

impl Solver {
    pub(super) fn differing_from(&mut self, last: &Instance, change: &Change) -> Result<Option<Instance>, Error> {
        let relations = || self.undecided_relations(last);
        let excluded: Vec<Relation> = match change {
            Change::Trace => return self.other_trace(last),
            Change::FirstState => return self.fork(last, 0),
            Change::Fork(position) => return self.fork(last, *position),
            Change::Configuration => relations().into_iter().filter(|relation| !relation.varies()).collect(),
            Change::Relations(relations) => relations.clone(),
            Change::Any => {
                self.exploration.forget_branch();
                return self.next_unseen();
            }
        };
        let mut quoter = Quoter::new(&self.problem);
        let agreement = quoter.agreement(last, &excluded, self.horizon(last))?;
        // Excluding one value leaves the chosen representative of every other class of instances.
        self.add_unchecked(&quoter.constants, &agreement.not())?;
        self.next_unseen()
    }

    /// Two lassos that agree for as many states as they have together agree for ever (Fine and Wilf).
    pub(super) fn horizon(&self, instance: &Instance) -> usize {
        instance.states + self.problem.steps.max().min(LONGEST_COMPARED)
    }

    pub(super) fn undecided_relations(&self, instance: &Instance) -> Vec<Relation> {
        let undecided = self.problem.bounds.entries().iter().filter(|bound| !bound.is_exact());
        undecided
            .map(|bound| bound.relation.clone())
            .filter(|relation| instance.values.contains_key(relation))
            .collect()
    }

    fn other_trace(&mut self, last: &Instance) -> Result<Option<Instance>, Error> {
        if !self.problem.bounds.relations().any(Relation::varies) {
            return Ok(None);
        }
        let mut branch = match self.exploration.branch.take() {
            Some(branch) => branch,
            None => self.branch(last, 0, &[])?,
        };
        let found = self.next_from(&mut branch);
        self.exploration.branch = Some(branch);
        found
    }

    fn fork(&mut self, last: &Instance, position: usize) -> Result<Option<Instance>, Error> {
        if position > MAX_FORK_POSITION {
            return Err(Error::Limit(format!("a fork at state {position} is past the limit of {MAX_FORK_POSITION}")));
        }
        self.exploration.forks.push((last.clone(), position));
        let forks = self.exploration.forks.iter().filter(|fork| fork.1 == position);
        let mut branch = self.branch(last, position, &forks.cloned().collect::<Vec<_>>())?;
        self.next_from(&mut branch)
    }

    /// A solver for the traces that agree with `last` before `position`, and with none of `avoided` up to its own.
    /// It breaks no symmetry, since the predicate could clash with the states that are kept.
    fn branch(&self, last: &Instance, position: usize, avoided: &[(Instance, usize)]) -> Result<Box<Solver>, Error> {
        let (mut problem, mut quoter, relations) =
            (self.problem.clone(), Quoter::new(&self.problem), self.undecided_relations(last));
        problem.constraints.push(quoter.agreement(last, &relations, position)?);
        for (instance, position) in avoided {
            problem.constraints.push(quoter.agreement(instance, &relations, position + 1)?.not());
        }
        problem.bounds.extend(&quoter.constants)?;
        let options = Options { symmetry: Some(0), ..self.options.clone() };
        Solver::with_search(&problem, &options, self.factory.clone()).map(Box::new)
    }

    fn next_from(&mut self, branch: &mut Solver) -> Result<Option<Instance>, Error> {
        while let Some(instance) = branch.next_unseen()? {
            if self.exploration.is_new(&instance, &self.problem) {
                return Ok(Some(instance));
            }
        }
        Ok(None)
    }
}
