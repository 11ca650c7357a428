//! Brute force: list every instance within the scope, and evaluate the command on each. Nothing here uses the product.

mod evaluate;
mod library;
mod scopes;
mod sets;
mod states;

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use crate::tree::{Command, Model, Place, Size};
use evaluate::Context;
use states::State;

const MOST_TRACES: usize = 3000;
/// How many terms may be evaluated for one command.
const FUEL: usize = 40_000;

/// Brute force would take too long.
pub(crate) struct TooLarge;

/// The number of tuples in each sig and field of the first state. Instances that are isomorphic have the same shape.
pub(crate) type Shape = BTreeMap<String, usize>;

pub(crate) struct Oracle<'m> {
    model: &'m Model,
    sizes: Vec<Option<Size>>,
    fuel: Cell<usize>,
    /// Shortest first.
    traces: Vec<Trace>,
}

/// States, of which the last is followed by the one at `loop_start`.
struct Trace {
    states: Vec<State>,
    loop_start: usize,
}

impl Trace {
    fn of(state: &State) -> Trace {
        Trace { states: vec![state.clone()], loop_start: 0 }
    }
}

impl<'m> Oracle<'m> {
    pub(crate) fn new(model: &'m Model) -> Result<Self, TooLarge> {
        let mut oracle = Oracle { model, sizes: scopes::sizes(model), fuel: Cell::new(FUEL), traces: Vec::new() };
        oracle.traces = oracle.all_traces()?;
        Ok(oracle)
    }

    /// The number of states in the command's shortest instance, if it has one.
    pub(crate) fn shortest(&self, command: &Command) -> Result<Option<usize>, TooLarge> {
        self.instances(command).next().map(|trace| Ok(trace?.states.len())).transpose()
    }

    /// The shapes of all the command's instances.
    pub(crate) fn shapes(&self, command: &Command) -> Result<BTreeSet<Shape>, TooLarge> {
        let shape = |state: &State| state.iter().map(|(name, value)| (name.to_string(), value.len())).collect();
        self.instances(command).map(|trace| Ok(shape(&trace?.states[0]))).collect()
    }

    fn instances(&self, command: &Command) -> impl Iterator<Item = Result<&Trace, TooLarge>> {
        self.fuel.set(FUEL);
        self.traces.iter().filter_map(|trace| self.answers(trace, command).map(|yes| yes.then_some(trace)).transpose())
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

    fn all_traces(&self) -> Result<Vec<Trace>, TooLarge> {
        let states = self.states()?;
        let Some((least, most)) = self.model.scope.steps else { return Ok(states.iter().map(Trace::of).collect()) };
        let (mut paths, mut traces) = (vec![Vec::new()], Vec::new());
        for length in 1..=most {
            let mut longer = Vec::new();
            for path in &paths {
                let successors =
                    states.iter().filter(|next| path.iter().all(|earlier| self.may_coexist(earlier, next)));
                longer.extend(successors.map(|next| [&path[..], std::slice::from_ref(next)].concat()));
                if longer.len() * length > MOST_TRACES {
                    return Err(TooLarge);
                }
            }
            paths = longer;
            for path in paths.iter().filter(|path| length >= least && self.stays_in_scope(path)) {
                traces.extend((0..length).map(|loop_start| Trace { states: path.clone(), loop_start }));
            }
        }
        Ok(traces)
    }

    /// Two states of a trace agree on what is static, and on which child each atom of a parent belongs to.
    fn may_coexist(&self, a: &State, b: &State) -> bool {
        let sigs_agree = self.model.sigs.iter().enumerate().all(|(index, sig)| {
            let (in_a, in_b) = (self.sig(index, a), self.sig(index, b));
            match sig.place {
                _ if !sig.is_var => in_a == in_b,
                Place::Extends(parent) => in_a & self.sig(parent, b) == in_b & self.sig(parent, a),
                _ => true,
            }
        });
        sigs_agree && self.model.fields.iter().all(|field| field.is_var || a[&*field.name] == b[&*field.name])
    }

    /// A scope counts the atoms of the whole trace.
    fn stays_in_scope(&self, path: &[State]) -> bool {
        let ever = |sig| path.iter().flat_map(|state| self.sig(sig, state)).collect::<BTreeSet<_>>().len();
        self.sizes.iter().enumerate().all(|(sig, size)| size.is_none_or(|size| ever(sig) <= size.atoms))
    }

    fn bitwidth(&self) -> u32 {
        self.model.scope.bitwidth.unwrap_or(4)
    }

    fn largest_integer(&self) -> i32 {
        (1 << (self.bitwidth() - 1)) - 1
    }

    fn wrap(&self, number: i32) -> i32 {
        let unused = i32::BITS - self.bitwidth();
        number << unused >> unused
    }

    fn sequence_indices(&self) -> sets::Set {
        let length = self.model.scope.sequence.or(self.model.scope.overall).unwrap_or(4);
        sets::atoms((0..self.largest_integer()).take(length))
    }
}
