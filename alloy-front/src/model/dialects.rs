//! Loading a model, and which dialect it is in: Alloy 6, unless the way it fails as that points to Alloy 4.

use std::path::Path;

use super::checked::{Model, Unreadable};
use crate::diagnostic::{Diagnostic, Failure, Report, Severity, publish_all};
use crate::limits;
use crate::modules::is_alloy_star_name;
use crate::scopes::DialectChoice;
use crate::source::{Files, Sources, Span};
use crate::syntax::{Dialect, is_temporal_keyword};

/// Settings for reading a model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The dialect of the model and all that it opens. Without one, it is Alloy 6 unless only Alloy 4 can read it.
    pub dialect: Option<Dialect>,
}

/// Reads, parses and type-checks the model at `path`, with every module that it opens.
///
/// # Errors
/// The model's errors, of which there is one at least.
pub fn load(path: &Path, sources: &dyn Sources, options: &LoadOptions) -> Result<Model, Vec<Diagnostic>> {
    let (loaded, _) = read_in_best_dialect(path, sources, options);
    loaded
}

/// The model or its errors, and the dialect that they belong to.
pub(crate) fn read_in_best_dialect(
    path: &Path,
    sources: &dyn Sources,
    options: &LoadOptions,
) -> (Result<Model, Vec<Diagnostic>>, Dialect) {
    let attempt = |dialect| {
        let dialect_choice = DialectChoice { dialect, is_forced: options.dialect.is_some() };
        limits::with_ample_stack(|| Model::read(path, sources, dialect_choice))
    };
    let publish = |Unreadable { failure, files }| publish_all(failure.errors, Severity::Error, &files);
    let preferred = options.dialect.unwrap_or(Dialect::Alloy6);
    let first = match attempt(preferred) {
        Err(first) if options.dialect.is_none() && first.failure.suggests_alloy_4() => first,
        outcome => return (outcome.map_err(publish), preferred),
    };
    match attempt(Dialect::Alloy4) {
        Ok(mut model) => {
            model.warnings.insert(0, dialect_note(&publish(first)[0]));
            (Ok(model), Dialect::Alloy4)
        }
        Err(second) if second.failure.is_likelier_than(&first.failure, &second.files) => {
            let mut errors = publish(second);
            let note = "the model is read as Alloy 4 / Alloy*, which it is closer to than Alloy 6";
            errors[0].notes.push(note.to_owned());
            (Err(errors), Dialect::Alloy4)
        }
        Err(_) => (Err(publish(first)), preferred),
    }
}

fn dialect_note(as_alloy_6: &Diagnostic) -> Diagnostic {
    let note = Diagnostic::new(Severity::Note, "the model is read as Alloy 4 / Alloy*");
    match as_alloy_6.location() {
        Some(place) => note.with_label(place.clone(), "this is not Alloy 6"),
        None => note,
    }
}

impl Failure {
    /// Whether a model that failed this way as Alloy 6 may be meant as Alloy 4.
    fn suggests_alloy_4(&self) -> bool {
        if self.errors[0].is_past_parsing {
            return false;
        }
        self.is_syntactic || self.unknown_names.iter().any(|name| is_alloy_star_name(name))
    }

    /// Whether this failure as Alloy 4 is more likely the author's than the failure `as_alloy_6`.
    fn is_likelier_than(&self, as_alloy_6: &Failure, files: &Files) -> bool {
        if self.is_syntactic {
            if self.errors.iter().filter_map(Report::span).any(|span| is_at_var(span, files)) {
                return false;
            }
            // The wrong dialect stumbles more often, or at least sooner.
            let rank = |failure: &Failure| (std::cmp::Reverse(failure.errors.len()), failure.errors[0].span());
            return as_alloy_6.is_syntactic && rank(self) > rank(as_alloy_6);
        }
        !self.unknown_names.iter().any(|name| is_temporal_keyword(name))
    }
}

/// Whether an error is at the word `var` or right after it, as when Alloy 4 meets a declaration of Alloy 6.
fn is_at_var(span: Span, files: &Files) -> bool {
    let before = files.text(span.file)[..span.range().start].trim_end();
    files.snippet(span) == "var" || before.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next() == Some("var")
}
