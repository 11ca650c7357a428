//! `alloy lsp`, over real standard input and output.

mod editor;
mod faults;
mod protocol;

use serde_json::{Value, json};

use crate::support::PIGEONS;
use editor::Editor;

const GRAPH: &str = "module graph\n// A point.\nsig Node { edge: set Node }\nfun out[n: Node]: set Node { n.edge }\n";
const MAIN: &str = "open graph as g\nsig Town { edge: set Town }\nrun show { some n: Node | n.edge = g/out[n] }\n";

fn project() -> Editor {
    Editor::start(&[("main.als", MAIN), ("graph.als", GRAPH), ("other.als", "open graph\nfact { some Node }")])
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

fn path(uri: &Value) -> String {
    let escaped = uri.as_str().unwrap().strip_prefix(if cfg!(windows) { "file:///" } else { "file://" }).unwrap();
    percent_encoding::percent_decode_str(escaped).decode_utf8_lossy().into_owned()
}

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap_or_else(|| panic!("not a list: {list}")).iter().map(|item| &item[key]).collect()
}

#[test]
fn diagnostics_follow_the_typing_and_count_in_utf16() {
    let mut editor = Editor::start(&[("m.als", "sig Node {}\r\nfact { /* 😀é */ some Nod }")]);
    let found = editor.diagnostics("m.als");
    assert_eq!(each(&found, "range"), [&range(1, 22, 25)]);
    assert_eq!(found[0]["message"], "nothing named `Nod` is visible here\ndid you mean `Node`?");
    editor.change("m.als", "sig Node {}");
    assert_eq!(editor.diagnostics("m.als"), json!([]));
}

#[test]
fn an_unsaved_module_counts_until_it_is_closed() {
    let mut editor = project();
    assert_eq!(editor.diagnostics("main.als"), json!([]));
    editor.open("graph.als", &GRAPH.replace("out", "image"));
    assert_eq!(each(&editor.diagnostics("main.als"), "range"), [&range(2, 35, 40)]);
    editor.tell("textDocument/didClose", json!({"textDocument": {"uri": editor.uri("graph.als")}}));
    assert_eq!(editor.diagnostics("main.als"), json!([]));
}

#[test]
fn hover_shows_the_type_and_the_comment() {
    let mut editor = project();
    let mut hover = |at| editor.ask_at("hover", "main.als", at, json!({}))["contents"]["value"].take();
    assert_eq!(hover((2, 20)), "```alloy\nsig Node\n```\nA point.");
    assert_eq!(hover((2, 26)), "```alloy\nn: g/Node\n```");
    assert_eq!(hover((2, 29)), "```alloy\nedge: g/Node -> g/Node\n```");
    assert_eq!(hover((2, 38)), "```alloy\nfun out[n: Node]: set Node\n```");
    assert_eq!(hover((2, 12)), Value::Null);
}

#[test]
fn definitions_cross_modules_and_tell_overloads_apart() {
    let mut editor = project();
    let graph = editor.uri("graph.als");
    assert_eq!(
        editor.ask_at("definition", "main.als", (2, 29), json!({})),
        json!({"uri": graph, "range": range(2, 11, 15)})
    );
    assert_eq!(
        editor.ask_at("definition", "main.als", (0, 6), json!({})),
        json!({"uri": graph, "range": range(0, 7, 12)})
    );
}

