//! What a model means, worked out without the product's code.
//!
//! Brute force lists the instances that the manual promises, and `judge` says whether one that was printed is
//! permitted. The two sets are the same, but for the doubts of `numbers` and the slack of `room`.

mod atoms;
mod evaluate;
mod facts;
mod given;
mod judge;
mod library;
mod numbers;
mod read;
mod room;
mod scopes;
mod sets;
mod states;

use std::cell::Cell;
use std::collections::BTreeSet;

use crate::data;
use crate::tree::{Bound, Command, Model, Place};
use atoms::Atoms;
pub(crate) use atoms::WIDEST_BITWIDTH;
use evaluate::Context;
pub(crate) use facts::Facts;
use given::Given;
pub(crate) use read::Reader;
use room::Room;
use states::State;

const MOST_TRACES: usize = 3000;
/// How many terms may be evaluated for one question.
const FUEL: usize = 40_000;
const DEFAULT_BITWIDTH: u32 = 4;
const DEFAULT_SEQUENCE_LENGTH: usize = 4;

/// Brute force would take too long.
#[derive(Clone, Copy)]
pub(crate) struct TooLarge;

pub(crate) struct Oracle<'m> {
    model: &'m Model,
    atoms: Atoms,
    given: Given,
    rooms: Vec<Option<Room>>,
    /// Where the command leaves it to the product, the least that it can choose.
    least_bitwidth: u32,
    /// That of the instance being judged.
    printed_bitwidth: Cell<Option<u32>>,
    fuel: Cell<usize>,
    has_doubt: Cell<bool>,
    /// Those that the declarations and the data promise, shortest first.
    traces: Result<Vec<Trace>, TooLarge>,
}

/// States, of which the last is followed by the one at `loop_start`.
pub(crate) struct Trace {
    states: Vec<State>,
    loop_start: usize,
}

impl Trace {
    fn of(state: &State) -> Trace {
        Trace { states: vec![state.clone()], loop_start: 0 }
    }

    fn at(&self, position: usize) -> &State {
        let period = self.states.len() - self.loop_start;
        let in_loop = position.checked_sub(self.loop_start);
        &self.states[in_loop.map_or(position, |steps| self.loop_start + steps % period)]
    }

