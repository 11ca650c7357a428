//! Finds the file that an `open` means, and reads each file once.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::library;
use crate::diagnostic::Report;
use crate::limits;
use crate::source::{FileId, Files, Sources, without_dots};
use crate::syntax::Dialect;
use crate::syntax::ast::Name;

pub(super) struct ModuleReader<'a> {
    pub files: &'a mut Files,
    sources: &'a dyn Sources,
    dialect: Dialect,
    /// By absolute path, since one file can be reached along several relative ones.
    on_disk: FxHashMap<PathBuf, Option<FileId>>,
    bundled: FxHashMap<Box<str>, FileId>,
}

impl<'a> ModuleReader<'a> {
    pub(super) fn new(files: &'a mut Files, sources: &'a dyn Sources, dialect: Dialect) -> Self {
        Self { files, sources, dialect, on_disk: FxHashMap::default(), bundled: FxHashMap::default() }
    }

    pub(super) fn root(&mut self, path: &Path) -> Result<FileId, Report> {
        self.read(path).map_err(|error| Report::without_place(unreadable(path, &error)))
    }

    /// The file for `open target`, written in `opener`, which calls itself `module_name`.
    pub(super) fn find(&mut self, opener: FileId, module_name: &str, target: &Name) -> Result<FileId, Report> {
        let stem = stem(self.files.path(opener), module_name, &target.text);
        let candidates = ["als", "md"].map(|extension| stem.with_extension(extension));
        // A bundled module opens only bundled ones.
        let on_disk = if self.files.is_bundled(opener) { &[] } else { &candidates[..] };
        for path in on_disk {
            match self.read(path) {
                Ok(file) => return Ok(file),
                Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {}
                Err(error) => return Err(Report::new(target.span, unreadable(path, &error))),
            }
        }
        self.bundled(&target.text).ok_or_else(|| {
            let message =
                format!("cannot find the module `{}`: there is no `{}`", target.text, candidates[0].display());
            Report::new(target.span, message).suggest(&target.text, library::paths())
        })
    }

    fn read(&mut self, path: &Path) -> io::Result<FileId> {
        let key = without_dots(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
        if let Some(known) = self.on_disk.get(&key) {
            return known.ok_or(io::ErrorKind::NotFound.into());
        }
        self.on_disk.insert(key.clone(), None);
        let text = self.sources.read(path)?;
        if text.len() > limits::FILE_BYTES {
            return Err(io::Error::other(format!("it is larger than the limit of {} MB", limits::FILE_BYTES >> 20)));
        }
        let file = self.files.add(path.to_owned(), text, false);
        self.on_disk.insert(key, Some(file));
        Ok(file)
    }

    fn bundled(&mut self, path: &str) -> Option<FileId> {
        let text = library::text(path, self.dialect)?;
        let add = || self.files.add(format!("{path}.als").into(), text.to_owned(), true);
        Some(*self.bundled.entry(path.into()).or_insert_with(add))
    }
}

fn unreadable(path: &Path, error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => format!("cannot read `{}`: there is no such file", path.display()),
        _ => format!("cannot read `{}`: {error}", path.display()),
    }
}

/// Where `target` lives, without an extension. A module's name says how deep its own file lies below the common root.
fn stem(opener: &Path, mut module_name: &str, mut target: &str) -> PathBuf {
    while let Some((own, own_rest)) = module_name.split_once('/')
        && let Some((folder, rest)) = target.split_once('/')
        && own == folder
    {
        module_name = own_rest;
        target = rest;
    }
    let mut path = opener.parent().unwrap_or(opener).to_owned();
    path.extend(module_name.matches('/').map(|_| ".."));
    path.extend(target.split('/'));
    without_dots(&path)
}
