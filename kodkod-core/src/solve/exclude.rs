//! What an enumeration rules out by a constraint of its own.
//!
//! Exclusions are kept as values, apart from the problem as it was stated. So another solver can take them over, and
//! one can be taken back by starting afresh with the others.

use super::Solver;
use super::minimal::{lacks_a_tuple, loops_like};
use super::quote::Quoter;
use crate::translate::interchangeable_atoms;
use crate::{Error, Formula, Instance, Relation, TupleSet};

/// Traces are compared as if none had more states than this.
const LONGEST_COMPARED: usize = 100;

#[derive(Clone)]
pub(super) enum Exclusion {
    /// The traces that agree with this one on these relations, at the positions before `end`.
    Agreeing { instance: Instance, relations: Vec<Relation>, end: usize },
    /// The traces that contain this one.
    Containing(Instance),
    /// The traces that contain this one, and loop like it.
    ContainingWithLoop(Instance),
}

impl Solver {
    /// Holds for this solver, until it starts afresh.
    pub(super) fn exclude(&mut self, exclusion: &Exclusion) -> Result<(), Error> {
        // The stated bounds alone are to decide the symmetries, and the witnesses must exist.
        self.catch_up()?;
        let mut quoter = Quoter::new(&self.problem);
        let allowed = match exclusion {
            Exclusion::Agreeing { instance, relations, end } => quoter.agreement(instance, relations, *end)?.not(),
            Exclusion::Containing(instance) => self.does_not_contain(&mut quoter, instance)?,
            Exclusion::ContainingWithLoop(instance) => {
                let same_loop = loops_like(instance, &self.undecided_relations(instance));
                same_loop.implies(&self.does_not_contain(&mut quoter, instance)?)
            }
        };
        self.add_unchecked(&quoter.constants, &allowed)
    }

    /// Holds for all later instances, whichever solver finds them.
    pub(super) fn exclude_for_good(&mut self, exclusion: Exclusion) -> Result<(), Error> {
        self.exclude(&exclusion)?;
        self.exploration.exclusions.push(exclusion);
        Ok(())
    }

    /// Takes back each exclusion that is not for good. The work is left until the solver is next needed.
    pub(super) fn retract_exclusions(&mut self) {
        self.restart_enumeration();
        self.exploration.must_start_afresh = true;
    }

    pub(super) fn start_afresh(&mut self) -> Result<(), Error> {
        let fresh = Solver::with_engine(&self.stated, &self.options, self.engine.clone())?;
        let exploration = std::mem::take(&mut self.exploration);
        *self = Solver { exploration, translation_time: self.translation_time, ..fresh };
        self.exploration.must_start_afresh = false;
        self.exploration.has_excluded_twins = false;
        self.exploration.exclusions.clone().iter().try_for_each(|exclusion| self.exclude(exclusion))
    }

    /// Without symmetry breaking an instance has a twin for each way to allot the atoms, too many to pass over one by
    /// one. With it there are few, and the formula could rule out just the one that the predicate keeps.
    pub(super) fn exclude_twins(&mut self) -> Result<(), Error> {
        let is_wanted = self.options.symmetry == Some(0) && !self.exploration.has_excluded_twins;
        let Some(names) = self.exploration.reader.names.as_ref().filter(|_| is_wanted) else { return Ok(()) };
        let classes = interchangeable_atoms(&self.stated.bounds);
        let pairs = classes.iter().flat_map(|class| class.windows(2));
        let pairs = TupleSet::from_tuples(2, pairs.filter(|pair| pair[0].index() + 1 == pair[1].index()))?;
        let neighbours = Relation::new("neighbours", 2);
        let are_in_order = names.are_in_order(&neighbours.expr());
        let mut constants = Quoter::new(&self.problem).constants;
        constants.bound_exactly(&neighbours, pairs)?;
        self.exploration.has_excluded_twins = true;
        self.add_unchecked(&constants, &are_in_order)?;
        self.catch_up()
    }

    fn does_not_contain(&self, quoter: &mut Quoter, instance: &Instance) -> Result<Formula, Error> {
        // By then each state of its loop has met each state of the other's that it ever will.
        let end = instance.loop_start + (instance.states - instance.loop_start) * self.longest_compared();
        Ok(Formula::any_of(self.compare(quoter, instance, end)?.iter().map(lacks_a_tuple)))
    }

    /// The traces in which `relations` are for ever as in `instance`.
    pub(super) fn agreeing_for_ever(&self, instance: &Instance, relations: &[Relation]) -> Exclusion {
        // Two lassos that agree for as many states as they have together agree for ever (Fine and Wilf).
        let end = instance.states + self.longest_compared();
        Exclusion::Agreeing { instance: instance.clone(), relations: relations.to_vec(), end }
    }

    fn longest_compared(&self) -> usize {
        self.problem.steps.max().min(LONGEST_COMPARED)
    }
}
