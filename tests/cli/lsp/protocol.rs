//! What the protocol's specification asks of any server.

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::editor::Editor;
use super::{GRAPH, MAIN, each, project, range};
use crate::support::PIGEONS;

#[track_caller]
fn assert_refused(answer: &Value, code: ErrorCode) {
    assert_eq!(answer["code"], code as i32, "{answer}");
}

fn run_first(editor: &mut Editor, token: Option<&str>) -> i32 {
    let params = json!({"command": "alloy.run", "arguments": [editor.uri("m.als"), 0], "workDoneToken": token});
    editor.send("workspace/executeCommand", params)
}

#[test]
fn initialize_comes_first_and_once() {
    let mut editor = Editor::uninitialized(&[]);
    editor.open("m.als", "sig A {}");
    assert_refused(&editor.ask("shutdown", Value::Null), ErrorCode::ServerNotInitialized);
    assert_refused(&editor.ask("initialize", json!({"capabilities": 3})), ErrorCode::InvalidParams);
    assert_eq!(editor.ask("initialize", json!({"capabilities": {}}))["serverInfo"]["name"], "alloy");
    assert_refused(&editor.ask("initialize", json!({"capabilities": {}})), ErrorCode::InvalidRequest);
    assert_eq!(editor.ask_at("documentSymbol", "m.als", (0, 0), json!({})), json!([]));
}

#[test]
fn bad_requests_get_their_codes() {
    let mut editor = project();
    assert_refused(&editor.ask("$/no/such", json!({})), ErrorCode::MethodNotFound);
    assert_refused(&editor.ask("textDocument/hover", json!({"position": 3})), ErrorCode::InvalidParams);
    assert_refused(&editor.ask_at("rename", "main.als", (9, 9), json!({"newName": "x"})), ErrorCode::RequestFailed);
    assert_eq!(editor.ask_at("hover", "missing.als", (9, 9), json!({})), Value::Null);
}

#[test]
fn shutdown_ends_the_runs_and_later_requests_are_invalid() {
    let mut editor = Editor::start_with(&[("m.als", PIGEONS)], &json!({}));
    let run = run_first(&mut editor, None);
    assert_eq!(editor.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.answer(run)["outcome"], "cancelled");
    editor.change("m.als", "");
    assert_refused(&editor.ask_at("hover", "m.als", (0, 0), json!({})), ErrorCode::InvalidRequest);
    assert_eq!(editor.exit(), Some(0));
}

#[test]
fn exit_without_shutdown_has_status_1() {
    assert_eq!((Editor::uninitialized(&[]).exit(), project().exit()), (Some(1), Some(1)));
}

#[test]
fn an_editor_gets_only_what_it_has_announced() {
    let rename_provider = |capabilities: Value| {
        let mut answer = Editor::uninitialized(&[]).ask("initialize", json!({"capabilities": capabilities}));
        answer["capabilities"]["renameProvider"].take()
    };
    assert_eq!(rename_provider(json!({})), true);
    assert_eq!(rename_provider(json!({"textDocument": {"rename": {"prepareSupport": true}}}))["prepareProvider"], true);

    let mut editor = Editor::start_with(&[("m.als", "sig A { f: A }\nrun show {}")], &json!({}));
    let hover = editor.ask_at("hover", "m.als", (0, 4), json!({}));
    assert_eq!(hover["contents"], json!({"kind": "plaintext", "value": "sig A"}));
    let outline = editor.ask_at("documentSymbol", "m.als", (0, 0), json!({}));
    assert_eq!(each(&outline, "name"), ["A", "f", "show"]);
    assert_eq!(outline[1]["location"], json!({"uri": editor.uri("m.als"), "range": range(0, 8, 9)}));
    let run = run_first(&mut editor, None);
    assert_eq!(editor.answer(run)["outcome"], "sat");
    assert!(editor.has_unread("window/logMessage") && !editor.has_unread("$/progress"));
}

#[test]
fn related_places_are_only_for_an_editor_that_takes_them() {
    let files = [("m.als", "sig A {} sig A {}")];
    let related = |mut editor: Editor| editor.diagnostics("m.als")[0]["relatedInformation"].take();
    assert_eq!(each(&related(Editor::start(&files)), "message"), ["first declared here"]);
    assert_eq!(related(Editor::start_with(&files, &json!({}))), Value::Null);
}

