//! What a command found, in the model's own names.

#[cfg(feature = "petgraph")]
mod graph;
mod homes;
mod naming;
mod tuples;
mod typed;

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use alloy_front::{Field, FieldId, Lowered, Sig, SigId};
use kodkod_core::{Certificate, Expr};

use crate::error::Error;
use crate::model::{Command, Model};
pub(crate) use homes::Homes;
pub(crate) use naming::Naming;
pub use tuples::{Atom, Tuples};

/// An instance or a counterexample: a trace of states whose last loops back. A static one has a single state.
///
/// It displays as tables, and serializes to an entry of `instances` in the output of `alloy run --json`.
#[derive(Clone)]
pub struct Instance {
    command: Command,
    lowered: Arc<Lowered>,
    found: Arc<kodkod_core::Instance>,
    states: Vec<State>,
    steps: RangeInclusive<usize>,
    loop_start: usize,
    bitwidth: u32,
    max_sequence_length: usize,
    bitwidth_needed: Option<u32>,
}

impl Instance {
    /// Reads the engine's answer to `lowered` back into the terms of the model.
    pub(crate) fn read(
        command: &Command,
        lowered: &Arc<Lowered>,
        found: &kodkod_core::Instance,
    ) -> Result<Instance, Error> {
        let steps = lowered.problem().steps;
        let naming = Naming::of(lowered, found);
        let skolems: Arc<[_]> = naming.skolems(found).into();
        let state = |position| {
            let value_of = |expr: &Expr| Ok(naming.tuples(&found.evaluate(expr, position)?));
            State::read(command.model(), lowered, skolems.clone(), value_of)
        };
        Ok(Instance {
            command: command.clone(),
            lowered: lowered.clone(),
            found: Arc::new(found.clone()),
            steps: steps.min()..=steps.max(),
            states: (0..found.state_count()).map(state).collect::<Result<_, Error>>()?,
            loop_start: found.loop_start(),
            bitwidth: lowered.bitwidth(),
            max_sequence_length: lowered.max_sequence_length(),
            bitwidth_needed: found.bitwidth_needed(),
        })
    }

    /// The model that this is an instance of, which knows each sig's parents, flags and fields.
    pub fn model(&self) -> &Model {
        &self.first().model
    }

    /// The command that found this.
    pub fn command(&self) -> &Command {
        &self.command
    }

    /// The lengths that the command allows a trace.
    pub(crate) fn steps(&self) -> &RangeInclusive<usize> {
        &self.steps
    }

    /// The states, one at least.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The index of the state that follows the last.
    pub fn loop_start(&self) -> usize {
        self.loop_start
    }

    /// [`State::sig`] in the first state.
    pub fn sig(&self, name: &str) -> Option<&[Atom]> {
        self.first().sig(name)
    }

    /// [`State::field`] in the first state.
    pub fn field(&self, name: &str) -> Option<&Tuples> {
        self.first().field(name)
    }

    /// [`State::skolem`] in the first state.
    pub fn skolem(&self, name: &str) -> Option<&Tuples> {
        self.first().skolem(name)
    }

    /// The width of integers, in bits.
    pub fn bitwidth(&self) -> u32 {
        self.bitwidth
    }

    /// The greatest length of a `seq`.
    pub fn max_sequence_length(&self) -> usize {
        self.max_sequence_length
    }

    /// If this is an instance only because an integer wraps around: a bitwidth that holds each number that it computes.
    pub fn bitwidth_needed(&self) -> Option<u32> {
        self.bitwidth_needed
    }

    /// The problem that this answers.
    pub(crate) fn lowered(&self) -> &Lowered {
        &self.lowered
    }

    /// The engine's own form of this.
    pub(crate) fn found(&self) -> &kodkod_core::Instance {
        &self.found
    }

    pub(crate) fn certificate(&self) -> Option<&Certificate> {
        self.found.certificate()
    }

    pub(crate) fn first(&self) -> &State {
        &self.states[0]
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Instance")
            .field("states", &self.states)
            .field("loop_start", &self.loop_start)
            .finish_non_exhaustive()
    }
}

/// The values of all sigs, fields and skolems at one step. Built-in and meta sigs are left out.
///
/// A name from an opened module carries its alias, as in `ord/Ord`.
#[derive(Clone)]
pub struct State {
    model: Model,
    sigs: Vec<(SigId, Tuples)>,
    fields: Vec<(FieldId, Tuples)>,
    /// Only the XML has these.
    pub(crate) meta_sigs: Vec<(SigId, Tuples)>,
    pub(crate) meta_fields: Vec<(FieldId, Tuples)>,
    skolems: Arc<[(String, Tuples)]>,
}

impl State {
    fn read(
        model: &Model,
        lowered: &Lowered,
        skolems: Arc<[(String, Tuples)]>,
        value_of: impl Fn(&Expr) -> Result<Tuples, Error>,
    ) -> Result<State, Error> {
        let mut state = State {
            model: model.clone(),
            sigs: Vec::new(),
            fields: Vec::new(),
            meta_sigs: Vec::new(),
            meta_fields: Vec::new(),
            skolems,
        };
        for sig in model.sigs().iter().filter(|sig| !sig.is_builtin) {
            let sigs = if sig.is_meta { &mut state.meta_sigs } else { &mut state.sigs };
            sigs.push((sig.id, value_of(lowered.sig(sig.id))?));
        }
        for field in model.fields() {
            let fields = if model.sig(field.owner).is_meta { &mut state.meta_fields } else { &mut state.fields };
            fields.push((field.id, value_of(lowered.field(field.id))?));
        }
        Ok(state)
    }

    /// Each sig with its atoms, those of its descendants included.
    pub fn sigs(&self) -> impl ExactSizeIterator<Item = (&Sig, &[Atom])> {
        self.sigs.iter().map(|(id, value)| (self.model.sig(*id), value.atoms()))
    }

    /// Each field with its tuples.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = (&Field, &Tuples)> {
        self.fields.iter().map(|(id, value)| (self.model.field(*id), value))
    }

    /// The values found for the parameters of the pred that was run, and for outer existential variables.
    /// They are the same in every state.
    pub fn skolems(&self) -> impl ExactSizeIterator<Item = (&str, &Tuples)> {
        self.skolems.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The atoms of the sig with this name.
    pub fn sig(&self, name: &str) -> Option<&[Atom]> {
        self.sigs().find(|(sig, _)| sig.name == name).map(|(_, atoms)| atoms)
    }

    /// The tuples of the field with a name like `Node.edge`, or just `edge` if no other field has that name.
    pub fn field(&self, name: &str) -> Option<&Tuples> {
        let id = self.model.field_named(name)?.id;
        self.fields().find(|(field, _)| field.id == id).map(|(_, value)| value)
    }

    /// The value of the skolem with a name like `$show_n`: the variable `n` of the pred or command `show`.
    pub fn skolem(&self, name: &str) -> Option<&Tuples> {
        self.skolems().find(|&(skolem, _)| skolem == name).map(|(_, value)| value)
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entries(self.sigs().map(|(sig, atoms)| (&sig.name, atoms)))
            .entries(self.fields().map(|(field, value)| (self.model.qualified_name(field), value)))
            .entries(self.skolems())
            .finish()
    }
}
