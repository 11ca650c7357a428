//! Time: traces as lassos, in one circuit for all lengths.
//!
//! States form one endless sequence. A trace of length k that loops back to state l says that state k repeats state
//! l, and so on for as many states as terms have looked ahead. So "next" is always the following state, a step's gates
//! and learnt clauses serve every length, and an invariant can be asserted for good: each lasso unrolls into such a
//! sequence. Only `until`, `since` and `before` need to know the length.
//!
//! The past differs on each lap of the loop until as many laps have gone by as past operators are nested, so terms
//! with those are translated lap by lap. See Biere, Heljanko, Junttila, Latvala and Schuppan, "Linear Encodings of
//! Bounded LTL Model Checking".

use std::rc::Rc;

use kodkod_circuit::Bit;
use rustc_hash::FxHashMap;

use super::Translator;
use super::leaves::Leaf;
use crate::logic::{Op, Term};
use crate::{Error, Relation};

const MAX_LENGTH: u32 = 100_000;

/// A position of the unrolled trace.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Time {
    pub(super) state: u32,
    lap: u32,
}

impl Time {
    pub(super) const FIRST: Time = Time { state: 0, lap: 0 };

    pub(super) fn next_state(self) -> Time {
        Time { state: self.state + 1, ..self }
    }

    /// The earliest time at which `term` has the same value for certain.
    pub(super) fn as_seen_by(self, term: &Term) -> Time {
        let traits = term.traits();
        if traits.is_temporal() { Time { lap: self.lap.min(traits.past_depth), ..self } } else { Time::FIRST }
    }
}

#[derive(Default)]
pub(super) struct Lasso {
    length: u32,
    /// For each state, whether the trace loops back to it. One does at most.
    loops_to: Vec<Bit>,
    /// For a relation and a distance, its value that many states after the loop's start, and how many starts it is
    /// tied to so far. One shared copy keeps the clauses linear in the length.
    copies: FxHashMap<(Relation, u32), (Rc<Leaf>, u32)>,
    /// For each conjunct that is an invariant, the last state in which it has been asserted.
    asserted_until: Vec<u32>,
}

impl Lasso {
    pub(super) fn length(&self) -> u32 {
        self.length
    }

    /// For each state of the trace, whether it is the one looped back to.
    pub(super) fn loop_starts(&self) -> &[Bit] {
        &self.loops_to[..self.length as usize]
    }
}

impl Translator {
    /// Turns to traces of `length` states. Returns what the constraints ask of those alone, apart from the looping.
    pub(crate) fn set_length(&mut self, length: usize) -> Result<Bit, Error> {
        self.lasso.length = u32::try_from(length)
            .ok()
            .filter(|&length| length <= MAX_LENGTH)
            .ok_or_else(|| Error::Limit(format!("a trace of {length} states is over the limit of {MAX_LENGTH}")))?;
        while self.lasso.loops_to.len() < length {
            let (start, earlier) = (self.circuit.input(), self.circuit.any(self.lasso.loops_to.clone()));
            self.facts.push(!self.circuit.and(start, earlier));
            self.lasso.loops_to.push(start);
        }
        self.lasso.asserted_until.resize(self.conjuncts.len(), 0);
        let mut demands = Vec::new();
        for index in 0..self.conjuncts.len() {
            let conjunct = self.conjuncts[index].clone();
            if conjunct.term.traits().sees_loop {
                demands.push(self.conjunct(&conjunct, Time::FIRST)?);
            }
            while conjunct.is_invariant && self.lasso.asserted_until[index] + 1 < self.lasso.length {
                let fact = self.conjunct(&conjunct, Time { state: self.lasso.asserted_until[index] + 1, lap: 0 })?;
                self.facts.push(fact);
                self.lasso.asserted_until[index] += 1;
            }
        }
        self.reach_state(self.lasso.length - 1)?;
        Ok(self.circuit.all(demands))
    }

    /// The trace loops at its length. Call it once all that is asked of this length has been translated.
    pub(crate) fn close_loop(&mut self) -> Result<Bit, Error> {
        let (length, starts) = (self.lasso.length, self.lasso.loop_starts().to_vec());
        let mut conditions = vec![self.circuit.any(starts.clone())];
        for relation in self.leaves.varying() {
            for distance in 0..self.leaves.states(&relation).saturating_sub(length) {
                let key = (relation.clone(), distance);
                let (copy, tied) =
                    self.lasso.copies.get(&key).cloned().unwrap_or_else(|| (self.spare_leaf(&relation), 0));
                for start in tied..length {
                    let repeats = self.leaf(&relation, start + distance).map(|leaf| self.same_leaves(&leaf, &copy))?;
                    let tie = self.circuit.implies(starts[start as usize], repeats);
                    self.facts.push(tie);
                }
                conditions.push(self.leaf(&relation, length + distance).map(|leaf| self.same_leaves(&leaf, &copy))?);
                self.lasso.copies.insert(key, (copy, tied.max(length)));
            }
        }
        Ok(self.circuit.all(conditions))
    }

