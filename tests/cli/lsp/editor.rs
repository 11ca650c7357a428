//! A small editor that talks to `alloy lsp` over its standard input and output.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::ALLOY;

pub(super) struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    folder: TempDir,
    requests: i32,
    /// What the server has sent and no test has waited for yet.
    unread: Vec<Message>,
    /// Whether the server's requests succeed or fail.
    pub(super) grants_requests: bool,
    pub(super) escapes_blanks: bool,
}

impl Editor {
    /// Starts the server in a new folder that holds `files`, as an editor that can do all, and opens the first.
    pub(super) fn start(files: &[(&str, &str)]) -> Editor {
        let capabilities = json!({
            "window": {"workDoneProgress": true, "showDocument": {"support": true}},
            "textDocument": {
                "hover": {"contentFormat": ["markdown"]},
                "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
                "publishDiagnostics": {"relatedInformation": true},
                "rename": {"prepareSupport": true},
            },
        });
        Editor::start_with(files, &capabilities)
    }

    pub(super) fn start_with(files: &[(&str, &str)], capabilities: &Value) -> Editor {
        let mut editor = Editor::uninitialized(files);
        editor.ask("initialize", json!({"capabilities": capabilities, "rootUri": editor.uri("")}));
        editor.tell("initialized", json!({}));
        editor.open(files[0].0, files[0].1);
        editor
    }

    pub(super) fn uninitialized(files: &[(&str, &str)]) -> Editor {
        Editor::with_flags(files, &[])
    }

    pub(super) fn with_flags(files: &[(&str, &str)], flags: &[&str]) -> Editor {
        let folder = TempDir::with_prefix("my models ").unwrap();
        let mut server =
            Command::new(ALLOY).arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let input = server.stdin.take().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let editor = Editor {
            server,
            input,
            output,
            folder,
            requests: 0,
            unread: Vec::new(),
            grants_requests: true,
            escapes_blanks: true,
        };
        for (name, text) in files.iter() {
            editor.save(name, text);
        }
        editor
    }

    pub(super) fn save(&self, name: &str, text: &str) {
        std::fs::write(self.folder.path().join(name), text).unwrap();
    }

    pub(super) fn uri(&self, name: &str) -> String {
        let folder = self.folder.path().to_str().unwrap().replace(std::path::MAIN_SEPARATOR, "/");
        let uri = format!("file:///{}/{name}", folder.trim_start_matches('/'));
        if self.escapes_blanks { uri.replace(' ', "%20") } else { uri }
    }

    pub(super) fn open(&mut self, name: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "languageId": "alloy", "version": 0, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub(super) fn change(&mut self, name: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "version": 1});
        self.tell("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": text}]}));
    }

    pub(super) fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.to_owned(), params)).write(&mut self.input).unwrap();
    }

    /// Sends a request without waiting, and returns its id.
    pub(super) fn send(&mut self, method: &str, params: Value) -> i32 {
        self.requests += 1;
        Message::from(Request::new(self.requests.into(), method.to_owned(), params)).write(&mut self.input).unwrap();
        self.requests
    }

    /// Sends any bytes, and gives the next message of the server as it stands.
    pub(super) fn send_malformed(&mut self, body: &[u8]) -> Value {
        write!(self.input, "Content-Length: {}\r\n\r\n", body.len()).unwrap();
        self.input.write_all(body).unwrap();
        let header: Vec<_> = self.output.by_ref().lines().take(2).map(Result::unwrap).collect();
        let length = header[0].strip_prefix("Content-Length: ").unwrap().parse().unwrap();
        serde_json::from_reader(self.output.by_ref().take(length)).unwrap()
    }

    /// The result of a request, or `{"refused": message, "code": code}`.
    pub(super) fn answer(&mut self, id: i32) -> Value {
        self.wait_for(|message| match message {
            Message::Response(Response { id: own, result, error }) if *own == id.into() => Some(error.as_ref().map_or(
                result.clone().unwrap_or_default(),
                |error| json!({"refused": error.message, "code": error.code}),
            )),
            _ => None,
        })
    }

    pub(super) fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.answer(id)
    }

    /// Asks `textDocument/method` about a place in a file. `extra` holds any further parameters.
    pub(super) fn ask_at(
        &mut self,
        method: &str,
        name: &str,
        (line, character): (u32, u32),
        mut extra: Value,
    ) -> Value {
        extra["textDocument"] = json!({"uri": self.uri(name)});
        extra["position"] = json!({"line": line, "character": character});
        self.ask(&format!("textDocument/{method}"), extra)
    }

    /// The parameters of the next notification or request with this method for which `is_wanted` holds.
    pub(super) fn hear(&mut self, wanted: &str, is_wanted: impl Fn(&Value) -> bool) -> Value {
        self.wait_for(|message| match message {
            Message::Notification(Notification { method, params })
            | Message::Request(Request { method, params, .. }) => {
                (method == wanted && is_wanted(params)).then(|| params.clone())
            }
            Message::Response(_) => None,
        })
    }

    /// The next diagnostics for a file.
    pub(super) fn diagnostics(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        self.hear("textDocument/publishDiagnostics", |params| params["uri"] == uri)["diagnostics"].take()
    }

    fn wait_for(&mut self, pick: impl Fn(&Message) -> Option<Value>) -> Value {
        loop {
            if let Some((place, picked)) =
                self.unread.iter().enumerate().find_map(|(place, each)| Some((place, pick(each)?)))
            {
                self.unread.remove(place);
                return picked;
            }
            let message = Message::read(&mut self.output).unwrap().expect("the server is still there");
            if let Message::Request(Request { id, .. }) = &message {
                let response = match self.grants_requests {
                    true => Response::new_ok(id.clone(), ()),
                    false => Response::new_err(id.clone(), ErrorCode::InternalError as i32, "no".to_owned()),
                };
                Message::from(response).write(&mut self.input).unwrap();
            }
            self.unread.push(message);
        }
    }

    /// Whether a notification with this method has come that no test has waited for.
    pub(super) fn has_unread(&self, method: &str) -> bool {
        self.unread.iter().any(|message| matches!(message, Message::Notification(it) if it.method == method))
    }

    /// Sends `exit`, and returns the server's exit status.
    pub(super) fn exit(&mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.status()
    }

    /// Waits for the server to end.
    pub(super) fn status(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }

    pub(super) fn server_id(&self) -> u32 {
        self.server.id()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = Message::from(Notification::new("exit".to_owned(), ())).write(&mut self.input);
        let _ = self.server.wait();
    }
}
