//! The offer to run or cancel each command, as a code lens and as a code action.

use alloy_star::{Severity, SymbolKind};
use lsp_types::{CodeActionParams, CodeLens, CodeLensParams, Command, Range, Uri};
use serde_json::json;

use super::protocol::{CANCEL, RUN};
use super::runs::Runs;
use super::workspace::Workspace;
use super::{positions, uris};

pub(super) fn lenses(workspace: &Workspace, runs: &Runs, params: &CodeLensParams) -> Vec<CodeLens> {
    let mut lenses = Vec::new();
    for (place, command) in offers(workspace, runs, &params.text_document.uri) {
        let range = Range::new(place.start, place.start);
        lenses.push(CodeLens { range, command: Some(command), data: None });
    }
    lenses
}

/// The lenses on the selected lines, for editors that show no lenses.
pub(super) fn actions(workspace: &Workspace, runs: &Runs, params: &CodeActionParams) -> Vec<Command> {
    // An editor that asks for certain kinds, as it does on saving, may apply what it gets. Ours are of no kind.
    if params.context.only.as_ref().is_some_and(|kinds| !kinds.is_empty()) {
        return Vec::new();
    }
    let is_selected =
        |range: &Range| range.start.line <= params.range.end.line && params.range.start.line <= range.end.line;
    let offers = offers(workspace, runs, &params.text_document.uri).into_iter();
    offers.filter(|(range, _)| is_selected(range)).map(|(_, command)| command).collect()
}

/// For each command of a document, its place and an offer to run it, or to cancel it if it is running.
fn offers(workspace: &Workspace, runs: &Runs, uri: &Uri) -> Vec<(Range, Command)> {
    let path = uris::path(uri);
    let analysis = workspace.loader().analyse(&path);
    // A command that does not parse would shift the indices of the others.
    let has_errors = analysis.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    let commands = analysis.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Command).enumerate();
    let mut offers = Vec::new();
    for (index, symbol) in commands {
        let (verb, action) = match runs.is_running(&path, index) {
            true => ("Cancel", CANCEL),
            false if has_errors => continue,
            false => ("Execute", RUN),
        };
        let title = format!("{verb} {}", symbol.summary);
        let command = Command::new(title, action.to_owned(), Some(vec![json!(uri), json!(index)]));
        offers.push((positions::range(&symbol.location), command));
    }
    offers
}
