//! Errors and warnings, as data.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::source::{Files, Location, Span};

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The model or the command cannot be used.
    Error,
    /// The model means something, but probably not what its author wanted.
    Warning,
    /// A remark on how the model was read.
    Note,
}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub location: Location,
    /// What is there. It may be empty.
    pub message: String,
}

/// An error, warning or note about a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How serious it is.
    pub severity: Severity,
    /// One sentence, without a full stop.
    pub message: String,
    /// The place of the fault, then related places. Empty if it is about no text, such as a missing file.
    pub labels: Vec<Label>,
    /// Explanations and advice.
    pub notes: Vec<String>,
}

impl Diagnostic {
    /// A diagnostic that points nowhere yet.
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), labels: Vec::new(), notes: Vec::new() }
    }

    /// Adds a place. The first one is the place of the fault.
    #[must_use]
    pub fn with_label(mut self, location: Location, message: impl Into<String>) -> Self {
        self.labels.push(Label { location, message: message.into() });
        self
    }

    /// Adds an explanation or advice.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The place of the fault.
    pub fn location(&self) -> Option<&Location> {
        self.labels.first().map(|label| &label.location)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location() {
            Some(location) => write!(f, "{location}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Diagnostic {}

/// A diagnostic in the making, which still points with spans.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Report {
    message: String,
    labels: Vec<(Span, String)>,
    notes: Vec<String>,
    /// Whether the text is too large or too deep to parse, as it would be in any dialect.
    pub is_past_parsing: bool,
}

impl Report {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { labels: vec![(span, String::new())], ..Self::without_place(message.into()) }
    }

    pub(crate) fn without_place(message: String) -> Self {
        Self { message, labels: Vec::new(), notes: Vec::new(), is_past_parsing: false }
    }

    pub(crate) fn past_parsing(span: Span, message: String) -> Self {
        Self { is_past_parsing: true, ..Self::new(span, message) }
    }

    pub(crate) fn duplicate(kind: &str, name: &str, span: Span, earlier: Span) -> Self {
        Self::new(span, format!("the {kind} `{name}` is declared twice")).label(earlier, "first declared here")
    }

    pub(crate) fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        match self.labels.first_mut() {
            Some((primary, text)) if *primary == span && text.is_empty() => *text = message.into(),
            _ => self.labels.push((span, message.into())),
        }
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Puts advice that is surer in the place of any earlier notes.
    pub(crate) fn instead_note(self, note: impl Into<String>) -> Self {
        Self { notes: vec![note.into()], ..self }
    }

    pub(crate) fn has_notes(&self) -> bool {
        !self.notes.is_empty()
    }

    /// Adds each of some notes.
    pub(crate) fn notes(self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        notes.into_iter().fold(self, Self::note)
    }

    /// Adds "did you mean" if one of `known` is a few keystrokes from `written`.
    pub(crate) fn suggest<'a>(self, written: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        /// Longer names get no suggestion, as comparing takes quadratic time.
        const LONGEST_NAME: usize = 100;
        /// A name may have one slip in as many characters.
        const CHARACTERS_PER_SLIP: usize = 3;
        /// Names whose lengths differ by more bytes are not compared.
        const MOST_LENGTH_DIFFERENCE: usize = 4;
        if written.len() > LONGEST_NAME {
            return self;
        }
        let lowercase = written.to_lowercase();
        let tolerance = written.chars().count() / CHARACTERS_PER_SLIP;
        let distance = |name: &str| strsim::osa_distance(&lowercase, &name.to_lowercase());
        let similar = known
            .into_iter()
            .filter(|name| *name != written && name.len().abs_diff(written.len()) <= MOST_LENGTH_DIFFERENCE);
        match similar.map(|name| (distance(name), name)).min() {
            Some((distance, name)) if distance <= tolerance => self.note(format!("did you mean `{name}`?")),
            _ => self,
        }
    }

    pub(crate) fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.labels.first().map(|(span, _)| *span)
    }

    pub(crate) fn publish(self, severity: Severity, files: &Files) -> Diagnostic {
        let labels = self.labels.into_iter().map(|(span, message)| Label { location: files.locate(span), message });
        Diagnostic { severity, message: self.message, labels: labels.collect(), notes: self.notes }
    }
}

/// Why a model did not load in one dialect.
pub(crate) struct Failure {
    pub errors: Vec<Report>,
    /// Whether some file did not parse.
    pub is_syntactic: bool,
    pub unknown_names: Vec<Box<str>>,
}

/// Publishes reports once each: a module or macro that is used twice has its faults twice.
pub(crate) fn publish_all(reports: Vec<Report>, severity: Severity, files: &Files) -> Vec<Diagnostic> {
    let mut seen = FxHashSet::default();
    let distinct = reports.into_iter().filter(|report| seen.insert((report.span(), report.message.clone())));
    distinct.map(|report| report.publish(severity, files)).collect()
}

/// A number with its noun, such as "1 argument" or "2 arguments".
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
