//! Remembering the translation of a term for each time and each value of its free variables.

use std::rc::Rc;

use kodkod_circuit::{Bit, Number};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{BoundValue, Ground, Grounder};
use crate::error::Error;
use crate::logic::Term;
use crate::options::Optimisation;
use crate::translate::coded::Coded;
use crate::translate::lasso::Time;
use crate::translate::sets::Set;

#[derive(Default)]
pub(super) struct Caches {
    pub(super) formulas: TermCache<Bit>,
    pub(super) sets: TermCache<Set>,
    pub(super) numbers: TermCache<Number>,
    pub(super) coded: TermCache<Option<Coded>>,
    /// The value of an `until` or `since` at each time.
    pub(super) timelines: TermCache<Rc<[Bit]>>,
}

pub(super) type TermCache<T> = FxHashMap<CacheKey, T>;

/// All that the translation of a term depends on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct CacheKey {
    term: Term,
    time: Time,
    /// The length of the trace, where that matters.
    length: u32,
    /// For each free variable. Atoms count up from 0, and subsets down from the greatest number.
    values: SmallVec<[u32; 4]>,
}

impl Grounder<'_> {
    /// What `ground` gives for `term`, reused if the term may come up again.
    pub(super) fn cached<T: Clone>(
        &mut self,
        term: &Term,
        time: Time,
        cache: fn(&mut Caches) -> &mut TermCache<T>,
        ground: Ground<Self, T>,
    ) -> Result<T, Error> {
        let time = time.as_seen_by(term);
        let may_recur = !term.args().is_empty() && self.grounded.interner.recurs(term);
        if may_recur && self.encoder.options.uses(Optimisation::Caching) {
            self.always_cached(term, time, cache, ground)
        } else {
            ground(self, term, time)
        }
    }

    pub(super) fn always_cached<T: Clone>(
        &mut self,
        term: &Term,
        time: Time,
        cache: fn(&mut Caches) -> &mut TermCache<T>,
        ground: Ground<Self, T>,
    ) -> Result<T, Error> {
        let values = term.free().iter().map(|variable| match self.value_of(variable) {
            BoundValue::Atom(atom) => atom.0,
            BoundValue::Subset { serial, .. } => u32::MAX - serial,
        });
        let length = if term.traits().sees_loop { self.lasso.length() } else { 0 };
        let key = CacheKey { term: term.clone(), time, length, values: values.collect() };
        if let Some(known) = cache(&mut self.grounded.caches).get(&key) {
            return Ok(known.clone());
        }
        let result = ground(self, term, time)?;
        cache(&mut self.grounded.caches).insert(key, result.clone());
        Ok(result)
    }
}
