//! The operators of time, on the lasso of the current length. The head of `lasso.rs` explains the encoding.

use std::rc::Rc;

use kodkod_circuit::Bit;

use super::{Choose, Ground, Grounder};
use crate::error::Error;
use crate::logic::{Op, Term};
use crate::translate::lasso::Time;

impl Grounder<'_> {
    /// `operand`, of any sort, at the position after `time`.
    pub(super) fn next<T>(
        &mut self,
        operand: &Term,
        time: Time,
        ground: Ground<Self, T>,
        choose: Choose<T>,
    ) -> Result<T, Error> {
        if !operand.traits().sees_loop || time.state + 1 < self.lasso.length() {
            return ground(self, operand, time.next_state());
        }
        // After the last state comes the loop's start, a lap later.
        let lap = time.lap + 1;
        let mut result = ground(self, operand, Time { state: 0, lap })?;
        for state in 1..self.lasso.length() {
            let there = ground(self, operand, Time { state, lap })?;
            result = choose(self.encoder, self.lasso.loops_to(state), &there, &result)?;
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
        let on_last_lap = value(self, Time { state: self.lasso.length() - 1, lap })?;
        Ok(self.encoder.circuit.if_else(self.lasso.loops_to(time.state), on_last_lap, on_this_lap))
    }

    /// An `until` or a `since`. Its *timeline*, the values at all times lap by lap, is made in one go.
    pub(super) fn on_timeline(&mut self, term: &Term, time: Time) -> Result<Bit, Error> {
        let new_timeline = if *term.op() == Op::Until { Self::until_timeline } else { Self::since_timeline };
        let timeline = self.always_cached(term, Time::FIRST, |caches| &mut caches.timelines, new_timeline)?;
        Ok(timeline[self.place_on_timeline(time)])
    }

    fn place_on_timeline(&self, time: Time) -> usize {
        time.lap as usize * self.lasso.length() as usize + time.state as usize
    }

    /// `a since b = b ∨ (a ∧ before (a since b))`
    fn since_timeline(&mut self, term: &Term, _: Time) -> Result<Rc<[Bit]>, Error> {
        let mut timeline = Vec::new();
        for lap in 0..=term.traits().past_depth {
            for state in 0..self.lasso.length() {
                let now = Time { state, lap };
                let earlier = self.previous(now, |this, time| Ok(timeline[this.place_on_timeline(time)]))?;
                timeline.push(self.unfold_once(term, now, earlier)?);
            }
        }
        Ok(timeline.into())
    }

    /// `a until b = b ∨ (a ∧ after (a until b))`, from the last lap backwards.
    fn until_timeline(&mut self, term: &Term, _: Time) -> Result<Rc<[Bit]>, Error> {
        let last_lap = term.traits().past_depth;
        // The last lap repeats for ever, so a goal that is not met on one more round of it never is.
        let extra_round = self.until_on_lap(term, last_lap, Bit::FALSE)?;
        let mut laps_backwards: Vec<Vec<Bit>> = Vec::new();
        for lap in (0..=last_lap).rev() {
            let next_lap = laps_backwards.last().unwrap_or(&extra_round);
            let starts = self.lasso.loop_starts().iter().zip(next_lap);
            let at_loop_start = self.encoder.circuit.select(starts.map(|(&is_start, &value)| [is_start, value]));
            let mut values = self.until_on_lap(term, lap, at_loop_start)?;
            if lap == last_lap {
                // From the first state, one round sees all there is.
                values[0] = extra_round[0];
            }
            laps_backwards.push(values);
        }
        Ok(laps_backwards.into_iter().rev().flatten().collect())
    }

    /// The value in each state of a lap, if it is `beyond` after the last.
    fn until_on_lap(&mut self, term: &Term, lap: u32, mut beyond: Bit) -> Result<Vec<Bit>, Error> {
        let mut values = vec![Bit::FALSE; self.lasso.length() as usize];
        for state in (0..self.lasso.length()).rev() {
            beyond = self.unfold_once(term, Time { state, lap }, beyond)?;
            values[state as usize] = beyond;
        }
        Ok(values)
    }

    /// The right operand holds at `time`, or the left one does and so does `beyond`.
    fn unfold_once(&mut self, term: &Term, time: Time, beyond: Bit) -> Result<Bit, Error> {
        let meanwhile = self.formula(term.arg(0), time)?;
        let goal = self.formula(term.arg(1), time)?;
        let goes_on = self.encoder.circuit.and(meanwhile, beyond);
        Ok(self.encoder.circuit.or(goal, goes_on))
    }
}
