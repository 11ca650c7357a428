//! The names and keywords that may stand at the cursor. The editor narrows them down by what has been typed.

use alloy_star::{Symbol, SymbolKind};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionTextEdit, Range, TextDocumentPositionParams, TextEdit};

use super::workspace::{Workspace, is_in};
use super::{positions, uris};

const KEYWORDS: &str = "abstract after all always and as assert before but check disj else enum eventually exactly \
    expect extends fact for fun historically iden iff implies in Int let lone module no none not once one open or pred \
    private releases run seq set sig since some steps String sum this triggered univ until var when";

pub(super) fn complete(workspace: &Workspace, cursor: &TextDocumentPositionParams) -> Option<Vec<CompletionItem>> {
    let path = uris::path(&cursor.text_document.uri);
    let text = workspace.text(&path)?;
    let (before, after) = text.split_at(positions::offset(text, cursor.position));
    let before_name = before.trim_end_matches(|c: char| c.is_alphanumeric() || "_/".contains(c));
    let typed = &before[before_name.len()..];
    // Some name at the cursor lets `a.` or `x in` parse, and so keeps the variables around it.
    let symbols = workspace.loader().file(&path, format!("{before}_{after}")).analyse(&path).symbols;

    let range = Range::new(positions::after(before_name), positions::after(before));
    let item = |label: &str, kind, detail: Option<&String>| CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        detail: detail.cloned(),
        // Without this, Neovim does not narrow down items that have an edit.
        filter_text: Some(label.to_owned()),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, label.to_owned()))),
        ..CompletionItem::default()
    };
    let is_in_scope = |symbol: &Symbol| {
        let is_around = symbol.location.range().end < before.len() && before.len() <= symbol.paragraph.range().end;
        symbol.kind == SymbolKind::Variable && is_in(&symbol.location, &path) && is_around
    };
    let mut items = Vec::new();
    for symbol in &symbols {
        let spellings = symbol.spellings.iter().chain(is_in_scope(symbol).then_some(&symbol.name));
        items.extend(spellings.map(|label| item(label, kind(symbol), Some(&symbol.summary))));
    }
    items.extend(KEYWORDS.split(' ').map(|keyword| item(keyword, CompletionItemKind::KEYWORD, None)));
    // Qualified names wait until their qualifier is typed.
    match typed.rfind('/') {
        Some(slash) => items.retain(|item| item.label.starts_with(&typed[..=slash])),
        None => items.retain(|item| !item.label.contains('/')),
    }
    Some(items)
}

fn kind(symbol: &Symbol) -> CompletionItemKind {
    match symbol.kind {
        SymbolKind::Module => CompletionItemKind::MODULE,
        SymbolKind::Sig | SymbolKind::ModuleParameter => CompletionItemKind::CLASS,
        SymbolKind::Field => CompletionItemKind::FIELD,
        SymbolKind::Variable => CompletionItemKind::VARIABLE,
        _ => CompletionItemKind::FUNCTION,
    }
}
