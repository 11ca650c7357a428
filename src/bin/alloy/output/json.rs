//! What the JSON lines of all subcommands share.

use std::borrow::Cow;
use std::path::Path;

use alloy_star::{Diagnostic, Location, Severity};
use serde::Serialize;

/// `docs/formats.md` says when this rises.
const FORMAT_VERSION: u32 = 1;

/// An object that is written key by key, so that it can be printed before it is whole.
pub(crate) struct JsonLine(String);

impl JsonLine {
    /// Starts the line about a model.
    pub(crate) fn about(file: &Path) -> JsonLine {
        JsonLine(format!("{{\"format_version\":{FORMAT_VERSION}")).key("file", &file.to_string_lossy())
    }

    /// Goes on with a line whose start has been printed.
    pub(crate) fn continued() -> JsonLine {
        JsonLine(String::new())
    }

    pub(crate) fn key(mut self, key: &str, value: &impl Serialize) -> JsonLine {
        self.0.extend([",\"", key, "\":", &text(value)]);
        self
    }

    /// Adds the first of `diagnostics` as the error that stopped the work.
    pub(crate) fn first_error(self, diagnostics: &[Diagnostic]) -> JsonLine {
        self.key("error", &diagnostics.first().map(entry))
    }

    pub(crate) fn diagnostics(self, key: &str, diagnostics: &[Diagnostic]) -> JsonLine {
        self.key(key, &diagnostics.iter().map(entry).collect::<Vec<_>>())
    }

    /// The text up to the bracket of an array that the caller fills and closes.
    pub(crate) fn open_array(self, key: &str) -> String {
        format!("{},\"{key}\":[", self.0)
    }

    pub(crate) fn end(self) -> String {
        self.0 + "}\n"
    }
}

pub(crate) fn text(value: &impl Serialize) -> String {
    alloy_front::printable_json(&serde_json::to_string(value).expect("every key is a string")).into_owned()
}

/// A [`Diagnostic`] as JSON.
#[derive(Serialize)]
struct Entry<'a> {
    severity: &'static str,
    message: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
    notes: &'a [String],
}

fn entry(diagnostic: &Diagnostic) -> Entry<'_> {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "note",
    };
    let place = diagnostic.location().map(Place::of).unwrap_or_default();
    Entry { severity, message: &diagnostic.message, place, notes: &diagnostic.notes }
}

/// A [`Location`] as JSON. Without one, the keys are null.
#[derive(Default, Serialize)]
pub(crate) struct Place<'a> {
    file: Option<Cow<'a, str>>,
    line: Option<usize>,
    column: Option<usize>,
    end_line: Option<usize>,
    end_column: Option<usize>,
}

impl Place<'_> {
    pub(crate) fn of(location: &Location) -> Place<'_> {
        let start = location.start();
        let end = location.end();
        Place {
            file: Some(location.path().to_string_lossy()),
            line: Some(start.line),
            column: Some(start.column),
            end_line: Some(end.line),
            end_column: Some(end.column),
        }
    }
}
