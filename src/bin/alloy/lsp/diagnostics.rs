//! Errors and warnings while typing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use alloy_star::{Diagnostic, Severity};
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Range, Uri};

use super::capabilities::Support;
use super::client::Client;
use super::positions;
use super::workspace::Workspace;

/// The files that the editor has been told about, so that it can be told when they are clean.
#[derive(Default)]
pub(super) struct Published(BTreeMap<PathBuf, Uri>);

impl Published {
    /// Checks every open document, since a change in one can break those that open it.
    pub(super) fn refresh(&mut self, workspace: &Workspace, client: &Client) {
        let loader = workspace.loader();
        let mut by_file: BTreeMap<PathBuf, Vec<lsp_types::Diagnostic>> = BTreeMap::new();
        for root in workspace.open_paths() {
            by_file.entry(root.clone()).or_default();
            for diagnostic in loader.analyse(root).diagnostics {
                let (path, converted) = convert(workspace, &diagnostic, root, client.supports);
                let known = by_file.entry(path).or_default();
                if !known.contains(&converted) {
                    known.push(converted);
                }
            }
        }
        let publish = |uri, diagnostics, version| {
            client.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, diagnostics, version))
        };
        for (path, uri) in std::mem::take(&mut self.0) {
            if !by_file.contains_key(&path) {
                publish(uri, Vec::new(), None);
            }
        }
        for (path, diagnostics) in by_file {
            let Some(uri) = workspace.uri_of_path(&path) else { continue };
            publish(uri.clone(), diagnostics, workspace.version(&path));
            self.0.insert(path, uri);
        }
    }
}

/// A diagnostic and its file: that of its first place outside the bundled modules, or else `root`.
fn convert(
    workspace: &Workspace,
    diagnostic: &Diagnostic,
    root: &Path,
    supports: Support,
) -> (PathBuf, lsp_types::Diagnostic) {
    let place = diagnostic.labels.iter().map(|label| &label.location).find(|place| !place.is_bundled());
    let related = diagnostic.labels.iter().filter(|label| !label.message.is_empty()).filter_map(|label| {
        Some(DiagnosticRelatedInformation {
            location: workspace.locate(&label.location)?,
            message: label.message.clone(),
        })
    });
    let mut message = diagnostic.message.clone();
    for note in &diagnostic.notes {
        message += &format!("\n{note}");
    }
    let converted = lsp_types::Diagnostic {
        range: place.map_or_else(Range::default, positions::range),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::INFORMATION,
        }),
        source: Some("alloy".to_owned()),
        message,
        related_information: supports.related_information.then(|| related.collect()),
        ..lsp_types::Diagnostic::default()
    };
    (place.map_or(root, |place| place.path()).to_owned(), converted)
}
