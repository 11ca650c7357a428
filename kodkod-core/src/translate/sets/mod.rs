//! Symbolic sets of tuples, and the relational operators on them.
//!
//! A set is a sparse matrix, or else a recipe for one that would be large. Most uses of a large set only ask
//! whether it holds some tuples, or join it with something small, and those never expand the recipe.

mod closure;
mod join;
mod matrix;

use std::cell::OnceCell;
use std::rc::Rc;

use kodkod_circuit::{Bit, Circuit, with_stack};

use self::closure::Paths;
pub(crate) use self::matrix::{Key, Matrix, Packing};
use crate::error::Error;
use crate::model::TupleSet;

/// The most tuples that one set may be expanded to.
const MAX_CELLS: usize = 30_000_000;
const BYTES_PER_CELL: usize = 32;
/// The most tuples that a product is expanded to at once.
const MAX_EAGER_PRODUCT: usize = 256;
/// Recipes that share parts could cost twice as much at each level, so past this one is expanded if it fits.
const MAX_RECIPE_COST: usize = 64;
/// Two single atoms with more possible values than this are compared without a gate for each value.
const MAX_CELLWISE_EQUALITY: usize = 8;

#[derive(Clone)]
pub(crate) enum Set {
    Cells(Rc<Matrix>),
    Lazy(Rc<Lazy>),
}

pub(crate) struct Lazy {
    arity: usize,
    size: usize,
    /// The steps that it takes to ask for one tuple.
    cost: usize,
    recipe: Recipe,
    expanded: OnceCell<Rc<Matrix>>,
}

enum Recipe {
    Product(Set, Set),
    Union(Vec<Set>),
    /// The first set, kept where membership in the second is as the flag says.
    Filter(Set, Set, bool),
    Paths(Paths),
}

impl Drop for Lazy {
    // Recipes that are too large to expand can be nested as deeply as their terms.
    fn drop(&mut self) {
        if self.cost > MAX_RECIPE_COST {
            with_stack(0, || self.recipe = Recipe::Union(Vec::new()));
        }
    }
}

impl Set {
    fn lazy(arity: usize, size: usize, recipe: Recipe) -> Set {
        let cost = match &recipe {
            Recipe::Product(a, b) | Recipe::Filter(a, b, _) => a.cost().saturating_add(b.cost()),
            Recipe::Union(parts) => parts.iter().map(Set::cost).fold(0, usize::saturating_add),
            Recipe::Paths(_) => 1,
        };
        Set::Lazy(Rc::new(Lazy { arity, size, cost, recipe, expanded: OnceCell::new() }))
    }

    fn cost(&self) -> usize {
        if let Set::Lazy(lazy) = self { lazy.cost } else { 1 }
    }

    pub(crate) fn arity(&self) -> usize {
        match self {
            Set::Cells(matrix) => matrix.arity,
            Set::Lazy(lazy) => lazy.arity,
        }
    }

    /// An upper bound on the number of tuples.
    pub(crate) fn size(&self) -> usize {
        match self {
            Set::Cells(matrix) => matrix.len(),
            Set::Lazy(lazy) => lazy.size,
        }
    }

    fn recipe(&self) -> Option<&Recipe> {
        if let Set::Lazy(lazy) = self { Some(&lazy.recipe) } else { None }
    }

    fn is_function(&self) -> bool {
        matches!(self, Set::Cells(matrix) if matrix.is_function)
    }
}

