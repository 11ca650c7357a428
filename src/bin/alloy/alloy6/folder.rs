//! Where `alloy exec` writes.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use alloy_star::Command;
use rustc_hash::FxHashMap;
use wildmatch::WildMatch;

use crate::output::files::{self, safe_stem};
use crate::output::terminal;

pub(super) const RECEIPT: &str = "receipt.json";

/// The usual file systems there take names that differ only in case for the same.
const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// A folder that is ready for this run's files, or else standard output.
#[derive(Default)]
pub(super) struct Folder {
    path: Option<PathBuf>,
    /// By the index of their command.
    files: FxHashMap<usize, Files>,
    /// For each stem, the index of the last command that wrote under it.
    holders: FxHashMap<String, usize>,
}

/// The name of each file of a command is the stem and one of the endings.
struct Files {
    stem: String,
    endings: Vec<String>,
}

/// What a command goes by once a later one has taken its name. No name in a model has a `~`.
pub(super) fn set_apart(name: &str, index: usize) -> String {
    format!("{name}~{index}")
}

impl Folder {
    /// `output` is a folder or `-`. Without one, the folder is named after `model`. A last `+` stands for the time.
    pub(super) fn prepare(output: Option<&Path>, model: &Path, force: bool) -> Result<Folder, String> {
        let stem = model.file_stem().unwrap_or_default().to_string_lossy();
        let own_name = if model.extension().is_some() { stem.into_owned() } else { format!("{stem}-output") };
        let path = match output {
            None => PathBuf::from(own_name),
            Some(path) => match path.to_str().unwrap_or_default() {
                "-" => return Ok(Folder::default()),
                "+" => PathBuf::from(own_name + &time_suffix()),
                text => match text.strip_suffix('+') {
                    Some(start) => PathBuf::from(start.to_owned() + &time_suffix()),
                    None => path.to_owned(),
                },
            },
        };
        match clear(&path, force) {
            Ok(()) => Ok(Folder { path: Some(path), ..Folder::default() }),
            Err(error) => Err(format!("cannot use the output folder `{}`: {error}", path.display())),
        }
    }

    pub(super) fn is_stdout(&self) -> bool {
        self.path.is_none()
    }

    pub(super) fn write(&self, name: &str, contents: &str) -> io::Result<()> {
        match &self.path {
            Some(folder) => files::write_whole(&folder.join(name), contents),
            None => terminal::print(contents),
        }
    }

    /// Writes a file that is named after `command`. The files of an earlier namesake are renamed, where Alloy loses them.
    pub(super) fn write_for(&mut self, command: &Command, ending: &str, contents: &str) -> io::Result<()> {
        let stem = safe_stem(command.name());
        let key = if IGNORES_CASE { stem.to_lowercase() } else { stem.clone() };
        if let Some(earlier) = self.holders.insert(key, command.index())
            && earlier != command.index()
        {
            self.move_aside(earlier)?;
        }
        self.write(&format!("{stem}{ending}"), contents)?;
        let files = self.files.entry(command.index()).or_insert(Files { stem, endings: Vec::new() });
        files.endings.push(ending.to_owned());
        Ok(())
    }

    /// The present name of the first file of the command with this index.
    pub(super) fn first_file(&self, index: usize) -> Option<String> {
        let files = self.files.get(&index)?;
        Some(format!("{}{}", files.stem, files.endings.first()?))
    }

    fn move_aside(&mut self, index: usize) -> io::Result<()> {
        let Some(folder) = &self.path else { return Ok(()) };
        let Some(files) = self.files.get_mut(&index) else { return Ok(()) };
        let stem = set_apart(&files.stem, index);
        for ending in &files.endings {
            fs::rename(folder.join(format!("{}{ending}", files.stem)), folder.join(format!("{stem}{ending}")))?;
        }
        files.stem = stem;
        Ok(())
    }
}

/// As in `-20260131T23-59-00`, in UTC.
fn time_suffix() -> String {
    let now = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
    format!("-{}", now.trim_end_matches('Z').replace('-', "").replace(':', "-"))
}

/// Alloy's `--force` deletes the whole folder, whatever it holds. Ours deletes only what an earlier run wrote.
fn clear(folder: &Path, force: bool) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    if !names.is_empty() && !force {
        return Err(io::Error::other("it holds files; delete them, or use --force"));
    }
    let receipt = fs::read_to_string(folder.join(RECEIPT)).unwrap_or_default();
    let solutions = ["md", "txt", "json", "xml"].map(|extension| WildMatch::new(&format!("*-solution-*.{extension}")));
    for name in names.iter().filter_map(|name| name.to_str()) {
        let is_exported = receipt.contains(&format!("\"transformPath\":\"{name}\""));
        if name == RECEIPT || is_exported || solutions.iter().any(|pattern| pattern.matches(name)) {
            fs::remove_file(folder.join(name))?;
        }
    }
    Ok(())
}
