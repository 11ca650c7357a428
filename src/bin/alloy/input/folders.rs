//! The models in a folder.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

/// `paths`, with each folder replaced by the models in it and below it, in order of name.
///
/// A folder without models stays, as does one that cannot be read, so that loading it says what is wrong.
pub(crate) fn models_in(paths: &[PathBuf]) -> Vec<PathBuf> {
    paths.iter().flat_map(|path| if path.is_dir() { search(path) } else { vec![path.clone()] }).collect()
}

fn search(folder: &Path) -> Vec<PathBuf> {
    let is_hidden = |entry: &DirEntry| entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry));
    let found = entries.filter_map(|entry| match entry {
        Ok(entry) => Some(entry.into_path()).filter(|path| is_model(path)),
        Err(error) => error.path().map(Path::to_owned),
    });
    let found: Vec<_> = found.collect();
    if found.is_empty() { vec![folder.to_owned()] } else { found }
}

/// Most Markdown is not a model, and a README may quote a fragment. A model has a header and a block of Alloy.
fn is_model(path: &Path) -> bool {
    let is_literate = |text: &str| text.trim_start_matches('\u{feff}').starts_with("---") && text.contains("```alloy");
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "als" => !path.is_dir(),
        Some(extension) if extension == "md" => {
            std::fs::read(path).is_ok_and(|bytes| is_literate(&String::from_utf8_lossy(&bytes)))
        }
        _ => false,
    }
}
