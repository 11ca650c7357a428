//! Hover, definitions, references and the outline of a document.

use alloy_star::{Symbol, SymbolKind};
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, Hover, HoverContents, Location, MarkupContent, MarkupKind, ReferenceParams,
    TextDocumentPositionParams,
};

use super::positions::range;
use super::workspace::{Workspace, all_uses};

pub(super) fn hover(workspace: &Workspace, cursor: &TextDocumentPositionParams) -> Option<Hover> {
    let (place, symbol) = workspace.symbol_at(cursor)?;
    let value = format!("```alloy\n{}\n```\n{}", symbol.summary, comment_above(&symbol)).trim_end().to_owned();
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
        range: Some(range(&place)),
    })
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
    let mut lines: Vec<&str> =
        match above.trim_end_matches([' ', '\t']).strip_suffix("*/").and_then(|text| text.rsplit_once("/*")) {
            Some((_, block)) => block.lines().rev().map(|line| line.trim().trim_start_matches('*')).collect(),
            None => above
                .rsplit('\n')
                .map_while(|line| ["//", "--"].iter().find_map(|mark| line.trim().strip_prefix(mark)))
                .collect(),
        };
    lines.reverse();
    lines.iter().map(|line| line.trim_start_matches(['/', '-']).trim()).collect::<Vec<_>>().join("\n").trim().to_owned()
}

pub(super) fn definition(workspace: &Workspace, cursor: &TextDocumentPositionParams) -> Option<Location> {
    workspace.locate(&workspace.symbol_at(cursor)?.1.location)
}

pub(super) fn references(workspace: &Workspace, params: &ReferenceParams) -> Option<Vec<Location>> {
    let (_, symbol) = workspace.symbol_at(&params.text_document_position)?;
    let uses = all_uses(&workspace.models_with(&symbol), &symbol);
    let declaration = params.context.include_declaration.then_some(&symbol.location);
    Some(declaration.into_iter().chain(&uses).filter_map(|place| workspace.locate(place)).collect())
}

/// The paragraphs of a document, with fields inside their sigs.
pub(super) fn outline(workspace: &Workspace, params: &DocumentSymbolParams) -> Vec<DocumentSymbol> {
    let mut outline: Vec<DocumentSymbol> = Vec::new();
    for symbol in workspace.symbols_of(&params.text_document.uri) {
        let kind = match symbol.kind {
            SymbolKind::Sig => lsp_types::SymbolKind::CLASS,
            SymbolKind::Field => lsp_types::SymbolKind::FIELD,
            SymbolKind::Function | SymbolKind::Macro => lsp_types::SymbolKind::FUNCTION,
            SymbolKind::Fact | SymbolKind::Assertion => lsp_types::SymbolKind::BOOLEAN,
            SymbolKind::Command => lsp_types::SymbolKind::EVENT,
            _ => continue,
        };
        let is_field = symbol.kind == SymbolKind::Field;
        #[expect(deprecated, reason = "the struct cannot be built without this field")]
        let entry = DocumentSymbol {
            range: range(if is_field { &symbol.location } else { &symbol.paragraph }),
            selection_range: range(&symbol.location),
            name: symbol.name,
            detail: Some(symbol.summary),
            kind,
            tags: None,
            deprecated: None,
            children: None,
        };
        match outline.last_mut() {
            Some(sig) if is_field => sig.children.get_or_insert_default().push(entry),
            _ => outline.push(entry),
        }
    }
    outline
}
