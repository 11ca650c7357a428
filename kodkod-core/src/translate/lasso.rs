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

use super::encoder::Encoder;
use super::leaf::Leaf;
use super::leaves::Leaves;
use crate::error::Error;
use crate::logic::{Relation, Term};

/// The most states in a trace. It ends a search that has no greatest length and no deadline.
const MAX_LENGTH: u32 = 100_000;

#[derive(Default)]
pub(super) struct Lasso {
    length: u32,
    /// For each state, whether the trace loops back to it. One does at most.
    loops_to: Vec<Bit>,
    /// By a relation and a distance from the loop's start.
    copies: FxHashMap<(Relation, u32), LoopCopy>,
}

/// The value of a relation some states after the loop's start, wherever that is. One shared copy keeps the clauses
/// linear in the length.
#[derive(Clone)]
struct LoopCopy {
    leaf: Rc<Leaf>,
    /// How many of the possible starts it is tied to so far.
    tied_starts: u32,
}

impl Lasso {
    pub(super) fn length(&self) -> u32 {
        self.length
    }

    /// For each state of the trace, whether it is the one looped back to.
    pub(super) fn loop_starts(&self) -> &[Bit] {
        &self.loops_to[..self.length as usize]
    }

    pub(super) fn loops_to(&self, state: u32) -> Bit {
        self.loops_to[state as usize]
    }

    pub(super) fn set_length(&mut self, encoder: &mut Encoder, length: usize) -> Result<(), Error> {
        if length > MAX_LENGTH as usize {
            return Err(Error::Limit(format!("a trace of {length} states is over the limit of {MAX_LENGTH}")));
        }
        self.length = length as u32;
        while self.loops_to.len() < length {
            let loops_here = encoder.circuit.input();
            let loops_earlier = encoder.circuit.any(self.loops_to.clone());
            encoder.facts.push(!encoder.circuit.and(loops_here, loops_earlier));
            self.loops_to.push(loops_here);
        }
        Ok(())
    }

    /// Says that the trace loops back to some state, and that each state past its end repeats the one a lap earlier.
    pub(super) fn close(&mut self, encoder: &mut Encoder, leaves: &mut Leaves) -> Result<Bit, Error> {
        let mut conditions = vec![encoder.circuit.any(self.loop_starts().to_vec())];
        for relation in leaves.varying() {
            let states_past_end = (leaves.of(&relation).len() as u32).saturating_sub(self.length);
            for distance in 0..states_past_end {
                let after_start = self.after_loop_start(encoder, leaves, &relation, distance)?;
                let after_end = leaves.in_state(encoder, &relation, self.length + distance)?;
                conditions.push(after_end.equals(&mut encoder.circuit, &after_start));
            }
        }
        Ok(encoder.circuit.all(conditions))
    }

    /// The value of `relation` that many states after the loop's start.
    fn after_loop_start(
        &mut self,
        encoder: &mut Encoder,
        leaves: &mut Leaves,
        relation: &Relation,
        distance: u32,
    ) -> Result<Rc<Leaf>, Error> {
        let key = (relation.clone(), distance);
        let LoopCopy { leaf, tied_starts } = match self.copies.get(&key) {
            Some(known) => known.clone(),
            None => LoopCopy { leaf: leaves.spare(encoder, relation), tied_starts: 0 },
        };
        for start in tied_starts..self.length {
            let original = leaves.in_state(encoder, relation, start + distance)?;
            let is_copy = original.equals(&mut encoder.circuit, &leaf);
            encoder.facts.push(encoder.circuit.implies(self.loops_to(start), is_copy));
        }
        self.copies.insert(key, LoopCopy { leaf: leaf.clone(), tied_starts: tied_starts.max(self.length) });
        Ok(leaf)
    }
}

/// A position of the unrolled trace.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Time {
    pub(super) state: u32,
    /// How often the trace has looped back on its way here.
    pub(super) lap: u32,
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
