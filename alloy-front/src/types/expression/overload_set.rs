//! The index of a name with very many meanings, such as a field that each of a thousand sigs declares.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::ids::ModuleId;
use crate::modules::Items;
use crate::types::lattice::Type;
use crate::types::program::Program;
use crate::types::sig_index::SigIndex;

/// The fewest meanings that are worth an index. Below it, all are drafted at each use.
pub(super) const FEWEST_OVERLOADS: usize = 16;

/// The items of one name. They are known by their places in `items`.
pub(super) struct OverloadSet {
    pub name: Box<str>,
    pub items: Items,
    /// The type of each, outside any sig.
    pub types: Vec<Type>,
    /// What the name alone may be, outside any sig.
    pub ty: Type,
    /// By the first column of the value, or of the first parameter.
    pub by_first: SigIndex,
    /// By the last column of the value.
    pub by_last: SigIndex,
    /// A few of each kind, and those that the indices cannot hold.
    pub always_drafted: Vec<usize>,
    /// Those that are no fields, and so are as near inside a sig as outside.
    pub unowned: Vec<usize>,
}

/// The overload sets that have been built so far.
#[derive(Default)]
pub(in crate::types) struct OverloadSets {
    /// By the module that a name is written in, and the name.
    sets: FxHashMap<(ModuleId, Box<str>), Rc<OverloadSet>>,
    /// How many fields the program had when they were built.
    field_count: usize,
}

impl OverloadSets {
    /// The set for `name` in `module`. All sets are forgotten once `program` gains a field, which any of them may lack.
    pub(super) fn get(&mut self, program: &Program, module: ModuleId, name: &str) -> Option<Rc<OverloadSet>> {
        if self.field_count != program.fields.len() {
            self.field_count = program.fields.len();
            self.sets.clear();
        }
        self.sets.get(&(module, name.into())).cloned()
    }

    pub(super) fn insert(&mut self, module: ModuleId, set: Rc<OverloadSet>) {
        self.sets.insert((module, set.name.clone()), set);
    }
}
