//! What the editor and the server tell each other that they can do.

use lsp_types::{ClientCapabilities, TextDocumentSyncKind};
use serde_json::{Value, json};

use super::protocol::{CANCEL, RUN};

/// The optional parts of the protocol that we use, and may use only if the editor has announced them.
#[derive(Clone, Copy)]
pub(super) struct Support {
    pub(super) file_watchers: bool,
    pub(super) lens_refresh: bool,
    pub(super) markdown_hover: bool,
    pub(super) nested_symbols: bool,
    pub(super) prepare_rename: bool,
    pub(super) progress: bool,
    pub(super) related_information: bool,
    pub(super) show_document: bool,
    pub(super) versioned_edits: bool,
}

impl Support {
    pub(super) fn of(capabilities: &ClientCapabilities) -> Support {
        let announced = json!(capabilities);
        let has = |path| announced.pointer(path) == Some(&Value::Bool(true));
        let hover_formats = announced.pointer("/textDocument/hover/contentFormat").and_then(Value::as_array);
        Support {
            file_watchers: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            lens_refresh: has("/workspace/codeLens/refreshSupport"),
            markdown_hover: hover_formats.is_some_and(|formats| formats.contains(&json!("markdown"))),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            progress: has("/window/workDoneProgress"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            show_document: has("/window/showDocument/support"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
        }
    }
}

pub(super) fn ours(supports: Support) -> Value {
    json!({
        // The one encoding that every editor must have.
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": TextDocumentSyncKind::FULL, "save": true},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "renameProvider": if supports.prepare_rename { json!({"prepareProvider": true}) } else { json!(true) },
        "completionProvider": {"triggerCharacters": [".", "/"]},
        "codeLensProvider": {},
        "codeActionProvider": true,
        "executeCommandProvider": {"commands": [RUN, CANCEL], "workDoneProgress": supports.progress},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    })
}
