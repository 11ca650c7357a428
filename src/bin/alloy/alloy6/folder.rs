//! Where `alloy exec` writes.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use wildmatch::WildMatch;

use crate::output::{files, terminal};

pub(super) const RECEIPT: &str = "receipt.json";

/// A folder that is ready for this run's files, or else standard output.
pub(super) struct Folder(Option<PathBuf>);

impl Folder {
    /// `output` is a folder or `-`. Without one, the folder is named after `model`. A last `+` stands for the time.
    pub(super) fn prepare(output: Option<&Path>, model: &Path, force: bool) -> Result<Folder, String> {
        let own_name = match (model.file_stem().unwrap_or_default().to_string_lossy(), model.extension()) {
            (stem, Some(_)) => stem.into_owned(),
            (stem, None) => format!("{stem}-output"),
        };
        let path: PathBuf = match output.map(|path| (path, path.to_str().unwrap_or_default())) {
            None => own_name.into(),
            Some((_, "-")) => return Ok(Folder(None)),
            Some((_, "+")) => (own_name + &time_suffix()).into(),
            Some((path, text)) => {
                text.strip_suffix('+').map_or(path.into(), |it| (it.to_owned() + &time_suffix()).into())
            }
        };
        match clear(&path, force) {
            Ok(()) => Ok(Folder(Some(path))),
            Err(error) => Err(format!("cannot use the output folder `{}`: {error}", path.display())),
        }
    }

    pub(super) fn is_stdout(&self) -> bool {
        self.0.is_none()
    }

    pub(super) fn write(&self, name: &str, contents: &str) -> io::Result<()> {
        match &self.0 {
            Some(folder) => files::write_whole(&folder.join(name), contents),
            None => terminal::print(contents),
        }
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
