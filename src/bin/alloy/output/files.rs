//! Writing output files: whole or not at all, and under names that a model cannot steer.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::terminal;
use crate::lock::lock;

/// Leaves room for two stems, numbers and an extension within the 255 bytes that file systems allow a name.
const STEM_BYTES: usize = 100;

/// The files that are being written, under the names that they have until they are whole.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Puts `contents` at `path` in one step, making the folder if need be. An error names the path.
///
/// A link at `path` is replaced rather than followed, unless it leads to a device or a pipe such as `/dev/stdout`.
pub(crate) fn write_whole(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    write_whole_with(path, |file| file.write_all(contents.as_ref()))
}

/// As [`write_whole`], for contents that are too large to hold at once.
pub(crate) fn write_whole_with(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    // `/dev/stdout` looks like a plain file when standard output is one.
    let is_device = path.parent().is_some_and(|folder| folder == Path::new("/dev") || folder == Path::new("/dev/fd"));
    let is_stream = is_device || fs::metadata(path).is_ok_and(|entry| !entry.is_file() && !entry.is_dir());
    let written = if is_stream { File::create(path).and_then(|mut file| fill(&mut file)) } else { replace(path, fill) };
    written.map_err(|error| io::Error::new(error.kind(), format!("`{}`: {error}", path.display())))
}

/// Tells the user of a file that has been written.
pub(crate) fn announce(path: &Path) {
    terminal::tell(&format!("wrote {}\n", terminal::printable(&path.to_string_lossy())));
}

fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut drafts = lock(&DRAFTS);
    // Created by hand, as the default would leave the file readable by its owner alone.
    let mut draft = tempfile::Builder::new().prefix(".alloy-").make_in(folder, |path| File::create_new(path))?;
    let draft_path = draft.path().to_owned();
    drafts.push(draft_path.clone());
    drop(drafts);
    let written = fill(draft.as_file_mut()).and_then(|()| Ok(draft.persist(path)?));
    lock(&DRAFTS).retain(|other| *other != draft_path);
    written.map(drop)
}

/// Deletes the files that are half written, for a process that is about to end.
pub(crate) fn abandon_drafts() {
    let drafts = lock(&DRAFTS);
    for draft in drafts.iter() {
        let _ = fs::remove_file(draft);
    }
    // The lock is kept for good, so that no other thread starts a new one.
    std::mem::forget(drafts);
}

/// A command's name as part of a file name: all but letters, digits, `$`, `-` and `_` becomes `_`.
///
/// Different names may give the same stem, so add the command's index to keep their files apart.
pub(crate) fn safe_stem(name: &str) -> String {
    let mut stem = String::new();
    for character in name.chars() {
        let safe = if character.is_alphanumeric() || "$-".contains(character) { character } else { '_' };
        if stem.len() + safe.len_utf8() > STEM_BYTES {
            break;
        }
        stem.push(safe);
    }
    stem
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stem_is_one_short_path_component() {
        assert_eq!(safe_stem("run$1"), "run$1");
        assert_eq!(safe_stem("../größe/C:\\x\n"), "___größe_C__x_");
        assert_eq!(safe_stem(&"é".repeat(500)), "é".repeat(STEM_BYTES / 2));
    }

    #[test]
    fn a_failed_write_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let taken = folder.path().join("taken");
        fs::create_dir(&taken).unwrap();
        assert!(write_whole(&taken, "text").unwrap_err().to_string().contains("taken"));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