    /// `operand`, of any sort, at the position after `time`.
    pub(super) fn next<T>(
        &mut self,
        operand: &Term,
        time: Time,
        translate: fn(&mut Self, &Term, Time) -> Result<T, Error>,
        choose: fn(&mut Self, Bit, &T, &T) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if !operand.traits().sees_loop || time.state + 1 < self.lasso.length {
            return translate(self, operand, time.next_state());
        }
        let mut result = translate(self, operand, Time { state: 0, lap: time.lap + 1 })?;
        for state in 1..self.lasso.length {
            let there = translate(self, operand, Time { state, lap: time.lap + 1 })?;
            result = choose(self, self.lasso.loops_to[state as usize], &there, &result)?;
        }
        Ok(result)
    }

    /// What `value` gives for the position before `time`; false at the very first.
    pub(super) fn previous(
        &mut self,
        time: Time,
        mut value: impl FnMut(&mut Self, Time) -> Result<Bit, Error>,
    ) -> Result<Bit, Error> {
        let on_this_lap = match time.state.checked_sub(1) {
            Some(state) => value(self, Time { state, ..time })?,
            None => Bit::FALSE,
        };
        let Some(lap) = time.lap.checked_sub(1) else { return Ok(on_this_lap) };
        let on_last_lap = value(self, Time { state: self.lasso.length - 1, lap })?;
        Ok(self.circuit.if_else(self.lasso.loops_to[time.state as usize], on_last_lap, on_this_lap))
    }

    /// An `until` or a `since`.
    pub(super) fn on_timeline(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let timeline = if *term.op() == Op::Until { Self::until_timeline } else { Self::since_timeline };
        Ok(self.always_cached(term, Time::FIRST, |caches| &mut caches.timelines, timeline)?[self.place_of(time)])
    }

    fn place_of(&self, time: Time) -> usize {
        time.lap as usize * self.lasso.length as usize + time.state as usize
    }

    /// The right operand holds at `time`, or the left one does and so does `beyond`.
    fn step(&mut self, term: &Term, time: Time, beyond: Bit) -> Result<Bit, Error> {
        let (meanwhile, goal) = (self.formula(term.arg(0), time)?, self.formula(term.arg(1), time)?);
        let goes_on = self.circuit.and(meanwhile, beyond);
        Ok(self.circuit.or(goal, goes_on))
    }

    fn since_timeline(&mut self, term: &Term, _: Time) -> Result<Rc<[Bit]>, Error> {
        let mut timeline = Vec::new();
        for lap in 0..=term.traits().past_depth {
            for state in 0..self.lasso.length {
                let earlier = self.previous(Time { state, lap }, |this, time| Ok(timeline[this.place_of(time)]))?;
                timeline.push(self.step(term, Time { state, lap }, earlier)?);
            }
        }
        Ok(timeline.into())
    }

    fn until_timeline(&mut self, term: &Term, _: Time) -> Result<Rc<[Bit]>, Error> {
        let last_lap = term.traits().past_depth;
        // The last lap repeats for ever, so a goal that is not met on one more round of it never is.
        let mut laps = vec![self.until_on_lap(term, last_lap, Bit::FALSE)?];
        for lap in (0..=last_lap).rev() {
            let starts = self.lasso.loop_starts().iter().zip(&laps[laps.len() - 1]);
            let beyond = self.circuit.select(starts.map(|(&is_start, &value)| [is_start, value]));
            let mut values = self.until_on_lap(term, lap, beyond)?;
            if lap == last_lap {
                // From the first state, one round sees all there is.
                values[0] = laps[0][0];
            }
            laps.push(values);
        }
        Ok(laps[1..].iter().rev().flatten().copied().collect())
    }

    fn until_on_lap(&mut self, term: &Term, lap: u32, mut beyond: Bit) -> Result<Vec<Bit>, Error> {
        let mut values = vec![Bit::FALSE; self.lasso.length as usize];
        for state in (0..self.lasso.length).rev() {
            beyond = self.step(term, Time { state, lap }, beyond)?;
            values[state as usize] = beyond;
        }
        Ok(values)
    }
}
