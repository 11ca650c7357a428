//! Errors and warnings, shown in the manner of rustc.

use std::io;

use alloy_star::{Command, Diagnostic, Error, Label, Severity};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::status::Status;
use super::terminal::{has_colour, printable, results_have_colour, tell};
use super::words::count;

/// More warnings about a model than this would bury its results.
const MOST_WARNINGS: usize = 20;

/// Diagnostics with the source that they point at, for [`tell`].
pub(crate) fn render(diagnostics: &[Diagnostic]) -> String {
    rendered(diagnostics, has_colour(io::stderr()))
}

/// The same, for [`print`](super::terminal::print).
pub(crate) fn render_result(diagnostics: &[Diagnostic]) -> String {
    rendered(diagnostics, results_have_colour())
}

fn rendered(diagnostics: &[Diagnostic], colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    diagnostics.iter().map(|diagnostic| renderer.render(&[group(diagnostic)]) + "\n\n").collect()
}

/// [`render`] for the first few of a model's warnings.
pub(crate) fn render_first(warnings: &[Diagnostic]) -> String {
    let (shown, others) = warnings.split_at(warnings.len().min(MOST_WARNINGS));
    let message = format!("`alloy lint` shows {}", count(others.len(), "more warning"));
    let note = (!others.is_empty()).then(|| Diagnostic::new(Severity::Note, message));
    render(shown) + &render(note.as_slice())
}

/// Tells of an error that has no place in a model.
pub(crate) fn fail(message: impl Into<String>) -> Status {
    reject(&[Diagnostic::new(Severity::Error, message)])
}

/// Tells of errors.
pub(crate) fn reject(errors: &[Diagnostic]) -> Status {
    tell(&render(errors));
    Status::Error
}

/// Tells of output that could not be written. A closed pipe is nothing to tell of, and is handed on.
pub(crate) fn fail_to_write(error: io::Error) -> io::Result<Status> {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(fail(format!("cannot write the results: {error}"))),
    }
}

/// An error of the library, in the form that is shown.
pub(crate) fn of(error: Error) -> Vec<Diagnostic> {
    match error {
        Error::Invalid(diagnostics) => diagnostics,
        error => vec![Diagnostic::new(Severity::Error, error.to_string())],
    }
}

/// The same, pointing at `command` if the error has no place of its own.
pub(crate) fn in_command(command: &Command, error: Error) -> Vec<Diagnostic> {
    let placed = |diagnostic: Diagnostic| match diagnostic.location() {
        Some(_) => diagnostic,
        None => diagnostic.with_label(command.location().clone(), "in this command"),
    };
    of(error).into_iter().map(placed).collect()
}

fn group(diagnostic: &Diagnostic) -> Group<'_> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let files = diagnostic.labels.chunk_by(|a, b| std::ptr::eq(a.location.source(), b.location.source()));
    Group::with_title(level.primary_title(printable(&diagnostic.message)))
        .elements(files.enumerate().map(|(index, labels)| snippet(labels, index == 0)))
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note))))
}

/// Shows labels of one file. The renderer gets only their lines, since its work grows with the source given.
fn snippet(labels: &[Label], has_primary: bool) -> Snippet<'_, Annotation<'_>> {
    let locations = || labels.iter().map(|label| &label.location);
    let first = locations().min_by_key(|location| location.range().start).unwrap_or(&labels[0].location);
    let last_end = locations().map(|location| location.range().end).max().unwrap_or_default();
    let source = first.source();
    let start = source[..first.range().start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = source[last_end..].find('\n').map_or(source.len(), |newline| last_end + newline + 1);
    let shown = Excerpt::new(&source[start..end]);
    let annotations = labels.iter().enumerate().map(|(index, label)| {
        let kind = if has_primary && index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let range = label.location.range();
        let span = shown.place(range.start - start)..shown.place(range.end - start);
        let message = printable(&label.message);
        kind.span(span).label((!message.is_empty()).then_some(message))
    });
    let annotations: Vec<_> = annotations.collect();
    Snippet::source(shown.text)
        .path(printable(&first.path().to_string_lossy()))
        .line_start(first.start().line)
        .annotations(annotations)
}

/// Lines of a file, made printable.
struct Excerpt {
    text: String,
    /// The place after each escaped character: in the file's lines, and in `text`.
    shifts: Vec<(usize, usize)>,
}

impl Excerpt {
    fn new(lines: &str) -> Excerpt {
        let mut excerpt = Excerpt { text: String::new(), shifts: Vec::new() };
        let mut end = 0;
        for part in lines.split_inclusive(|character| character != '\n' && alloy_front::is_unprintable(character)) {
            end += part.len();
            excerpt.text += &printable(part);
            excerpt.shifts.push((end, excerpt.text.len()));
        }
        excerpt
    }

    fn place(&self, original: usize) -> usize {
        let earlier = &self.shifts[..self.shifts.partition_point(|(end, _)| *end <= original)];
        earlier.last().map_or(original, |(end, shown_end)| shown_end + original - end)
    }
}
