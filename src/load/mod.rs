//! From files, on disk or in memory, to a [`Model`].

mod decode;
mod disk;

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use alloy_front::{Analysis, Diagnostic, Dialect, LoadOptions, Severity, without_dots};

use crate::error::Error;
use crate::model::Model;
use crate::thread;
use decode::Decoded;
pub(crate) use decode::decode;
pub(crate) use disk::read_file;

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
}

/// Loads a model with more say than [`Model::load`] gives.
///
/// ```
/// let model = alloy_star::Loader::new()
///     .file("shapes.als", "module shapes  sig Shape {}")
///     .file("main.als", "open shapes  run { some Shape }")
///     .load("main.als")?;
/// assert_eq!(model.commands().len(), 1);
/// # Ok::<(), alloy_star::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    dialect: Option<Dialect>,
    files: BTreeMap<PathBuf, Vec<u8>>,
    memory_only: bool,
}

impl Loader {
    /// A loader that reads from disk and detects the dialect.
    pub fn new() -> Loader {
        Loader::default()
    }

    /// Reads the model in this dialect only.
    pub fn dialect(mut self, dialect: Dialect) -> Loader {
        self.dialect = Some(dialect);
        self
    }

    /// Supplies a file from memory, in any encoding. It hides a file on disk with the same path.
    pub fn file(mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) -> Loader {
        self.files.insert(without_dots(path.as_ref()), contents.into());
        self
    }

    /// Keeps off the disk: a model can open only the `util` modules and what [`Loader::file`] supplied.
    pub fn memory_only(mut self) -> Loader {
        self.memory_only = true;
        self
    }

    /// Reads the model at `path` and the modules that it opens.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a file cannot be read or has a fault.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Model, Error> {
        let path = path.as_ref();
        thread::run(|| self.load_here(path))?
    }

    /// The faults and the names of the model at `path`, which may be half written. This is what an editor needs.
    pub fn analyse(&self, path: impl AsRef<Path>) -> Analysis {
        alloy_front::analyse(path.as_ref(), &|path: &Path| self.text(path), &self.options())
    }

    /// The files that loading `path` reads or looks for in vain, whether or not it succeeds: those to watch for changes.
    pub fn dependencies(&self, path: impl AsRef<Path>) -> Vec<PathBuf> {
        let sought = RefCell::new(BTreeSet::new());
        let read = |path: &Path| {
            sought.borrow_mut().insert(path.to_owned());
            self.text(path)
        };
        drop(alloy_front::load(path.as_ref(), &read, &self.options()));
        sought.into_inner().into_iter().collect()
    }

    fn text(&self, path: &Path) -> io::Result<String> {
        Ok(decode(&self.bytes(path)?)?.text)
    }

    fn options(&self) -> LoadOptions {
        let mut options = LoadOptions::default();
        options.dialect = self.dialect;
        options
    }

    fn load_here(&self, root: &Path) -> Result<Model, Error> {
        // Keyed by path, as a file is read once for each dialect that is tried.
        let remarks = RefCell::new(BTreeMap::new());
        let read = |path: &Path| {
            let decoded = decode(&self.bytes(path)?)?;
            remarks.borrow_mut().insert(path.to_owned(), remark(path, &decoded));
            Ok(decoded.text)
        };
        let loaded = alloy_front::load(root, &read, &self.options());
        let remarks = remarks.into_inner().into_values().flatten();
        match loaded {
            Ok(checked) => Ok(Model::new(checked, remarks.collect())),
            Err(errors) => Err(Error::Invalid(errors.into_iter().chain(remarks).collect())),
        }
    }

    fn bytes(&self, path: &Path) -> io::Result<Cow<'_, [u8]>> {
        match self.files.get(&without_dots(path)) {
            Some(bytes) => Ok(Cow::Borrowed(bytes)),
            None if self.memory_only => Err(disk::missing()),
            None => read_file(path).map(Cow::Owned),
        }
    }
}

/// What the user should know of how a file was read.
fn remark(path: &Path, decoded: &Decoded) -> Option<Diagnostic> {
    let path = path.display();
    if decoded.text.trim().is_empty() {
        return Some(Diagnostic::new(Severity::Warning, format!("`{path}` is empty")));
    }
    let encoding = decoded.guessed_encoding?;
    let note = Diagnostic::new(Severity::Note, format!("`{path}` is not UTF-8, so it was read as {encoding}"));
    Some(match decoded.damaged_line {
        Some(line) => note.with_note(format!("the first byte that is not UTF-8 is on line {line}")),
        None => note,
    })
}
