//! Where each document goes, and under what name.

use std::io;
use std::path::{self, Path, PathBuf};

use alloy_star::{Command, Diagnostic, Error, Severity};
use rustc_hash::FxHashSet;

use super::documents::Found;
use crate::output::files::{announce, safe_stem, write_whole};
use crate::output::{diagnostics, terminal};

pub(in crate::run) struct Destination {
    place: Place,
    extension: &'static str,
    /// How many documents there have been, written or not.
    documents: usize,
    /// The names made up so far, in lower case since some file systems see no difference.
    names: FxHashSet<String>,
}

enum Place {
    /// Takes the first document only.
    Stdout,
    /// Takes the first document. The others go beside it.
    File(PathBuf),
    Folder(PathBuf),
}

impl Destination {
    pub(in crate::run) fn new(path: Option<&Path>, extension: &'static str) -> Destination {
        let place = match path.filter(|path| path.as_os_str() != "-") {
            None => Place::Stdout,
            Some(path) if path.is_dir() || path.to_string_lossy().ends_with(path::is_separator) => {
                Place::Folder(path.to_owned())
            }
            Some(path) => Place::File(path.to_owned()),
        };
        Destination { place, extension, documents: 0, names: FxHashSet::default() }
    }

    pub(super) fn is_stdout(&self) -> bool {
        matches!(self.place, Place::Stdout)
    }

    /// Writes the one document that holds all results.
    pub(super) fn write_all_in_one(&mut self, model: &Path, contents: &str) -> io::Result<()> {
        self.write(model, "", contents)
    }

    /// How many documents it has room for.
    pub(super) fn room(&self) -> usize {
        if self.is_stdout() { usize::from(self.documents == 0) } else { usize::MAX }
    }

    /// Writes the documents that could be made of a command's instances, and counts those that there was no room for.
    pub(super) fn write_each(&mut self, found: &Found, documents: &[Result<String, Error>]) -> io::Result<()> {
        for (number, document) in (1..).zip(documents) {
            let Ok(document) = document else { continue };
            self.write(found.model(), &format!("{}-{number}", suffix(&found.command)), document)?;
        }
        if self.is_stdout() {
            self.documents += found.instances.len() - documents.len();
        }
        Ok(())
    }

    /// Tells what was left out.
    pub(super) fn close(&self) {
        if self.is_stdout() && self.documents > 1 {
            let message = format!("this is only the first of {} instances", self.documents);
            let warning = Diagnostic::new(Severity::Warning, message).with_note("`--output FOLDER/` writes them all");
            terminal::tell(&diagnostics::render(&[warning]));
        }
    }

    /// Takes a name for a command's one document, unless that goes to standard output.
    pub(in crate::run) fn path_for(&mut self, command: &Command) -> Option<PathBuf> {
        self.next_path(command.location().path(), &suffix(command))
    }

    fn write(&mut self, model: &Path, suffix: &str, contents: &str) -> io::Result<()> {
        match self.next_path(model, suffix) {
            Some(path) => write_whole(&path, contents).map(|()| announce(&path)),
            None => terminal::print(contents),
        }
    }

    fn next_path(&mut self, model: &Path, suffix: &str) -> Option<PathBuf> {
        self.documents += 1;
        Some(match &self.place {
            Place::Stdout => return None,
            Place::File(file) if self.documents == 1 => file.clone(),
            Place::File(file) => file.with_file_name(new_name(&mut self.names, file, suffix, self.extension)),
            Place::Folder(folder) => folder.join(new_name(&mut self.names, model, suffix, self.extension)),
        })
    }
}

fn suffix(command: &Command) -> String {
    format!("-{}-{}", command.index(), safe_stem(command.name()))
}

/// A file name after that of `namesake`. Models in different folders may share theirs, so a taken one gets a number.
fn new_name(taken: &mut FxHashSet<String>, namesake: &Path, suffix: &str, extension: &str) -> String {
    let stem = namesake.file_stem().filter(|&stem| stem != "-" && stem != "<stdin>");
    let stem = stem.map_or("model".to_owned(), |stem| safe_stem(&stem.to_string_lossy()));
    let mut name = format!("{stem}{suffix}.{extension}");
    let mut copy = 1;
    while !taken.insert(name.to_lowercase()) {
        copy += 1;
        name = format!("{stem}{suffix}~{copy}.{extension}");
    }
    name
}
