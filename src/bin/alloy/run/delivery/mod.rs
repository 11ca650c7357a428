//! `--format`, `--output` and `--theme`: the form of the results, and where they go.
//!
//! Text and JSON are printed as they come. The other formats are documents, which are made once all is solved.

mod destination;
mod documents;
mod time_limit;

use std::io;
use std::path::{Path, PathBuf};

use alloy_star::{Diagnostic, Error, HtmlPage, Instance, Severity, Theme};
use clap::ValueEnum;

use super::report::Report;
use crate::output::diagnostics;
use crate::output::status::Status;
use crate::output::terminal::{self, Results};
pub(super) use destination::Destination;
use documents::{Documents, Found};

#[derive(clap::Args)]
pub(super) struct OutputArgs {
    /// The form of the results [default: by the extension of --output, or else text]
    #[arg(short, long, ignore_case = true)]
    format: Option<Format>,

    /// Print one JSON object for each command: short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// Write the results to this file, or into this folder if it exists or ends in /
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,

    /// Draw with this Alloy theme [default: the .thm file of the model's name, if there is one]
    #[arg(long, value_name = "FILE")]
    theme: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
    Xml,
    Dot,
    Svg,
    Html,
}

impl Format {
    fn of_file(path: &Path) -> Option<Format> {
        let ignore_case = true;
        Format::from_str(path.extension()?.to_str()?, ignore_case).ok()
    }

    fn extension(self) -> &'static str {
        match self {
            Format::Text => "txt",
            Format::Json => "json",
            Format::Xml => "xml",
            Format::Dot => "dot",
            Format::Svg => "svg",
            Format::Html => "html",
        }
    }
}

impl OutputArgs {
    pub(super) fn is_json(&self) -> bool {
        self.format() == Format::Json
    }

    fn format(&self) -> Format {
        match self.format {
            Some(format) => format,
            None if self.json => Format::Json,
            None => self.output.as_deref().and_then(Format::of_file).unwrap_or(Format::Text),
        }
    }

    /// Lets `solve` print results or, if it is given a report, gather them there. Then delivers them.
    ///
    /// `model` lends its name to a page, and to a single file in a folder.
    pub(super) fn deliver(
        &self,
        model: &Path,
        solve: impl FnOnce(Option<&(dyn Report + Sync)>) -> io::Result<Status>,
    ) -> io::Result<Status> {
        let theme = match self.theme.as_ref().map(Theme::load).transpose() {
            Ok(theme) => theme,
            Err(error) => return Ok(diagnostics::fail(error.to_string())),
        };
        let format = self.format();
        let documents = Documents::default();
        let mut destination = Destination::new(self.output.as_deref(), format.extension());
        let is_streamed = matches!(format, Format::Text | Format::Json);
        terminal::send_results(match (is_streamed, destination.is_stdout()) {
            (true, false) => Results::Kept(String::new()),
            (false, true) => Results::ToStderr,
            _ => Results::ToStdout,
        });
        let status = solve((!is_streamed).then_some(&documents))?;
        let is_whole = match terminal::send_results(Results::ToStdout) {
            Results::Kept(text) if !text.is_empty() => {
                destination.write_all_in_one(model, &text)?;
                true
            }
            _ => write_documents(&documents.into_found(), format, theme.as_ref(), model, &mut destination)?,
        };
        Ok(if is_whole { status } else { status.max(Status::CutShort) })
    }
}

/// Says whether they are whole: nothing was too large to draw, and there was time for all.
fn write_documents(
    found: &[Found],
    format: Format,
    theme: Option<&Theme>,
    model: &Path,
    destination: &mut Destination,
) -> io::Result<bool> {
    let mut is_whole = true;
    let mut page = HtmlPage::new(&model.file_name().unwrap_or(model.as_os_str()).to_string_lossy());
    for of_model in found.chunk_by(|a, b| a.model() == b.model()) {
        let own_theme = || if format == Format::Xml { Theme::default() } else { theme_beside(of_model[0].model()) };
        let theme = theme.cloned().unwrap_or_else(own_theme);
        for found in of_model {
            is_whole &= match format {
                Format::Html => add_to_page(&mut page, found, &theme),
                _ => write_each(found, format, theme.clone(), destination)?,
            };
        }
    }
    if format == Format::Html && !found.is_empty() {
        destination.write_all_in_one(model, &page.to_string())?;
    }
    destination.close();
    Ok(is_whole)
}

fn add_to_page(page: &mut HtmlPage, found: &Found, theme: &Theme) -> bool {
    let mut longer = page.clone();
    let command = found.command.clone();
    let verdict = found.verdict.clone();
    let own_theme = theme.clone();
    let (made, is_whole) = time_limit::in_time(found, usize::MAX, move |instances| {
        let mut refusals = Vec::new();
        let instances = instances.inspect(|instance| refusals.extend(instance.check_drawable(&own_theme).err()));
        longer.add(&command, &verdict, instances, &own_theme);
        (longer, refusals)
    });
    let Some((longer, refusals)) = made else {
        page.add(&found.command, &found.verdict, [], theme);
        return false;
    };
    *page = longer;
    tell_of_refusal(found, refusals.first());
    is_whole && refusals.is_empty()
}

fn write_each(found: &Found, format: Format, theme: Theme, destination: &mut Destination) -> io::Result<bool> {
    let document = move |instance: &Instance| match format {
        Format::Svg => instance.check_drawable(&theme).map(|()| instance.to_svg(&theme)),
        Format::Dot => Ok(instance.to_dot(&theme)),
        _ => Ok(instance.to_xml()),
    };
    let (documents, is_whole) =
        time_limit::in_time(found, destination.room(), |instances| Vec::from_iter(instances.map(document)));
    let documents = documents.unwrap_or_default();
    let refusal = documents.iter().find_map(|document| document.as_ref().err());
    tell_of_refusal(found, refusal);
    destination.write_each(found, &documents)?;
    Ok(is_whole && refusal.is_none())
}

fn tell_of_refusal(found: &Found, refusal: Option<&Error>) {
    let Some(refusal) = refusal else { return };
    let error = Diagnostic::new(Severity::Error, refusal.to_string())
        .with_label(found.command.location().clone(), "")
        .with_note("a `--theme` can hide sigs and relations, and `--eval` prints just a part of the instance")
        .with_note("`--format dot` leaves the layout to Graphviz; text, JSON and XML have no such limit");
    terminal::tell(&diagnostics::render(&[error]));
}

/// Nobody asked for this theme, so a fault in it is only worth a warning.
fn theme_beside(model: &Path) -> Theme {
    let path = model.with_extension("thm");
    let theme = if path.is_file() { Theme::load(path) } else { Ok(Theme::default()) };
    theme.unwrap_or_else(|error| {
        let warning = Diagnostic::new(Severity::Warning, error.to_string()).with_note("drawing without it");
        terminal::tell(&diagnostics::render(&[warning]));
        Theme::default()
    })
}
