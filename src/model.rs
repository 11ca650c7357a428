//! A loaded model and its commands.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::amend::Amended;
use crate::{
    CommandKind, Diagnostic, Dialect, Error, Field, FieldId, Instance, Loader, Location, Options, Search, Sig, SigId,
};

/// A type-checked model with all that it opens. Cloning is cheap, and threads may share it.
#[derive(Clone)]
pub struct Model(Arc<Loaded>);

struct Loaded {
    checked: alloy_front::Model,
    files: Vec<PathBuf>,
    warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads a model, and the modules that it opens, from disk.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a file cannot be read or has a fault.
    pub fn load(path: impl AsRef<Path>) -> Result<Model, Error> {
        Loader::new().load(path)
    }

    /// Reads a model from text. It may open the `util` modules; the disk is never touched.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the text has a fault.
    pub fn parse(text: &str) -> Result<Model, Error> {
        const NAME: &str = "model.als";
        Loader::new().memory_only().file(NAME, text).load(NAME)
    }

    pub(crate) fn new(checked: alloy_front::Model, files: Vec<PathBuf>, mut warnings: Vec<Diagnostic>) -> Model {
        warnings.extend_from_slice(checked.warnings());
        Model(Arc::new(Loaded { checked, files, warnings }))
    }

    /// The dialect that the model was read in.
    pub fn dialect(&self) -> Dialect {
        self.checked().dialect()
    }

    /// The files that the model and its modules were read from. The `util` modules are not files.
    pub fn files(&self) -> &[PathBuf] {
        &self.0.files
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

    /// The sig behind an id of this model.
    pub fn sig(&self, id: SigId) -> &Sig {
        self.checked().sig(id)
    }

    /// The fields of all sigs.
    pub fn fields(&self) -> &[Field] {
        self.checked().fields()
    }

    /// The field behind an id of this model.
    pub fn field(&self, id: FieldId) -> &Field {
        self.checked().field(id)
    }

    /// A field's name after that of its sig, as in `Node.edge`. No two fields share one.
    pub fn qualified_name(&self, field: &Field) -> String {
        format!("{}.{}", self.sig(field.owner).name, field.name)
    }

    /// The field with a name like `Node.edge`, or just `edge` if no other field has that name.
    pub(crate) fn field_named(&self, name: &str) -> Option<&Field> {
        let (owner, name) = name.rsplit_once('.').map_or((None, name), |(owner, name)| (Some(owner), name));
        let mut matching = self.fields().iter().filter(|field| {
            !field.is_meta && field.name == name && owner.is_none_or(|owner| self.sig(field.owner).name == owner)
        });
        matching.next().filter(|_| matching.next().is_none())
    }

    pub(crate) fn checked(&self) -> &alloy_front::Model {
        &self.0.checked
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("commands", &self.commands().collect::<Vec<_>>()).finish_non_exhaustive()
    }
}

/// A `run` or `check` of a [`Model`], which it keeps alive. It displays as in `Run show for 3`.
#[derive(Clone)]
pub struct Command {
    pub(crate) model: Model,
    pub(crate) index: usize,
    pub(crate) amended: Option<Arc<Amended>>,
}

impl Command {
    /// The first instance of a `run` or counterexample of a `check`, or `None` if the scope holds none.
    ///
    /// # Errors
    /// If the command has a fault, or the search is cut short.
    pub fn solve(&self, options: &Options) -> Result<Option<Instance>, Error> {
        self.search(options).next().transpose()
    }

    /// All instances or counterexamples, each found when it is asked for.
    pub fn search(&self, options: &Options) -> Search {
        Search::new(self.clone(), options.clone())
    }

    /// The model that this belongs to.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The position among the model's commands, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The label, else the name of the pred or assertion, else one like `run$1`.
    pub fn name(&self) -> &str {
        &self.declared().name
    }

    /// Whether this is a `run` or a `check`.
    pub fn kind(&self) -> CommandKind {
        self.declared().kind
    }

    /// Whether `expect` says that an instance or counterexample exists; `None` without `expect`.
    pub fn expect(&self) -> Option<bool> {
        self.declared().expect
    }

    /// Where the command is written.
    pub fn location(&self) -> &Location {
        &self.declared().location
    }

    /// The model, with whatever this command adds to it.
    pub(crate) fn checked(&self) -> &alloy_front::Model {
        self.amended.as_ref().map_or(self.model.checked(), |amended| &amended.checked)
    }

    pub(crate) fn declared(&self) -> &alloy_front::Command {
        &self.checked().commands()[self.index]
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.declared(), f)
    }
}

impl fmt::Debug for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Command").field(&self.to_string()).finish()
    }
}
