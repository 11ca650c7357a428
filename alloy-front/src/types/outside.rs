//! What text from outside the model may name beside the model's declarations: atoms, skolems and printed values.

use crate::ids::SigId;

/// Gives the type of an atom or a skolem, as a union of products.
pub(crate) type TypeOfName<'a> = &'a dyn Fn(&str) -> Option<Vec<Vec<SigId>>>;

/// Gives the atoms that are printed as some text, each by a name that [`TypeOfName`] knows.
pub(crate) type AtomsNamed<'a> = &'a dyn Fn(&str) -> Vec<String>;

/// The names of an instance or of given data. Text that has them may also hold values as they are printed.
#[derive(Clone, Copy)]
pub(crate) struct Outside<'a> {
    pub type_of: TypeOfName<'a>,
    pub atoms_named: AtomsNamed<'a>,
}
