//! What an editor needs to know of a model, which may be half written.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::model::{LoadOptions, read_in_best_dialect};
use crate::source::{Files, Sources};
use crate::types::{self, Symbol};
use crate::{limits, modules};

/// The faults and the names of a model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Analysis {
    /// Its errors if it has any, and otherwise its warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// All that the root file and the files that it opens declare: the root's first, and in the order written.
    /// Paragraphs that do not parse are left out.
    pub symbols: Vec<Symbol>,
}

/// Reads a model as [`load`](crate::load) does, and finds what its names mean as far as its errors allow.
pub fn analyse(path: &Path, sources: &dyn Sources, options: &LoadOptions) -> Analysis {
    let (loaded, dialect) = read_in_best_dialect(path, sources, options);
    let diagnostics = loaded.map_or_else(|errors| errors, |model| model.warnings().to_vec());
    let symbols = limits::with_ample_stack(|| {
        let mut files = Files::default();
        let (modules, names, _) = modules::load(path, sources, dialect, &mut files);
        if modules.iter().next().is_none() { Vec::new() } else { types::symbols(&modules, names, &files) }
    });
    Analysis { diagnostics, symbols }
}
