//! Symmetry breaking: of the instances that differ only by swapping interchangeable atoms, keep few, and never none.
//!
//! Each class of atoms is put in order along a total order, or else by a lex-leader predicate (Crawford, Ginsberg,
//! Luks and Roy), which may have to keep to an acyclic relation. Only relations take part, never quantified variables, so
//! this is sound whatever the constraints say, those added later and higher-order ones included. A swap applies to all
//! states at once, and states are compared in order, so it is sound on traces of any length.

mod classes;
mod direct;
mod lex_leader;

use kodkod_circuit::Bit;
use rustc_hash::FxHashMap;

use self::classes::Partition;
use crate::error::Error;
use crate::logic::Relation;
use crate::model::{Atom, Bound, Bounds};
use crate::options::{Optimisation, Options};
use crate::prepare::Skolem;

/// How many pairs of bits the predicate compares for each swap, unless the options say.
const DEFAULT_PREDICATE_LENGTH: usize = 100;

/// The symmetries of a problem that are left to break. By default there are none.
#[derive(Default)]
pub(super) struct Symmetry {
    /// By the bounds alone; nothing if symmetry is not broken.
    partition: Option<Partition>,
    /// The classes left to the lex-leader predicate, in order.
    classes: Vec<Vec<Atom>>,
    /// The relations that it compares, in order: the static ones, and then the others state by state.
    relations: Vec<Relation>,
    /// For an atom in topological order, the bit that says that it cannot swap with the next.
    blocked_swaps: FxHashMap<Atom, Bit>,
    predicate_length: usize,
    breaks_directly: bool,
}

impl Symmetry {
    /// Finds the classes of interchangeable atoms.
    pub(super) fn detect(bounds: &Bounds, skolems: &[Skolem], options: &Options) -> Symmetry {
        let predicate_length = options.symmetry.unwrap_or(DEFAULT_PREDICATE_LENGTH);
        if predicate_length == 0 {
            return Symmetry::default();
        }
        let partition = Partition::of(bounds);
        Symmetry {
            classes: partition.classes(),
            partition: Some(partition),
            relations: in_order_of_comparison(bounds, skolems),
            blocked_swaps: FxHashMap::default(),
            predicate_length,
            breaks_directly: options.uses(Optimisation::DirectSymmetry),
        }
    }

    pub(super) fn break_no_more(&mut self) {
        self.classes.clear();
    }

    /// Refuses bounds that tell apart atoms whose symmetry may have been broken.
    pub(super) fn check_preserved_by(&self, bounds: &[Bound]) -> Result<(), Error> {
        let Some(mut partition) = self.partition.clone() else { return Ok(()) };
        let classes = partition.classes();
        for bound in bounds {
            partition.refine_by(bound);
            if partition.classes() != classes {
                return Err(Error::BreaksSymmetry(bound.relation.clone()));
            }
        }
        Ok(())
    }
}

/// The classes of two atoms or more that the bounds do not tell apart.
pub(crate) fn interchangeable_atoms(bounds: &Bounds) -> Vec<Vec<Atom>> {
    Partition::of(bounds).classes()
}

/// Witnesses that are single atoms come first, then static relations before varying ones, and narrow before wide.
fn in_order_of_comparison(bounds: &Bounds, skolems: &[Skolem]) -> Vec<Relation> {
    let mut atoms = Vec::new();
    let mut others: Vec<Relation> = bounds.relations().cloned().collect();
    for skolem in skolems {
        let group = if skolem.is_atom { &mut atoms } else { &mut others };
        group.push(skolem.relation.clone());
    }
    others.sort_by_key(|relation| (relation.varies(), relation.arity()));
    [atoms, others].concat()
}
