//! Remembering the translation of a term for each time and each value of its free variables.

use std::rc::Rc;

use kodkod_circuit::{Bit, Number};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::coded::Coded;
use super::sets::Set;
use super::time::Time;
use super::{Binding, Translator};
use crate::logic::Term;
use crate::{Error, Optimisation};

/// All that the translation of a term depends on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Situation {
    term: Term,
    time: Time,
    /// The length of the trace, where that matters.
    length: u32,
    values: SmallVec<[u32; 4]>,
}

pub(super) type Cache<T> = FxHashMap<Situation, T>;

#[derive(Default)]
pub(super) struct Caches {
    pub(super) formulas: Cache<Bit>,
    pub(super) sets: Cache<Set>,
    pub(super) numbers: Cache<Number>,
    pub(super) coded: Cache<Option<Coded>>,
    /// The value of an `until` or `since` at each time.
    pub(super) timelines: Cache<Rc<[Bit]>>,
    /// The sets that need no operand: `univ`, `iden` and the integers.
    pub(super) constants: FxHashMap<crate::logic::Op, Set>,
    pub(super) atoms: FxHashMap<crate::Atom, Set>,
}

impl Translator {
    /// What `translate` gives for `term`, reused if the term may come up again.
    pub(super) fn cached<T: Clone>(
        &mut self,
        term: &Term,
        time: Time,
        cache: fn(&mut Caches) -> &mut Cache<T>,
        translate: fn(&mut Self, &Term, Time) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let time = time.as_seen_by(term);
        if term.args().is_empty() || !self.interner.recurs(term) || !self.options.uses(Optimisation::Caching) {
            return translate(self, term, time);
        }
        self.always_cached(term, time, cache, translate)
    }

    pub(super) fn always_cached<T: Clone>(
        &mut self,
        term: &Term,
        time: Time,
        cache: fn(&mut Caches) -> &mut Cache<T>,
        translate: fn(&mut Self, &Term, Time) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let values = term.free().iter().map(|variable| match self.binding(variable) {
            Binding::Atom(atom) => atom.0,
            Binding::Subset(number, _) => u32::MAX - number,
        });
        let length = if term.traits().sees_loop { self.lasso.length() } else { 0 };
        let situation = Situation { term: term.clone(), time, length, values: values.collect() };
        if let Some(known) = cache(&mut self.caches).get(&situation) {
            return Ok(known.clone());
        }
        let result = translate(self, term, time)?;
        cache(&mut self.caches).insert(situation, result.clone());
        Ok(result)
    }
}
