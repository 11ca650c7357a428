//! A loaded model and its commands.

mod amend;
mod command;
mod terms;

use std::fmt;
use std::sync::Arc;

use alloy_front::{Diagnostic, Dialect, Field, FieldId, Location, Sig, SigId};

use crate::error::Error;
pub use command::Command;
pub use terms::Terms;

/// A type-checked model with all that it opens. Cloning is cheap, and threads may share it.
#[derive(Clone)]
pub struct Model(Arc<Loaded>);

struct Loaded {
    checked: alloy_front::Model,
    warnings: Vec<Diagnostic>,
}

impl Model {
    pub(crate) fn new(checked: alloy_front::Model, mut warnings: Vec<Diagnostic>) -> Model {
        warnings.extend_from_slice(checked.warnings());
        Model(Arc::new(Loaded { checked, warnings }))
    }

    /// The dialect that the model was read in.
    pub fn dialect(&self) -> Dialect {
        self.checked().dialect()
    }

    /// What is suspicious in the model, and notes on how it was read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The commands, in the order written. A model that has none gets `run Default {}`.
    pub fn commands(&self) -> impl ExactSizeIterator<Item = Command> {
        (0..self.checked().commands().len()).map(|index| Command { model: self.clone(), index, amended: None })
    }

    /// The first command with this name.
    ///
    /// # Errors
    /// [`Error::UnknownCommand`] if there is none.
    pub fn command(&self, name: &str) -> Result<Command, Error> {
        self.commands().find(|command| command.name() == name).ok_or_else(|| Error::UnknownCommand(name.to_owned()))
    }

    /// The sigs of all modules, built-in and meta sigs among them.
    pub fn sigs(&self) -> &[Sig] {
        self.checked().sigs()
    }

    /// The sig behind an id.
    ///
    /// # Panics
    /// It may if the id is of another model.
    pub fn sig(&self, id: SigId) -> &Sig {
        self.checked().sig(id)
    }

    /// The fields of all sigs.
    pub fn fields(&self) -> &[Field] {
        self.checked().fields()
    }

    /// The field behind an id.
    ///
    /// # Panics
    /// It may if the id is of another model.
    pub fn field(&self, id: FieldId) -> &Field {
        self.checked().field(id)
    }

    /// A field's name after that of its sig, as in `Node.edge`. No two fields share one.
    pub fn qualified_name(&self, field: &Field) -> String {
        format!("{}.{}", self.sig(field.owner).name, field.name)
    }

    /// The field with a name like `Node.edge`, or just `edge` if no other field has that name.
    pub(crate) fn field_named(&self, name: &str) -> Option<&Field> {
        let (owner, name) = match name.rsplit_once('.') {
            Some((owner, name)) => (Some(owner), name),
            None => (None, name),
        };
        let mut matching = self.fields().iter().filter(|field| {
            !field.is_meta && field.name == name && owner.is_none_or(|owner| self.sig(field.owner).name == owner)
        });
        let first = matching.next()?;
        matching.next().is_none().then_some(first)
    }

    /// A sig, the one that it extends, and so on up to `univ`.
    pub(crate) fn ancestry(&self, sig: SigId) -> impl Iterator<Item = &Sig> {
        std::iter::successors(Some(self.sig(sig)), |sig| Some(self.sig(sig.parent?)))
    }

    /// The last sig before `univ` in [`Model::ancestry`].
    pub(crate) fn top_level(&self, sig: SigId) -> &Sig {
        self.ancestry(sig).take_while(|sig| sig.id != SigId::UNIV).last().unwrap_or(self.sig(sig))
    }

    pub(crate) fn checked(&self) -> &alloy_front::Model {
        &self.0.checked
    }
}

/// Whether this is the `Bit` of Alloy*'s `util/integer`, which every model of that dialect has, and no reader cares for.
pub(crate) fn is_bit(sig: &Sig) -> bool {
    sig.subset_of == [SigId::INT] && sig.location.as_ref().is_some_and(Location::is_bundled)
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("commands", &self.commands().collect::<Vec<_>>()).finish_non_exhaustive()
    }
}
