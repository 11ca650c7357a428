//! Symbolic sets of tuples, and the relational operators on them.
//!
//! A set is a sparse matrix, or else a recipe for one that would be large. Most uses of a large set only ask
//! whether it holds some tuples, or join it with something small, and those never expand the recipe.
//!
//! In the equations, `a[t]` is the bit that says that the set `a` holds the tuple `t`, and `s·t` is `s` followed by `t`.

mod closure;
mod join;
mod matrix;
mod operators;
mod packing;
mod predicates;
mod reachability;
mod set;

use std::rc::Rc;

use kodkod_circuit::{Bit, Circuit};

pub(crate) use self::matrix::Matrix;
pub(crate) use self::packing::{Key, Packing};
pub(crate) use self::set::Set;
use self::set::{MAX_RECIPE_COST, Recipe};
use crate::error::Error;
use crate::model::TupleSet;

/// The most tuples that one set may be expanded to.
const MAX_CELLS: usize = 30_000_000;
/// What one cell is counted as against the memory limit: a key and a bit, padded as a pair.
const BYTES_PER_CELL: usize = 32;
/// The most tuples that a product or a known closure is expanded to at once.
const MAX_EAGER_CELLS: usize = 256;

/// Builds the gates for operators on sets.
pub(crate) struct Algebra<'a> {
    pub(crate) circuit: &'a mut Circuit,
    pub(crate) packing: Packing,
    /// Whether large sets may stay recipes.
    pub(crate) is_lazy: bool,
}

impl Algebra<'_> {
    /// From cells in order of their keys.
    pub(crate) fn set(&self, arity: usize, cells: impl IntoIterator<Item = (Key, Bit)>) -> Set {
        Set::Cells(Rc::new(Matrix::new(self.packing, arity, cells)))
    }

    pub(crate) fn constant(&self, tuples: &TupleSet) -> Set {
        let keys = tuples.iter().map(|tuple| self.packing.pack(tuple.iter().copied()));
        self.set(tuples.arity(), keys.map(|key| (key, Bit::TRUE)))
    }

    /// From cells in any order. A tuple is in if any of its cells says so.
    pub(crate) fn gather(&mut self, arity: usize, mut cells: Vec<(Key, Bit)>) -> Matrix {
        cells.sort_by_key(|&(key, _)| key);
        let merged = cells.chunk_by(|(a, _), (b, _)| a == b).map(|same_tuple| {
            let (key, _) = same_tuple[0];
            (key, self.circuit.any(same_tuple.iter().map(|&(_, bit)| bit)))
        });
        Matrix::new(self.packing, arity, merged)
    }

    /// `set[key]`
    pub(crate) fn cell(&mut self, set: &Set, key: Key) -> Bit {
        let lazy = match set {
            Set::Cells(matrix) => return matrix.cell(key),
            Set::Lazy(lazy) => lazy,
        };
        // The circuit keeps the error, and its next check reports it.
        if self.circuit.spend(1).is_err() {
            return Bit::FALSE;
        }
        match &lazy.recipe {
            Recipe::Product(left, right) => {
                let (front, back) = self.packing.split(key, right.arity());
                let in_left = self.cell(left, front);
                let in_right = self.cell(right, back);
                self.circuit.and(in_left, in_right)
            }
            Recipe::Filter(set, test, wanted) => {
                let in_set = self.cell(set, key);
                let passes = self.cell(test, key).negated_if(!wanted);
                self.circuit.and(in_set, passes)
            }
            Recipe::Union(parts) => {
                let bits: Vec<Bit> = parts.iter().map(|part| self.cell(part, key)).collect();
                self.circuit.any(bits)
            }
            Recipe::Closure(reachability) => {
                let (from, to) = self.packing.split(key, 1);
                reachability.connects(from, to).into()
            }
        }
    }

    /// All the cells of `set`.
    pub(crate) fn matrix(&mut self, set: &Set) -> Result<Rc<Matrix>, Error> {
        let lazy = match set {
            Set::Cells(matrix) => return Ok(matrix.clone()),
            Set::Lazy(lazy) => lazy,
        };
        if let Some(matrix) = lazy.expanded.get() {
            return Ok(matrix.clone());
        }
        self.reserve(lazy.size)?;
        let matrix = match &lazy.recipe {
            Recipe::Product(left, right) => self.expand_product(left, right)?,
            Recipe::Union(parts) => self.expand_union(lazy.arity, parts)?,
            Recipe::Filter(set, test, wanted) => self.expand_filter(set, test, *wanted)?,
            Recipe::Closure(reachability) => Rc::new(reachability.matrix(self.packing)),
        };
        Ok(lazy.expanded.get_or_init(|| matrix).clone())
    }

    fn lazy_if_cheap(&mut self, arity: usize, size: usize, recipe: Recipe) -> Result<Set, Error> {
        let set = Set::lazy(arity, size, recipe);
        if set.cost() > MAX_RECIPE_COST && size <= MAX_CELLS { self.matrix(&set).map(Set::Cells) } else { Ok(set) }
    }

    /// Accounts for work on `cells` tuples, before it is done.
    pub(crate) fn reserve(&mut self, cells: usize) -> Result<(), Error> {
        check_size(cells)?;
        Ok(self.circuit.spend_with(cells, cells * BYTES_PER_CELL)?)
    }
}

pub(super) fn check_size(cells: usize) -> Result<(), Error> {
    if cells > MAX_CELLS {
        return Err(Error::Limit(format!("a set could hold {cells} tuples, over the limit of {MAX_CELLS}")));
    }
    Ok(())
}
