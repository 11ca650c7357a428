//! Hover, definitions and references.

use alloy_star::{Symbol, SymbolKind};
use lsp_types::{
    Hover, HoverContents, Location, MarkupContent, MarkupKind, ReferenceParams, TextDocumentPositionParams,
};

use super::capabilities::Support;
use super::positions::range;
use super::workspace::{Workspace, all_uses};

pub(super) fn hover(workspace: &Workspace, cursor: &TextDocumentPositionParams, supports: Support) -> Option<Hover> {
    let (place, symbol) = workspace.symbol_at(cursor)?;
    let (kind, summary) = match supports.markdown_hover {
        true => (MarkupKind::Markdown, format!("```alloy\n{}\n```", symbol.summary)),
        false => (MarkupKind::PlainText, symbol.summary.clone()),
    };
    let value = format!("{summary}\n{}", comment_above(&symbol)).trim_end().to_owned();
    Some(Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range: Some(range(&place)) })
}

/// The comment on the lines directly above a declaration that starts its line, without the comment marks.
fn comment_above(symbol: &Symbol) -> String {
    let start = match symbol.kind {
        SymbolKind::Variable | SymbolKind::ModuleParameter => return String::new(),
        SymbolKind::Field => &symbol.location,
        _ => &symbol.paragraph,
    };
    let (above, own_line) = start.source()[..start.range().start].rsplit_once('\n').unwrap_or_default();
    if own_line.contains(['{', ',', '}']) {
        return String::new();
    }
    let lines = last_comment(above);
    let lines: Vec<_> = lines.iter().map(|line| line.trim_start_matches(['/', '-']).trim()).collect();
    lines.join("\n").trim().to_owned()
}

/// The lines of the block comment, or of the run of line comments, that `text` ends with.
fn last_comment(text: &str) -> Vec<&str> {
    if let Some(unclosed) = text.trim_end_matches([' ', '\t']).strip_suffix("*/")
        && let Some((_, block)) = unclosed.rsplit_once("/*")
    {
        return block.lines().map(|line| line.trim().trim_start_matches('*')).collect();
    }
    let mut lines = Vec::new();
    for line in text.rsplit('\n').map(str::trim) {
        let Some(comment) = line.strip_prefix("//").or(line.strip_prefix("--")) else { break };
        lines.push(comment);
    }
    lines.reverse();
    lines
}

pub(super) fn definition(workspace: &Workspace, cursor: &TextDocumentPositionParams) -> Option<Location> {
    let (_, symbol) = workspace.symbol_at(cursor)?;
    workspace.locate(&symbol.location)
}

pub(super) fn references(workspace: &Workspace, params: &ReferenceParams) -> Option<Vec<Location>> {
    let (_, symbol) = workspace.symbol_at(&params.text_document_position)?;
    let uses = all_uses(&workspace.models_with(&symbol), &symbol);
    let declaration = params.context.include_declaration.then_some(&symbol.location);
    Some(declaration.into_iter().chain(&uses).filter_map(|place| workspace.locate(place)).collect())
}