#[test]
fn diagnostics_and_edits_name_the_version_that_they_are_for() {
    let capabilities = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    let mut editor = Editor::start_with(&[("main.als", MAIN), ("graph.als", GRAPH)], &capabilities);
    editor.change("main.als", MAIN);
    editor.hear("textDocument/publishDiagnostics", |params| params["version"] == 1);
    let edit = editor.ask_at("rename", "main.als", (2, 29), json!({"newName": "link"}));
    let documents = [("graph.als", None), ("main.als", Some(1))];
    let documents = documents.map(|(name, version)| json!({"uri": editor.uri(name), "version": version}));
    assert_eq!(each(&edit["documentChanges"], "textDocument"), documents.each_ref());
}

#[test]
fn progress_uses_the_editors_token_and_never_one_that_was_refused() {
    let mut editor = Editor::start(&[("m.als", PIGEONS)]);
    editor.grants_requests = false;
    let run = run_first(&mut editor, None);
    editor.hear("window/workDoneProgress/create", |_| true);
    editor.tell("$/cancelRequest", json!({"id": run}));
    assert_eq!(editor.answer(run)["outcome"], "cancelled");
    assert!(!editor.has_unread("$/progress"));

    let run = run_first(&mut editor, Some("mine"));
    editor.tell("$/cancelRequest", json!({"id": run}));
    for kind in ["begin", "end"] {
        let progress = editor.hear("$/progress", |_| true);
        assert_eq!((&progress["token"], &progress["value"]["kind"]), (&json!("mine"), &json!(kind)));
    }
}

#[test]
fn no_run_is_offered_where_only_certain_kinds_of_action_are_wanted() {
    let params = json!({"range": range(2, 5, 5), "context": {"diagnostics": [], "only": ["source.fixAll"]}});
    assert_eq!(project().ask_at("codeAction", "main.als", (0, 0), params), json!([]));
}

#[test]
fn every_line_end_counts_and_so_does_a_byte_order_mark() {
    let mut editor = Editor::start(&[("m.als", "\u{feff}sig A in X {}\rsig B {}\r\n\rsig C in Y {}")]);
    assert_eq!(each(&editor.diagnostics("m.als"), "range"), [&range(0, 10, 11), &range(3, 9, 10)]);
}

#[test]
fn a_column_past_the_end_of_a_line_is_its_end() {
    let mut editor = Editor::start(&[("m.als", "sig Node {} fact { some No\n}")]);
    assert_eq!(editor.ask_at("completion", "m.als", (0, 99), json!({}))[0]["textEdit"]["range"], range(0, 24, 26));
}

#[test]
fn each_spelling_of_a_file_uri_names_the_file() {
    let mut editor = project();
    let uri = editor.uri("graph.als");
    let spellings = [("file://", "file:"), ("file://", "FILE://localhost"), ("graph", "%67raph"), (".als", ".als#top")];
    for (usual, other) in spellings {
        let outline =
            editor.ask("textDocument/documentSymbol", json!({"textDocument": {"uri": uri.replace(usual, other)}}));
        assert_eq!(each(&outline, "name"), ["Node", "out"], "{other}");
    }
}

#[test]
fn changes_on_disk_and_of_the_folders_are_followed() {
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut editor =
        Editor::start_with(&[("main.als", MAIN), ("other.als", "open graph fact { no Node }")], &capabilities);
    let method = editor.hear("client/registerCapability", |_| true)["registrations"][0]["method"].take();
    assert_ne!(editor.diagnostics("main.als"), json!([]));
    editor.save("graph.als", GRAPH);
    editor.tell(method.as_str().unwrap(), json!({"changes": [{"uri": editor.uri("graph.als"), "type": 1}]}));
    assert_eq!(editor.diagnostics("main.als"), json!([]));

    let folder = json!({"uri": editor.uri(""), "name": "models"});
    for (added, removed, references) in [(json!([]), json!([folder]), 4), (json!([folder]), json!([]), 5)] {
        editor.tell("workspace/didChangeWorkspaceFolders", json!({"event": {"added": added, "removed": removed}}));
        let found = editor.ask_at("references", "main.als", (2, 20), json!({"context": {"includeDeclaration": false}}));
        assert_eq!(each(&found, "uri").len(), references);
    }
}
