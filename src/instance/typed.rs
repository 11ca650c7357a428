//! Reading tuples as the caller's own types.

use alloy_front::{Diagnostic, Severity};
use serde::de::DeserializeOwned;

use super::tuples::{Atom, Tuples};
use crate::error::Error;

impl Tuples {
    /// What follows the atom named `first`, in each tuple that begins with it: `first.field` for a field.
    pub fn follow(&self, first: impl AsRef<str>) -> impl Iterator<Item = &[Atom]> {
        self.iter().filter(move |tuple| tuple[0] == first.as_ref()).map(|tuple| &tuple[1..])
    }

    /// Each tuple as a value of a serde type, column by column.
    ///
    /// A column reads as a string or a number, or as an enum with a variant for each `one` sig.
    ///
    /// ```
    /// #[derive(serde::Deserialize, Debug, PartialEq)]
    /// enum Colour { Red, Green }
    ///
    /// let model = alloy_star::Model::parse("enum Colour { Red, Green }  run show {}")?;
    /// let instance = model.command("show")?.solve(&Default::default())?.expect("nothing is asked");
    /// let pairs = instance.evaluate("Green -> 3")?.as_tuples().expect("a relation").deserialize::<(Colour, u8)>()?;
    /// assert_eq!(pairs, [(Colour::Green, 3)]);
    /// # Ok::<(), alloy_star::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if a tuple does not fit the type.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<Vec<T>, Error> {
        self.iter().map(deserialize_tuple).collect()
    }
}

fn deserialize_tuple<T: DeserializeOwned>(tuple: &[Atom]) -> Result<T, Error> {
    let read = |name: fn(&Atom) -> &str| {
        let record: csv::StringRecord = tuple.iter().map(name).collect();
        record.deserialize(None)
    };
    // The atom of the `one` sig `Red` is `Red$0`.
    let value = read(Atom::plain).or_else(|_| read(|atom| atom.plain().trim_end_matches("$0")));
    value.map_err(|cause| {
        let message = format!("{tuple:?} is no `{}`: {}", std::any::type_name::<T>(), reason(&cause));
        Diagnostic::new(Severity::Error, message).into()
    })
}

fn reason(error: &csv::Error) -> String {
    match error.kind() {
        csv::ErrorKind::Deserialize { err, .. } => err.kind().to_string(),
        _ => error.to_string(),
    }
}