    pub(crate) fn length(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn loops_like(&self, other: &Trace) -> bool {
        self.length() == other.length() && self.loop_start == other.loop_start
    }
}

impl<'m> Oracle<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        let atoms = Atoms::new(model);
        let given = Given::new(model, &atoms);
        let mut oracle = Oracle {
            model,
            rooms: room::rooms(model, &atoms, &given),
            atoms,
            given,
            printed_bitwidth: Cell::new(None),
            least_bitwidth: model.scope.bitwidth.unwrap_or_else(|| bitwidth_for(model)),
            fuel: Cell::new(FUEL),
            has_doubt: Cell::new(false),
            traces: Err(TooLarge),
        };
        oracle.traces = oracle.all_traces();
        oracle
    }

    /// The promised instances of a command, shortest first.
    pub(crate) fn instances(&self, command: &Command) -> impl Iterator<Item = Result<&Trace, TooLarge>> {
        self.fuel.set(FUEL);
        let answers = move |trace| match self.beyond_doubt(|| self.answers(trace, command)) {
            Ok(verdict) => (verdict == Some(true)).then_some(Ok(trace)),
            Err(too_large) => Some(Err(too_large)),
        };
        let too_large = self.traces.as_ref().err().map(|too_large| Err(*too_large));
        too_large.into_iter().chain(self.traces.iter().flatten().filter_map(answers))
    }

    /// Whether the declarations and the data are known to leave some trace.
    pub(crate) fn has_traces(&self) -> bool {
        self.traces.as_ref().is_ok_and(|traces| !traces.is_empty())
    }

    /// Whether all that is permitted is promised too.
    pub(crate) fn is_sharp(&self) -> bool {
        let arithmetic = self.model.arithmetic;
        self.model.data.tables.is_empty() && !arithmetic.is_exact && !arithmetic.no_overflow
    }

    /// Whether data may leave an ordered sig several sizes. A smaller order may then have another first atom, which
    /// the product counts as a tuple of its own and the oracle does not.
    pub(crate) fn has_order_of_open_size(&self) -> bool {
        !self.model.data.tables.is_empty() && self.model.sigs.iter().any(|sig| sig.is_ordered)
    }

    /// The value of a `fix`'s objective, unless it is in doubt.
    pub(crate) fn objective(&self, trace: &Trace, command: &Command) -> Result<Option<i64>, TooLarge> {
        let objective = command.objective.as_ref().expect("the command is a `fix`");
        self.fuel.set(FUEL);
        self.beyond_doubt(|| Context::new(self, trace).number(objective))
    }

    fn bitwidth(&self) -> u32 {
        self.printed_bitwidth.get().unwrap_or(self.least_bitwidth)
    }

    /// Whether the product may have more integers than the oracle.
    fn may_lack_integers(&self) -> bool {
        self.model.are_integers_exact_by_default() && self.printed_bitwidth.get().is_none()
    }

    fn answers(&self, trace: &Trace, command: &Command) -> Result<bool, TooLarge> {
        let context = Context::new(self, trace);
        for fact in self.model.facts.iter().chain(self.model.opens.iter().flat_map(|open| &open.facts)) {
            if !context.holds(fact)? {
                return Ok(false);
            }
        }
        Ok(context.holds(&command.body)? != command.is_check)
    }

    fn beyond_doubt<T>(&self, evaluate: impl FnOnce() -> Result<T, TooLarge>) -> Result<Option<T>, TooLarge> {
        self.has_doubt.set(false);
        let value = evaluate()?;
        Ok((!self.has_doubt.get()).then_some(value))
    }

    fn doubt_if(&self, is_doubtful: bool) {
        self.has_doubt.set(self.has_doubt.get() || is_doubtful);
    }

    fn all_traces(&self) -> Result<Vec<Trace>, TooLarge> {
        let states = self.states()?;
        let mut paths = vec![Vec::new()];
        let mut traces = Vec::new();
        for length in 1..=*self.lengths().end() {
            let mut longer = Vec::new();
            let candidates: Vec<_> = states.iter().filter(|state| self.given.allows_state(length - 1, state)).collect();
            for path in &paths {
                let successors =
                    candidates.iter().filter(|next| path.iter().all(|earlier| self.may_coexist(earlier, next)));
                longer.extend(successors.map(|next| [&path[..], std::slice::from_ref(next)].concat()));
                if longer.len() * length > MOST_TRACES {
                    return Err(TooLarge);
                }
            }
            paths = longer;
            paths.retain(|path| self.stays_in_scope(path, |room| room.promised));
            for path in paths.iter().filter(|_| self.lengths().contains(&length)) {
                let lassos = (0..length).map(|loop_start| Trace { states: path.clone(), loop_start });
                traces.extend(lassos.filter(|trace| self.given.allows_trace(trace)));
            }
        }
        Ok(traces)
    }

    fn lengths(&self) -> std::ops::RangeInclusive<usize> {
        let (least, most) = self.model.scope.steps.unwrap_or((1, 1));
        least..=most.max(self.given.states())
    }

    /// Two states of a trace agree on what is static, and on which child each atom of a parent belongs to.
    fn may_coexist(&self, a: &State, b: &State) -> bool {
        let children_stay = self.model.sigs.iter().enumerate().all(|(index, sig)| match sig.place {
            Place::Extends(parent) if sig.is_var => {
                self.sig(index, a) & self.sig(parent, b) == self.sig(index, b) & self.sig(parent, a)
            }
            _ => true,
        });
        let mut values = a.iter().zip(b.values());
        values.all(|((name, in_a), in_b)| in_a == in_b || self.model.is_var(name)) && children_stay
    }

    /// A scope counts the atoms of the whole trace.
    fn stays_in_scope(&self, path: &[State], limit: fn(&Room) -> usize) -> bool {
        let ever = |sig| path.iter().flat_map(|state| self.sig(sig, state)).collect::<BTreeSet<_>>().len();
        self.rooms.iter().enumerate().all(|(sig, room)| room.is_none_or(|room| ever(sig) <= limit(&room)))
    }

    fn sequence_indices(&self) -> sets::Set {
        let scope = self.model.scope.sequence.or(self.model.scope.overall).unwrap_or(DEFAULT_SEQUENCE_LENGTH);
        let sequences = self.model.fields.iter().filter(|field| matches!(field.bound, Bound::Sequence(_)));
        let length = sequences.map(|field| self.given.sequence_length(&field.name)).fold(scope, usize::max);
        sets::atoms((0..self.integers().end - 1).take(length))
    }
}

/// Without a scope on `Int`, the bitwidth grows to hold each number of the data.
fn bitwidth_for(model: &Model) -> u32 {
    let fits = |bits: &u32| {
        let half = 1 << (bits - 1);
        model.data.cells().all(|cell| !matches!(cell, data::Cell::Number(number) if !(-half..half).contains(number)))
    };
    (DEFAULT_BITWIDTH..).find(fits).unwrap()
}
