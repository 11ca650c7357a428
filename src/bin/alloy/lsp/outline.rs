//! The paragraphs of a document, and the fields of its sigs.
#![expect(deprecated, reason = "the protocol's symbols cannot be built without a deprecated field")]

use alloy_star::{Symbol, SymbolKind};
use lsp_types::{DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation, Uri};

use super::capabilities::Support;
use super::positions::range;
use super::workspace::Workspace;

pub(super) fn outline(
    workspace: &Workspace,
    params: &DocumentSymbolParams,
    supports: Support,
) -> DocumentSymbolResponse {
    let uri = &params.text_document.uri;
    let entries = workspace.symbols_of(uri).into_iter().filter_map(entry);
    if supports.nested_symbols { nested(entries).into() } else { flat(entries, uri).into() }
}

fn entry(symbol: Symbol) -> Option<DocumentSymbol> {
    // An editor need know no kind after `ARRAY`.
    let kind = match symbol.kind {
        SymbolKind::Sig => lsp_types::SymbolKind::CLASS,
        SymbolKind::Field => lsp_types::SymbolKind::FIELD,
        SymbolKind::Function | SymbolKind::Macro => lsp_types::SymbolKind::FUNCTION,
        SymbolKind::Fact | SymbolKind::Assertion => lsp_types::SymbolKind::BOOLEAN,
        SymbolKind::Command => lsp_types::SymbolKind::METHOD,
        _ => return None,
    };
    Some(DocumentSymbol {
        range: range(if symbol.kind == SymbolKind::Field { &symbol.location } else { &symbol.paragraph }),
        selection_range: range(&symbol.location),
        name: symbol.name,
        detail: Some(symbol.summary),
        kind,
        tags: None,
        deprecated: None,
        children: None,
    })
}

fn nested(entries: impl Iterator<Item = DocumentSymbol>) -> Vec<DocumentSymbol> {
    let mut outline: Vec<DocumentSymbol> = Vec::new();
    for entry in entries {
        match outline.last_mut() {
            Some(sig) if entry.kind == lsp_types::SymbolKind::FIELD => sig.children.get_or_insert_default().push(entry),
            _ => outline.push(entry),
        }
    }
    outline
}

fn flat(entries: impl Iterator<Item = DocumentSymbol>, uri: &Uri) -> Vec<SymbolInformation> {
    let information = |DocumentSymbol { name, kind, range, .. }| {
        let location = Location::new(uri.clone(), range);
        SymbolInformation { name, kind, location, tags: None, deprecated: None, container_name: None }
    };
    entries.map(information).collect()
}
