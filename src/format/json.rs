//! An instance as data: `{"states":[{"sigs":{…},"fields":{…},"skolems":{…}}],"loop":0}`.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::kinds;
use crate::instance::{Atom, Instance, State, Tuples};

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let kinds = kinds::of(self);
        let mut instance = serializer.serialize_struct("Instance", 2 + usize::from(!kinds.is_empty()))?;
        instance.serialize_field("states", self.states())?;
        instance.serialize_field("loop", &self.loop_start())?;
        if !kinds.is_empty() {
            instance.serialize_field("kinds", &kinds)?;
        }
        instance.end()
    }
}

impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let sigs = || self.sigs().map(|(sig, atoms)| (&sig.name, atoms));
        let fields = || self.fields().map(|(field, value)| (self.model().qualified_name(field), value));
        let mut state = serializer.serialize_struct("State", 3)?;
        state.serialize_field("sigs", &Map(sigs))?;
        state.serialize_field("fields", &Map(fields))?;
        state.serialize_field("skolems", &Map(|| self.skolems()))?;
        state.end()
    }
}

impl Serialize for Tuples {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl Serialize for Atom {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// The pairs that a closure gives, as a map that keeps their order.
struct Map<F>(F);

impl<F: Fn() -> I, I: Iterator<Item = (K, V)>, K: Serialize, V: Serialize> Serialize for Map<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0())
    }
}
