//! Renaming across files. The result is checked before it is offered, so a rename never changes what a model means.

use std::collections::BTreeMap;
use std::path::Path;

use alloy_star::{Analysis, Loader, Location, Severity, Symbol, SymbolKind};
use lsp_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, Range, RenameParams, TextDocumentEdit,
    TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use super::capabilities::Support;
use super::positions;
use super::protocol::Refusal;
use super::workspace::{Workspace, all_uses};

pub(super) fn prepare(workspace: &Workspace, cursor: &TextDocumentPositionParams) -> Result<Range, Refusal> {
    renamable(workspace, cursor).map(|(place, _)| positions::range(&place))
}

fn renamable(workspace: &Workspace, cursor: &TextDocumentPositionParams) -> Result<(Location, Symbol), Refusal> {
    let (place, symbol) = workspace.symbol_at(cursor).ok_or("there is no declared name here")?;
    if symbol.location.is_bundled() || symbol.kind == SymbolKind::Module {
        return Err(format!("`{}` is built in or a module, and cannot be renamed", symbol.name));
    }
    Ok((place, symbol))
}

pub(super) fn rename(
    workspace: &Workspace,
    params: &RenameParams,
    supports: Support,
) -> Result<WorkspaceEdit, Refusal> {
    let (_, symbol) = renamable(workspace, &params.text_document_position)?;
    let new_name = params.new_name.trim();
    let models = workspace.models_with(&symbol);
    let uses = all_uses(&models, &symbol);
    let mut by_file: BTreeMap<&Path, Vec<(&Location, String)>> = BTreeMap::new();
    for place in uses.iter().chain([&symbol.location]) {
        // The `_` of `_x` stays.
        let prefix = place.text().strip_suffix(&symbol.name).unwrap_or_default();
        by_file.entry(place.path()).or_default().push((place, format!("{prefix}{new_name}")));
    }
    let mut renamed = workspace.loader();
    for (path, edits) in &by_file {
        renamed = renamed.file(path, edited(edits));
    }
    for (path, before) in &models {
        check_unchanged(path, before, &renamed)?;
    }

    let changes = by_file.into_iter().filter_map(|(path, edits)| {
        let uri = workspace.uri_of_path(path)?;
        let version = workspace.version(path);
        let edits = edits.into_iter().map(|(place, text)| TextEdit::new(positions::range(place), text));
        Some((OptionalVersionedTextDocumentIdentifier { uri, version }, edits.collect()))
    });
    Ok(workspace_edit(changes, supports))
}

/// With versions, an editor can refuse edits for text that has changed in the meantime.
fn workspace_edit(
    changes: impl Iterator<Item = (OptionalVersionedTextDocumentIdentifier, Vec<TextEdit>)>,
    supports: Support,
) -> WorkspaceEdit {
    if !supports.versioned_edits {
        return WorkspaceEdit::new(changes.map(|(document, edits)| (document.uri, edits)).collect());
    }
    let changes = changes.map(|(text_document, edits)| TextDocumentEdit {
        text_document,
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(changes.collect())), ..WorkspaceEdit::default() }
}

/// The text of one file after its edits.
fn edited(edits: &[(&Location, String)]) -> String {
    let mut last_first: Vec<_> = edits.iter().collect();
    last_first.sort_by_key(|(place, _)| std::cmp::Reverse(place.range().start));
    let mut text = edits[0].0.source().to_owned();
    for (place, new) in last_first {
        text.replace_range(place.range(), new);
    }
    text
}

fn check_unchanged(path: &Path, before: &Analysis, renamed: &Loader) -> Result<(), Refusal> {
    let first_error =
        |analysis: &Analysis| analysis.diagnostics.iter().find(|each| each.severity == Severity::Error).cloned();
    if let Some(error) = first_error(before) {
        return Err(format!("some uses may be missed until this error is mended: {error}"));
    }
    let after = renamed.analyse(path);
    if let Some(error) = first_error(&after) {
        return Err(format!("the new name would cause an error: {error}"));
    }
    // A name that captures another, or is captured, moves uses from one symbol to another.
    let use_lines = |analysis: &Analysis| -> Vec<Vec<usize>> {
        let written = analysis.symbols.iter().filter(|symbol| !symbol.uses.is_empty());
        written.map(|symbol| symbol.uses.iter().map(|place| place.start().line).collect()).collect()
    };
    if use_lines(before) != use_lines(&after) {
        return Err(format!("the new name would hide or be hidden by another in {}", path.display()));
    }
    Ok(())
}
