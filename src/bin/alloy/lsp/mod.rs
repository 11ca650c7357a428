//! `alloy lsp`: a language server. Loading takes about a millisecond, so every request analyses the text afresh.

mod client;
mod completion;
mod diagnostics;
mod navigation;
mod positions;
mod rename;
mod runs;
mod workspace;

use std::io;
use std::thread::{self, Scope};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notes, Notification as _};
use lsp_types::request::{self as asks, Request as _};
use lsp_types::{InitializeParams, NumberOrString};
use serde_json::{Value, json};

use crate::output::diagnostics::fail;
use crate::output::status::Status;
use client::Client;
use diagnostics::Published;
use runs::Runs;
use workspace::Workspace;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Some editors pass this; standard input and output are the only transport
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,
}

/// Why a request cannot be granted, in words for the user.
type Refusal = String;

pub(crate) fn serve() -> io::Result<Status> {
    let (connection, threads) = Connection::stdio();
    let served = converse(&connection);
    drop(connection);
    // After a breach of the protocol the reader may wait for ever, so it is left behind.
    let ended = served.and_then(|status| Ok(threads.join().map(|()| status)?));
    Ok(ended.unwrap_or_else(|error| fail(format!("the conversation with the editor broke off: {error}"))))
}

fn converse(connection: &Connection) -> Result<Status, Box<dyn std::error::Error>> {
    let (id, params) = connection.initialize_start()?;
    let params: InitializeParams = serde_json::from_value(params)?;
    let info = json!({"name": "alloy", "version": env!("CARGO_PKG_VERSION")});
    connection.initialize_finish(id, json!({"capabilities": capabilities(), "serverInfo": info}))?;

    let (client, runs) = (Client::new(connection, &params.capabilities), Runs::default());
    let mut server =
        Server { client: &client, runs: &runs, workspace: Workspace::new(&params), published: Published::default() };
    thread::scope(|scope| {
        let status = server.listen(connection, scope);
        runs.cancel(|_| true);
        status
    })
}

fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "renameProvider": {"prepareProvider": true},
        "completionProvider": {"triggerCharacters": [".", "/"]},
        "codeLensProvider": {},
        "codeActionProvider": true,
        "executeCommandProvider": {"commands": [runs::RUN, runs::CANCEL]},
    })
}

struct Server<'a> {
    client: &'a Client<'a>,
    runs: &'a Runs,
    workspace: Workspace,
    published: Published,
}

impl<'a> Server<'a> {
    fn listen<'s>(
        &mut self,
        connection: &Connection,
        scope: &'s Scope<'s, 'a>,
    ) -> Result<Status, Box<dyn std::error::Error>> {
        let mut is_stale = false;
        for message in &connection.receiver {
            match message {
                Message::Request(request) if connection.handle_shutdown(&request)? => return Ok(Status::Success),
                Message::Request(request) => self.answer(request, scope),
                Message::Notification(notification) => is_stale |= self.take_note(notification),
                Message::Response(_) => {}
            }
            // A burst of keystrokes is checked once, at its end.
            if is_stale && connection.receiver.is_empty() {
                self.published.refresh(&self.workspace, self.client);
                is_stale = false;
            }
        }
        // The protocol asks for status 1 when the editor leaves without `shutdown`.
        Ok(Status::Unexpected)
    }

    fn answer<'s>(&self, request: Request, scope: &'s Scope<'s, 'a>) {
        let (workspace, runs) = (&self.workspace, self.runs);
        let response = match request.method.as_str() {
            asks::HoverRequest::METHOD => respond(request, |params| Ok(navigation::hover(workspace, &params))),
            asks::GotoDefinition::METHOD => respond(request, |params| Ok(navigation::definition(workspace, &params))),
            asks::References::METHOD => respond(request, |params| Ok(navigation::references(workspace, &params))),
            asks::DocumentSymbolRequest::METHOD => {
                respond(request, |params| Ok(navigation::outline(workspace, &params)))
            }
            asks::PrepareRenameRequest::METHOD => respond(request, |params| rename::prepare(workspace, &params)),
            asks::Rename::METHOD => respond(request, |params| rename::rename(workspace, &params)),
            asks::Completion::METHOD => respond(request, |params| Ok(completion::complete(workspace, &params))),
            asks::CodeLensRequest::METHOD => respond(request, |params| Ok(runs.lenses(workspace, &params))),
            asks::CodeActionRequest::METHOD => respond(request, |params| Ok(runs.actions(workspace, &params))),
            asks::ExecuteCommand::METHOD => return runs.execute(request, workspace, self.client, scope),
            method => Response::new_err(request.id, ErrorCode::MethodNotFound as i32, format!("no method `{method}`")),
        };
        self.client.send(response);
    }

    /// Returns whether any text may have changed.
    fn take_note(&mut self, notification: Notification) -> bool {
        let Notification { method, params } = notification;
        match method.as_str() {
            notes::DidOpenTextDocument::METHOD => heed(params, |params| self.workspace.open(params)),
            notes::DidChangeTextDocument::METHOD => heed(params, |params| self.workspace.change(params)),
            notes::DidCloseTextDocument::METHOD => heed(params, |params| self.workspace.close(&params)),
            notes::DidSaveTextDocument::METHOD | notes::DidChangeWatchedFiles::METHOD => {}
            notes::Cancel::METHOD => {
                heed(params, |params: lsp_types::CancelParams| self.runs.cancel_request(params.id));
                return false;
            }
            notes::WorkDoneProgressCancel::METHOD => {
                let cancel = |token: NumberOrString| self.runs.cancel(|run| run.token() == token);
                heed(params, |params: lsp_types::WorkDoneProgressCancelParams| cancel(params.token));
                return false;
            }
            _ => return false,
        }
        true
    }
}

fn respond<P: serde::de::DeserializeOwned, R: serde::Serialize>(
    request: Request,
    handle: impl FnOnce(P) -> Result<R, Refusal>,
) -> Response {
    match serde_json::from_value(request.params).map(handle) {
        Ok(Ok(result)) => Response::new_ok(request.id, result),
        Ok(Err(refusal)) => Response::new_err(request.id, ErrorCode::RequestFailed as i32, refusal),
        Err(error) => Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

/// A notification gets no answer, so a malformed one is dropped.
fn heed<P: serde::de::DeserializeOwned>(params: Value, handle: impl FnOnce(P)) {
    if let Ok(params) = serde_json::from_value(params) {
        handle(params);
    }
}
