//! What is left of the stated problem, as exclusions are made and taken back.

use super::constants::Constants;
use super::enumerate::Enumeration;
use super::exclude::Exclusion;
use super::fingerprint::AtomNames;
use super::incremental::IncrementalSolver;
use super::setup::Setup;
use crate::error::Error;
use crate::logic::{Formula, Relation};
use crate::model::{Bounds, Instance, Problem, TupleSet};
use crate::translate::interchangeable_atoms;

pub(super) struct Remaining {
    /// What the caller has asked for.
    stated: Problem,
    /// Of that, without what has been excluded.
    enumeration: Enumeration,
    /// The exclusions that hold for good, whichever solver finds the later instances.
    lasting: Vec<Exclusion>,
    has_excluded_duplicates: bool,
    /// Whether the enumeration holds exclusions that have been taken back.
    is_stale: bool,
}

impl Remaining {
    pub(super) fn new(problem: &Problem, setup: Setup) -> Result<Remaining, Error> {
        Ok(Remaining {
            enumeration: Enumeration::new(problem.clone(), setup)?,
            stated: problem.clone(),
            lasting: Vec::new(),
            has_excluded_duplicates: false,
            is_stale: false,
        })
    }

    pub(super) fn stated(&self) -> &Problem {
        &self.stated
    }

    /// To ask what has been done so far. It may hold exclusions that have been taken back.
    pub(super) fn solver(&self) -> &IncrementalSolver {
        &self.enumeration.solver
    }

    pub(super) fn states_exhausted(&self) -> usize {
        self.enumeration.states_exhausted()
    }

    /// To search with. It holds no exclusion that has been taken back.
    pub(super) fn enumeration(&mut self) -> Result<&mut Enumeration, Error> {
        if self.is_stale {
            self.start_afresh()?;
        }
        Ok(&mut self.enumeration)
    }

    fn start_afresh(&mut self) -> Result<(), Error> {
        let mut fresh = Enumeration::new(self.stated.clone(), self.solver().setup().clone())?;
        fresh.solver.translation_time = self.solver().translation_time;
        self.enumeration = fresh;
        self.is_stale = false;
        self.has_excluded_duplicates = false;
        impose_all(&self.lasting, &mut self.enumeration)
    }

    /// Adds to the stated problem.
    pub(super) fn add(&mut self, new_relations: &Bounds, constraint: &Formula) -> Result<(), Error> {
        let solver = &mut self.enumeration.solver;
        if solver.has_started() && constraint.0.traits().improves {
            return Err(Error::LateObjective);
        }
        solver.translator().check_symmetry(new_relations.entries())?;
        solver.add(new_relations, constraint)?;
        self.stated.bounds.extend(new_relations)?;
        self.stated.constraints.push(constraint.clone());
        // The new bounds may tell duplicates apart.
        if self.has_excluded_duplicates && !new_relations.entries().is_empty() {
            self.retract_exclusions();
        }
        Ok(())
    }

    /// Lets the instances that have been found come again, unless they are excluded.
    pub(super) fn restart(&mut self) {
        self.enumeration.restart();
    }

    /// Holds until exclusions are taken back.
    pub(super) fn exclude(&mut self, exclusion: &Exclusion) -> Result<(), Error> {
        exclusion.impose_on(&mut self.enumeration()?.solver)
    }

    /// Makes an exclusion that is in force hold for good.
    pub(super) fn keep(&mut self, exclusion: Exclusion) {
        self.lasting.push(exclusion);
    }

    /// Takes back each exclusion that is not for good. The work is left until the enumeration is next needed.
    pub(super) fn retract_exclusions(&mut self) {
        self.enumeration.restart();
        self.is_stale = true;
    }

    /// Without symmetry breaking an instance has a duplicate for each way to allot the atoms, too many to pass over one
    /// by one. With it there are few, and the formula could rule out just the one that the predicate keeps.
    pub(super) fn exclude_duplicates(&mut self, names: &dyn AtomNames) -> Result<(), Error> {
        let breaks_symmetry = self.solver().setup().options.symmetry != Some(0);
        if breaks_symmetry || self.has_excluded_duplicates {
            return Ok(());
        }
        let classes = interchangeable_atoms(&self.stated.bounds);
        let pairs = classes.iter().flat_map(|class| class.windows(2));
        let adjacent = pairs.filter(|pair| pair[0].index() + 1 == pair[1].index());
        let neighbours = Relation::new("neighbours", 2);
        let mut constants = Constants::new(&self.stated);
        constants.bounds.bound_exactly(&neighbours, TupleSet::from_tuples(2, adjacent)?)?;

        self.has_excluded_duplicates = true;
        let solver = &mut self.enumeration.solver;
        solver.add(&constants.bounds, &names.are_in_order(&neighbours.expr()))?;
        solver.catch_up()
    }

    /// A new enumeration of the traces that have the configuration of `last`, and its states before `position`.
    pub(super) fn continuations_of(&self, last: &Instance, position: usize) -> Result<Enumeration, Error> {
        let mut problem = self.stated.clone();
        let mut constants = Constants::new(&problem);
        let same_prefix = constants.agreement(last, &problem.undecided_relations(last), position)?;
        problem.constraints.push(same_prefix);
        problem.bounds.extend(&constants.bounds)?;
        let mut enumeration = Enumeration::new(problem, self.solver().setup().without_symmetry_breaking())?;
        impose_all(&self.lasting, &mut enumeration)?;
        Ok(enumeration)
    }
}

fn impose_all(exclusions: &[Exclusion], enumeration: &mut Enumeration) -> Result<(), Error> {
    exclusions.iter().try_for_each(|exclusion| exclusion.impose_on(&mut enumeration.solver))
}