pub(super) fn check_size(cells: usize) -> Result<(), Error> {
    if cells > MAX_CELLS {
        return Err(Error::Limit(format!("a set could hold {cells} tuples, over the limit of {MAX_CELLS}")));
    }
    Ok(())
}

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
        self.set(tuples.arity(), tuples.iter().map(|tuple| (self.packing.pack(tuple.iter().copied()), Bit::TRUE)))
    }

    /// From cells in any order. A tuple is in if any of its cells says so.
    pub(crate) fn gather(&mut self, arity: usize, mut cells: Vec<(Key, Bit)>) -> Matrix {
        cells.sort_by_key(|cell| cell.0);
        let merged =
            cells.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, self.circuit.any(same.iter().map(|cell| cell.1))));
        Matrix::new(self.packing, arity, merged)
    }

    /// Whether a tuple is in `set`.
    pub(crate) fn cell(&mut self, set: &Set, key: Key) -> Bit {
        let lazy = match set {
            Set::Cells(matrix) => return matrix.cell(key),
            Set::Lazy(_) if self.circuit.spend(1).is_err() => return Bit::FALSE,
            Set::Lazy(lazy) => lazy,
        };
        let (first, second) = match &lazy.recipe {
            Recipe::Product(left, right) => {
                let (front, back) = self.packing.split(key, right.arity());
                (self.cell(left, front), self.cell(right, back))
            }
            Recipe::Filter(set, test, wanted) => (self.cell(set, key), self.cell(test, key).negated_if(!wanted)),
            Recipe::Union(parts) => {
                let bits: Vec<Bit> = parts.iter().map(|part| self.cell(part, key)).collect();
                return self.circuit.any(bits);
            }
            Recipe::Paths(paths) => return paths.connects(self.packing.split(key, 1)).into(),
        };
        self.circuit.and(first, second)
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
            Recipe::Paths(paths) => Rc::new(paths.matrix(self.packing)),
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

    /// Each tuple of `left` followed by each of `right`.
    pub(crate) fn product(&mut self, left: &Set, right: &Set) -> Result<Set, Error> {
        let size = left.size().saturating_mul(right.size());
        let is_thin = matches!((left, right), (Set::Cells(a), Set::Cells(b)) if a.len().min(b.len()) <= 1);
        if size == 0 {
            Ok(self.set(left.arity() + right.arity(), []))
        } else if self.is_lazy && size > MAX_EAGER_PRODUCT && !is_thin {
            Ok(Set::lazy(left.arity() + right.arity(), size, Recipe::Product(left.clone(), right.clone())))
        } else {
            self.reserve(size)?;
            self.expand_product(left, right).map(Set::Cells)
        }
    }

    fn expand_product(&mut self, left: &Set, right: &Set) -> Result<Rc<Matrix>, Error> {
        let left = self.matrix(left)?;
        let right = self.matrix(right)?;
        let packing = self.packing;
        let pairs = left.cells().flat_map(|a| right.cells().map(move |b| (a, b)));
        let cells = pairs.map(|(a, b)| (packing.concat(a.0, b.0, right.arity), self.circuit.and(a.1, b.1)));
        let is_function = if right.arity == 0 { left.is_function } else { right.is_function };
        Ok(Matrix::new(packing, left.arity + right.arity, cells).share(is_function))
    }

    /// The tuples in any of `parts`.
    pub(crate) fn union(&mut self, arity: usize, parts: Vec<Set>) -> Result<Set, Error> {
        let (mut lazy, eager): (Vec<Set>, Vec<Set>) =
            parts.into_iter().filter(|part| part.size() > 0).partition(|part| part.recipe().is_some());
        if !eager.is_empty() || lazy.is_empty() {
            lazy.push(Set::Cells(self.expand_union(arity, &eager)?));
        }
        let size = lazy.iter().map(Set::size).fold(0, usize::saturating_add);
        if lazy.len() == 1 { Ok(lazy.remove(0)) } else { self.lazy_if_cheap(arity, size, Recipe::Union(lazy)) }
    }

    fn expand_union(&mut self, arity: usize, parts: &[Set]) -> Result<Rc<Matrix>, Error> {
        self.reserve(parts.iter().map(Set::size).sum())?;
        let parts = parts.iter().map(|part| self.matrix(part)).collect::<Result<Vec<_>, _>>()?;
        Ok(match &parts[..] {
            [only] => only.clone(),
            [a, b] => {
                Rc::new(Matrix::new(self.packing, arity, a.aligned(b).map(|(key, a, b)| (key, self.circuit.or(a, b)))))
            }
            _ => Rc::new(self.gather(arity, parts.iter().flat_map(|part| part.cells()).collect())),
        })
    }

    /// The tuples in both.
    pub(crate) fn intersection(&mut self, a: &Set, b: &Set) -> Result<Set, Error> {
        if a.size() <= b.size() { self.filter(a, b, true) } else { self.filter(b, a, true) }
    }

    /// The tuples of `a` that are not in `b`.
    pub(crate) fn difference(&mut self, a: &Set, b: &Set) -> Result<Set, Error> {
        self.filter(a, b, false)
    }

    fn filter(&mut self, set: &Set, test: &Set, wanted: bool) -> Result<Set, Error> {
        match (set.recipe(), test.recipe()) {
            (None, _) => self.expand_filter(set, test, wanted).map(Set::Cells),
            (Some(Recipe::Product(a, b)), Some(Recipe::Product(c, d))) if wanted && a.arity() == c.arity() => {
                let front = self.intersection(a, c)?;
                let back = self.intersection(b, d)?;
                self.product(&front, &back)
            }
            _ => self.lazy_if_cheap(set.arity(), set.size(), Recipe::Filter(set.clone(), test.clone(), wanted)),
        }
    }

    fn expand_filter(&mut self, set: &Set, test: &Set, wanted: bool) -> Result<Rc<Matrix>, Error> {
        let matrix = self.matrix(set)?;
        let packing = self.packing;
        self.reserve(matrix.len())?;
        let cells = matrix.cells().map(|(key, bit)| {
            let passes = self.cell(test, key).negated_if(!wanted);
            (key, self.circuit.and(bit, passes))
        });
        Ok(Matrix::new(packing, matrix.arity, cells).share(matrix.is_function || (wanted && test.is_function())))
    }

    /// The tuples of `set` whose first atom is not in `atoms`.
    pub(crate) fn without_rows(&mut self, set: &Set, atoms: &Set) -> Result<Set, Error> {
        match set.recipe() {
            Some(Recipe::Product(left, right)) if left.arity() > 0 => {
                let left = self.without_rows(left, atoms)?;
                self.product(&left, right)
            }
            Some(Recipe::Union(parts)) => {
                let parts = parts.iter().map(|part| self.without_rows(part, atoms)).collect::<Result<_, _>>()?;
                self.union(set.arity(), parts)
            }
            _ => {
                let matrix = self.matrix(set)?;
                let packing = self.packing;
                let cells = matrix.cells().map(|(key, bit)| {
                    let is_dropped = self.cell(atoms, packing.split(key, matrix.arity - 1).0);
                    (key, self.circuit.and(bit, !is_dropped))
                });
                Ok(Set::Cells(Matrix::new(packing, matrix.arity, cells).share(matrix.is_function)))
            }
        }
    }

    /// All of `new`, and the tuples of `old` whose first atom starts none of `new`.
    pub(crate) fn overridden(&mut self, old: &Set, new: &Set) -> Result<Set, Error> {
        let matrix = self.matrix(new)?;
        let rows = matrix.rows(self.packing, matrix.arity - 1);
        let firsts: Vec<_> =
            rows.map(|(atom, places)| (atom, self.circuit.any(matrix.bits[places].iter().copied()))).collect();
        let kept = self.without_rows(old, &self.set(1, firsts))?;
        let is_function = old.arity() > 1 && old.is_function() && new.is_function();
        let kept = self.matrix(&kept)?;
        let packing = self.packing;
        let cells = kept.aligned(&matrix).map(|(key, a, b)| (key, self.circuit.or(a, b)));
        Ok(Set::Cells(Matrix::new(packing, matrix.arity, cells).share(is_function)))
    }

    /// `then` if `condition` holds, else `otherwise`.
    pub(crate) fn if_else(&mut self, condition: Bit, then: &Set, otherwise: &Set) -> Result<Set, Error> {
        let then = self.matrix(then)?;
        let otherwise = self.matrix(otherwise)?;
        let cells = then.aligned(&otherwise).map(|(key, a, b)| (key, self.circuit.if_else(condition, a, b)));
        Ok(Set::Cells(Matrix::new(self.packing, then.arity, cells).share(then.is_function && otherwise.is_function)))
    }

    /// The given columns of each tuple.
    pub(crate) fn project(&mut self, set: &Set, columns: &[usize]) -> Result<Set, Error> {
        let matrix = self.matrix(set)?;
        let packing = self.packing;
        self.reserve(matrix.len())?;
        let atom = |key: Key, column: usize| packing.split(packing.split(key, matrix.arity - 1 - column).0, 1).1;
        let project = |key: Key| columns.iter().fold(0, |front, &column| packing.concat(front, atom(key, column), 1));
        let cells = matrix.cells().map(|(key, bit)| (project(key), bit)).collect();
        Ok(Set::Cells(Rc::new(self.gather(columns.len(), cells))))
    }

    /// Each tuple of `a` is in `b`.
    pub(crate) fn subset(&mut self, a: &Set, b: &Set) -> Result<Bit, Error> {
        let a = self.matrix(a)?;
        self.reserve(a.len())?;
        let mut conditions = Vec::new();
        for (key, bit) in a.cells() {
            let is_in_b = self.cell(b, key);
            match self.circuit.implies(bit, is_in_b) {
                Bit::FALSE => return Ok(Bit::FALSE),
                Bit::TRUE => {}
                condition => conditions.push(condition),
            }
        }
        Ok(self.circuit.all(conditions))
    }

    /// Both have the same tuples.
    pub(crate) fn equal(&mut self, a: &Set, b: &Set) -> Result<Bit, Error> {
        let a = self.matrix(a)?;
        let b = self.matrix(b)?;
        self.reserve(a.len().max(b.len()))?;
        if a.aligned(&b).any(|(_, a, b)| a == !b) {
            return Ok(Bit::FALSE);
        }
        // A function that has one known tuple has no other in that row.
        for (known, other) in [(&a, &b), (&b, &a)] {
            if other.arity == 1 && other.is_function && known.bits == [Bit::TRUE] {
                return Ok(other.cell(known.keys[0]));
            }
        }
        if a.arity == 1 && a.is_function && b.is_function && a.len().min(b.len()) > MAX_CELLWISE_EQUALITY {
            let shares = self.circuit.select(a.aligned(&b).map(|(_, a, b)| [a, b]));
            let [has_a, has_b] = [a, b].map(|side| self.circuit.any(side.bits.iter().copied()));
            let are_empty = self.circuit.and(!has_a, !has_b);
            return Ok(self.circuit.or(shares, are_empty));
        }
        let agreements: Vec<Bit> = a.aligned(&b).map(|(_, a, b)| self.circuit.iff(a, b)).collect();
        Ok(self.circuit.all(agreements))
    }

    /// `set` has `n` tuples or more.
    pub(crate) fn at_least(&mut self, set: &Set, n: usize) -> Result<Bit, Error> {
        if let (1, Some(Recipe::Product(left, right))) = (n, set.recipe()) {
            let left = self.at_least(left, 1)?;
            let right = self.at_least(right, 1)?;
            return Ok(self.circuit.and(left, right));
        }
        let matrix = self.matrix(set)?;
        let is_lone = matrix.arity == 1 && matrix.is_function;
        Ok(if n > 1 && is_lone { Bit::FALSE } else { self.circuit.at_least(&matrix.bits, n) })
    }
}