#[test]
fn a_definition_in_the_library_can_be_opened() {
    let mut editor = Editor::start(&[("m.als", "open util/ordering[A] sig A {} fact { some last }")]);
    let found = editor.ask_at("definition", "m.als", (0, 44), json!({}));
    let text = std::fs::read_to_string(path(&found["uri"])).unwrap();
    let line = text.lines().nth(found["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap();
    assert!(line.starts_with("fun last"), "{line}");
}

#[test]
fn names_are_found_while_another_paragraph_is_broken() {
    let mut editor = Editor::start(&[("m.als", "sig A {}\nfact { some }\npred p { some A }")]);
    assert_eq!(editor.ask_at("definition", "m.als", (2, 14), json!({}))["range"], range(0, 4, 5));
}

#[test]
fn references_include_files_that_are_not_open() {
    let mut editor = project();
    let found = editor.ask_at("references", "main.als", (2, 20), json!({"context": {"includeDeclaration": false}}));
    let files: Vec<_> =
        each(&found, "uri").iter().map(|uri| uri.as_str().unwrap().rsplit('/').next().unwrap()).collect();
    assert_eq!(files, ["graph.als", "graph.als", "graph.als", "main.als", "other.als"]);
}

#[test]
fn rename_edits_one_overload_in_every_file() {
    let mut editor = project();
    assert_eq!(editor.ask_at("prepareRename", "main.als", (2, 29), json!({})), range(2, 28, 32));
    let changes = editor.ask_at("rename", "main.als", (2, 29), json!({"newName": "link"}))["changes"].take();
    assert_eq!(changes[editor.uri("main.als")], json!([{"range": range(2, 28, 32), "newText": "link"}]));
    assert_eq!(each(&changes[editor.uri("graph.als")], "range"), [&range(3, 31, 35), &range(2, 11, 15)]);
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let mut editor = Editor::start(&[("m.als", "sig A {} fact { all x, y: A | x = y and some plus[1, 1] }")]);
    for (at, new_name, reason) in
        [((0, 20), "y", "hide"), ((0, 20), "all", "cause an error"), ((0, 46), "p", "built in")]
    {
        let answer = editor.ask_at("rename", "m.als", at, json!({"newName": new_name}));
        assert!(answer["refused"].as_str().is_some_and(|refusal| refusal.contains(reason)), "{answer}");
    }
}

#[test]
fn the_outline_has_fields_inside_their_sigs() {
    let mut editor = Editor::start(&[("m.als", "sig A { f: A }\npred p[a: A] {}\nfact fine {}\ncheck {}")]);
    let outline = editor.ask_at("documentSymbol", "m.als", (0, 0), json!({}));
    assert_eq!(each(&outline, "name"), ["A", "p", "fine", "check$1"]);
    assert_eq!(each(&outline[0]["children"], "detail"), ["f: A -> A"]);
    assert_eq!(outline[1]["range"], range(1, 0, 15));
}

#[test]
fn completion_offers_what_is_visible_in_unfinished_text() {
    let mut editor = project();
    editor
        .change("main.als", "open graph as g\npred p[far: Node] {}\nfact { all near: Node | some near. }\nfact { g/ }");
    let offered = editor.ask_at("completion", "main.als", (2, 34), json!({}));
    let is_offered = |label: &str| each(&offered, "label").contains(&&json!(label));
    assert!(
        ["near", "edge", "out", "g", "some"].into_iter().all(is_offered)
            && !["far", "g/out"].into_iter().any(is_offered)
    );
    let qualified = editor.ask_at("completion", "main.als", (3, 9), json!({}));
    assert_eq!(each(&qualified, "label"), ["g/Node", "g/edge", "g/out"]);
    assert_eq!(qualified[0]["textEdit"]["range"], range(3, 7, 9));
}

#[test]
fn a_lens_runs_its_command_and_shows_the_instance() {
    let mut editor = project();
    let lenses = editor.ask_at("codeLens", "main.als", (0, 0), json!({}));
    assert_eq!(lenses[0]["command"]["title"], "Execute run show");
    let actions = editor.ask_at(
        "codeAction",
        "main.als",
        (0, 0),
        json!({"range": range(2, 5, 5), "context": {"diagnostics": []}}),
    );
    assert_eq!(actions, json!([lenses[0]["command"]]));
    assert_eq!(editor.ask("workspace/executeCommand", lenses[0]["command"].clone())["outcome"], "sat");
    let shown = editor.hear("window/showDocument", |_| true);
    let text = std::fs::read_to_string(path(&shown["uri"])).unwrap();
    assert!(text.contains("$show_n"), "{text}");
}

#[test]
fn a_run_can_be_cancelled_in_each_way_while_the_server_keeps_answering() {
    let mut editor = Editor::start(&[("m.als", PIGEONS)]);
    for way in ["lens", "request", "progress"] {
        let run = editor
            .send("workspace/executeCommand", json!({"command": "alloy.run", "arguments": [editor.uri("m.als"), 0]}));
        let token = editor.hear("$/progress", |params| params["value"]["kind"] == "begin")["token"].take();
        let lens = editor.ask_at("codeLens", "m.als", (0, 0), json!({}))[0]["command"].take();
        assert_eq!(lens["command"], "alloy.cancel");
        match way {
            "lens" => _ = editor.ask("workspace/executeCommand", lens),
            "request" => editor.tell("$/cancelRequest", json!({"id": run})),
            _ => editor.tell("window/workDoneProgress/cancel", json!({"token": token})),
        }
        assert_eq!(editor.answer(run)["outcome"], "cancelled", "{way}");
    }
}
