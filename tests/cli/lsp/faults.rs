//! Editors that break the protocol, and editors that go away.

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::editor::Editor;
use super::{GRAPH, each, project, range};

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let cases: [(&[u8], ErrorCode, Value); 8] = [
        (br#"{"jsonrpc": "2.0", "id": 70, "method""#, ErrorCode::ParseError, Value::Null),
        (b"", ErrorCode::ParseError, Value::Null),
        (br#"{"id": 71, "method": "textDocument/hover", "params": "\ud83d"}"#, ErrorCode::ParseError, json!(71)),
        (b"{\"id\": \"x\", \"method\": \"\xff\"}", ErrorCode::ParseError, json!("x")),
        (b"[]", ErrorCode::InvalidRequest, Value::Null),
        (b"3", ErrorCode::InvalidRequest, Value::Null),
        (br#"{"id": 72, "method": 3}"#, ErrorCode::InvalidRequest, json!(72)),
        (br#"{"id": 73}"#, ErrorCode::InvalidRequest, json!(73)),
    ];
    let mut editor = project();
    editor.diagnostics("main.als");
    for (body, code, id) in cases {
        let refusal = editor.send_malformed(body);
        assert_eq!((&refusal["error"]["code"], &refusal["id"]), (&json!(code as i32), &id), "{refusal}");
        assert_eq!(each(&editor.ask_at("documentSymbol", "graph.als", (0, 0), json!({})), "name"), ["Node", "out"]);
    }
}

#[test]
fn a_document_with_half_a_surrogate_pair_is_still_checked() {
    let mut editor = Editor::start(&[("m.als", "sig A {}")]);
    assert_eq!(editor.diagnostics("m.als"), json!([]));
    let document = json!({"uri": editor.uri("m.als"), "version": 1});
    let params = json!({"textDocument": document, "contentChanges": [{"text": "/* HALF */ sig A in B {}"}]});
    let body = json!({"method": "textDocument/didChange", "params": params}).to_string().replace("HALF", r"\ud83d");
    assert_eq!(editor.send_malformed(body.as_bytes())["error"]["code"], ErrorCode::ParseError as i32);
    assert_eq!(each(&editor.diagnostics("m.als"), "range"), [&range(0, 17, 18)]);
}

#[test]
fn a_uri_may_have_raw_blanks_brackets_and_accents_and_comes_back_as_it_was_sent() {
    const NAME: &str = "café [1] 100%.als";
    let mut editor = Editor::uninitialized(&[("graph.als", GRAPH)]);
    editor.escapes_blanks = false;
    editor.ask("initialize", json!({"capabilities": {}, "rootUri": editor.uri("")}));
    editor.open(NAME, "open graph\nsig Town in Node {}\nrun { some Town }");
    assert_eq!(editor.diagnostics(NAME), json!([]));
    assert_eq!(editor.ask_at("definition", NAME, (2, 12), json!({}))["uri"], editor.uri(NAME));
    let edit = editor.ask_at("rename", NAME, (2, 12), json!({"newName": "City"}));
    assert_eq!(each(&edit["changes"][editor.uri(NAME)], "newText"), ["City", "City"]);
    let lens = editor.ask_at("codeLens", NAME, (0, 0), json!({}))[0]["command"].take();
    assert_eq!(editor.ask("workspace/executeCommand", lens)["outcome"], "sat");
}

#[test]
fn each_completion_says_what_to_narrow_it_down_by() {
    let mut editor = Editor::start(&[("m.als", "sig Apple, Node {} fact { some Nod }")]);
    let items = editor.ask_at("completion", "m.als", (0, 34), json!({}));
    assert!(each(&items, "label").contains(&&json!("Node")));
    assert_eq!(each(&items, "filterText"), each(&items, "label"));
}

#[test]
fn the_server_ends_with_the_process_that_the_flag_names() {
    let mut client = Editor::uninitialized(&[]);
    let mut editor = Editor::with_flags(&[], &["--stdio", &format!("--clientProcessId={}", client.server_id())]);
    assert_eq!(editor.ask("initialize", json!({"capabilities": {}}))["serverInfo"]["name"], "alloy");
    client.exit();
    assert_eq!(editor.status(), Some(1));
}

#[test]
fn the_server_ends_with_the_process_that_initialize_names() {
    let mut client = Editor::uninitialized(&[]);
    let mut editor = Editor::uninitialized(&[]);
    editor.ask("initialize", json!({"capabilities": {}, "processId": client.server_id()}));
    client.exit();
    assert_eq!(editor.status(), Some(1));
}

#[cfg(unix)]
#[test]
fn sigterm_takes_the_temporary_files_along() {
    let mut editor = Editor::start(&[("m.als", "open util/ordering[A] sig A {}\nfact { some first }")]);
    let uri = editor.ask_at("definition", "m.als", (1, 13), json!({}))["uri"].take();
    let path = super::path(&uri);
    assert!(std::fs::exists(&path).unwrap());
    assert!(crate::support::signal("TERM", &editor.server_id().to_string()));
    assert_eq!(editor.status(), Some(143));
    assert!(!std::fs::exists(&path).unwrap());
}
