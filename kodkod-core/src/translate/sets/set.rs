//! A symbolic set: its cells, or a recipe for them.

use std::cell::OnceCell;
use std::rc::Rc;

use kodkod_circuit::with_stack;

use super::matrix::Matrix;
use super::reachability::Reachability;

/// Recipes that share parts could cost twice as much at each level, so past this one is expanded if it fits.
pub(super) const MAX_RECIPE_COST: usize = 64;

#[derive(Clone)]
pub(crate) enum Set {
    Cells(Rc<Matrix>),
    Lazy(Rc<Lazy>),
}

pub(crate) struct Lazy {
    pub(super) arity: usize,
    pub(super) size: usize,
    /// The steps that it takes to ask for one tuple.
    cost: usize,
    pub(super) recipe: Recipe,
    pub(super) expanded: OnceCell<Rc<Matrix>>,
}

pub(super) enum Recipe {
    Product(Set, Set),
    Union(Vec<Set>),
    /// The first set, kept where membership in the second is as the flag says.
    Filter(Set, Set, bool),
    Closure(Reachability),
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
    pub(super) fn lazy(arity: usize, size: usize, recipe: Recipe) -> Set {
        let cost = match &recipe {
            Recipe::Product(a, b) | Recipe::Filter(a, b, _) => a.cost().saturating_add(b.cost()),
            Recipe::Union(parts) => parts.iter().map(Set::cost).fold(0, usize::saturating_add),
            Recipe::Closure(_) => 1,
        };
        Set::Lazy(Rc::new(Lazy { arity, size, cost, recipe, expanded: OnceCell::new() }))
    }

    pub(super) fn cost(&self) -> usize {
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

    pub(super) fn recipe(&self) -> Option<&Recipe> {
        if let Set::Lazy(lazy) = self { Some(&lazy.recipe) } else { None }
    }

    pub(super) fn is_function(&self) -> bool {
        matches!(self, Set::Cells(matrix) if matrix.is_function)
    }
}
